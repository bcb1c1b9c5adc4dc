/* The grammar of expressions. Each rule multiplies out what it reads.
 *
 *   sum     = product {("+" | "-") product}
 *   product = signed {["*" | "/"] signed}
 *   signed  = ["+" | "-"] atom ["^" ["+" | "-"] atom | superscript]
 *   atom    = number | variable | i | pi | "(" sum ")" | sqrt atom */
#include "paste/grammar.h"

#include "paste/quotient.h"

#include <math.h>
#include <string.h>

enum { DEEPEST_NESTING = 200 }; /* Horner's form takes one level a degree */

static const char PI_DIGITS[] = "3.14159265358979323846264338327950288419716939937510582097494459";

typedef struct {
  const token *next;
  const token *variable;
  bool takes_fraction;
  int depth;
  size_t work;
  scanner *outcome;
} parser;

static bool parse_sum(parser *self, quotient *result);

/* Refuses at `place` if there is a fault. */
static bool check(parser *self, const token *place, const char *fault) {
  if (fault && place->kind == TOKEN_FAULT)
    fault = place->reason;
  return !fault || refuse(self->outcome, place->at, fault);
}

static bool accept(parser *self, token_kind kind) {
  const bool found = self->next->kind == kind;
  self->next += found;
  return found;
}

static bool accept_minus(parser *self) { return !accept(self, TOKEN_PLUS) && accept(self, TOKEN_MINUS); }

static bool is_power(const token *next) {
  return next->kind == TOKEN_POWER || next->kind == TOKEN_SUPERSCRIPT;
}

static bool starts_factor(const token *next) {
  return next->kind <= TOKEN_PI || next->kind == TOKEN_ROOT || next->kind == TOKEN_OPEN;
}

static bool is_constant(const quotient *value) {
  return !value->below.count && expansion_is_constant(&value->above);
}

static bool parse_bracketed(parser *self, const token *opener, quotient *result) {
  if (++self->depth > DEEPEST_NESTING)
    return check(self, opener, "there are too many brackets within brackets");
  if (!parse_sum(self, result))
    return false;
  self->depth--;
  if (self->next->kind != TOKEN_CLOSE || *self->next->at != closer_of(*opener->at))
    return check(self, self->next->kind == TOKEN_FAULT ? self->next : opener,
                 "this bracket is not closed by its own kind");
  self->next++;
  return true;
}

static bool take_root(parser *self, const token *place, quotient *base, int degree) {
  if (!is_constant(base))
    return check(self, place, "a polynomial has only whole powers of its variable, and no root of it");
  return check(self, place, expansion_take_root(&base->above, degree, &self->work));
}

static bool parse_atom(parser *self, quotient *result) {
  const token *first = self->next;
  mp_number value = mp_from_double(1);
  if (accept(self, TOKEN_OPEN))
    return parse_bracketed(self, first, result);
  if (accept(self, TOKEN_ROOT)) {
    const token *under = self->next;
    const bool is_lone_number = under->kind == TOKEN_NUMBER && (under[1].spaced || !starts_factor(under + 1));
    if (under->kind != TOKEN_OPEN && !is_lone_number)
      return check(self, self->next, "put brackets around what stands under the root");
    return parse_atom(self, result) && take_root(self, first, result, 2);
  }
  if (accept(self, TOKEN_NUMBER))
    value = mp_from_decimal(first->at, first->digits_end, first->exponent);
  else if (accept(self, TOKEN_PI))
    value = mp_from_decimal(PI_DIGITS, PI_DIGITS + strlen(PI_DIGITS), 0);
  else if (!accept(self, TOKEN_VARIABLE) && !accept(self, TOKEN_UNIT))
    return check(self, first, "expected a number, the variable or an opening bracket");
  return check(
      self, first,
      expansion_add_term(&result->above, value, first->kind == TOKEN_VARIABLE, first->kind == TOKEN_UNIT));
}

/* The least q with which the power is a whole number over q, or 0. */
static int denominator_of(double power) {
  for (int q = 1; q <= MP_HIGHEST_ROOT; q++)
    if (round(power * q) / q == power)
      return q;
  return 0;
}

/* Filters are written in powers of 1/z or 1/q. In a polynomial's other variables that is more likely a slip.
 */
static bool raise_to(parser *self, const token *place, quotient *base, double power) {
  if (fabs(power) > HIGHEST_POWER)
    return check(self, place, "this power is above the limit of 100000");
  const int root = denominator_of(power);
  if (!root)
    return check(self, place, "a power must be a whole number, or a simple fraction such as (1/3)");
  if (root > 1 && !take_root(self, place, base, root))
    return false;
  const int whole = (int)round(power * root);
  const bool inverts_variable = whole < 0 && !is_constant(base);
  if (inverts_variable && self->takes_fraction &&
      (base->below.count || !expansion_is_one_power(&base->above)))
    return check(self, place, quotient_invert(base, &self->work)) && raise_to(self, place, base, -whole);
  if (!check(self, place, quotient_raise(base, whole, &self->work)))
    return false;
  const token *name = self->variable;
  if (inverts_variable && !self->takes_fraction && (name->end > name->at + 1 || !strchr("zZq", *name->at)))
    return check(self, place,
                 "a polynomial has no negative powers; they are taken only of a filter's z or q");
  return true;
}

static bool invert(parser *self, const token *place, quotient *factor) {
  if (self->takes_fraction && !is_constant(factor))
    return check(self, place, quotient_invert(factor, &self->work));
  return raise_to(self, place, factor, -1);
}

static bool parse_exponent(parser *self, double *power) {
  const token *first = self->next;
  const bool negative = accept_minus(self);
  quotient value = {0};
  const expansion *sum = &value.above;
  bool ok = parse_atom(self, &value) && check(self, first, expansion_simplify(&value.above, &self->work));
  if (ok && (!is_constant(&value) || sum->count > 1 || (sum->count && sum->terms->imaginary)))
    ok = check(self, first, "a power must be a whole number");
  *power = ok && sum->count ? mp_to_double(&sum->terms->value) * (negative ? -1 : 1) : 0;
  quotient_free(&value);
  return ok;
}

/* The 2j of Python, MATLAB and Julia, which is one number to them and a product on paper. */
static bool is_joined_unit(const token *next) {
  return next->kind == TOKEN_UNIT && !next->spaced && next[-1].kind == TOKEN_NUMBER;
}

static bool parse_power(parser *self, quotient *result) {
  if (!parse_atom(self, result))
    return false;
  if (!is_power(self->next))
    return true;
  const token *place = self->next++;
  double power = (double)place->exponent;
  if (place->kind == TOKEN_POWER) {
    place = self->next;
    if (!parse_exponent(self, &power))
      return false;
  }
  if (is_power(self->next))
    return check(self, self->next,
                 "MATLAB and Python take a power of a power in different orders; add brackets");
  if (is_joined_unit(self->next))
    return check(self, self->next,
                 "the imaginary unit may be a factor or part of the power; write * before it");
  return raise_to(self, place, result, power);
}

static bool parse_signed(parser *self, quotient *result) {
  const bool negative = accept_minus(self);
  if (!parse_power(self, result))
    return false;
  if (negative)
    expansion_negate(&result->above);
  return true;
}

/* Why a factor that has no * before it may mean something else, or NULL. `slash` is the sign before the
 * factor that precedes it, if that was a division. 1/2 x is half of x, as Mathematica prints it. */
static const char *doubt_about_factor(const token *first, const quotient *factor, const token *slash,
                                      bool below_is_variable) {
  if (first->kind == TOKEN_NUMBER)
    return "a sign is missing before this number; write +, -, * or ^";
  if (is_joined_unit(first) && is_power(first + 1))
    return "the power may be of the imaginary unit or of the whole number; add brackets";
  if (slash && below_is_variable)
    return "this may be above or below the line; put brackets around the whole denominator";
  if (slash && (!first->spaced || slash->spaced || slash[1].spaced || is_constant(factor)))
    return "this may be above or below the line; write (1/2)x or x/2";
  return NULL;
}

static bool parse_product(parser *self, quotient *result) {
  bool ok = parse_signed(self, result);
  bool below_is_variable = false;
  for (const token *slash = NULL; ok;) {
    const token *sign = self->next;
    const bool divides = accept(self, TOKEN_DIVIDE), is_implicit = !divides && !accept(self, TOKEN_TIMES);
    const token *first = self->next;
    if (is_implicit && !starts_factor(first))
      break;
    quotient factor = {0};
    ok = parse_signed(self, &factor) &&
         (!is_implicit || check(self, first, doubt_about_factor(first, &factor, slash, below_is_variable))) &&
         (!divides || invert(self, first, &factor)) &&
         check(self, first, quotient_multiply(result, &factor, &self->work));
    below_is_variable = factor.below.count > 0;
    quotient_free(&factor);
    slash = divides ? sign : NULL;
  }
  return ok;
}

static bool parse_sum(parser *self, quotient *result) {
  bool ok = parse_product(self, result);
  while (ok && (self->next->kind == TOKEN_PLUS || self->next->kind == TOKEN_MINUS)) {
    const token *sign = self->next++;
    quotient term = {0};
    ok = parse_product(self, &term);
    if (sign->kind == TOKEN_MINUS)
      expansion_negate(&term.above);
    ok = ok && check(self, sign, quotient_add(result, &term, &self->work));
    quotient_free(&term);
  }
  return ok;
}

const token *evaluate_tokens(const token *tokens, const token *variable, pasted_coefficients *result,
                             pasted_coefficients *below, scanner *outcome) {
  parser self = {.next = tokens, .variable = variable, .takes_fraction = below != NULL, .outcome = outcome};
  quotient sum = {0};
  const bool ok = parse_sum(&self, &sum) &&
                  (self.next->kind != TOKEN_FAULT || check(&self, self.next, self.next->reason)) &&
                  check(&self, tokens, expansion_round(&sum.above, result, &self.work)) &&
                  (!sum.below.count || check(&self, tokens, expansion_round(&sum.below, below, &self.work)));
  quotient_free(&sum);
  return ok ? self.next : NULL;
}
