/* The nearest answer at one degree. Each function may reorder its list. */
#ifndef GPGCD_METHODS_METHODS_H
#define GPGCD_METHODS_METHODS_H

#include "paths/path.h"

/* Makes `job` the task of a problem, at a degree that counts the roots at 0. False when memory has run out,
 * as `of` being NULL also shows. */
bool begin_task(solver_core *solver, task *job, const problem *of, int degree);

/* By the solver's method and number of starts, at each task's degree. */
void solve_tasks(solver_core *solver, task_list tasks);
void solve_as_published(solver_core *solver, task_list tasks);

/* Sets the costs of tasks from task_as_stored(). */
static inline void measure_tasks(solver_core *solver, task_list tasks) {
  run_operation(solver, (path_request){.operation = OPERATION_MEASURE}, tasks);
}

/* Whether a measured task meets its held coefficients to rounding. */
static inline bool is_feasible(const task *job) {
  return job->report.violation <= 16 * job->report.rounding_cost;
}

#endif
