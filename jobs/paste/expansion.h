/* A polynomial while it is multiplied out: a sum of terms in 512-bit arithmetic, rounded once at the end.
 *
 * A function that can fail returns the reason, or NULL. Either way its arguments remain to be freed. `work`
 * counts the products of terms so far, which are limited. */
#ifndef GPGCD_PASTE_EXPANSION_H
#define GPGCD_PASTE_EXPANSION_H

#include "paste/multiprecision.h"
#include "paste/paste.h"

enum { HIGHEST_POWER = 100000 };

#define DIVIDES_BY_ZERO "this divides by zero"

/* value * x^power, times i if it is imaginary. */
typedef struct {
  mp_number value;
  mp_number size; /* what the value would be if nothing had cancelled; its error is in proportion */
  int power;
  bool imaginary;
} monomial;

/* All zeros is the polynomial 0. */
typedef struct {
  monomial *terms;
  size_t count, capacity;
} expansion;

void expansion_free(expansion *self);
const char *expansion_add_term(expansion *self, mp_number value, int power, bool imaginary);
void expansion_negate(expansion *self);
const char *expansion_add(expansion *self, const expansion *other, size_t *work);
const char *expansion_multiply(expansion *self, const expansion *other, size_t *work);
const char *expansion_raise(expansion *self, int power, size_t *work);      /* a negative one inverts first */
const char *expansion_take_root(expansion *self, int degree, size_t *work); /* of a positive number */

/* Gathers like terms and drops those that have cancelled. */
const char *expansion_simplify(expansion *self, size_t *work);

bool expansion_is_constant(const expansion *self);
bool expansion_is_one_power(const expansion *self);

/* Sets the values, the count and the shift. */
const char *expansion_round(expansion *self, pasted_coefficients *result, size_t *work);

#endif
