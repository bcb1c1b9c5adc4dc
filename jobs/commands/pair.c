#include "cli/messages.h"
#include "cli/values.h"
#include "commands/commands.h"
#include "paste/answer/print.h"
#include "paste/polynomials.h"

#include <stdlib.h>

typedef struct {
  answer_style style;
  typed_problem problem;
} settings;

static const option own_options[] = {
    {"roots", NULL, read_flag, offsetof(settings, problem.wants_roots),
     .help = "Also print the common roots, and those that remain in each cofactor."},
    {"profile", NULL, read_flag, offsetof(settings, problem.wants_profile),
     .help =
         "Also print the least distance found at every degree. A gap in it shows which tolerance to give."},
    {"json", NULL, read_flag, offsetof(settings, style.json),
     .help = "Print one JSON object with the keys of a result file, and complex numbers as [re, im]."},
    {"ascending", NULL, read_flag, offsetof(settings, style.ascending),
     .help = "Lists have the lowest power first, in and out, as in numpy.polynomial. Expressions are read as "
             "written."},
    {0}};

static const option_group groups[] = {
    {"Options", own_options, 0},
    {"What to solve", problem_option_table, offsetof(settings, problem.options)},
    {0}};

static int solve_and_print(const typed_problem *problem, answer_style style) {
  pair_answer answer;
  failure why;
  const bool found = answer_find(problem, &answer, &why);
  if (found && (style.json || answer.status <= GPGCD_STATUS_NOT_CONVERGED))
    print_answer(&answer, style);
  const int status = found ? remarks_print(&answer.remarks, answer.status) : print_failure(&why);
  answer_free(&answer);
  return status;
}

static int run(int argc, char **argv) {
  char variable[VARIABLE_SIZE];
  settings chosen = {.style.variable = variable, .problem.options = problem_defaults};
  problem_options *options = &chosen.problem.options;
  operands typed;
  failure why;
  if (!parse_arguments(&pair_command, argc, argv, &chosen, &typed, &why))
    return print_failure(&why);
  options->exact |= options->degree == NO_DEGREE && !problem_is_searched(options);
  if (!problem_check(options, &why))
    return print_failure(&why);
  int status = read_polynomials(typed, chosen.style.ascending, &chosen.problem, variable);
  if (status == EXIT_SUCCESS)
    status = solve_and_print(&chosen.problem, chosen.style);
  free_polynomials(&chosen.problem);
  return status;
}

const command pair_command = {
    .name = "pair",
    .summary = "Solve two or more polynomials typed on the command line",
    .usage = "F G [P3...] [options]",
    .description =
        "Finds the approximate greatest common divisor H of F and G, with F near H*U and G near H*V, or of "
        "more polynomials. Without --degree, --tolerance or --sigma it takes the coefficients to be exact "
        "but for the rounding of the program that made them, and warns where they do not decide the degree. "
        "For noisy ones give --sigma, their errors' standard deviation, or a tolerance a little above their "
        "relative error; --profile helps to choose it.\n\n"
        "The polynomials are expressions in one variable, such as 'x^2 - 3x + 2' or '(s+1)^2 (s+2)', or "
        "lists of "
        "coefficients, highest power first, such as 1,-3,2. Either may be pasted from Python, MATLAB, Octave "
        "or Julia, with complex numbers such as 1+2j, 1+2i or 1 + 2im. Quote whatever has spaces, brackets "
        "or stars.",
    .example = "gpgcd pair 1,-3,2 1,2,-3\n"
               "gpgcd pair 's^2 + 3s + 2' '(s+1)^2 (s+5)' --roots\n"
               "gpgcd pair 'x^2 - 1' 'x^3 - 1' 'x^2 - 3x + 2'\n"
               "gpgcd pair '[1 -3 2.001]' '[1 2 -3]' --tolerance 1e-3 --profile\n"
               "gpgcd pair 1,-6,5 1,-6.3,5.72 --degree 1 --fix leading\n"
               "gpgcd pair '1, 0, 1' '1, -0.01-1j' --degree 1 --json",
    .groups = groups,
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run};
