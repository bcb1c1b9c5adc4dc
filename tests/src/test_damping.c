/* Damped steps against LAPACK's least squares, and the descents that are made of them. */
#include "base/random.h"
#include "support/reference.h"
#include "support/tasks.h"

static task *start_badly(gpgcd_solver *solver, planted pairs, size_t index) {
  task *job = task_of(solver, pairs, index, NULL, (weighting){0});
  for (size_t i = 0; i < field_doubles(pairs.size.field, (size_t)job->d + 1); i++)
    job->h[i] = random_uniform(index, i);
  fit_tasks(&solver->core, task_alone(&job));
  return job;
}

/* The fall of |K x - r|^2 + damping |(U, V)|^2 |dH|^2, with H of norm 1 and dH orthogonal to it. */
static double plain_gain(const task *job) {
  const pair_shape size = shape_of_pair(job->problem, job->d);
  const int h = size.d + 1, u = size.m - size.d + 1, v = size.n - size.d + 1, rows = size.m + size.n + 2;
  const double scale = polynomial_norm(size.field, job->cofactors, (size_t)u + (size_t)v);
  plain_matrix *k = plain_zeros(rows + h + 1, h + u + v), *copy = plain_zeros(0, 0);
  double complex x[MOST_ORDER] = {0};
  double gain = 0;
  plain_add_convolution(k, 0, 0, h, size.field, job->cofactors, u, 1);
  plain_add_convolution(k, size.m + 1, 0, h, size.field, second_cofactor(job), v, 1);
  plain_add_convolution(k, 0, h, u, size.field, job->h, h, 1);
  plain_add_convolution(k, size.m + 1, h + u, v, size.field, job->h, h, 1);
  for (int i = 0; i < rows; i++) {
    x[i] = plain_entry(size.field, job->problem->coefficients, i);
    for (int j = 0; j < h; j++)
      x[i] -= k->at[j][i] * plain_entry(size.field, job->h, j);
  }
  for (int j = 0; j < h; j++) {
    k->at[j][rows + j] = sqrt(job->damping) * scale;
    k->at[j][rows + h] = conj(plain_entry(size.field, job->h, j));
  }
  *copy = *k;
  plain_least_squares(k, x);
  for (int i = 0; i < copy->rows; i++) {
    double complex image = 0;
    for (int j = 0; j < copy->columns; j++)
      image += copy->at[j][i] * x[j];
    gain += creal(image * conj(image));
  }
  return gain;
}

static void a_damped_step_promises_what_lapack_finds(void **state) {
  gpgcd_solver *solver = *state;
  for (int k = 0; k < 16; k++) {
    const planted pairs = plant((pair_shape){(gpgcd_field)(k % 2), 11, 9, 4}, 1, 0.01, (uint64_t)k);
    gpgcd_set_first_path(solver, (gpgcd_path)(k / 2 % 2));
    task *job = start_badly(solver, pairs, 0);
    job->damping = k < 4 ? 0 : ldexp(1, k - 12);
    const double expected = plain_gain(job), before = job->distance;
    move_tasks(&solver->core, (path_request){.operation = OPERATION_STEP, .steps = 1}, task_alone(&job));
    assert_true(fabs(job->report.gain / expected - 1) < 1e-8);
    assert_true(job->distance <= before * (1 + 1e-14));
    free_planted(pairs);
  }
}

/* Undamped steps alone get stuck from most such starts. */
static void a_descent_from_anywhere_ends_where_no_step_gains(void **state) {
  gpgcd_solver *solver = *state;
  for (int k = 0; k < 4; k++) {
    const planted pairs = plant((pair_shape){(gpgcd_field)(k % 2), 11, 9, 4}, 20, 0.3, (uint64_t)k);
    gpgcd_set_first_path(solver, (gpgcd_path)(k / 2));
    for (size_t i = 0; i < pairs.count; i++) {
      task *job = start_badly(solver, pairs, i);
      const double before = job->distance;
      descend_damped(&solver->core, task_alone(&job));
      assert_true(job->converged && job->distance < before);
      job->damping = 1e-3;
      const double norm = polynomial_norm(pairs.size.field, job->h, 5);
      polynomial_scale(pairs.size.field, 1 / norm, job->h, 5);
      polynomial_scale(pairs.size.field, norm, job->cofactors, cofactor_length(job->problem, 4));
      assert_true(plain_gain(job) < 1e-5 * job->distance * job->distance);
    }
    free_planted(pairs);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {WITH_SOLVER(a_damped_step_promises_what_lapack_finds),
                                     WITH_SOLVER(a_descent_from_anywhere_ends_where_no_step_gains)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
