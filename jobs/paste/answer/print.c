#include "paste/answer/print.h"

#include "cli/values.h"
#include "paste/answer/formula.h"

#include <math.h>
#include <stdio.h>

/* A kind of result that each polynomial has. Two have a key each, and more share one. */
typedef struct {
  const char *of_f, *of_g, *of_all;
} list_keys;

static void print_each(const printer *self, const pair_answer *answer, list_keys keys, list_printer *print,
                       const coefficient_list *lists) {
  const size_t count = answer->problem->count;
  if (count == 2) {
    print_list(self, keys.of_f, print, lists[0]);
    print_list(self, keys.of_g, print, lists[1]);
    return;
  }
  begin_entry(self, keys.of_all);
  for (size_t k = 0; lists->values && k < count; k++) {
    (void)fputs(k ? "], [" : "[[", stdout);
    print(self, lists[k]);
  }
  (void)fputs(lists->values ? "]]" : "null", stdout);
}

static void print_proven(const printer *self, const pair_answer *answer) {
  static const char nearest[] = "no answer of this degree is more than 0.1% nearer",
                    highest[] = "no higher degree is within the allowed distance";
  if (self->style.json) {
    print_integer(self, "proven", answer->proven);
    return;
  }
  begin_entry(self, "proven");
  if (answer->proven == 3)
    printf("%s, and %s", nearest, highest);
  else
    (void)fputs(answer->proven == 1 ? nearest
                : answer->proven    ? highest
                                    : "nothing beyond the lower bound",
                stdout);
}

static void print_saved(const printer *self, const pair_answer *answer) {
  const problem_options *options = &answer->problem->options;
  if (options->save & GPGCD_SAVE_PERTURBED)
    print_each(self, answer, (list_keys){"F_perturbed", "G_perturbed", "P_perturbed"}, print_coefficients,
               answer->perturbed);
  if (options->save & GPGCD_SAVE_CONDITION)
    print_scalar(self, "condition", answer->condition);
  if (options->save & GPGCD_SAVE_BOUND) {
    print_scalar(self, "lower_bound", answer->lower_bound);
    print_proven(self, answer);
  }
  if (options->save & SAVE_INPUTS) {
    print_each(self, answer, (list_keys){"F", "G", "P"}, print_coefficients, answer->problem->polynomials);
    if (options->degree != NO_DEGREE)
      print_integer(self, "d", options->degree);
  }
}

static void print_profile_table(const printer *self, const pair_answer *answer, const char *measure) {
  begin_entry(self, "profile");
  printf("degree  %s", measure);
  for (int d = 0; d < (int)answer->profile.count; d++) {
    begin_entry(self, "");
    if (isnan(answer->profile.values[d]))
      printf("%-8dnone found", d);
    else
      printf("%-8d%.2e", d, answer->profile.values[d]);
    if (d == answer->gap_degree)
      printf("  <- the widest gap follows: %s--tolerance %s", added_weighting(answer),
             spell_double(answer->gap_tolerance).text);
  }
}

static void print_profile(const printer *self, const pair_answer *answer) {
  const char *measure = answer_is_weighted(answer) ? "weighted_distance"
                        : answer->problem->options.sigma > 0 && !answer->problem->options.relative
                            ? "distance"
                            : "relative_distance";
  if (!self->style.json) {
    print_profile_table(self, answer, measure);
    return;
  }
  print_list(self, "profile", print_numbers, answer->profile);
  begin_entry(self, "profile_measure");
  printf("\"%s\"", measure);
  print_scalar(self, "gap_degree", answer->gap_degree > 0 ? (double)answer->gap_degree : NAN);
  print_scalar(self, "gap_tolerance", answer->gap_tolerance);
}

void print_answer(const pair_answer *answer, answer_style style) {
  const printer *self = &(printer){style, answer->problem->field};
  if (style.json)
    printf("{\"degree\": %d", answer->degree);
  else {
    printf("%-*s", LABEL_WIDTH, "divisor");
    print_formula(answer, style.variable);
    print_integer(self, "degree", answer->degree);
  }
  print_list(self, "H_monic", print_coefficients, answer->monic);
  print_list(self, "H", print_coefficients, answer->h);
  print_each(self, answer, (list_keys){"U", "V", "cofactors"}, print_coefficients, answer->cofactors);
  print_scalar(self, "distance", answer->distance);
  print_scalar(self, "relative_distance", answer->relative_distance);
  if (answer_is_weighted(answer))
    print_scalar(self, "weighted_distance", answer->weighted_distance);
  print_integer(self, "iterations", answer->iterations);
  print_flag(self, "status", answer->status, gpgcd_status_name(answer->status));
  print_flag(self, "path", answer->path, gpgcd_path_name(answer->path));
  if (answer->warnings || style.json)
    print_warnings(self, answer->warnings);
  if ((answer->warnings || style.json) && answer->other_degree >= 0)
    print_integer(self, "other_degree", answer->other_degree);
  print_saved(self, answer);
  if (answer->problem->wants_roots) {
    print_list(self, "roots", print_roots, answer->roots);
    print_each(self, answer, (list_keys){"U_roots", "V_roots", "cofactor_roots"}, print_roots,
               answer->cofactor_roots);
  }
  if (answer->problem->wants_profile)
    print_profile(self, answer);
  puts(style.json ? "}" : "");
}
