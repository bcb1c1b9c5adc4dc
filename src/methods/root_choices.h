/* Starts for a task, made from priced roots. Each is added to a list. */
#ifndef GPGCD_METHODS_ROOT_CHOICES_H
#define GPGCD_METHODS_ROOT_CHOICES_H

#include "methods/descent.h"
#include "methods/pricing.h"

/* No call adds more than this many. */
enum { MOST_CANDIDATES = 34 };

/* The source without one or two of its costliest roots, as many as it has too many. */
void propose_dropping(solver_core *solver, root_source from, task *target, task_list *candidates);

/* The product of the source's last roots. */
void propose_keeping(solver_core *solver, root_source from, task *target, task_list *candidates);

/* The H of a smaller task, with one or two of the source's cheapest roots, as many as it lacks. */
void propose_adding(solver_core *solver, root_source from, const task *smaller, task *target,
                    task_list *candidates);

#endif
