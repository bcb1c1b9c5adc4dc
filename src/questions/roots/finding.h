/* What has been found of one polynomial's roots, and how far it can be trusted. */
#ifndef GPGCD_QUESTIONS_ROOTS_FINDING_H
#define GPGCD_QUESTIONS_ROOTS_FINDING_H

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
  bool has_other_fit; /* with as many distinct roots or more */
  bool is_settled, is_cut_short;
  int iterations;
  task_fate fate;
} root_finding;

/* Each equation that multiple roots meet excuses this many times more error. */
#define EXCUSE 30

/* Multiple roots are taken up to this chance of being an accident, with a warning if it is not rare. */
#define FAIR_CHANCE 0.03

/* What rounding leaves between p and the polynomial that was meant, if it was computed with care. */
double rounding_distance(const root_finding *found);

/* That simple roots, as crowded as these are, would come this near to root i by accident; 0 if it is simple.
 * The distance goes with the square of their spread. */
double chance_of_root(const root_set *roots, int i, double distance);

/* Whether a distance that falls to this share of itself, with so many equations left, does so by no accident.
 */
bool is_far_nearer(double share, int equations);

/* A multiple root may be an accident, or share its multiplicity otherwise with its neighbour. Or it may be
 * several that are too close for a split to settle. Its error then grows to cover that. */
void doubt_multiplicities(solver_core *solver, root_finding *found);

/* A bound, to first order, on the error that the coefficients' own leaves in root i. */
double root_error(const root_finding *found, int i);

/* Whether each root is farther from the others than its error, and each multiple one is no accident. */
bool are_told_apart(const root_finding *found);

#endif
