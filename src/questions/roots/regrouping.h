/* Multiple roots that lie close together look like one, or like others with the same sum of multiplicities.
 * The solver's proposals cannot tell these apart, but the distances that refinement leaves can. */
#ifndef GPGCD_QUESTIONS_ROOTS_REGROUPING_H
#define GPGCD_QUESTIONS_ROOTS_REGROUPING_H

#include "paths/core.h"
#include "questions/roots/balanced.h"

/* Refined roots, and their distance from p. */
typedef struct {
  root_set roots;
  double distance;
} fit;

/* With the roots split that the residual shows to be several. Here and below the distance is infinite if
 * there is no such fit, and `steps` counts the steps. */
fit split_roots(solver_core *solver, const balanced_polynomial *p, const fit *from, int *steps);

/* With root i's multiplicity changed by 1 or -1, at the cost of its nearest neighbour's. It is not tried if
 * it would be far beyond `reach`. */
fit trade_multiplicity(solver_core *solver, const balanced_polynomial *p, const root_set *from, int i,
                       int gain, double reach, int *steps);

/* Makes such trades as long as they bring it nearer. */
void trade_while_nearer(solver_core *solver, const balanced_polynomial *p, fit *best, int *steps);

#endif
