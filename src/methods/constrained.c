/* The start, the loop and the final division of the published methods. */
#include "methods/constrained.h"

#include "dense/polynomial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double PUBLISHED_STOP = 1e-8; /* of the paper's experiment, for its own method and for STLN */

/* A converged pair is (H U, H V) to within this part of its distance, plus this part of its norm for
 * rounding. It is not where A and B have a common factor themselves: the division then has no exact answer.
 */
static const double MISMATCH_PER_DISTANCE = 1e-2, MISMATCH_PER_NORM = 1e-13;

/* An iteration whose steps shrink faster than this is on its way to a better point than any behind it. */
static const double STEADY_CONTRACTION = 0.5;

typedef struct {
  constrained_problem problem;
  attempt *answer;
  double distance;  /* of the answer */
  double *previous; /* the iterate before x */
  attempt quotient; /* of some iterate, whose F~ and G~ it points to */
  double mismatch;  /* of that quotient from those */
  double *other_h, *residual;
} run;

static double *take(double **memory, gpgcd_field field, size_t count) {
  double *taken = *memory;
  *memory += field_doubles(field, count);
  return taken;
}

/* Returns the one allocation, or NULL. */
static double *allocate(run *state) {
  constrained_problem *problem = &state->problem;
  const shape size = problem->size;
  const size_t unknown_count = problem->unknown_count, h_count = size.d + 1;
  const size_t order = unknown_count + problem->equation_count;
  const size_t count = 5 * unknown_count + 4 * order + 2 * h_count;
  double *memory = dense_allocate(problem->context, field_doubles(size.field, count)), *next = memory;
  if (!memory)
    return NULL;
  problem->start = take(&next, size.field, unknown_count);
  problem->x = take(&next, size.field, unknown_count);
  problem->step = take(&next, size.field, unknown_count);
  problem->solutions = take(&next, size.field, 2 * order);
  problem->right_sides = take(&next, size.field, 2 * order);
  state->previous = take(&next, size.field, unknown_count);
  state->residual = take(&next, size.field, size.m + size.n + 2);
  state->quotient.u = take(&next, size.field, size.m - size.d + 1);
  state->quotient.v = take(&next, size.field, size.n - size.d + 1);
  state->quotient.h = take(&next, size.field, h_count);
  state->other_h = take(&next, size.field, h_count);
  return memory;
}

/* (A, B) = (V, -U) at norm 1. False if that has no direction. */
static bool start_from_cofactors(const constrained_problem *problem, const attempt *given) {
  const shape size = problem->size;
  const unknowns start = split_unknowns(problem, problem->start);
  memcpy(start.a, given->v, field_bytes(size.field, size.n - size.d + 1));
  memcpy(start.b, given->u, field_bytes(size.field, size.m - size.d + 1));
  polynomial_scale(size.field, -1, start.b, size.m - size.d + 1);
  const double norm = polynomial_norm(size.field, start.a, problem->cofactor_count);
  polynomial_scale(size.field, 1 / norm, start.a, problem->cofactor_count);
  return isfinite(norm) && polynomial_is_finite(size.field, start.a, problem->cofactor_count);
}

static block_matrix subresultant_of(const constrained_problem *problem, const matrix_block blocks[2]) {
  return (block_matrix){problem->size.field, problem->equation_count - 1, problem->cofactor_count, blocks, 2};
}

/* Asks about the start and the steps before either is paid for, and so learns all that the pair needs. */
static bool everything_fits(const constrained_problem *problem) {
  const block_matrix subresultant = subresultant_of(problem, NULL);
  const bool start_fits = dense_smallest_singular_fits(problem->context, &subresultant, 1);
  return constrained_step_fits(problem) && start_fits;
}

static dense_outcome set_start(const constrained_problem *problem, const attempt *given, bool has_cofactors) {
  const shape size = problem->size;
  const unknowns start = split_unknowns(problem, problem->start);
  memcpy(start.f, given->f, field_bytes(size.field, size.m + 1));
  memcpy(start.g, given->g, field_bytes(size.field, size.n + 1));
  if (has_cofactors && start_from_cofactors(problem, given))
    return DENSE_DONE;
  const int a_count = size.n - size.d + 1;
  const matrix_block blocks[] = {{0, 0, a_count, given->f, size.m + 1, 1, false},
                                 {0, a_count, size.m - size.d + 1, given->g, size.n + 1, 1, false}};
  const block_matrix subresultant = subresultant_of(problem, blocks);
  double value = 0;
  return dense_smallest_singular(problem->context, &subresultant, 1, &value, start.a);
}

/* Keeps the least-squares quotient of `multiple` by `cofactor` as H if it fits both F~ and G~ better. */
static dense_outcome try_quotient(run *state, const double *multiple, const double *cofactor, int count) {
  const shape size = state->problem.size;
  const matrix_block block = {0, 0, size.d + 1, cofactor, count, 1, false};
  const block_matrix product = {size.field, size.d + count, size.d + 1, &block, 1};
  attempt candidate = state->quotient;
  candidate.h = state->other_h;
  const dense_outcome outcome = dense_least_squares(state->problem.context, &product, multiple, candidate.h);
  if (outcome != DENSE_DONE)
    return outcome;
  const double mismatch = attempt_residual(size, &candidate, state->residual);
  if (mismatch < state->mismatch) {
    state->mismatch = mismatch;
    memcpy(state->quotient.h, candidate.h, field_bytes(size.field, size.d + 1));
  }
  return DENSE_DONE;
}

/* Makes the quotient of an iterate. Its mismatch is infinite if there is none. False if it is too large. */
static bool divide(run *state, double *iterate) {
  const shape size = state->problem.size;
  const unknowns x = split_unknowns(&state->problem, iterate);
  const int u_count = size.m - size.d + 1, v_count = size.n - size.d + 1;
  attempt *quotient = &state->quotient;
  quotient->f = x.f;
  quotient->g = x.g;
  memcpy(quotient->v, x.a, field_bytes(size.field, v_count));
  memcpy(quotient->u, x.b, field_bytes(size.field, u_count));
  polynomial_scale(size.field, -1, quotient->u, u_count);
  state->mismatch = INFINITY;
  return try_quotient(state, x.g, quotient->v, v_count) != DENSE_TOO_LARGE &&
         try_quotient(state, x.f, quotient->u, u_count) != DENSE_TOO_LARGE;
}

/* From F and G themselves. */
static double quotient_distance(const run *state) {
  const shape size = state->problem.size;
  attempt candidate = state->quotient;
  candidate.f = state->answer->f;
  candidate.g = state->answer->g;
  const bool exists = isfinite(state->mismatch) && polynomial_norm(size.field, candidate.h, size.d + 1) > 0;
  return exists ? attempt_residual(size, &candidate, state->residual) : INFINITY;
}

static void accept_quotient(run *state, double distance) {
  const shape size = state->problem.size;
  memcpy(state->answer->h, state->quotient.h, field_bytes(size.field, size.d + 1));
  memcpy(state->answer->u, state->quotient.u, field_bytes(size.field, size.m - size.d + 1));
  memcpy(state->answer->v, state->quotient.v, field_bytes(size.field, size.n - size.d + 1));
  state->distance = distance;
}

/* Makes an iterate's quotient the answer if it is the nearest so far. False if it is too large. */
static bool consider(run *state, double *iterate) {
  if (!divide(state, iterate))
    return false;
  const double distance = quotient_distance(state);
  if (distance < state->distance)
    accept_quotient(state, distance);
  return true;
}

/* H = x^d, by dropping the last d coefficients: an answer that exists whatever else breaks down. */
static void answer_by_truncation(run *state) {
  const shape size = state->problem.size;
  attempt *answer = state->answer;
  memset(answer->h, 0, field_bytes(size.field, size.d + 1));
  answer->h[0] = 1;
  memcpy(answer->u, answer->f, field_bytes(size.field, size.m - size.d + 1));
  memcpy(answer->v, answer->g, field_bytes(size.field, size.n - size.d + 1));
  state->distance = attempt_residual(size, answer, state->residual);
}

/* DENSE_DONE if the stopping test held, and DENSE_SINGULAR if the iteration ended in another way. */
static dense_outcome iterate_until_still(run *state, constrained_iteration *iterate, int max_iterations) {
  constrained_problem *problem = &state->problem;
  const journal *log = problem->context->log;
  const size_t bytes = field_bytes(problem->size.field, problem->unknown_count);
  double length = INFINITY;
  memcpy(problem->x, problem->start, bytes);
  while (problem->iterations < max_iterations) {
    const double last_length = length;
    memcpy(state->previous, problem->x, bytes);
    const dense_outcome outcome = iterate(problem, &length);
    if (outcome != DENSE_DONE) {
      memcpy(problem->x, state->previous, bytes);
      return outcome;
    }
    problem->iterations++;
    if (log)
      log->progress(log->context, problem->iterations);
    if (length < problem->stop)
      return DENSE_DONE;
    if (length > STEADY_CONTRACTION * last_length && !consider(state, state->previous))
      return DENSE_TOO_LARGE;
  }
  return DENSE_SINGULAR;
}

/* Sets the answer from an iteration that has ended. False if that is too large. */
static bool conclude(run *state, bool is_still) {
  const constrained_problem *problem = &state->problem;
  const shape size = problem->size;
  if (!consider(state, problem->x))
    return false;
  const double distance = quotient_distance(state);
  const double norm =
      polynomial_norm(size.field, split_unknowns(problem, problem->start).f, size.m + size.n + 2);
  state->answer->converged = is_still && isfinite(distance) &&
                             state->mismatch <= MISMATCH_PER_DISTANCE * distance + MISMATCH_PER_NORM * norm;
  if (!state->answer->converged)
    return consider(state, problem->start);
  accept_quotient(state, distance);
  return true;
}

dense_outcome constrained_solve(constrained_iteration *iterate, factorisation solver, dense_context *context,
                                shape size, const method_settings *settings, attempt *answer) {
  const int cofactor_count = size.m + size.n - 2 * size.d + 2;
  run state = {.problem = {.context = context,
                           .size = size,
                           .cofactor_count = cofactor_count,
                           .unknown_count = cofactor_count + size.m + size.n + 2,
                           .equation_count = size.m + size.n - size.d + 2,
                           .solver = solver,
                           .stop = settings->stop > 0 ? settings->stop : PUBLISHED_STOP},
               .answer = answer};
  answer->iterations = 0;
  answer->converged = false;
  double *memory = everything_fits(&state.problem) ? allocate(&state) : NULL;
  if (!memory)
    return DENSE_TOO_LARGE;
  dense_outcome outcome = set_start(&state.problem, answer, settings->has_start);
  answer_by_truncation(&state);
  if (outcome == DENSE_DONE) {
    outcome = iterate_until_still(&state, iterate, settings->max_iterations);
    if (outcome != DENSE_TOO_LARGE && !conclude(&state, outcome == DENSE_DONE))
      outcome = DENSE_TOO_LARGE;
  }
  answer->iterations = state.problem.iterations;
  free(memory);
  return outcome == DENSE_TOO_LARGE ? DENSE_TOO_LARGE : DENSE_DONE;
}
