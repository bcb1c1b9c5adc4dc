/* A problem's first task. */
#include "methods/methods.h"
#include "paths/work.h"
#include "problem/input.h"

#include <string.h>

/* H = 1, which may be the answer already. */
static void set_no_divisor(task *job) {
  const problem *of = job->problem;
  memset(job->h, 0, answer_doubles(job) * sizeof(double));
  memcpy(job->cofactors, of->coefficients, field_bytes(of->field, of->length));
  job->h[0] = 1;
  job->distance = 0;
  job->converged = true;
}

bool begin_task(solver_core *solver, task *job, const problem *of, int degree) {
  job->meter = arena_take(&solver->scratch, 1, sizeof *job->meter);
  if (!of || !job->meter)
    return false;
  const problem_units *units = of->units;
  const int common = units->common_zeros < degree ? units->common_zeros : degree;
  job->parent = NULL;
  job->problem = of;
  job->zero_roots = common > units->forced_zeros ? common : units->forced_zeros;
  job->iterations = 0;
  job->penalty = FIRST_PENALTY;
  job->fate = TASK_ACTIVE;
  job->path = first_path(solver, of);
  if (!task_begin(&solver->scratch, job, degree - job->zero_roots, solver->max_iterations))
    return false;
  const int usual = job->d > 0 ? job->d : (of->lowest_degree + 1) / 2; /* where it is yet to be found */
  *job->meter = new_meter(solver, of, usual);
  if (job->d == 0)
    set_no_divisor(job);
  return true;
}
