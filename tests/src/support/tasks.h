/* Planted pairs as tasks, for tests of what lies below the public interface. */
#ifndef GPGCD_TESTS_TASKS_H
#define GPGCD_TESTS_TASKS_H

#include "api/solver.h"
#include "solving.h"

/* In the solver's scratch memory, until its next solve. `weights` is NULL, or one row for F and for G. */
task *task_of(gpgcd_solver *solver, planted pairs, size_t index, const double *weights, weighting rule);

#endif
