/* Starts from the divisors of neighbouring degrees. */
#ifndef GPGCD_METHODS_NEIGHBOURS_H
#define GPGCD_METHODS_NEIGHBOURS_H

#include "paths/path.h"

/* Candidates for `target` from the divisor of `from`, whose degree differs by one or two. */
void propose_from_neighbour(solver_core *solver, const task *from, task *target, task_list *candidates);

/* Tries those for each task, from its own neighbour. */
void start_from_neighbours(solver_core *solver, task *const *neighbours, task_list tasks);

#endif
