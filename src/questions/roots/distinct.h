/* The distinct roots of polynomials, with their multiplicities. docs/method.md has the method.
 */
#ifndef GPGCD_QUESTIONS_ROOTS_DISTINCT_H
#define GPGCD_QUESTIONS_ROOTS_DISTINCT_H

#include "paths/core.h"
#include "problem/task.h"
#include "questions/roots/balanced.h"

/* How well coefficients are known, componentwise. */
typedef struct {
  double tolerance; /* 0 if they are exact but for rounding */
  double rounding;  /* the unit roundoff of their type, or more where junk or digits show it */
} accuracy;

typedef struct {
  balanced_polynomial p;
  accuracy known; /* the rest begins as zeros, and is found */
  root_set roots;
  double distance; /* to the nearest polynomial with such multiplicities; 0 if all are 1 */
  double
      rival_distance; /* to one with fewer distinct roots, which the data neither show nor rule out; or 0 */
  bool is_settled, is_cut_short;
  int iterations;
  task_fate fate;
} root_finding;

void find_distinct_roots(solver_core *solver, root_finding *findings, int count);

/* A bound, to first order, on the error that the coefficients' own leaves in root i. */
double root_error(const root_finding *found, int i);

/* Whether each root is farther from the others than its error, and each multiple one is no accident. */
bool are_told_apart(const root_finding *found);

#endif
