/* Which shapes make a path's matrices thin. Bits depend on these, so they look at the shape alone. */
#ifndef GPGCD_PROBLEM_SHAPES_H
#define GPGCD_PROBLEM_SHAPES_H

#include "problem/problem.h"

#include <math.h>
#include <stdlib.h>

/* Below this degree every matrix is small, whatever its form. */
enum { LEAST_LONG_DEGREE = 256 };

static inline double cofactor_columns(pair_shape size) { return size.m + size.n - 2.0 * size.d + 2; }

/* A structured step then eliminates H, whose columns are a band, and factors what is left in cubic time. */
static inline bool has_long_divisor(pair_shape size) {
  return size.d >= LEAST_LONG_DEGREE && 16 * cofactor_columns(size) <= size.d &&
         cofactor_columns(size) <= 2048;
}

/* Even a QR step, at some 8 w^2 for each coefficient with w such columns, is then cheap. */
static inline bool has_short_cofactors(pair_shape size) {
  return size.d >= LEAST_LONG_DEGREE && cofactor_columns(size) * cofactor_columns(size) < size.d;
}

/* A QR step then takes time and memory in proportion to the length. */
static inline bool has_banded_steps(pair_shape size) {
  return has_short_cofactors(size) ||
         (higher_degree(size) >= LEAST_LONG_DEGREE && 16 * size.d < higher_degree(size));
}

/* The dense start takes up to a second or so, and a few hundred megabytes. */
static inline bool has_cheap_dense_start(pair_shape size) {
  const double border = 2.0 * (lower_degree(size) - size.d + 1), band = abs(size.m - size.n);
  return border <= 2048 && band * (fmin(band, lower_degree(size)) + border) <= 1 << 22;
}

/* The dense bound inverts R, which is cubic even for a band. */
static inline bool has_cheap_dense_bound(pair_shape size) { return size.m + size.n - 2 * size.d <= 4096; }

/* The proof that an answer is the nearest keeps a band of the cofactors' width, and factors a matrix of their
 * order. By QR it is cubic in the degree. */
static inline bool has_cheap_structured_proof(pair_shape size) {
  return (size.m + size.n - size.d + 1.0) * (higher_degree(size) - size.d + 1) <= 1 << 23;
}
static inline bool has_cheap_dense_proof(pair_shape size) { return higher_degree(size) <= 256; }

/* So many polynomials have the same C(H) that it pays to factor it once for each degree. */
static inline bool has_common_band(const problem *of) {
  return !of->weights && of->count >= 8 * (of->highest_degree - of->lowest_degree + 1);
}

/* Roots take quadratic time, which only a solve that is quadratic itself can afford at a high degree. */
static inline bool has_affordable_roots(pair_shape size, int degree) {
  return degree <= 4096 ||
         (degree <= 1 << 17 && degree <= 8 * lower_degree(size) && !has_short_cofactors(size));
}

#endif
