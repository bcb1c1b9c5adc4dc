#include "cli/messages.h"
#include "commands/commands.h"
#include "paste/answer/factoring.h"
#include "paste/polynomials.h"

#include <stdio.h>
#include <stdlib.h>

static const option_group groups[] = {{"Options", factoring_option_table, 0}, {0}};

static void print_table(const printer *self, coefficient_list roots, const int32_t *multiplicities,
                        const double *errors) {
  printf("%-*smultiplicity  error    root", LABEL_WIDTH, "roots");
  for (size_t i = 0; i < roots.count; i++) {
    begin_entry(self, "");
    printf("%-14d%-8.1e ", multiplicities[i], errors[i]);
    print_roots(self, (coefficient_list){roots.values + 2 * i, 1});
  }
}

static void print_found(const printer *self, const gpgcd_call *call) {
  const coefficient_list roots = list_of(call, array_named(call, "roots")),
                         errors = list_of(call, array_named(call, "errors"));
  const int32_t *multiplicities = array_named(call, "multiplicities")->entries;
  if (!self->style.json) {
    print_table(self, roots, multiplicities, errors.values);
    return;
  }
  print_list(self, "roots", print_roots, roots);
  begin_entry(self, "multiplicities");
  (void)fputs(roots.values ? "[" : "null", stdout);
  for (size_t i = 0; i < roots.count; i++)
    printf("%s%d", i ? ", " : "", multiplicities[i]);
  (void)fputs(roots.values ? "]" : "", stdout);
  print_list(self, "errors", print_numbers, errors);
}

static int run(int argc, char **argv) {
  factoring_options chosen = {0};
  operands typed;
  failure why;
  if (!parse_arguments(&roots_command, argc, argv, &chosen, &typed, &why))
    return print_failure(&why);
  if (typed.count > 1) {
    print_error(
        "roots takes one polynomial, so quote it if it holds spaces; for the roots that several share, use "
        "'gpgcd pair --roots'");
    return FAILURE_USAGE;
  }
  typed_problem problem = {0};
  int status = read_lone_polynomial(typed, chosen.style.ascending, &problem);
  if (status == EXIT_SUCCESS)
    status = factor_and_print("roots", &problem, &chosen, print_found);
  free_polynomials(&problem);
  return status;
}

const command roots_command = {
    .name = "roots",
    .summary = "Find a polynomial's roots with their multiplicities",
    .usage = "P [options]",
    .description =
        "Finds the distinct roots of P, the multiplicity of each, and an estimate of its error. The distance "
        "is "
        "the componentwise one from P to the polynomial that has just these roots.\n\n"
        "P is written as for 'gpgcd pair': an expression such as 'x^3 - 3x + 2', or a list of coefficients, "
        "highest power first, such as 1,0,-3,2. For a file of polynomials, use 'gpgcd solve --find roots'.",
    .example = "gpgcd roots 'x^4 - 5x^3 + 9x^2 - 7x + 2'\n"
               "gpgcd roots 1,-1,0.333333,-0.037037 --tolerance 1e-5\n"
               "gpgcd roots '[1 0 2 0 1]' --json",
    .groups = groups,
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run};
