/* The arithmetic of the checks: plain sums in long double, which share nothing with the solver's. */
#ifndef GPGCD_CHECKING_ARITHMETIC_H
#define GPGCD_CHECKING_ARITHMETIC_H

#include "results/results.h"

/* Highest power first. */
typedef struct {
  const double *values;
  size_t length, parts;
} coefficients;

static inline coefficients stored_polynomial(const results_block *block, column which, size_t row) {
  return (coefficients){results_row(block, which, row), block->widths[which], block->parts};
}

/* One part of the coefficient of x^power; 0 where none is stored. */
static inline double coefficient_of(coefficients p, size_t power, size_t part) {
  return power < p.length && part < p.parts ? p.values[(p.length - 1 - power) * p.parts + part] : 0;
}

coefficients without_padding(coefficients p);
bool all_finite(coefficients p);

/* None of these overflows or underflows on the way. */
long double norm_of(coefficients p);
long double distance_between(coefficients p, coefficients q);
long double distance_to_product(coefficients p, coefficients h, coefficients cofactor);

/* How far from H times the cofactor a product that was computed in doubles may lie. */
long double product_rounding(coefficients h, coefficients cofactor);

#endif
