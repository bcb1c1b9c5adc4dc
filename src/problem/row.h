/* A row of the user's batch, and the way back to it from a problem. */
#ifndef GPGCD_PROBLEM_ROW_H
#define GPGCD_PROBLEM_ROW_H

#include "base/arena.h"
#include "problem/problem.h"

/* What is to be minimised, beside any weights that come with the batch. */
typedef struct {
  bool relative, componentwise;
  unsigned fix;
} weighting;

/* One of the user's polynomials. */
typedef struct {
  const double *coefficients, *weights; /* without padding; `weights` may be NULL */
  int length;                           /* 0 for the zero polynomial */
  int operand, place;                   /* where it stands in the batch */
  int position;                         /* among all the row's polynomials, zero or not */
  double scale;                         /* the power of two that brings its largest part near 1 */
  double norm;                          /* after that scaling */
} given_polynomial;

typedef struct {
  gpgcd_field field;
  size_t index; /* in the batch */
  int degree;   /* that was asked for; 0 under a tolerance */
  /* The `count` that are not zero come first, in order. The rest up to `slots` are zero. */
  given_polynomial *polynomials;
  int count, slots;
  bool has_nan; /* where a weight of 0 allows it */
} given_row;

static inline bool has_constant(const given_row *row) {
  for (int k = 0; k < row->count; k++)
    if (row->polynomials[k].length == 1)
      return true;
  return false;
}

typedef struct {
  double factor; /* of an unweighted problem */
  int exponent;  /* of a weighted one */
} polynomial_unit;

/* An unweighted problem holds given * scale * factor. A weighted one holds the coefficient of x^k times
 * 2^(exponent + k * x_exponent), and may lack the lowest powers. */
typedef struct problem_units {
  const given_row *row;
  polynomial_unit *polynomials;
  int x_exponent;
  int common_zeros;      /* roots at 0 that every polynomial has, and that were set aside */
  int forced_zeros;      /* roots at 0 that H must have, for the degree asked for to be possible */
  const double *weights; /* for all the coefficients of given * scale; NULL if unweighted */
  double uniform_weight; /* of every coefficient of an unweighted problem; 0 if it is relative */
} problem_units;

/* Whether storing a cofactor may overflow, or round it far more than a double is usually rounded. */
static inline bool is_extreme(const given_polynomial *p) { return p->scale < 0x1p-970 || p->scale > 0x1p970; }

static inline bool has_extreme_polynomial(const given_row *row) {
  for (int k = 0; k < row->count; k++)
    if (is_extreme(&row->polynomials[k]))
      return true;
  return false;
}

/* Whether a posed problem lacks roots at 0 that its row has. */
static inline bool has_roots_set_aside(const problem *of) {
  size_t given = 0;
  for (int k = 0; k < of->count; k++)
    given += (size_t)of->units->row->polynomials[k].length;
  return given > of->length;
}

#endif
