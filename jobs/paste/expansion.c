#include "paste/expansion.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum {
  MOST_WORK = 2000000,       /* about a second; enough for a product of a thousand linear factors */
  POWERS_PER_PRODUCT = 64,   /* clearing the places of this many powers takes as long as one product */
  LARGEST_EXPONENT = 100000, /* in bits; far beyond any double, and far from overflowing an int */
  /* The truncations of MOST_WORK operations spoil fewer bits than this, counted from the end of a term's
     size. */
  SPOILT_BITS = 48,
  NEEDED_BITS = 80 /* to round well to a double's 53 */
};

static const char NO_MEMORY[] = "out of memory";
static const char TOO_HIGH[] = "the degree would be above the limit of 100000";
static const char OUT_OF_RANGE[] =
    "a coefficient would be beyond the range of double precision; scale the polynomial or its variable";
static const char CANCELS[] = "too many digits cancel when this is multiplied out; give it expanded";

static const char *spend(size_t *work, size_t amount) {
  *work += amount;
  return *work > MOST_WORK ? "this is too much to multiply out; give the coefficients instead" : NULL;
}

void expansion_free(expansion *self) {
  free(self->terms);
  *self = (expansion){0};
}

/* Puts `other` in the place of `self`. */
static void replace(expansion *self, expansion other) {
  free(self->terms);
  *self = other;
}

static const char *append(expansion *self, const monomial *term) {
  if (abs(term->size.exponent) > LARGEST_EXPONENT)
    return OUT_OF_RANGE;
  if (self->count == self->capacity) {
    monomial *grown = realloc(self->terms, (2 * self->capacity + 1) * sizeof *grown);
    if (!grown)
      return NO_MEMORY;
    self->terms = grown;
    self->capacity = 2 * self->capacity + 1;
  }
  self->terms[self->count++] = *term;
  return NULL;
}

const char *expansion_add_term(expansion *self, mp_number value, int power, bool imaginary) {
  monomial term = {value, value, power, imaginary};
  term.size.negative = false;
  return mp_is_zero(&value) ? NULL : append(self, &term);
}

void expansion_negate(expansion *self) {
  for (size_t i = 0; i < self->count; i++)
    self->terms[i].value.negative ^= true;
}

const char *expansion_add(expansion *self, const expansion *other, size_t *work) {
  const char *fault = spend(work, other->count);
  for (size_t i = 0; !fault && i < other->count; i++)
    fault = append(self, &other->terms[i]);
  return fault;
}

typedef struct {
  int lowest, highest;
} power_range;

static power_range powers_of(const expansion *self) {
  const int first = self->count ? self->terms[0].power : 0;
  power_range range = {first, first};
  for (size_t i = 1; i < self->count; i++) {
    const int power = self->terms[i].power;
    range.lowest = power < range.lowest ? power : range.lowest;
    range.highest = power > range.highest ? power : range.highest;
  }
  return range;
}

bool expansion_is_constant(const expansion *self) {
  const power_range range = powers_of(self);
  return range.lowest == 0 && range.highest == 0;
}

bool expansion_is_one_power(const expansion *self) {
  const power_range range = powers_of(self);
  return range.lowest == range.highest;
}

/* Adds a * b to `sum`. `place` is 1 more than the index of the like term, or 0 while there is none. */
static const char *add_product(expansion *sum, unsigned *place, const monomial *a, const monomial *b) {
  monomial term = {mp_multiply(&a->value, &b->value), mp_multiply(&a->size, &b->size), a->power + b->power,
                   a->imaginary != b->imaginary};
  term.value.negative ^= a->imaginary && b->imaginary;
  if (!*place || !sum->terms) {
    *place = (unsigned)sum->count + 1;
    return append(sum, &term);
  }
  monomial *like = &sum->terms[*place - 1];
  like->value = mp_add(&like->value, &term.value);
  like->size = mp_add(&like->size, &term.size);
  return NULL;
}

const char *expansion_multiply(expansion *self, const expansion *other, size_t *work) {
  const power_range ours = powers_of(self), theirs = powers_of(other);
  const int lowest = ours.lowest + theirs.lowest, highest = ours.highest + theirs.highest;
  if (highest > HIGHEST_POWER || lowest < -HIGHEST_POWER || highest - lowest > HIGHEST_POWER)
    return TOO_HIGH;
  const size_t powers = (size_t)(highest - lowest) + 1;
  const char *fault = spend(work, self->count * other->count + powers / POWERS_PER_PRODUCT);
  if (fault)
    return fault;
  unsigned(*places)[2] = calloc(powers, sizeof *places);
  if (!places)
    return NO_MEMORY;
  expansion product = {0};
  for (size_t i = 0; !fault && i < self->count; i++)
    for (size_t j = 0; !fault && j < other->count; j++) {
      const monomial *a = &self->terms[i], *b = &other->terms[j];
      fault =
          add_product(&product, &places[a->power + b->power - lowest][a->imaginary != b->imaginary], a, b);
    }
  free(places);
  replace(self, product);
  return fault;
}

static int correct_bits(const monomial *term) {
  return mp_is_zero(&term->value) ? 0 : MP_BITS - SPOILT_BITS - (term->size.exponent - term->value.exponent);
}

/* A term with no correct bit is 0, as in (x - 0.1)(x - 0.2)(x + 0.3), provided that its error would not show
 * beside the terms that remain. */
const char *expansion_simplify(expansion *self, size_t *work) {
  monomial one = {.value = mp_from_double(1), .size = mp_from_double(1)};
  const char *fault = expansion_multiply(self, &(expansion){&one, 1, 1}, work);
  if (fault)
    return fault;
  int largest_kept = INT_MIN, largest_error = INT_MIN;
  size_t kept = 0;
  for (size_t i = 0; i < self->count; i++) {
    const monomial term = self->terms[i];
    const int error = term.size.exponent - (MP_BITS - SPOILT_BITS);
    if (correct_bits(&term) >= NEEDED_BITS) {
      largest_kept = term.value.exponent > largest_kept ? term.value.exponent : largest_kept;
      self->terms[kept++] = term;
    } else if (correct_bits(&term) > 0)
      return CANCELS;
    else if (error > largest_error)
      largest_error = error;
  }
  self->count = kept;
  return largest_error > (kept ? largest_kept : 0) - NEEDED_BITS ? CANCELS : NULL;
}

/* Replaces a term's value by a power of it, which keeps its share of error. */
static void set_value(monomial *term, mp_number value) {
  const int cancelled = term->size.exponent - term->value.exponent;
  term->value = term->size = value;
  term->size.negative = false;
  term->size.exponent += cancelled;
}

/* 1 / a = conjugate(a) / (a conjugate(a)). */
static const char *invert(expansion *self, size_t *work) {
  const char *fault = expansion_simplify(self, work);
  if (fault || !self->count)
    return fault ? fault : DIVIDES_BY_ZERO;
  if (!expansion_is_one_power(self))
    return "a polynomial has no sum below the line; give a fraction alone, to gpgcd lowest-terms";
  expansion square = {0};
  fault = expansion_add(&square, self, work);
  for (size_t i = 0; i < self->count; i++) {
    self->terms[i].power *= -1;
    self->terms[i].value.negative ^= self->terms[i].imaginary;
  }
  if (!fault && !(fault = expansion_multiply(&square, self, work)) &&
      !(fault = expansion_simplify(&square, work)) && square.count != 1)
    fault = CANCELS;
  if (!fault) {
    set_value(square.terms, mp_reciprocal(&square.terms->value));
    fault = expansion_multiply(self, &square, work);
  }
  expansion_free(&square);
  return fault;
}

const char *expansion_raise(expansion *self, int power, size_t *work) {
  const char *fault = power < 0 ? invert(self, work) : NULL;
  const power_range range = powers_of(self);
  if (!fault && (long long)(range.highest - range.lowest) * abs(power) > HIGHEST_POWER)
    return TOO_HIGH;
  expansion result = {0};
  if (!fault)
    fault = expansion_add_term(&result, mp_from_double(1), 0, false);
  for (int left = abs(power); !fault && left; left /= 2) {
    if (left % 2)
      fault = expansion_multiply(&result, self, work);
    if (!fault && left > 1)
      fault = expansion_multiply(self, self, work);
  }
  replace(self, result);
  return fault;
}

const char *expansion_take_root(expansion *self, int degree, size_t *work) {
  const char *fault = expansion_simplify(self, work);
  if (fault || !self->count || (fault = spend(work, 4 * (size_t)degree)))
    return fault;
  monomial *term = self->terms;
  if (self->count > 1 || term->power || term->imaginary || term->value.negative)
    return "only a positive number may stand under a root";
  set_value(term, mp_root(&term->value, degree));
  return NULL;
}

const char *expansion_round(expansion *self, pasted_coefficients *result, size_t *work) {
  const char *fault = expansion_simplify(self, work);
  if (fault)
    return fault;
  const power_range range = powers_of(self);
  result->shift = range.lowest < 0 ? -range.lowest : 0;
  result->count = (size_t)(range.highest + result->shift) + 1;
  result->values = calloc(2 * result->count, sizeof *result->values);
  if (!result->values)
    return NO_MEMORY;
  for (size_t i = 0; i < self->count; i++) {
    const monomial *term = &self->terms[i];
    const double value = mp_to_double(&term->value);
    if (!isnormal(value))
      return OUT_OF_RANGE;
    result->values[2 * (range.highest - term->power) + term->imaginary] = value;
  }
  return NULL;
}
