/* The nearest answer at one degree. Each function may reorder its list. */
#ifndef GPGCD_METHODS_METHODS_H
#define GPGCD_METHODS_METHODS_H

#include "methods/descent.h"
#include "methods/neighbours.h"
#include "methods/proof.h"

/* Makes `job` the task of a problem, at a degree that counts the roots at 0. False when memory has run out,
 * as `of` being NULL also shows. */
bool begin_task(solver_core *solver, task *job, const problem *of, int degree);

/* Takes each task on to that stage, by the solver's method. One with a `target` is given up where it cannot
 * reach that, or where its problem has used up its work. */
void advance_tasks(solver_core *solver, task_list tasks, task_stage stage);

/* Meets the held coefficients, and finds the last digits of a weighted H that is exact to rounding. */
void finish_tasks(solver_core *solver, task_list tasks);

/* Every stage, and the finish. */
void solve_tasks(solver_core *solver, task_list tasks);

#endif
