/* Complex arithmetic spelled out, since the compilers' own differs in its last bits. */
#ifndef GPGCD_PROBLEM_SCALAR_H
#define GPGCD_PROBLEM_SCALAR_H

#include "problem/polynomial.h"

#include <float.h>
#include <math.h>

static inline scalar times(scalar a, scalar b) {
  return (scalar){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
static inline scalar plus(scalar a, scalar b) { return (scalar){a.re + b.re, a.im + b.im}; }
static inline scalar minus(scalar a, scalar b) { return (scalar){a.re - b.re, a.im - b.im}; }
static inline scalar scaled(scalar a, double by) { return (scalar){a.re * by, a.im * by}; }
static inline scalar conjugate(scalar a) { return (scalar){a.re, -a.im}; }
static inline double square(scalar a) { return a.re * a.re + a.im * a.im; }
static inline scalar reciprocal(scalar a) { return scaled(conjugate(a), 1 / (square(a) + DBL_MIN)); }

static inline scalar coefficient(gpgcd_field field, const double *p, ptrdiff_t i) {
  return field == GPGCD_COMPLEX ? (scalar){p[2 * i], p[2 * i + 1]} : (scalar){p[i], 0};
}

static inline scalar square_root(scalar z) {
  const double larger = sqrt((joint_norm(z.re, z.im) + fabs(z.re)) / 2),
               smaller = larger > 0 ? z.im / (2 * larger) : 0;
  return z.re >= 0 ? (scalar){larger, smaller} : (scalar){smaller, larger};
}

#endif
