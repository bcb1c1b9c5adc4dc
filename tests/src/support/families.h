/* Kinds of pairs with many local minima. Each start of the search is needed by one of them. */
#ifndef GPGCD_TESTS_FAMILIES_H
#define GPGCD_TESTS_FAMILIES_H

#include "api/solver.h"
#include "planted.h"

typedef struct {
  const char *name, *start; /* the start that it needs */
  pair_shape size;
  int common;     /* the degree of the planted divisor */
  hard_kind kind; /* HARD_KINDS for random coefficients */
  double noise;
  size_t count;
  bool componentwise, has_free;
} family;

/* One with a NULL name follows the last. */
extern const family FAMILIES[];

/* Sets the distances of the family's first `count` pairs. False if the solve failed. */
bool solve_family(gpgcd_solver *solver, const family *kind, size_t count, double *distances);

#endif
