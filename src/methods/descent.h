/* Descents from given divisors, on each task's path. They call nothing else of the method. */
#ifndef GPGCD_METHODS_DESCENT_H
#define GPGCD_METHODS_DESCENT_H

#include "methods/signs.h"

/* Does an operation that moves the factors, and takes its costs and steps into each task. */
void move_tasks(solver_core *solver, path_request request, task_list tasks);

/* The cofactors for each task's H. */
void fit_tasks(solver_core *solver, task_list tasks);

/* Levenberg-Marquardt, for those that have not converged. */
void descend_damped(solver_core *solver, task_list tasks);

/* The next descent begins undamped, and may take so many steps. */
static inline void restart_descent(task *job, int steps) {
  job->converged = false;
  job->steps_left = steps;
  job->report.steps = 0;
}

/* A candidate is a further try at its parent's degree, that is given at least an H. */
static inline task *spawn_candidate(solver_core *solver, task *parent) {
  return task_spawn(&solver->scratch, parent, parent->d, parent->step_limit);
}

/* The first of the tasks, at least one: enough to fill lanes, and few enough for their candidates' memory. */
task_list tasks_at_once(task_list tasks);

typedef struct {
  int descended; /* for each parent, the nearest so many are descended, */
  double reach;  /* if they begin within this many times its distance */
} shortlist;

/* Fits the candidates, of which each parent's stand together, and gives it the best of those descended. */
void try_candidates(solver_core *solver, task_list candidates, shortlist rule);

/* Sets the costs of tasks from task_as_stored(). */
static inline void measure_tasks(solver_core *solver, task_list tasks) {
  run_operation(solver, (path_request){.operation = OPERATION_MEASURE}, tasks);
}

#endif
