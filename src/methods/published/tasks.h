/* The published methods on tasks. */
#ifndef GPGCD_METHODS_PUBLISHED_TASKS_H
#define GPGCD_METHODS_PUBLISHED_TASKS_H

#include "paths/path.h"

/* From the method's own start, and any more that the solver asks for. */
void solve_as_published(solver_core *solver, task_list tasks);

#endif
