/* Structured total least norm, after Kaltofen, Yang and Zhi. Holding one coefficient of (A, B) moves its
 * column of the subresultant matrix to the right-hand side. Each iteration finds the least change of F and G
 * that makes the linearised system consistent, with the other coefficients free. */
#include "dense/polynomial.h"
#include "methods/constrained.h"

/* "Free" is a cost this many times lower than that of a like relative change in the pair. It damps the step
 * without moving the limit. A larger weight gains nothing, and lets rounding in the heavy columns show. */
static const double FREE_WEIGHT = 0x1p30;

static int largest_coefficient(gpgcd_field field, const double *p, int count) {
  int largest = 0;
  double size = 0;
  for (int i = 0; i < count; i++) {
    const double modulus = polynomial_norm(field, p + field_doubles(field, i), 1);
    if (modulus > size) {
      size = modulus;
      largest = i;
    }
  }
  return largest;
}

static dense_outcome iterate(constrained_problem *problem, double *length) {
  const gpgcd_field field = problem->size.field;
  const int pair_count = problem->unknown_count - problem->cofactor_count;
  const unknowns start = split_unknowns(problem, problem->start),
                 step = split_unknowns(problem, problem->step);
  const double norm = polynomial_norm(field, start.f, pair_count);
  const step_rule rule = {.pull = true,
                          .restore = true,
                          .free_weight = FREE_WEIGHT * unit_scale(norm),
                          .fixed = largest_coefficient(field, start.a, problem->cofactor_count)};
  const dense_outcome outcome = constrained_step(problem, rule);
  *length = joint_norm(polynomial_norm(field, step.a, problem->cofactor_count),
                       polynomial_norm(field, step.f, pair_count) / norm);
  return outcome;
}

dense_outcome solve_by_stln(dense_context *context, shape size, const method_settings *settings,
                            attempt *answer) {
  return constrained_solve(iterate, FACTOR_QR, context, size, settings, answer);
}
