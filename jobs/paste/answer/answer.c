#include "paste/answer/answer.h"

#include "paste/answer/roots.h"
#include "pipeline/worker/blas.h"
#include "pipeline/worker/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
  /* Roots cost the square of the degree, and a profile a solve for each degree. */
  MAX_DEGREE_OF_ROOTS = 10000,
  MAX_DEGREE_OF_PROFILE = 500,
  SINGLE_OUTPUTS = 16
};

coefficient_list unpadded(gpgcd_field field, coefficient_list p) {
  const size_t parts = doubles_in(field);
  while (p.count && p.values[0] == 0 && p.values[parts - 1] == 0)
    p = (coefficient_list){p.values + parts, p.count - 1};
  return p;
}

typedef struct {
  size_t shortest, longest;
} length_range;

/* Of the polynomials that are not zero. */
static length_range lengths_of(const typed_problem *problem) {
  length_range range = {0, 0};
  for (size_t k = 0; k < problem->count; k++) {
    const size_t length = unpadded(problem->field, problem->polynomials[k]).count;
    if (length && (!range.shortest || length < range.shortest))
      range.shortest = length;
    if (length > range.longest)
      range.longest = length;
  }
  return range;
}

static bool check_limits(const typed_problem *problem, failure *why) {
  const length_range lengths = lengths_of(problem);
  if (problem->wants_roots && lengths.longest > MAX_DEGREE_OF_ROOTS + 1)
    return fail(why, FAILURE_USAGE, "--roots takes polynomials up to degree %d, and one has degree %zu",
                MAX_DEGREE_OF_ROOTS, lengths.longest - 1);
  const size_t range = (size_t)problem->options.max_degree + 1 < lengths.shortest
                           ? (size_t)problem->options.max_degree + 1
                           : lengths.shortest;
  if (problem->wants_profile && range > (size_t)problem->options.min_degree + MAX_DEGREE_OF_PROFILE + 1)
    return fail(why, FAILURE_USAGE,
                "--profile solves at every degree, and takes at most %d; here there are %zu. Give "
                "--min-degree or --max-degree",
                MAX_DEGREE_OF_PROFILE, range - 1 - (size_t)problem->options.min_degree);
  return true;
}

static bool out_of_memory(failure *why) {
  return fail(why, FAILURE_RUNNING, "%s", gpgcd_error_message(GPGCD_ERROR_MEMORY));
}

static bool check_call(const gpgcd_solver *solver, gpgcd_error error, failure *why) {
  return !error || fail(why, error == GPGCD_ERROR_ARGUMENT ? FAILURE_USAGE : FAILURE_RUNNING, "%s",
                        gpgcd_last_error(solver));
}

/* The outputs of one call, as they are gathered. */
typedef struct {
  gpgcd_solver *solver;
  const gpgcd_batch *batch;
  gpgcd_output *outputs;
  coefficient_list **lists; /* for each output that is one */
  size_t count;
} request;

static void ask_for_number(request *self, const char *name, void *target) {
  self->outputs[self->count++] = (gpgcd_output){.name = name, .rows = target};
}

static bool ask_for_list(request *self, const char *name, size_t operand, coefficient_list *list) {
  list->count = gpgcd_output_width(self->solver, self->batch, name, operand);
  list->values = calloc(list->count, doubles_in(self->batch->field) * sizeof *list->values);
  self->lists[self->count] = list;
  self->outputs[self->count++] = (gpgcd_output){name, list->values, list->count, operand};
  return list->values != NULL;
}

static bool ask_for_divisor(request *self, pair_answer *answer) {
  const unsigned save = answer->problem->options.save;
  ask_for_number(self, "distance", &answer->distance);
  ask_for_number(self, "relative_distance", &answer->relative_distance);
  ask_for_number(self, "weighted_distance", &answer->weighted_distance);
  ask_for_number(self, "degree", &answer->degree);
  ask_for_number(self, "other_degree", &answer->other_degree);
  ask_for_number(self, "iterations", &answer->iterations);
  ask_for_number(self, "status", &answer->status);
  ask_for_number(self, "path", &answer->path);
  ask_for_number(self, "warnings", &answer->warnings);
  if (save & GPGCD_SAVE_CONDITION)
    ask_for_number(self, "condition", &answer->condition);
  if (save & GPGCD_SAVE_BOUND) {
    ask_for_number(self, "lower_bound", &answer->lower_bound);
    ask_for_number(self, "proven", &answer->proven);
  }
  bool ok = ask_for_list(self, "H", 0, &answer->h) && ask_for_list(self, "monic", 0, &answer->monic);
  for (size_t k = 0; ok && k < answer->problem->count; k++)
    ok = ask_for_list(self, "cofactors", k, &answer->cofactors[k]) &&
         (!(save & GPGCD_SAVE_PERTURBED) || ask_for_list(self, "perturbed", k, &answer->perturbed[k]));
  return ok;
}

/* It is found in the measure that the answer has. */
static bool ask_for_profile(request *self, pair_answer *answer) {
  (void)gpgcd_set_text(self->solver, "find", "profile");
  ask_for_number(self, "gap_degree", &answer->gap_degree);
  ask_for_number(self, "gap_tolerance", &answer->gap_tolerance);
  return ask_for_list(self, "profile", 0, &answer->profile);
}

/* Drops the padding of each list, or the whole of it if there is no answer. */
static bool trim(const request *wanted, const gpgcd_solved *solved, const pair_answer *answer) {
  size_t *spans = calloc(2 * wanted->count, sizeof *spans);
  const bool ok = spans && !gpgcd_find_spans(wanted->solver, solved, spans);
  for (size_t i = 0; ok && i < wanted->count; i++) {
    coefficient_list *list = wanted->lists[i];
    const size_t parts = list == &answer->profile ? 1 : doubles_in(wanted->batch->field);
    if (list && answer->degree >= 0) {
      list->count = spans[2 * i + 1] - spans[2 * i];
      memmove(list->values, list->values + parts * spans[2 * i], parts * list->count * sizeof(double));
    } else if (list) {
      free(list->values);
      *list = (coefficient_list){0};
    }
  }
  free(spans);
  return ok;
}

static bool solve(gpgcd_solver *solver, const gpgcd_batch *batch, bool (*ask)(request *, pair_answer *),
                  pair_answer *self, failure *why) {
  const size_t most = SINGLE_OUTPUTS + 2 * self->problem->count;
  request wanted = {solver, batch, calloc(most, sizeof(gpgcd_output)),
                    calloc(most, sizeof(coefficient_list *)), 0};
  bool ok = wanted.outputs && wanted.lists && ask(&wanted, self)
                ? check_call(solver, gpgcd_solve_into(solver, batch, wanted.outputs, wanted.count), why)
                : out_of_memory(why);
  const gpgcd_solved solved = {batch, wanted.outputs, wanted.count};
  ok = ok && ((remarks_collect(solver, &solved, &self->remarks) && trim(&wanted, &solved, self)) ||
              out_of_memory(why));
  free(wanted.outputs);
  free((void *)wanted.lists);
  return ok;
}

/* The zero polynomial keeps one 0. */
static void keep_last(gpgcd_field field, coefficient_list *list, size_t count) {
  const size_t parts = doubles_in(field), kept = count ? count : 1;
  memmove(list->values, list->values + parts * (list->count - kept), parts * kept * sizeof(double));
  list->count = kept;
}

static bool add_roots(gpgcd_solver *solver, pair_answer *self) {
  const typed_problem *problem = self->problem;
  bool ok = find_sorted_roots(solver, problem->field, self->h, &self->roots);
  for (size_t k = 0; ok && k < problem->count; k++)
    ok = find_sorted_roots(solver, problem->field, self->cofactors[k], &self->cofactor_roots[k]);
  return ok;
}

static bool find_with(gpgcd_solver *solver, const gpgcd_batch *batch, pair_answer *self, failure *why) {
  const typed_problem *problem = self->problem;
  if (problem->options.method != GPGCD_METHOD_GPGCD && !blas_reserve_memory(why))
    return false;
  blas_use_one_thread();
  (void)gpgcd_set_memory_limit(solver, memory_for_solver(memory_for_each(1)));
  (void)gpgcd_set_number(solver, "lone", 1);
  if (!solve(solver, batch, ask_for_divisor, self, why))
    return false;
  if (!self->h.values)
    return true;
  for (size_t k = 0; k < problem->count; k++)
    if (self->perturbed[k].values)
      keep_last(problem->field, &self->perturbed[k], unpadded(problem->field, problem->polynomials[k]).count);
  if (problem->wants_roots && !add_roots(solver, self))
    return out_of_memory(why);
  return !problem->wants_profile || solve(solver, batch, ask_for_profile, self, why);
}

bool answer_find(const typed_problem *problem, pair_answer *answer, failure *why) {
  *answer = (pair_answer){.problem = problem,
                          .gap_tolerance = NAN,
                          .cofactors = calloc(problem->count, sizeof(coefficient_list)),
                          .perturbed = calloc(problem->count, sizeof(coefficient_list)),
                          .cofactor_roots = calloc(problem->count, sizeof(coefficient_list))};
  gpgcd_solver *solver;
  if (!check_limits(problem, why) || !problem_create_solver(&problem->options, &solver, why))
    return false;
  gpgcd_operand *given = calloc(problem->count, sizeof *given);
  for (size_t k = 0; given && k < problem->count; k++)
    given[k] = (gpgcd_operand){.polynomials = 1,
                               .width = problem->polynomials[k].count,
                               .coefficients = problem->polynomials[k].values};
  const gpgcd_batch batch = {problem->field, 1, given, problem->count, &problem->options.degree};
  const bool ok = given && answer->cofactors && answer->perturbed && answer->cofactor_roots
                      ? find_with(solver, &batch, answer, why)
                      : out_of_memory(why);
  free(given);
  gpgcd_destroy(solver);
  return ok;
}

static void free_lists(coefficient_list *lists, size_t count) {
  for (size_t k = 0; lists && k < count; k++)
    free(lists[k].values);
  free(lists);
}

void answer_free(pair_answer *self) {
  free(self->h.values);
  free(self->monic.values);
  free(self->roots.values);
  free(self->profile.values);
  remarks_free(&self->remarks);
  free_lists(self->cofactors, self->problem->count);
  free_lists(self->perturbed, self->problem->count);
  free_lists(self->cofactor_roots, self->problem->count);
}
