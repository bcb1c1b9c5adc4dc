#include "paths/sharing.h"

#include "matrix/backend.h"
#include "problem/shapes.h"

/* A long band that is narrower than this has hardly a panel for each of a few ranks. */
enum { LEAST_SHARED_WIDTH = 256 };

bool is_shareable(const solver_core *solver, const task *job) {
  const problem *of = job->problem;
  const pair_shape size = {of->field, of->highest_degree, of->lowest_degree, job->d};
  return solver->method != GPGCD_METHOD_GPGCD || !has_banded_steps(size) ||
         fmin(size.d, higher_degree(size) - size.d) >= LEAST_SHARED_WIDTH;
}

const staircase_backend *shared_staircases(const solver_core *solver, path_operation operation,
                                           const task *job) {
  /* These use R only through the functions of dense/substitution.h. */
  static const bool can_share[OPERATION_COUNT] = {
      [OPERATION_START] = true,    [OPERATION_FIT] = true,   [OPERATION_STEP] = true,
      [OPERATION_POLISH] = true,   [OPERATION_BOUND] = true, [OPERATION_SEPARATION] = true,
      [OPERATION_CONDITION] = true};
  const dense_backend *backend = solver->dense.backend;
  return backend && can_share[operation] && is_shareable(solver, job) ? &backend->staircases : NULL;
}
