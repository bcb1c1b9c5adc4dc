/* `lower_bound` against an SVD in extended precision, and `condition` on both paths. */
#include "support/tasks.h"

#include <complex.h>
#include <math.h>

enum { MOST = 36 };

typedef long double complex wide;

static wide entry_of(gpgcd_field field, const double *p, int i) {
  return field == GPGCD_COMPLEX ? p[2 * i] + I * (long double)p[2 * i + 1] : p[i];
}

static wide inner_product(const wide *x, const wide *y, int rows) {
  wide sum = 0;
  for (int i = 0; i < rows; i++)
    sum += conjl(x[i]) * y[i];
  return sum;
}

/* Makes two columns orthogonal. False if they were. */
static bool rotate(wide *x, wide *y, int rows) {
  const long double a = creall(inner_product(x, x, rows)), b = creall(inner_product(y, y, rows));
  const wide product = inner_product(x, y, rows);
  const long double size = cabsl(product);
  if (!(size > 1e-17L * sqrtl(a * b)))
    return false;
  const long double cotangent = (b - a) / (2 * size);
  const long double tangent = copysignl(1, cotangent) / (fabsl(cotangent) + hypotl(1, cotangent));
  const long double cosine = 1 / hypotl(1, tangent);
  const wide sine = cosine * tangent * product / size;
  for (int i = 0; i < rows; i++) {
    const wide kept = x[i];
    x[i] = cosine * kept - conjl(sine) * y[i];
    y[i] = sine * kept + cosine * y[i];
  }
  return true;
}

/* sigma1 / sqrt(max(m, n) - d + 1), by one-sided Jacobi. */
static double reference_bound(pair_shape size, const double *f, const double *g) {
  const int of_f = size.n - size.d + 1, columns = of_f + size.m - size.d + 1, rows = size.m + of_f;
  wide n[MOST][MOST] = {0};
  for (int j = 0; j < columns; j++)
    for (int i = 0; i <= (j < of_f ? size.m : size.n); i++)
      n[j][i + (j < of_f ? j : j - of_f)] = entry_of(size.field, j < of_f ? f : g, i);
  bool rotated = true;
  for (int sweep = 0; rotated && sweep < 60; sweep++) {
    rotated = false;
    for (int i = 0; i < columns; i++)
      for (int j = i + 1; j < columns; j++)
        rotated |= rotate(n[i], n[j], rows);
  }
  long double least = INFINITY;
  for (int j = 0; j < columns; j++)
    least = fminl(least, creall(inner_product(n[j], n[j], rows)));
  return (double)sqrtl(least / (higher_degree(size) - size.d + 1));
}

/* Only the proof of being nearest, which test_proof.c checks, may lift it higher.
 * Where rounding does not hide it, the bound is not idly small either. */
static void the_bound_never_exceeds_that_of_an_svd(void **state) {
  const double noises[] = {0, 1e-13, 1e-10, 1e-7, 1e-4, 0.3};
  const pair_shape shapes[] = {{GPGCD_REAL, 12, 12, 6}, {GPGCD_COMPLEX, 9, 13, 4}, {GPGCD_REAL, 16, 7, 2}};
  gpgcd_set_save(*state, GPGCD_SAVE_BOUND);
  gpgcd_set_max_iterations(*state, 5);
  for (int k = 0; k < 3 * 6 * (HARD_KINDS + 1); k++) {
    const pair_shape size = shapes[k % 3];
    const double noise = noises[k / 3 % 6];
    planted pairs = k / 18 == HARD_KINDS ? plant(size, 4, noise, (uint64_t)k)
                                         : plant_hard((hard_kind)(k / 18), size, 4, noise, (uint64_t)k);
    double by_proof[4];
    for (size_t i = 0; i < pairs.count; i++) {
      task *job = task_of(*state, pairs, i, NULL, (weighting){0});
      solve_tasks(&((gpgcd_solver *)*state)->core, task_alone(&job));
      prove_tasks_fully(&((gpgcd_solver *)*state)->core, task_alone(&job));
      by_proof[i] = job->lower_bound / job->problem->scale;
    }
    solve_planted(*state, pairs);
    for (size_t i = 0; i < pairs.count; i++) {
      const double bound = gpgcd_get_lower_bound(*state, i),
                   reference = reference_bound(size, f_of(pairs, i), g_of(pairs, i));
      const double norm = joint_norm(polynomial_norm(size.field, f_of(pairs, i), (size_t)size.m + 1),
                                     polynomial_norm(size.field, g_of(pairs, i), (size_t)size.n + 1));
      assert_true(bound >= 0 && bound <= fmax(reference, by_proof[i]));
      assert_true(bound >= reference / 4 - 1e-13 * norm);
    }
    free_planted(pairs);
  }
}

/* The shapes have H, and then the cofactors, as the longer factor, in both layouts. */
static void both_paths_give_the_same_answer_and_condition(void **state) {
  const pair_shape shapes[] = {{GPGCD_REAL, 12, 9, 4},      {GPGCD_COMPLEX, 9, 14, 3},
                               {GPGCD_REAL, 20, 21, 18},    {GPGCD_COMPLEX, 30, 30, 27},
                               {GPGCD_REAL, 90, 70, 5},     {GPGCD_COMPLEX, 70, 75, 66},
                               {GPGCD_REAL, 400, 396, 390}, {GPGCD_COMPLEX, 300, 305, 297}};
  gpgcd_solver *dense = new_solver();
  gpgcd_set_first_path(dense, GPGCD_PATH_DENSE);
  gpgcd_set_save(dense, GPGCD_SAVE_CONDITION);
  gpgcd_set_save(*state, GPGCD_SAVE_CONDITION);
  for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++) {
    planted pairs = plant(shapes[k], 3, 1e-7, k);
    solve_planted(*state, pairs);
    solve_planted(dense, pairs);
    for (size_t i = 0; i < pairs.count; i++) {
      assert_int_equal(gpgcd_get_path(*state, i), GPGCD_PATH_STRUCTURED);
      assert_int_equal(gpgcd_get_path(dense, i), GPGCD_PATH_DENSE);
      assert_true(fabs(gpgcd_get_distance(dense, i) / gpgcd_get_distance(*state, i) - 1) < 1e-6);
      assert_true(fabs(gpgcd_get_condition(dense, i) / gpgcd_get_condition(*state, i) - 1) < 0.05);
    }
    free_planted(pairs);
  }
  gpgcd_destroy(dense);
}

/* At some limit the answer fits and the rest does not. No limit may then cost the answer. */
static void a_lack_of_memory_for_the_extras_costs_no_answer(void **state) {
  planted pairs = plant((pair_shape){GPGCD_REAL, 150, 150, 40}, 1, 1e-9, 1);
  gpgcd_solver *plain = new_solver();
  int shortages = 0;
  gpgcd_set_save(*state, GPGCD_SAVE_CONDITION | GPGCD_SAVE_BOUND);
  for (size_t limit = 50000; limit < 1000000; limit *= 2) {
    gpgcd_set_memory_limit(plain, limit);
    gpgcd_set_memory_limit(*state, limit);
    solve_planted(plain, pairs);
    solve_planted(*state, pairs);
    assert_int_equal(gpgcd_get_status(*state, 0), gpgcd_get_status(plain, 0));
    if (gpgcd_get_status(plain, 0) != GPGCD_STATUS_OK)
      continue;
    const bool is_short = isnan(gpgcd_get_condition(*state, 0) + gpgcd_get_lower_bound(*state, 0));
    assert_true(gpgcd_get_distance(*state, 0) == gpgcd_get_distance(plain, 0));
    assert_int_equal(gpgcd_get_warnings(*state, 0), is_short ? GPGCD_WARNING_MEMORY : 0);
    shortages += is_short;
  }
  assert_true(shortages > 0);
  gpgcd_destroy(plain);
  free_planted(pairs);
}

static void a_remedy_that_does_not_fit_leaves_the_structured_answer(void **state) {
  planted pairs = plant_hard(REAL_ROOTS, (pair_shape){GPGCD_REAL, 80, 80, 20}, 1, 1e-10, 2);
  gpgcd_set_memory_limit(*state, 1000);
  solve_planted(*state, pairs);
  assert_int_equal(gpgcd_get_status(*state, 0), GPGCD_STATUS_NOT_CONVERGED);
  assert_true(gpgcd_get_warnings(*state, 0) & GPGCD_WARNING_MEMORY);
  assert_int_equal(gpgcd_get_degree(*state, 0), 20);
  assert_true(isfinite(gpgcd_get_distance(*state, 0)));
  free_planted(pairs);
}

int main(void) {
  const struct CMUnitTest tests[] = {WITH_SOLVER(the_bound_never_exceeds_that_of_an_svd),
                                     WITH_SOLVER(both_paths_give_the_same_answer_and_condition),
                                     WITH_SOLVER(a_lack_of_memory_for_the_extras_costs_no_answer),
                                     WITH_SOLVER(a_remedy_that_does_not_fit_leaves_the_structured_answer)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
