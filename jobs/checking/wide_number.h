/* Complex numbers with more digits than the solver's. */
#ifndef GPGCD_CHECKING_WIDE_NUMBER_H
#define GPGCD_CHECKING_WIDE_NUMBER_H

#include "checking/answer_check.h"

#include <complex.h>
#include <math.h>

typedef long double complex number;

static inline number coefficient_at(coefficients p, size_t power) {
  return coefficient_of(p, power, 0) + I * (long double)coefficient_of(p, power, 1);
}

static inline long double rough_size(number z) { return fabsl(creall(z)) + fabsl(cimagl(z)); }

#endif
