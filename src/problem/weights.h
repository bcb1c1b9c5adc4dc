/* A row as a weighted problem. */
#ifndef GPGCD_PROBLEM_WEIGHTS_H
#define GPGCD_PROBLEM_WEIGHTS_H

#include "problem/row.h"

/* Fills a problem that has the degrees of its units' row. `values` is the room for its coefficients. False
 * when memory has run out. */
bool weigh_problem(arena *memory, weighting rule, problem *self, problem_units *units, double *values);

/* Whether the coefficients that are not free determine an H of degree d, and its cofactors. */
bool is_determined(const problem *of, int d);

#endif
