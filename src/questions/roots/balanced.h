/* One polynomial, scaled for root finding, and its distinct roots. */
#ifndef GPGCD_QUESTIONS_ROOTS_BALANCED_H
#define GPGCD_QUESTIONS_ROOTS_BALANCED_H

#include "base/arena.h"
#include "problem/exponents.h"
#include "problem/scalar.h"

#include <math.h>

typedef struct {
  gpgcd_field field;
  int degree;
  const double *coefficients;
  const double *envelope; /* a change of a coefficient is measured against its entry here */
  int x_exponent;         /* the given polynomial's roots are this one's times 2^x_exponent */
} balanced_polynomial;

/* p, which has no zero at either end, with x and itself scaled by powers of two that bring the roots'
 * geometric mean and the largest coefficient near 1. It has no envelope yet. False when memory has run out.
 */
bool balance(arena *memory, gpgcd_field field, const double *p, int degree, balanced_polynomial *balanced);
bool find_envelope(arena *memory, balanced_polynomial *p);

/* How many of the `length` coefficients, which are not all 0, are zeros at the low end. */
int count_zero_roots(gpgcd_field field, const double *p, int length);

typedef struct {
  scalar *values; /* in a real field, each that is above the axis is followed by its conjugate */
  int *multiplicities;
  double *sensitivities; /* how far each moves, to first order, for a componentwise change of 1 */
  int count;
} root_set;

/* With room for `count` simple roots. False when memory has run out. */
bool root_set_begin(arena *memory, int count, root_set *roots);
void root_set_copy(root_set *to, const root_set *from);

static inline void add_root(root_set *roots, scalar z, int multiplicity) {
  roots->values[roots->count] = z;
  roots->multiplicities[roots->count++] = multiplicity;
}

/* The nearest other root, or i itself if there is none. */
int nearest_root(const root_set *roots, int i);

static inline double rough_size(scalar z) { return fabs(z.re) + fabs(z.im); }
static inline double modulus_of(scalar z) { return sqrt(square(z)); }
static inline scalar times_power_of_two(scalar z, int exponent) {
  return exponent ? (scalar){times_two_to(z.re, exponent), times_two_to(z.im, exponent)} : z;
}

/* a / b, for a b whose square might leave the range of doubles. */
static inline scalar quotient_of(scalar a, scalar b) {
  const double size = rough_size(b);
  const scalar product = times(a, reciprocal((scalar){b.re / size, b.im / size}));
  return (scalar){product.re / size, product.im / size};
}

#endif
