/* The arithmetic of the checks: plain sums in long double, which share nothing with the solver's. */
#ifndef GPGCD_CHECKING_ARITHMETIC_H
#define GPGCD_CHECKING_ARITHMETIC_H

#include "results/results.h"

#include <float.h>
#include <math.h>

/* Highest power first. */
typedef struct {
  const double *values;
  size_t length, parts;
} coefficients;

/* Zero where the array has none. */
static inline coefficients polynomial_at(const results_array *array, size_t row, size_t place) {
  if (place >= array->depth)
    return (coefficients){NULL, 0, 1};
  return (coefficients){array->values + (row * array->depth + place) * array->width * array->parts,
                        array->width, array->parts};
}

/* One part of the coefficient of x^power; 0 where none is stored. */
static inline double coefficient_of(coefficients p, size_t power, size_t part) {
  return power < p.length && part < p.parts ? p.values[(p.length - 1 - power) * p.parts + part] : 0;
}

static inline bool is_zero_at(coefficients p, size_t power) {
  return coefficient_of(p, power, 0) == 0 && coefficient_of(p, power, 1) == 0;
}

static inline bool is_finite_at(coefficients p, size_t power) {
  return isfinite(coefficient_of(p, power, 0)) && isfinite(coefficient_of(p, power, 1));
}

/* A row of a list, such as `roots`, without the padding behind it. */
coefficients list_at(const results_array *array, size_t row);

coefficients without_padding(coefficients p);
bool all_finite(coefficients p);

/* Whether the lowest coefficient is NaN, as all are where there is no answer. */
static inline bool is_blank(coefficients p) { return isnan(coefficient_of(p, 0, 0)); }

/* The root of a sum of squares, which neither overflows nor underflows on the way even where long double has
 * no more range than double. All zeros is an empty one. */
typedef struct {
  long double largest, inverse, squares; /* the last in units of the first */
} running_norm;

static inline void norm_add(running_norm *self, long double term) {
  if (fabsl(term) > self->largest) {
    const long double largest = fabsl(term) + LDBL_MIN, inverse = 1 / largest;
    const long double shrink = self->largest * inverse;
    *self = (running_norm){largest, inverse, self->squares * shrink * shrink};
  }
  self->squares += (term * self->inverse) * (term * self->inverse);
}

static inline long double norm_value(running_norm self) { return self.largest * sqrtl(self.squares); }

/* The relative error of a norm of this many terms in doubles. */
static inline double norm_rounding(size_t terms) { return (double)(terms + 8) * DBL_EPSILON; }

/* Of the coefficients that are finite. */
long double norm_of(coefficients p);

/* The largest ratio, either way, between the sizes of a coefficient of p and one of q that are not 0. */
long double spread_of(coefficients p, coefficients q);

long double distance_between(coefficients p, coefficients q);

/* One coefficient of a product. */
typedef struct {
  long double parts[2];
  long double size; /* the sum of its terms' sizes */
  size_t terms;
} product_coefficient;

product_coefficient product_at(coefficients h, coefficients cofactor, size_t power);

/* How far from a coefficient of a product, or from the whole of it, one computed in doubles may lie. */
long double coefficient_rounding(product_coefficient product);
long double product_rounding(coefficients h, coefficients cofactor);

#endif
