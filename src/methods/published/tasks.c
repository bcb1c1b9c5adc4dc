#include "methods/published/tasks.h"

#include "methods/descent.h"
#include "methods/more_starts.h"
#include "methods/published/published.h"

#include <string.h>

static const double *unscaled_copy(arena *memory, const task *job, const double *p, int degree) {
  size_t count = (size_t)degree + 1;
  double *copy = arena_take(memory, 1, field_bytes(job->problem->field, count));
  if (copy)
    polynomial_scale(job->problem->field, 1 / job->problem->scale,
                     memcpy(copy, p, field_bytes(job->problem->field, count)), count);
  return copy;
}

/* The published iterations depend on the scale of F and G, so they see the pair as it was given. */
static void run_published(solver_core *solver, task *job, bool has_start) {
  static published_method *const methods[] = {[GPGCD_METHOD_PAPER] = solve_by_paper,
                                              [GPGCD_METHOD_PROJECTION] = solve_by_projection,
                                              [GPGCD_METHOD_STLN] = solve_by_stln};
  arena_mark mark = solver->scratch.top;
  pair_shape size = shape_of_pair(job->problem, job->d);
  attempt given = {.h = job->h, .u = job->cofactors, .v = second_cofactor(job)};
  given.f = unscaled_copy(&solver->scratch, job, job->problem->coefficients, size.m);
  given.g = unscaled_copy(&solver->scratch, job, second_polynomial(job->problem), size.n);
  double *residual =
      arena_take(&solver->scratch, 1, field_bytes(size.field, (size_t)size.m + (size_t)size.n + 2));
  method_settings settings = {solver->max_iterations, solver->stop, has_start};
  job->distance = INFINITY;
  solver->scratch.failed |= solver->is_interrupted;
  if (!solver->scratch.failed && enter_dense(solver, job) &&
      check_outcome(solver, job, methods[solver->method](&solver->dense, size, &settings, &given))) {
    size_t divisor = (size_t)size.d + 1, cofactors = (size_t)(size.m + size.n - 2 * size.d) + 2;
    double shrink = unit_scale(polynomial_norm(size.field, given.h, divisor));
    polynomial_scale(size.field, shrink, given.h, divisor);
    polynomial_scale(size.field, job->problem->scale / shrink, given.u, cofactors);
    given.f = job->problem->coefficients;
    given.g = second_polynomial(job->problem);
    double distance = attempt_residual(size, &given, residual);
    job->distance = isnan(distance) ? INFINITY : distance;
    job->iterations += given.iterations;
    job->converged = given.converged;
  }
  arena_release(&solver->scratch, mark);
}

static void start_published(solver_core *solver, task_list candidates) {
  for (int i = 0; i < candidates.count; i++) {
    task *candidate = candidates.items[i];
    fit_tasks(solver, task_alone(&candidate));
    if (has_answer(candidate))
      run_published(solver, candidate, true);
    task_offer(candidate);
  }
}

void solve_as_published(solver_core *solver, task_list tasks) {
  for (int i = 0; i < tasks.count; i++) {
    run_published(solver, tasks.items[i], false);
    try_more_starts(solver, tasks.items[i], start_published);
  }
}
