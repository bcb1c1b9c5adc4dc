/* The starts that the user asks for, on top of any method's own. */
#ifndef GPGCD_METHODS_MORE_STARTS_H
#define GPGCD_METHODS_MORE_STARTS_H

#include "paths/path.h"

/* Descends from each candidate's H, and gives its parent the best. */
typedef void starts_trial(solver_core *solver, task_list candidates);

/* All but one of the solver's `starts`, whatever the work. */
void try_more_starts(solver_core *solver, task *parent, starts_trial *try_starts);

#endif
