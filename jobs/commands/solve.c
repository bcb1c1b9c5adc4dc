#include "commands/commands.h"
#include "pipeline/job.h"

static const option_group groups[] = {{"Output", output_option_table, 0},
                                      {"What to find", find_option_table, offsetof(job_options, problem)},
                                      {"What to solve", problem_option_table, offsetof(job_options, problem)},
                                      {"Weights", weights_option_table, offsetof(job_options, problem)},
                                      {"How to read the input", reading_option_table, 0},
                                      {"How to run", running_option_table, 0},
                                      {0}};

static int run(int argc, char **argv) { return run_job(&solve_command, argc, argv); }

const command solve_command = {
    .name = "solve",
    .summary = "Find the approximate GCD of every pair in an HDF5 file",
    .usage = "IN -o OUT [options]",
    .description =
        "Every group of IN that holds the datasets F and G is a batch, with one pair a row and the "
        "highest power first. The degree of the divisor comes from a dataset d beside them, from "
        "--degree, or is found with --exact, --tolerance or --sigma. OUT gets H, U and V, with F near H U "
        "and G near H V. "
        "A dataset P of shape (problems, polynomials, coefficients) may stand in place of F and G; OUT then "
        "has cofactors in place of U and V.\n"
        "With --find roots, only F is read, and OUT gets roots, multiplicities and errors. With --find "
        "lowest-terms, F is a numerator and G its denominator, or the last row of P is the denominator of "
        "the others; OUT gets numerator, denominator, cancelled and response_error.\n"
        "Runs alone, or on many ranks under mpirun or srun --mpi=pmix.",
    .example = "mpirun -n 4 gpgcd solve pairs.h5 -o results.h5\n"
               "gpgcd solve pairs.h5 -o results.h5 --tolerance 1e-6 --resume\n"
               "gpgcd solve polynomials.h5 -o roots.h5 --find roots",
    .groups = groups,
    .least_operands = 1,
    .most_operands = 1,
    .run = run};
