/* The search for a nearer minimum than the local solve has found. */
#ifndef GPGCD_METHODS_SEARCH_H
#define GPGCD_METHODS_SEARCH_H

#include "paths/path.h"

/* Tries the table of starts on each task that shows a sign of a rival and is not proven nearest. */
void search_minima(solver_core *solver, task_list tasks);

#endif
