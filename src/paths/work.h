/* What operations cost. The unit is about a nanosecond of one core with AVX-512, but it is counted from the
 * shape alone, so what is decided by it is the same on every machine. */
#ifndef GPGCD_PATHS_WORK_H
#define GPGCD_PATHS_WORK_H

#include "kernel/operation.h"
#include "paths/core.h"

/* What the search for one answer of about degree d may take, at an effort of 1. */
double usual_work_limit(const problem *of, int d);

/* Charges each task's problem for the operation. The tasks have one shape. */
void charge_operation(solver_core *solver, gpgcd_path path, const path_request *request, task_list tasks);

/* Charges it for finding the roots of a polynomial. */
void charge_roots(const task *job, int degree);

#endif
