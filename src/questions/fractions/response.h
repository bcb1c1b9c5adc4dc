/* How much a fraction's frequency response has changed. */
#ifndef GPGCD_QUESTIONS_FRACTIONS_RESPONSE_H
#define GPGCD_QUESTIONS_FRACTIONS_RESPONSE_H

#include "questions/fractions/plane.h"

typedef struct {
  polynomial_view numerator, denominator;
} fraction;

typedef struct {
  const located_roots *zeros, *poles; /* of the fraction without its junk */
  fraction given;                     /* with it */
  fraction reduced;
  const root_set *reduced_poles;
} comparison;

/* The largest relative change on the boundary, away from the poles and zeros that lie on it. Infinite if it
 * cannot be found. */
double compare_responses(solver_core *solver, plane where, const comparison *of);

/* The most that a cancellation may change the response. */
static inline double allowed_response_error(accuracy known) {
  return fmax(1e-3, RESPONSE_PER_TOLERANCE * known.tolerance);
}

#endif
