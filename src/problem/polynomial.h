/* Arithmetic on one polynomial or vector, laid out as in gpgcd.h. Counts are of coefficients. Only basic
 * operations are used, in a fixed order, so the bits are the same on every machine. */
#ifndef GPGCD_PROBLEM_POLYNOMIAL_H
#define GPGCD_PROBLEM_POLYNOMIAL_H

#include "gpgcd.h"

#include <stdbool.h>

/* Doubles to a coefficient. */
static inline int field_parts(gpgcd_field field) { return field == GPGCD_COMPLEX ? 2 : 1; }

/* A real number has im = 0. */
typedef struct {
  double re, im;
} scalar;

static inline size_t field_doubles(gpgcd_field field, size_t count) { return count * field_parts(field); }
static inline size_t field_bytes(gpgcd_field field, size_t count) {
  return field_doubles(field, count) * sizeof(double);
}

bool polynomial_is_finite(gpgcd_field field, const double *p, size_t count);

/* The 2-norm, with no overflow or underflow on the way. */
double polynomial_norm(gpgcd_field field, const double *p, size_t count);

/* The sum of the squares of scale * p, in four parts that do not wait for each other. It may overflow. */
double quick_squares(const double *p, size_t doubles, double scale);

/* sqrt(a^2 + b^2), likewise. */
double joint_norm(double a, double b);

/* The power of two that brings a norm into [1/2, 1), while it and its inverse are normal; 1 for a norm of 0.
 */
double unit_scale(double norm);

/* The sum of conj(p[i]) q[i]. */
scalar polynomial_dot(gpgcd_field field, const double *p, const double *q, size_t count);

/* p *= factor. */
void polynomial_scale(gpgcd_field field, double factor, double *p, size_t count);

/* sum += factor * p. */
void polynomial_add(gpgcd_field field, scalar factor, const double *p, size_t count, double *sum);

/* sum += factor * p * q, where `sum` has p_count + q_count - 1 coefficients. */
void polynomial_add_product(gpgcd_field field, double factor, const double *p, size_t p_count,
                            const double *q, size_t q_count, double *sum);

/* The coefficients of a row without its padding. */
static inline int unpadded_count(gpgcd_field field, const double *row, size_t width) {
  size_t doubles = field_doubles(field, width), zeros = 0;
  while (zeros < doubles && row[zeros] == 0)
    zeros++;
  return (int)(width - (field == GPGCD_COMPLEX ? zeros / 2 : zeros));
}

#endif
