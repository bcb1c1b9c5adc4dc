/* The step s that is nearest to a wanted step r under J s = -q is r + y, where y is the solution of least
 * norm of J y = -q - J r. */
#include "dense/blocks.h"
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

/* -q - J r, into zeros that begin with the scale's equation. */
static void set_right_side(const constrained_problem *problem, step_rule rule, double *scale) {
  const shape size = problem->size;
  const unknowns x = split_unknowns(problem, problem->x), wanted = split_unknowns(problem, problem->step);
  double *combination = scale + field_parts(size.field);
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
}

/* |A|^2 + |B|^2 = 1 is one real equation, but a row of a complex J is two. `turn` is the solution for i in
 * that row alone, so taking the best real multiple of it frees the unwanted equation again. The result is
 * that of the paper's real system of twice the order, for half the work. */
static void free_the_phase(const constrained_problem *problem, double *turn) {
  const size_t doubles = field_doubles(GPGCD_COMPLEX, problem->unknown_count);
  double *correction = problem->solutions;
  polynomial_scale(GPGCD_REAL, 1 / polynomial_norm(GPGCD_REAL, turn, doubles), turn, doubles);
  const double part = polynomial_dot(GPGCD_REAL, turn, correction, doubles).re;
  polynomial_add(GPGCD_REAL, (scalar){-part, 0}, turn, doubles, correction);
}

static double cofactor_weight(step_rule rule) { return rule.free_weight == 0 ? 1 : rule.free_weight; }

enum { JACOBIAN_BLOCKS = 5, BORDERED_BLOCKS = 2 * JACOBIAN_BLOCKS + 1 };

/* The scale's row and the columns of A and B come first, since Householder QR wants the heaviest part of J^H
 * at its top left. */
static void describe_jacobian(const constrained_problem *problem, step_rule rule, matrix_block *blocks) {
  const shape size = problem->size;
  const unknowns x = split_unknowns(problem, problem->x);
  const int a_count = size.n - size.d + 1, b_count = size.m - size.d + 1, f_column = problem->cofactor_count;
  const double weight = cofactor_weight(rule);
  blocks[0] = rule.free_weight == 0 ? (matrix_block){0, 0, 1, x.a, problem->cofactor_count, 2, true}
                                    : block_identity(0, rule.fixed, 1, 1);
  blocks[1] = (matrix_block){1, 0, a_count, x.f, size.m + 1, weight, false};
  blocks[2] = (matrix_block){1, a_count, b_count, x.g, size.n + 1, weight, false};
  blocks[3] = (matrix_block){1, f_column, size.m + 1, x.a, a_count, 1, false};
  blocks[4] = (matrix_block){1, f_column + size.m + 1, size.n + 1, x.b, b_count, 1, false};
}

/* Turns the blocks of J into those of [I J^H; J 0]. */
static void border(const constrained_problem *problem, matrix_block *blocks) {
  for (int k = 0; k < JACOBIAN_BLOCKS; k++) {
    blocks[k].row += problem->unknown_count;
    blocks[JACOBIAN_BLOCKS + k] = block_adjoint(blocks[k]);
  }
  blocks[BORDERED_BLOCKS - 1] = block_identity(0, 0, problem->unknown_count, 1);
}

static block_matrix system_of(const constrained_problem *problem, const matrix_block *blocks) {
  const int order = problem->unknown_count + problem->equation_count;
  if (problem->solver == FACTOR_LU)
    return (block_matrix){problem->size.field, order, order, blocks, BORDERED_BLOCKS};
  return (block_matrix){problem->size.field, problem->equation_count, problem->unknown_count, blocks,
                        JACOBIAN_BLOCKS};
}

bool constrained_step_fits(const constrained_problem *problem) {
  const block_matrix system = system_of(problem, NULL);
  return dense_solve_fits(problem->context, &system, problem->solver, field_parts(problem->size.field));
}

/* Leaves y at the head of `solutions`. */
static dense_outcome find_correction(constrained_problem *problem, step_rule rule) {
  const gpgcd_field field = problem->size.field;
  matrix_block blocks[BORDERED_BLOCKS];
  describe_jacobian(problem, rule, blocks);
  if (problem->solver == FACTOR_LU)
    border(problem, blocks);
  const block_matrix system = system_of(problem, blocks);

  const size_t height = field_doubles(field, system.rows);
  double *constraints = problem->right_sides + field_doubles(field, system.rows - problem->equation_count);
  memset(problem->right_sides, 0, 2 * height * sizeof(double));
  set_right_side(problem, rule, constraints);
  const bool has_phase = rule.free_weight == 0 && field == GPGCD_COMPLEX;
  if (has_phase)
    constraints[height + 1] = 1;

  const dense_outcome outcome = dense_solve(problem->context, &system, problem->solver, has_phase ? 2 : 1,
                                            problem->right_sides, problem->solutions);
  if (outcome != DENSE_DONE)
    return outcome;
  if (has_phase)
    free_the_phase(problem, problem->solutions + field_doubles(field, system.columns));
  polynomial_scale(field, cofactor_weight(rule), problem->solutions, problem->cofactor_count);
  return DENSE_DONE;
}

dense_outcome constrained_step(constrained_problem *problem, step_rule rule) {
  const gpgcd_field field = problem->size.field;
  const size_t doubles = field_doubles(field, problem->unknown_count);
  set_wanted_step(problem, rule);
  const dense_outcome outcome = find_correction(problem, rule);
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
