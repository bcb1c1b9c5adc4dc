/* Aberth's iteration, and the envelope from which it starts. */
#include "api/solver.h"
#include "methods/roots.h"
#include "problem/envelope.h"
#include "problem/scalar.h"
#include "support/solving.h"

static void logarithm_and_power_match_the_c_library(void **state) {
  for (int k = -3000; k <= 3000; k += 7) {
    const double exponent = k / 3.0, x = exp2(exponent);
    assert_true(fabs(binary_logarithm(x) - exponent) <= 1e-15 * (1 + fabs(exponent)));
    assert_true(fabs(binary_power(exponent) / x - 1) <= 1e-14);
  }
  (void)state;
}

static void the_envelope_passes_over_small_coefficients(void **state) {
  double sizes[] = {1, 0, 1e-9, 64, 256, 100, 256, 1};
  const double expected[] = {1, 4, 16, 64, 256, 256, 256, 1};
  hull_vertex hull[8];
  raise_to_envelope(sizes, hull, newton_polygon(sizes, 8, hull));
  for (int i = 0; i < 8; i++)
    assert_true(fabs(sizes[i] / expected[i] - 1) < 1e-14);
  (void)state;
}

/* Each root makes its own terms cancel to a few roundings, and together they have p's sum of roots. */
static void assert_roots(gpgcd_solver *solver, gpgcd_field field, const double *p, int degree) {
  const scalar *roots = find_roots(solver->core.kernels.isa, &solver->core.scratch, field, p, degree);
  scalar sum = times(coefficient(field, p, 1), reciprocal(coefficient(field, p, 0)));
  double sizes = 0;
  for (int k = 0; k < degree; k++) {
    const double radius = sqrt(square(roots[k]));
    scalar value = {0, 0};
    double terms = 0;
    for (int i = 0; i <= degree; i++) {
      value = plus(times(value, roots[k]), coefficient(field, p, i));
      terms = terms * radius + sqrt(square(coefficient(field, p, i)));
    }
    assert_true(joint_norm(value.re, value.im) <= 1e-12 * terms);
    sum = plus(sum, roots[k]);
    sizes += radius;
  }
  assert_true(sqrt(square(sum)) <= 1e-8 * sizes);
}

static void finds_every_root_of_random_and_graded_polynomials(void **state) {
  for (int degree = 2; degree <= 40; degree++) {
    const pair_shape size = {(gpgcd_field)(degree % 2), degree, degree < 14 ? degree : 14, 1};
    planted random = plant(size, 1, 0, (uint64_t)degree),
            graded = plant_hard(GRADED_ROOTS, size, 1, 0, (uint64_t)degree);
    assert_roots(*state, size.field, random.f, size.m);
    assert_roots(*state, size.field, graded.g, size.n);
    free_planted(random);
    free_planted(graded);
  }
  assert_roots(*state, GPGCD_REAL, (const double[]){1, -3, 2, 0, 0}, 4);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(logarithm_and_power_match_the_c_library),
                                     cmocka_unit_test(the_envelope_passes_over_small_coefficients),
                                     WITH_SOLVER(finds_every_root_of_random_and_graded_polynomials)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
