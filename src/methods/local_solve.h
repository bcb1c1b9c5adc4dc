/* The local solve: from the subresultant matrix N to a minimum, on the cheapest path that can see it. */
#ifndef GPGCD_METHODS_LOCAL_SOLVE_H
#define GPGCD_METHODS_LOCAL_SOLVE_H

#include "methods/descent.h"

/* A start and the first undamped steps: from a problem's own N, or from those of pairs that stand for it. */
void start_descents(solver_core *solver, task_list tasks);

/* From there to a minimum, on the dense path where the structured one fails. */
void end_descents(solver_core *solver, task_list tasks);

#endif
