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
  terms best;            /* what is found */
  double rival_distance; /* under GPGCD_WARNING_UNDECIDED */
} reduction;

void reduce_fractions(solver_core *solver, reduction *reductions, int count);

/* The most that a cancellation may change the response. */
static inline double allowed_response_error(accuracy known) {
  return known.tolerance > 1e-5 ? 100 * known.tolerance : 1e-3;
}

#endif
