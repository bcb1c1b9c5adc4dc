/* Cancels as much of a fraction as leaves its frequency response and its stability as they were. */
#ifndef GPGCD_QUESTIONS_FRACTIONS_REDUCTION_H
#define GPGCD_QUESTIONS_FRACTIONS_REDUCTION_H

#include "questions/fractions/terms.h"
#include "questions/questions.h"

typedef struct {
  /* Its row has no junk. Its task, if it has a problem, is the highest divisor that the coefficients allow.
   */
  row_answer *answer;
  const given_polynomial *given; /* the row's polynomials with their junk */
  plane where;
  located_roots *located; /* NULL, or of each of the row's polynomials */
  terms best;             /* what is found */
  double rival_distance;  /* under GPGCD_WARNING_UNDECIDED */
} reduction;

/* False if only roots at 0 can cancel, which needs no solver. */
bool may_cancel(solver_core *solver, reduction *r);

void reduce_fractions(solver_core *solver, reduction *reductions, int count);

#endif
