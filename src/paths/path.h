/* The paths, and the one place that chooses among them. */
#ifndef GPGCD_PATHS_PATH_H
#define GPGCD_PATHS_PATH_H

#include "kernel/operation.h"
#include "paths/core.h"
#include "problem/shapes.h"

bool suits_structured_path(const problem *of);

/* The cheapest path that can take the problem, under the solver's options. */
gpgcd_path first_path(const solver_core *solver, const problem *of);

/* Moves the task to dense work. False if that is for a later call, or for all the ranks together. */
bool enter_dense(solver_core *solver, task *job);

/* Does the operation for each active task, on the path that suits it, and charges its problem for it. */
void run_operation(solver_core *solver, path_request request, task_list tasks);

/* Ends the work on a task that needs `bytes` and cannot have them. */
void refuse_task(solver_core *solver, task *job, double bytes);

/* Call with the outcome of work on the matrix interface. True if it was done. */
bool check_outcome(solver_core *solver, task *job, dense_outcome outcome);

static inline bool is_structured(const task *job) { return job->path == GPGCD_PATH_STRUCTURED; }
static inline bool is_dense(const task *job) { return job->path != GPGCD_PATH_STRUCTURED; }

/* Also on the dense path, where its steps are linear and its start alone would be cubic. */
static inline bool starts_structured(const task *job) {
  const pair_shape size = shape_of_pair(job->problem->pair, job->d);
  return is_structured(job) || (has_banded_steps(size) && !has_cheap_dense_start(size));
}

#endif
