/* Whether one row of results is a true answer to its pair. Nothing that the solver reported is taken on
 * trust. */
#ifndef GPGCD_CHECKING_PAIR_CHECK_H
#define GPGCD_CHECKING_PAIR_CHECK_H

#include "checking/arithmetic.h"

typedef struct {
  coefficients f, g;
  int32_t degree;   /* that was asked for, unless there is a tolerance */
  double tolerance; /* or 0 */
  bool relative;
  uint64_t index; /* in its batch */
} posed_pair;

typedef struct {
  char text[200];
} pair_fault;

/* On false, `fault` has the first thing that is wrong. */
bool pair_holds(const posed_pair *pair, const results_block *block, size_t row, pair_fault *fault);

#endif
