#include "commands/commands.h"
#include "pipeline/job.h"

static const option_group groups[] = {{"Output", output_option_table, 0},
                                      {"GRID", grid_option_table, offsetof(job_options, points)},
                                      {"What to solve", problem_option_table, offsetof(job_options, problem)},
                                      {"How to run", running_option_table, 0},
                                      {0}};

static int run(int argc, char **argv) { return run_job(&sweep_command, argc, argv); }

const command sweep_command = {
    .name = "sweep",
    .summary = "Make random pairs over a grid of parameters and solve them",
    .usage = "-o OUT GRID [options]",
    .description =
        "Gives the same bits as 'gpgcd generate' followed by 'gpgcd solve', but each rank makes the pairs "
        "that it solves, and there is no input file.\n"
        "Runs alone, or on many ranks under mpirun or srun --mpi=pmix.",
    .example = "mpirun -n 4 gpgcd sweep -o sweep.h5 --m 10:100:10 --noise 1e-8:1e-1:x10 --count 1000\n"
               "gpgcd sweep -o part3.h5 --m 50 --count 1e6 --shard 3/10",
    .groups = groups,
    .run = run};
