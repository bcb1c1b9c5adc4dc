/* The step s that is nearest to a wanted step r under J s = -q is r + J^+ (-q - J r). That is the s of the
 * paper's system [I J^T; J 0], found from a QR factorisation of J^H alone: a fifth of the work and the
 * memory, with J's condition not squared. */
#include "dense/polynomial.h"
#include "methods/constrained.h"

#include <string.h>

unknowns split_unknowns(const constrained_problem *problem, double *x) {
  const shape size = problem->size;
  double *f = x + field_doubles(size.field, problem->cofactor_count);
  return (unknowns){x, x + field_doubles(size.field, size.n - size.d + 1), f,
                    f + field_doubles(size.field, size.m + 1)};
}

double constrained_step_norm(const constrained_problem *problem) {
  return polynomial_norm(problem->size.field, problem->step, problem->unknown_count);
}

/* sum -= A F + B G, with A and B from one point and F and G from another. */
static void subtract_combination(shape size, unknowns cofactors, unknowns pair, double *sum) {
  polynomial_add_product(size.field, -1, cofactors.a, size.n - size.d + 1, pair.f, size.m + 1, sum);
  polynomial_add_product(size.field, -1, cofactors.b, size.m - size.d + 1, pair.g, size.n + 1, sum);
}

static void set_wanted_step(constrained_problem *problem, step_rule rule) {
  const gpgcd_field field = problem->size.field;
  const size_t first = rule.free_weight != 0 ? field_doubles(field, problem->cofactor_count) : 0;
  memset(problem->step, 0, field_bytes(field, problem->unknown_count));
  for (size_t i = first; rule.pull && i < field_doubles(field, problem->unknown_count); i++)
    problem->step[i] = problem->start[i] - problem->x[i];
}

/* First -q - J r. Then i in the scale's equation alone, for free_the_phase(). */
static void set_right_sides(constrained_problem *problem, step_rule rule) {
  const shape size = problem->size;
  const unknowns x = split_unknowns(problem, problem->x), wanted = split_unknowns(problem, problem->step);
  double *scale = problem->right_sides, *combination = scale + field_parts(size.field);
  memset(scale, 0, 2 * field_bytes(size.field, problem->equation_count));
  if (rule.restore)
    subtract_combination(size, x, x, combination);
  if (rule.pull) {
    subtract_combination(size, wanted, x, combination);
    subtract_combination(size, x, wanted, combination);
  }
  if (rule.free_weight != 0)
    return;
  if (rule.restore)
    scale[0] = 1 - polynomial_dot(size.field, x.a, x.a, problem->cofactor_count).re;
  scale[0] -= 2 * polynomial_dot(size.field, x.a, wanted.a, problem->cofactor_count).re;
  if (size.field == GPGCD_COMPLEX)
    scale[field_doubles(size.field, problem->equation_count) + 1] = 1;
}

/* |A|^2 + |B|^2 = 1 is one real equation, but a row of a complex J is two. The second solution moves the
 * unwanted one alone, so taking the best real multiple of it frees that again. The result is that of the
 * paper's real system of twice the order, for half the work. */
static void free_the_phase(const constrained_problem *problem) {
  const size_t doubles = field_doubles(GPGCD_COMPLEX, problem->unknown_count);
  double *correction = problem->solutions, *turn = correction + doubles;
  polynomial_scale(GPGCD_REAL, 1 / polynomial_norm(GPGCD_REAL, turn, doubles), turn, doubles);
  const double part = polynomial_dot(GPGCD_REAL, turn, correction, doubles).re;
  polynomial_add(GPGCD_REAL, (scalar){-part, 0}, turn, doubles, correction);
}

/* Sets the first solution to J^+ times the first right-hand side. The scale's row and the columns of A and B
 * come first, since Householder QR wants the heaviest part of J^H at its top left. */
static dense_outcome solve_with_jacobian(constrained_problem *problem, step_rule rule) {
  static const double one[] = {1, 0};
  const shape size = problem->size;
  const unknowns x = split_unknowns(problem, problem->x);
  const int a_count = size.n - size.d + 1, b_count = size.m - size.d + 1, f_column = problem->cofactor_count;
  const bool on_sphere = rule.free_weight == 0;
  const double weight = on_sphere ? 1 : rule.free_weight;
  const matrix_block blocks[] = {on_sphere ? (matrix_block){0, 0, 1, x.a, problem->cofactor_count, 2, true}
                                           : (matrix_block){0, rule.fixed, 1, one, 1, 1, false},
                                 {1, 0, a_count, x.f, size.m + 1, weight, false},
                                 {1, a_count, b_count, x.g, size.n + 1, weight, false},
                                 {1, f_column, size.m + 1, x.a, a_count, 1, false},
                                 {1, f_column + size.m + 1, size.n + 1, x.b, b_count, 1, false}};
  const block_matrix jacobian = {size.field, problem->equation_count, problem->unknown_count, blocks,
                                 sizeof blocks / sizeof *blocks};
  const bool has_phase = on_sphere && size.field == GPGCD_COMPLEX;
  const dense_outcome outcome = dense_least_squares_many(problem->context, &jacobian, has_phase ? 2 : 1,
                                                         problem->right_sides, problem->solutions);
  if (outcome != DENSE_DONE)
    return outcome;
  if (has_phase)
    free_the_phase(problem);
  polynomial_scale(size.field, weight, problem->solutions, problem->cofactor_count);
  return DENSE_DONE;
}

bool constrained_step_fits(const constrained_problem *problem) {
  const block_matrix jacobian = {problem->size.field, problem->equation_count, problem->unknown_count, NULL,
                                 0};
  return dense_least_squares_fits(problem->context, &jacobian, field_parts(problem->size.field));
}

dense_outcome constrained_step(constrained_problem *problem, step_rule rule) {
  const gpgcd_field field = problem->size.field;
  const size_t doubles = field_doubles(field, problem->unknown_count);
  set_wanted_step(problem, rule);
  set_right_sides(problem, rule);
  const dense_outcome outcome = solve_with_jacobian(problem, rule);
  if (outcome != DENSE_DONE)
    return outcome;
  double *next = problem->solutions;
  for (size_t i = 0; i < doubles; i++) {
    problem->step[i] += problem->solutions[i];
    next[i] = problem->x[i] + problem->step[i];
  }
  if (!polynomial_is_finite(field, next, problem->unknown_count))
    return DENSE_SINGULAR;
  memcpy(problem->x, next, doubles * sizeof(double));
  return DENSE_DONE;
}
