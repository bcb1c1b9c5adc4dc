/* By turns a random H, and the best H so far with roots swapped for some of F or G. */
#ifndef GPGCD_METHODS_STARTS_RANDOM_H
#define GPGCD_METHODS_STARTS_RANDOM_H

#include "methods/signs.h"

/* As many as a kernel has lanes. */
enum { STARTS_AT_ONCE = 8 };

/* Adds the candidates that have the numbers from `first` on. */
void draw_starts(solver_core *solver, task *best, int first, int count, task_list *candidates);

#endif
