#include "cli/messages.h"
#include "cli/values.h"
#include "commands/commands.h"
#include "paste/answer/factoring.h"
#include "paste/answer/formula.h"
#include "paste/polynomials.h"

#include <stdio.h>
#include <stdlib.h>

static const option own_options[] = {{"sampled", NULL, read_flag, offsetof(factoring_options, sampled),
                                      .help = "The system is sampled: its response is on the unit circle, "
                                              "and its stable poles within. An expression "
                                              "in z says so too."},
                                     {0}};

static const option_group groups[] = {
    {"The system", own_options, 0}, {"Options", factoring_option_table, 0}, {0}};

static size_t count_of(const gpgcd_array *numerators) {
  return numerators->members ? numerators->members : 1;
}

static void print_fractions(const printer *self, const gpgcd_call *call, const gpgcd_array *numerators,
                            coefficient_list denominator) {
  for (size_t k = 0; k < count_of(numerators); k++) {
    printf("%s%-*s(", k ? "\n" : "", LABEL_WIDTH, k ? "" : "fraction");
    print_terms(self->field, list_of(call, numerators + k), self->style.variable);
    (void)fputs(")/(", stdout);
    print_terms(self->field, denominator, self->style.variable);
    putchar(')');
  }
}

static void print_found(const printer *self, const gpgcd_call *call) {
  const gpgcd_array *numerators = array_named(call, "numerator");
  const coefficient_list denominator = list_of(call, array_named(call, "denominator"));
  if (!self->style.json)
    print_fractions(self, call, numerators, denominator);
  if (numerators->members && denominator.values) {
    begin_entry(self, "numerator");
    for (size_t k = 0; k < numerators->members; k++) {
      (void)fputs(k ? "], [" : "[[", stdout);
      print_coefficients(self, list_of(call, numerators + k));
    }
    (void)fputs("]]", stdout);
  } else {
    print_list(self, "numerator", print_coefficients, list_of(call, numerators));
  }
  print_list(self, "denominator", print_coefficients, denominator);
  print_list(self, "cancelled", print_roots, list_of(call, array_named(call, "cancelled")));
  print_scalar(self, "response_error", number_named(call, "response_error"));
}

static int run(int argc, char **argv) {
  factoring_options chosen = {0};
  operands typed;
  failure why;
  if (!parse_arguments(&lowest_terms_command, argc, argv, &chosen, &typed, &why))
    return print_failure(&why);
  typed_problem problem = {0};
  fraction_form form = {0};
  int status = read_typed_fraction(typed, chosen.style.ascending, &problem, &form);
  if (status == EXIT_SUCCESS) {
    if (form.is_sampled && !chosen.sampled)
      print_note("this is taken for a sampled system, as with --sampled; if it is none, write it in s");
    if (form.is_printed && chosen.tolerance == 0)
      print_note(
          "the coefficients are taken for exact; if they were printed to four digits, give --tolerance 1e-3");
    chosen.sampled |= form.is_sampled;
    chosen.style.variable = *form.variable ? form.variable : chosen.sampled ? "z" : "s";
    status = factor_and_print("lowest-terms", &problem, &chosen, print_found);
  }
  free_polynomials(&problem);
  return status;
}

const command lowest_terms_command = {
    .name = "lowest-terms",
    .summary = "Cancel the common roots of a fraction or a transfer function",
    .usage = "N [N2...] D | '(N)/(D)' [options]",
    .description =
        "Gives the fraction N/D without the roots that cancel, and with a monic denominator. Several "
        "numerators "
        "may share D. response_error is the largest relative change of the frequency response. No "
        "cancellation "
        "is made that would spoil the response or make a stable system unstable.\n\n"
        "N and D are written as for 'gpgcd pair'. One word may hold the whole fraction: an expression such "
        "as "
        "'(s+1)/(s^2+3s+2)', or a transfer function with its line of dashes, as MATLAB, Octave and "
        "python-control print it. For a file of fractions, use 'gpgcd solve --find lowest-terms'.",
    .example = "gpgcd lowest-terms '(s^2 - 1)/(s^2 + 3s + 2)'\n"
               "gpgcd lowest-terms 1,-0.5 1,-0.7,0.1 --sampled\n"
               "gpgcd lowest-terms '[1 1.333]' '[1 3.333 2.667]' --tolerance 1e-3 --json",
    .groups = groups,
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run};
