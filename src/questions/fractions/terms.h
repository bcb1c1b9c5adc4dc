/* A fraction's terms after some cancellation. Its row holds the numerators that are not zero, and last the
 * denominator. */
#ifndef GPGCD_QUESTIONS_FRACTIONS_TERMS_H
#define GPGCD_QUESTIONS_FRACTIONS_TERMS_H

#include "problem/input.h"
#include "problem/task.h"
#include "questions/fractions/plane.h"

typedef struct {
  int degree;      /* of what was cancelled */
  double **parts;  /* one for each of the row's polynomials, and that much shorter; the last is monic */
  double *divisor; /* without the `zero_roots` that it has at 0 */
  int zero_roots;
  bool is_shifted; /* the divisor is in z - 1 */
  double distance, response_error;
} terms;

/* With room for any degree. False when memory has run out. */
bool terms_begin(arena *memory, const given_row *row, terms *self);

static inline polynomial_view view_of(const given_polynomial *p) {
  return (polynomial_view){p->coefficients, p->length};
}

static inline polynomial_view part_of(const given_row *row, const terms *self, int k) {
  return (polynomial_view){self->parts[k], row->polynomials[k].length - self->degree};
}

/* Whether making the denominator monic has left every part within the range of doubles. */
bool are_finite(const given_row *row, const terms *self);

/* The row itself, but for the roots at 0 that all its polynomials have; or 0 / 1 if it has no numerator.
 * Returns whether that rounded nothing. */
bool cancel_zero_roots(arena *memory, const given_row *row, terms *self);

/* The row's polynomials in z - 1, without their roots at z = 0, rounded once. NULL if they overflow, or
 * memory has run out. */
given_row *shifted_row(arena *memory, const given_row *row);

/* From a task on the row, or on its shifted_row(). All but the distance and the response error. False if they
 * are not finite. */
bool read_terms(arena *memory, const given_row *row, task *job, bool is_shifted, terms *self);

/* The same where the row's coefficients are short, such as integers, and the task has found their exact
 * divisor. False if it has not, or making the denominator monic leaves any rounding. */
bool read_exact_terms(arena *memory, const given_row *row, task *job, terms *self);

#endif
