/* What sharing a problem's dense work gains. It is counted from shapes, with constants that were fitted on
 * one machine, so what is decided by it does not depend on the machine or its load. */
#ifndef GPGCD_SCALAPACK_COST_H
#define GPGCD_SCALAPACK_COST_H

#include "gpgcd.h"

/* The polynomials have degrees m and n by turns, and the divisor d. */
typedef struct {
  gpgcd_field field;
  int polynomials, m, n, d;
} problem_size;

/* Times, in a unit that serves to compare the problems of one method. */
typedef struct {
  double alone;  /* on one rank */
  double shared; /* on all */
} dense_cost;

dense_cost dense_cost_of(gpgcd_method method, problem_size size, int ranks);

/* Below this degree, no problem is solved sooner by that many ranks, which are at least two. */
int least_paying_degree(gpgcd_method method, int ranks);

#endif
