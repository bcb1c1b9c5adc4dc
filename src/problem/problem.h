/* What is solved: polynomials and their weights, scaled so that no square overflows. */
#ifndef GPGCD_PROBLEM_PROBLEM_H
#define GPGCD_PROBLEM_PROBLEM_H

#include "problem/polynomial.h"

#include <float.h>
#include <math.h>

/* Polynomials have no padding, run from the highest power down, and lie one after another. */
typedef struct problem {
  gpgcd_field field;
  int count; /* of polynomials: at least 2 */
  const int *degrees;
  int lowest_degree, highest_degree;
  size_t length; /* the coefficients of all the polynomials */
  const double *coefficients;

  /* NULL, or one for each coefficient. 0 frees it. A negative one holds it: it then weighs its absolute value
   * times the task's penalty. */
  const double *weights;
  const double *caps; /* NULL, or the highest penalty of each: finite for a weight that is only heavy */
  bool has_free, has_held;

  double norm, least_norm; /* weighted: of all the polynomials, and of the smallest */
  double scale;            /* a distance here is the user's times this, */
  int extra_exponent;      /* and times 2 to this, where weights take it beyond the doubles */

  /* Two combinations of the polynomials, for what only a pair has: a subresultant matrix. A pair is its own.
   */
  const struct problem *pair;

  const struct problem_units *units; /* the way back to the user's numbers; see input.h */
} problem;

static inline double user_distance(const problem *of, double distance) {
  return ldexp(distance / of->scale, -of->extra_exponent);
}

/* The reverse, for a limit. It stays above 0. */
static inline double scaled_limit(const problem *of, double limit) {
  return fmax(ldexp(limit, of->extra_exponent) * of->scale, DBL_TRUE_MIN);
}

/* F has degree m, G degree n and H degree d, with 1 <= d <= min(m, n). */
typedef struct {
  gpgcd_field field;
  int m, n, d;
} pair_shape;

static inline int lower_degree(pair_shape size) { return size.m < size.n ? size.m : size.n; }
static inline int higher_degree(pair_shape size) { return size.m < size.n ? size.n : size.m; }

static inline pair_shape shape_of_pair(const problem *pair, int d) {
  return (pair_shape){pair->field, pair->degrees[0], pair->degrees[1], d};
}

/* G, where `coefficients` is F. */
static inline const double *second_polynomial(const problem *of) {
  return of->coefficients + field_doubles(of->field, (size_t)of->degrees[0] + 1);
}

/* The coefficients of all the cofactors of a divisor of degree d. */
static inline size_t cofactor_length(const problem *of, int d) {
  return of->length - (size_t)of->count * (size_t)d;
}

/* Sets `count`, `degrees` and what follows from them. */
static inline void problem_set_degrees(problem *self, const int *degrees, int count) {
  self->count = count;
  self->degrees = degrees;
  self->lowest_degree = self->highest_degree = degrees[0];
  self->length = 0;
  for (int i = 0; i < count; i++) {
    self->lowest_degree = degrees[i] < self->lowest_degree ? degrees[i] : self->lowest_degree;
    self->highest_degree = degrees[i] > self->highest_degree ? degrees[i] : self->highest_degree;
    self->length += (size_t)degrees[i] + 1;
  }
}

#endif
