/* What must hold of weighted answers, on seeded pairs. */
#include "problem/scalar.h"
#include "support/solving.h"

#include <math.h>
#include <string.h>

enum { COUNT = 12, LONGEST = 2 * 16 };

static const pair_shape SHAPES[] = {{GPGCD_REAL, 4, 6, 2}, {GPGCD_COMPLEX, 7, 5, 3}, {GPGCD_REAL, 12, 11, 5}};
enum { SHAPE_COUNT = sizeof SHAPES / sizeof *SHAPES };

/* p(x) becomes factor * p(unit * x). */
static void change_units(gpgcd_field field, double *p, int degree, double unit, double factor) {
  for (int i = degree; i >= 0; i--) {
    polynomial_scale(field, factor, p + field_doubles(field, (size_t)i), 1);
    factor *= unit;
  }
}

/* The largest relative difference of the monic divisors, once that of `other` is back in the old unit. */
static double divisor_difference(gpgcd_field field, const gpgcd_solver *solver, const gpgcd_solver *other,
                                 size_t pair, double unit) {
  size_t count = 0;
  double q[LONGEST], most = 0;
  const double *p = gpgcd_get_polynomial(solver, pair, GPGCD_H, &count);
  memcpy(q, gpgcd_get_polynomial(other, pair, GPGCD_H, NULL), field_bytes(field, count));
  change_units(field, q, (int)count - 1, 1 / unit, 1);
  for (size_t i = 0; i < count; i++) {
    const scalar ours = scaled(coefficient(field, p, (ptrdiff_t)i), 1 / p[0]);
    most = fmax(most, sqrt(square(minus(ours, scaled(coefficient(field, q, (ptrdiff_t)i), 1 / q[0]))) /
                           square(ours)));
  }
  return most;
}

/* Powers of two change nothing but the one rounding with which H gets norm 1. */
static void the_answer_does_not_depend_on_units(void **state) {
  const double units[] = {1, 0x1p-17, 0x1p9, 1e-3, 7.3}, factors[] = {0x1p-200, 1, 0x1p40, 3e8, 1e-20};
  gpgcd_solver *other = new_solver();
  for (int k = 0; k < 5 * SHAPE_COUNT; k++) {
    const pair_shape size = SHAPES[k / 5];
    const bool is_exact = k % 5 < 3;
    planted pairs = plant_hard(GRADED_ROOTS, size, COUNT, 1e-11, (uint64_t)k);
    for (int i = 0; i < 2; i++) {
      gpgcd_set_componentwise(i ? other : *state, 1);
      gpgcd_set_tolerance(i ? other : *state, 1e-10);
      gpgcd_set_save(i ? other : *state, GPGCD_SAVE_CONDITION | GPGCD_SAVE_BOUND);
    }
    solve_planted(*state, pairs);
    for (size_t i = 0; i < COUNT; i++) {
      change_units(size.field, f_of(pairs, i), size.m, units[k % 5], factors[k % 5]);
      change_units(size.field, g_of(pairs, i), size.n, units[k % 5], 1);
    }
    solve_planted(other, pairs);
    for (size_t i = 0; i < COUNT; i++) {
      assert_int_equal(gpgcd_get_degree(*state, i), size.d);
      assert_int_equal(gpgcd_get_degree(other, i), size.d);
      assert_true(divisor_difference(size.field, *state, other, i, units[k % 5]) <=
                  (is_exact ? 1e-15 : 1e-12 * gpgcd_get_condition(*state, i)));
      assert_true(!is_exact || gpgcd_get_lower_bound(other, i) == gpgcd_get_lower_bound(*state, i));
      assert_true(!is_exact || gpgcd_get_iterations(other, i) == gpgcd_get_iterations(*state, i));
    }
    free_planted(pairs);
  }
  gpgcd_destroy(other);
}

typedef struct {
  double h[LONGEST], perturbed[2][LONGEST], distance, weighted_distance, lower_bound;
  int8_t status;
} answer;

static answer solve_weighted(gpgcd_solver *solver, pair_shape size, const double *f, const double *g,
                             const double *f_weights, const double *g_weights) {
  answer found;
  const gpgcd_operand operands[] = {{1, (size_t)size.m + 1, f, 0, f_weights, 0},
                                    {1, (size_t)size.n + 1, g, 0, g_weights, 0}};
  const gpgcd_output outputs[] = {{"H", found.h, (size_t)size.d + 1, 0},
                                  {"perturbed", found.perturbed[0], operands[0].width, 0},
                                  {"perturbed", found.perturbed[1], operands[1].width, 1},
                                  {"distance", &found.distance, 0, 0},
                                  {"weighted_distance", &found.weighted_distance, 0, 0},
                                  {"lower_bound", &found.lower_bound, 0, 0},
                                  {"status", &found.status, 0, 0}};
  assert_int_equal(gpgcd_solve_into(solver, &(gpgcd_batch){size.field, 1, operands, 2, &size.d}, outputs,
                                    sizeof outputs / sizeof *outputs),
                   GPGCD_SUCCESS);
  return found;
}

/* Weights that are 1 but for a rounding take the weighted path, and must lead to the same place. */
static void weights_of_one_give_the_plain_answer(void **state) {
  double ones[LONGEST], nearly[LONGEST];
  for (int i = 0; i < LONGEST; i++)
    nearly[i] = (ones[i] = 1) + i % 2 * 0x1p-52;
  for (int k = 0; k < 8 * SHAPE_COUNT; k++) {
    const pair_shape size = SHAPES[k % SHAPE_COUNT];
    planted pair = plant(size, 1, 1e-5, (uint64_t)k);
    const answer plain = solve_weighted(*state, size, pair.f, pair.g, NULL, NULL),
                 same = solve_weighted(*state, size, pair.f, pair.g, ones, ones);
    assert_memory_equal(plain.h, same.h, row_doubles(size.field, size.d) * sizeof(double));
    assert_true(same.weighted_distance == plain.distance);
    assert_true(
        fabs(solve_weighted(*state, size, pair.f, pair.g, nearly, nearly).weighted_distance / plain.distance -
             1) < 1e-6);
    free_planted(pair);
  }
}

/* The noise is only where it is allowed, so the planted pair is feasible and no answer is farther. */
static void held_coefficients_are_met_and_free_ones_ignored(void **state) {
  for (int k = 0; k < 20 * SHAPE_COUNT; k++) {
    const pair_shape size = SHAPES[k % SHAPE_COUNT];
    const int parts = field_parts(size.field);
    planted exact = plant(size, 1, 0, (uint64_t)k), pair = plant(size, 1, k % 2 ? 1e-3 : 1e-9, (uint64_t)k);
    double weights[2][LONGEST], cost = 0;
    for (int side = 0; side < 2; side++)
      for (int i = 0; i < ((side ? size.n : size.m) + 1) * parts; i++) {
        double *value = (side ? pair.g : pair.f) + i;
        const double planted_value = (side ? exact.g : exact.f)[i];
        const double weight = weights[side][i / parts] = (i / parts + k + side) % (2 + k % 3) == 0 ? INFINITY
                                                         : side && i / parts == 1 && k % 5 == 0
                                                             ? 0
                                                             : ldexp(1, (i / parts * 7 + k) % 9 - 4);
        *value = isinf(weight) ? planted_value : weight == 0 ? NAN : *value;
        cost += weight > 0 && isfinite(weight) ? pow(weight * (*value - planted_value), 2) : 0;
      }
    const answer found = solve_weighted(*state, size, pair.f, pair.g, weights[0], weights[1]);
    assert_int_equal(found.status, GPGCD_STATUS_OK);
    assert_true(found.lower_bound <= found.weighted_distance &&
                found.weighted_distance <= sqrt(cost) * 1.001);
    for (int side = 0; side < 2; side++)
      for (int i = 0; i < ((side ? size.n : size.m) + 1) * parts; i++)
        assert_true(isfinite(weights[side][i / parts]) ||
                    fabs(found.perturbed[side][i] - (side ? pair.g : pair.f)[i]) < 1e-14);
    free_planted(exact);
    free_planted(pair);
  }
}

static void bad_weights_and_impossible_constraints_get_their_status(void **state) {
  const pair_shape size = {GPGCD_REAL, 2, 2, 1};
  const double f[] = {1, -6, 5}, g[] = {1, -6.3, 5.72}, unknown[] = {1, NAN, 5}, ones[] = {1, 1, 1};
  const double held[] = {INFINITY, INFINITY, INFINITY};
  assert_int_equal(solve_weighted(*state, size, f, g, (double[]){1, -1, 1}, ones).status,
                   GPGCD_STATUS_BAD_WEIGHT);
  assert_int_equal(solve_weighted(*state, size, f, g, ones, unknown).status, GPGCD_STATUS_BAD_WEIGHT);
  assert_int_equal(solve_weighted(*state, size, unknown, g, ones, ones).status, GPGCD_STATUS_NOT_FINITE);
  assert_int_equal(solve_weighted(*state, size, f, g, (double[]){1, 0, 1}, (double[]){0, 1, 1}).status,
                   GPGCD_STATUS_UNDERDETERMINED);
  assert_int_equal(solve_weighted(*state, size, f, g, held, held).status, GPGCD_STATUS_INFEASIBLE);
  assert_int_equal(solve_weighted(*state, size, unknown, g, (double[]){1, 0, 1}, held).status,
                   GPGCD_STATUS_OK);
}

static void a_larger_tolerance_gives_no_lower_degree(void **state) {
  gpgcd_set_componentwise(*state, 1);
  gpgcd_set_save(*state, GPGCD_SAVE_BOUND);
  for (int k = 0; k < SHAPE_COUNT * HARD_KINDS; k++) {
    planted pairs = plant_hard((hard_kind)(k / SHAPE_COUNT), SHAPES[k % SHAPE_COUNT], 8, 1e-13, (uint64_t)k);
    int degrees[8];
    for (int step = 0; step < 5; step++) {
      const double tolerance = 1e-12 * pow(100, step);
      gpgcd_set_tolerance(*state, tolerance);
      solve_planted(*state, pairs);
      for (size_t i = 0; i < pairs.count; i++) {
        assert_true(gpgcd_get_degree(*state, i) >= (step ? degrees[i] : pairs.size.d));
        assert_true(gpgcd_get_lower_bound(*state, i) <= gpgcd_get_weighted_distance(*state, i));
        assert_true(gpgcd_get_weighted_distance(*state, i) <= tolerance);
        degrees[i] = gpgcd_get_degree(*state, i);
      }
    }
    free_planted(pairs);
  }
}

/* x (x^2 + 1) divides both. Roots at 0 are exact, but a real divisor of degree 2 does better without it. */
static void roots_at_zero_are_exact(void **state) {
  const double f[] = {1, 2, 1, 2, 0, 0}, g[] = {1, -3, 1, -3, 0},
               expected[][4] = {{1, 0}, {1, 0, 1}, {1, 0, 1, 0}};
  gpgcd_set_componentwise(*state, 1);
  for (int d = 1; d <= 3; d++) {
    assert_int_equal(gpgcd_solve(*state, GPGCD_REAL, f, 6, g, 5, d), GPGCD_SUCCESS);
    const double *h = gpgcd_get_polynomial(*state, 0, GPGCD_H, NULL);
    assert_true(gpgcd_get_weighted_distance(*state, 0) < 1e-15);
    assert_true(d == 2 || h[d] == 0);
    for (int i = 0; i <= d; i++)
      assert_true(fabs(h[i] / h[0] - expected[d - 1][i]) < 1e-15);
  }
  /* x^2 has no other root, so the other polynomial must lose its constant. */
  assert_int_equal(gpgcd_solve(*state, GPGCD_REAL, (double[]){1, 0, 0}, 3, (double[]){1, 3, 2}, 3, 1),
                   GPGCD_SUCCESS);
  assert_true(fabs(gpgcd_get_weighted_distance(*state, 0) - 1) < 1e-15);
}

static void fix_g_holds_the_second_polynomial_however_the_operands_are_cut(void **state) {
  const double given[] = {1, -3, 2.01, 1, 2, -3, 1, 4, -5.02};
  gpgcd_set_fix(*state, GPGCD_FIX_G);
  for (size_t first = 1; first <= 2; first++) {
    double moved[9];
    const gpgcd_operand operands[] = {{first, 3, given, 0, NULL, 0},
                                      {3 - first, 3, given + 3 * first, 0, NULL, 0}};
    const gpgcd_output outputs[] = {{"perturbed", moved, 3, 0}, {"perturbed", moved + 3 * first, 3, 1}};
    assert_int_equal(
        gpgcd_solve_into(*state, &(gpgcd_batch){GPGCD_REAL, 1, operands, 2, (int[]){1}}, outputs, 2),
        GPGCD_SUCCESS);
    for (int i = 0; i < 9; i++)
      assert_true((fabs(moved[i] - given[i]) < 1e-14) == (i / 3 == 1));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      WITH_SOLVER(the_answer_does_not_depend_on_units),
      WITH_SOLVER(weights_of_one_give_the_plain_answer),
      WITH_SOLVER(held_coefficients_are_met_and_free_ones_ignored),
      WITH_SOLVER(bad_weights_and_impossible_constraints_get_their_status),
      WITH_SOLVER(a_larger_tolerance_gives_no_lower_degree),
      WITH_SOLVER(roots_at_zero_are_exact),
      WITH_SOLVER(fix_g_holds_the_second_polynomial_however_the_operands_are_cut)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
