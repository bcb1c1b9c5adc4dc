/* What operations cost. The unit is about a nanosecond of one core with AVX-512, but it is counted from the
 * shape alone, so what is decided by it is the same on every machine. */
#ifndef GPGCD_PATHS_WORK_H
#define GPGCD_PATHS_WORK_H

#include "kernel/operation.h"
#include "paths/core.h"

#define WORK_IN_A_SECOND 1e9

/* With the limits for a problem whose answer has about degree d. */
work_meter new_meter(const solver_core *solver, const problem *of, int d);

/* Charges each task's problem for the operation. The tasks have one shape. */
void charge_operation(solver_core *solver, gpgcd_path path, const path_request *request, task_list tasks);

/* Charges it for finding the roots of a polynomial. */
void charge_roots(const task *job, int degree);

#endif
