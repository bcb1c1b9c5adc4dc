/* ldexp() and ilogb(), with the same results, but without a call where the numbers are normal. */
#ifndef GPGCD_PROBLEM_EXPONENTS_H
#define GPGCD_PROBLEM_EXPONENTS_H

#include <float.h>
#include <math.h>
#include <stdint.h>

enum { FRACTION_BITS = DBL_MANT_DIG - 1, EXPONENT_BIAS = DBL_MAX_EXP - 1 };

typedef union {
  uint64_t bits;
  double value;
} double_bits;

static inline double times_two_to(double x, int exponent) {
  if (exponent <= -EXPONENT_BIAS || exponent > EXPONENT_BIAS)
    return ldexp(x, exponent);
  return x * (double_bits){(uint64_t)(exponent + EXPONENT_BIAS) << FRACTION_BITS}.value;
}

static inline int exponent_of(double x) {
  return isnormal(x) ? (int)((double_bits){.value = fabs(x)}.bits >> FRACTION_BITS) - EXPONENT_BIAS
                     : ilogb(x);
}

#endif
