/* One coefficient: a real term, an imaginary term, or their sum. */
#include "paste/scanner.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 1100 }; /* the exact decimal of any double is shorter */

typedef struct {
  double value;
  bool imaginary, has_point;
  const char *gap;
} term;

static bool is_sign(char c) { return c == '+' || c == '-'; }

static bool continues_formula(const char *at) { return *at && strchr("*/^", *at); }

/* 1e-3, Fortran's 1d-3, Julia's 1f-3 or Mathematica's 1*^-3. */
long scan_exponent(scanner *self) {
  const char *start = self->at;
  if (*start && strchr("eEdDf", *start))
    start++;
  else if (strncmp(start, "*^", 2) == 0)
    start += 2;
  if (start == self->at || !isdigit((unsigned char)start[is_sign(*start)]))
    return 0;
  self->exponent = self->at;
  self->at = after_digits(start + is_sign(*start));
  const long exponent = strtol(start, NULL, 10);
  return exponent > HUGE_EXPONENT ? HUGE_EXPONENT : exponent < -HUGE_EXPONENT ? -HUGE_EXPONENT : exponent;
}

bool scan_digits(scanner *self) {
  const char *start = self->at, *point = after_digits(start);
  const bool has_point = *point == '.';
  const char *end = has_point ? after_digits(point + 1) : point;
  if (end - start == has_point)
    return refuse_here(self);
  if (start[0] == '0' && point - start > 1)
    return refuse(
        self, start,
        "a number begins with 0, as after a decimal comma or a thousands separator; write 1.05 or 1000");
  if (end - start > MOST_DIGITS)
    return refuse(self, start, "this number has too many digits");
  self->at = end;
  return true;
}

/* The common factor joins the exponent, so that the number is rounded only once. */
static bool scan_decimal(scanner *self, int scale, term *result) {
  const char *start = self->at;
  if (!scan_digits(self))
    return false;
  const char *end = self->at;
  result->has_point = after_digits(start) < end;
  char copy[MOST_DIGITS + 32];
  (void)snprintf(copy, sizeof copy, "%.*se%ld", (int)(end - start), start, scan_exponent(self) + scale);
  errno = 0;
  result->value = strtod(copy, NULL);
  if (errno == ERANGE && (result->value == 0 || isinf(result->value)))
    return refuse(self, start, "this number is beyond the range of double precision; scale the polynomial");
  return true;
}

static bool accept_unit(scanner *self, const char *at) {
  const size_t length = strncmp(at, "im", 2) == 0 ? 2 : *at && strchr("ijIJ", *at);
  if (!length || isalnum((unsigned char)at[length]))
    return false;
  self->at = at + length;
  return true;
}

/* What follows the 1 of 1/3, or of Julia's 1//3. */
static bool scan_denominator(scanner *self, term *result) {
  const char *start = self->at;
  term denominator = {0};
  if (!scan_decimal(self, 0, &denominator))
    return false;
  if (accept_unit(self, self->at))
    return refuse(self, start,
                  "the imaginary unit may be above or below the line; write a decimal such as 0.5i");
  const double quotient = denominator.value == 0 ? INFINITY : result->value / denominator.value;
  if (isinf(quotient) || (quotient == 0 && result->value != 0))
    return refuse(self, start, "this quotient is beyond the range of double precision");
  result->value = quotient;
  return true;
}

static bool scan_magnitude(scanner *self, term *result) {
  *result = (term){.value = 1, .imaginary = true};
  if (self->scale == 0 && accept_unit(self, self->at))
    return true;
  if (!scan_decimal(self, self->scale, result))
    return false;
  if ((accept_word(self, "//") || accept_word(self, "/")) && !scan_denominator(self, result))
    return false;
  const char *end = self->at, *next = after_blanks(end);
  const bool times = *next == '*';
  result->imaginary = accept_unit(self, times ? after_blanks(next + 1) : next);
  if (result->imaginary && !times && next > end)
    result->gap = end;
  if (result->gap && continues_formula(self->at)) { /* [2 i/3] has two entries */
    *result = (term){.value = result->value, .has_point = result->has_point};
    self->at = end;
  }
  return true;
}

static bool scan_term(scanner *self, term *result) {
  const bool negative = *self->at == '-';
  if (is_sign(*self->at))
    self->at = after_blanks(self->at + 1);
  if (!scan_magnitude(self, result))
    return false;
  result->value = negative ? -result->value : result->value;
  return true;
}

static void add_term(coefficient *sum, const term *part) {
  *(part->imaginary ? &sum->imaginary : &sum->real) = part->value + 0.0; /* no negative zero */
  *(part->imaginary ? &sum->has_imaginary : &sum->has_real) = true;
  sum->gap = sum->gap ? sum->gap : part->gap;
}

bool scan_coefficient(scanner *self, coefficient *result) {
  *result = (coefficient){0};
  term first, second;
  if (!scan_term(self, &first))
    return false;
  add_term(result, &first);
  const char *end = self->at, *sign = after_blanks(end);
  if (!is_sign(*sign))
    return true;
  const bool may_start_next = sign > end && sign[1] != ' ';
  self->at = sign;
  const bool is_term = scan_term(self, &second), is_formula = !is_term || continues_formula(self->at);
  if (may_start_next && (is_formula || first.imaginary || !second.imaginary || second.gap)) {
    self->at = end;
    return true;
  }
  if (!is_term)
    return false;
  if (first.imaginary == second.imaginary)
    return refuse(self, sign,
                  "this is either a sum or two coefficients; put a comma before the sign, or add them up");
  add_term(result, &second);
  result->gap = may_start_next ? end : result->gap;
  result->like_numpy = first.has_point && second.has_point && self->at[-1] == 'j';
  return true;
}
