/* The starts that the user asks for, on top of any method's own. */
#ifndef GPGCD_METHODS_STARTS_RANDOM_H
#define GPGCD_METHODS_STARTS_RANDOM_H

#include "paths/path.h"

/* All but one of the solver's `starts`, whatever the work. `try_starts` descends from each candidate's H and
 * gives the parent the best. */
void try_more_starts(solver_core *solver, task *parent, void (*try_starts)(solver_core *, task_list));

#endif
