/* A fraction in lowest terms is held against the given one by their values: on the boundary for the response,
 * and off it for the roots that were cancelled. */
#include "checking/checked_row.h"
#include "checking/wide_number.h"

enum { FREQUENCIES = 48, PROBES = 5 };

/* As the solver promises: the most that a cancellation may change the response, and that in tolerances. */
static const double MOST_RESPONSE_ERROR = 1e-3, TOLERANCES_ALLOWED = 100;

/* A point is away from a polynomial's roots if the value changes at most so many times as fast as the
 * frequency. The solver comes nearer than that. */
static const double STEEPEST = 10;

/* The solver's limit is 1e-4, in sizes that are rough for complex numbers. */
static const double FAR_ZEROS_SHARE = 4e-4;

/* Multiple roots among those cancelled are merged within the precision of the input, which may be single. */
static const double MERGING = 1e-6;

typedef struct {
  number value, slope;
  long double size; /* the sum of its terms' sizes */
} point_value;

/* A polynomial of the input as it was solved, and what is left of it. */
typedef struct {
  posed_polynomial given;
  coefficients reduced;
  double precision; /* that the input may have had */
} term;

static size_t numerator_count(const checked_row *self) { return polynomial_count(self->posed) - 1; }

static bool is_due(const checked_row *self, int status) {
  return (status == GPGCD_STATUS_NOT_FINITE && self->survey.has_not_finite) ||
         (status == GPGCD_STATUS_ZERO_DENOMINATOR &&
          posed_at(self->posed, self->row, numerator_count(self)).values.length == 0);
}

/* Dividing by the leading coefficient can leave the range of doubles. */
static bool is_plausible(const checked_row *self, int status) {
  const coefficients denominator = posed_at(self->posed, self->row, numerator_count(self)).values;
  for (size_t k = 0; k <= numerator_count(self) && status == GPGCD_STATUS_NOT_FINITE; k++)
    if (spread_of(posed_at(self->posed, self->row, k).values, denominator) > DBL_MAX * DBL_EPSILON)
      return true;
  return false;
}

static bool is_without_terms(const checked_row *self) {
  const answer_block *answers = self->answers;
  bool blank = is_blank(polynomial_at(&answers->denominator, self->row, 0)) &&
               isnan(answers->response_error.values[self->row]) &&
               list_at(&answers->cancelled, self->row).length == 0;
  for (size_t k = 0; k < answers->numerator.depth; k++)
    blank &= is_blank(polynomial_at(&answers->numerator, self->row, k));
  return blank;
}

static point_value evaluate(coefficients p, number x) {
  const long double radius = cabsl(x);
  point_value at = {0};
  for (size_t power = p.length; power-- > 0;) {
    const number c = coefficient_at(p, power);
    at = (point_value){at.value * x + c, at.slope * x + at.value, at.size * radius + rough_size(c)};
  }
  return at;
}

/* Widens `sizes` to about the least and the greatest size of a root other than 0: the envelope's end slopes.
 */
static void bracket_roots(const posed_polynomial *p, long double sizes[2]) {
  const coefficients c = p->values;
  long double least = INFINITY, most = 0;
  for (size_t k = 1; p->zero_roots + k < c.length; k++) {
    const long double order = 1.0L / (long double)k;
    least = fminl(least, powl(rough_size(coefficient_at(c, p->zero_roots)) /
                                  rough_size(coefficient_at(c, p->zero_roots + k)),
                              order));
    most = fmaxl(most, powl(rough_size(coefficient_at(c, c.length - 1 - k)) /
                                rough_size(coefficient_at(c, c.length - 1)),
                            order));
  }
  sizes[0] = fminl(sizes[0], least);
  sizes[1] = fmaxl(sizes[1], most);
}

static void bracket(const term *numerator, const term *denominator, long double sizes[2]) {
  sizes[0] = INFINITY;
  sizes[1] = 0;
  bracket_roots(&numerator->given, sizes);
  bracket_roots(&denominator->given, sizes);
  if (sizes[0] > sizes[1])
    sizes[0] = sizes[1] = 1;
}

static long double between(const long double sizes[2], int step, int steps) {
  return sizes[0] * powl(sizes[1] / sizes[0], (step + 0.5L) / steps);
}

static bool fits_single_precision(coefficients p) {
  for (size_t i = 0; i < p.length * p.parts; i++)
    if (fabs(p.values[i]) > FLT_MAX || (float)p.values[i] != p.values[i])
      return false;
  return true;
}

/* A numerator's leading coefficients are also junk if they hardly count as far out as the outermost pole. */
static void drop_far_zeros(const checked_row *self, const term *denominator, size_t length,
                           coefficients *numerator) {
  if (!(self->warnings & GPGCD_WARNING_JUNK) || length == 0 || length >= numerator->length)
    return;
  long double poles[2] = {INFINITY, 0}, share = 0;
  bracket_roots(&denominator->given, poles);
  for (size_t power = numerator->length; power-- > length;)
    share = (share + rough_size(coefficient_at(*numerator, power))) * poles[1];
  if (poles[1] > 0 && share <= FAR_ZEROS_SHARE * rough_size(coefficient_at(*numerator, length - 1)))
    *numerator = (coefficients){numerator->values + (numerator->length - length) * numerator->parts, length,
                                numerator->parts};
}

static bool read_term(const checked_row *self, size_t position, size_t cancelled_zeros,
                      const term *denominator, term *read) {
  const bool is_denominator = read == denominator;
  const char *name = is_denominator ? "the denominator" : "a numerator";
  const coefficients reduced =
      without_padding(is_denominator ? polynomial_at(&self->answers->denominator, self->row, 0)
                                     : polynomial_at(&self->answers->numerator, self->row, position));
  const size_t length = reduced.length ? reduced.length + (size_t)self->degree : 0;
  const size_t zero_roots = pose_polynomial(reduced, (coefficients){0}, 0).zero_roots + cancelled_zeros;
  *read = (term){solved_at(self, position, length, zero_roots, is_denominator), reduced, 0};
  if (!is_denominator)
    drop_far_zeros(self, denominator, length, &read->given.values);
  read->precision = fits_single_precision(read->given.values) ? FLT_EPSILON : 0;
  if (!all_finite(reduced))
    return faulty(self, "%s is not finite", name);
  if (length != read->given.values.length)
    return faulty(self, "%s has %zu coefficients, and %g roots were cancelled, but it had %zu", name,
                  reduced.length, self->degree, read->given.values.length);
  return !is_denominator || coefficient_at(reduced, reduced.length - 1) == 1 ||
         faulty(self, "the denominator is not monic");
}

/* A sampled system's terms may come from a second solve, in z - 1. `distance` is then still the least in z,
 * and only their response says how far they are. */
static bool check_cancelled(const checked_row *self, const term *each, const term *denominator,
                            coefficients cancelled) {
  const coefficients given = each->given.values;
  const number leading = coefficient_at(denominator->given.values, denominator->given.values.length - 1);
  const double distance = self->answers->distances[DISTANCE_PLAIN].values[self->row];
  const double unshifted = self->posed->is_sampled ? self->answers->response_error.values[self->row] : 0;
  long double sizes[2] = {1, 4};
  if (!self->posed->is_sampled)
    bracket(each, denominator, sizes);
  for (int probe = 0; probe < PROBES; probe++) {
    const long double x = between(sizes, probe, PROBES);
    const point_value whole = evaluate(given, x), rest = evaluate(each->reduced, x);
    number divisor = leading;
    for (size_t i = 0; i < cancelled.length; i++)
      divisor *= x - coefficient_at(cancelled, i);
    /* A monic denominator may take coefficients below the range of doubles. */
    const long double underflow = cabsl(divisor) * DBL_TRUE_MIN * (long double)each->reduced.length *
                                  powl(fmaxl(1, x), (long double)each->reduced.length - 1);
    const long double change = (cabsl(whole.value - divisor * rest.value) - underflow) / whole.size;
    if (change > 2 * (long double)given.length * (distance + MERGING + unshifted))
      return faulty(self,
                    "the cancelled roots and what is left miss the input by %.3Lg, but distance is %.3g",
                    change, distance);
  }
  return true;
}

/* `pace` is how fast the point moves with the logarithm of the frequency. */
static bool is_away(point_value at, long double pace) {
  return rough_size(at.slope) * pace <= STEEPEST * rough_size(at.value);
}

/* The change at one frequency, less what rounding may have made of it; 0 near a root. */
static long double change_at(const checked_row *self, const term *numerator, const term *denominator,
                             long double frequency) {
  const number s = I * frequency, x = self->posed->is_sampled ? (1 + s) / (1 - s) : s;
  const long double pace = fabsl(frequency) * (self->posed->is_sampled ? 2 / (1 + frequency * frequency) : 1);
  const point_value n = evaluate(numerator->given.values, x), d = evaluate(denominator->given.values, x);
  if (!is_away(n, pace) || !is_away(d, pace))
    return 0;
  const point_value u = evaluate(numerator->reduced, x), v = evaluate(denominator->reduced, x);
  /* Where the coefficients' own errors can put a root, the solver takes one to be. */
  const long double sensitivity = n.size / cabsl(n.value) + d.size / cabsl(d.value);
  const double rounding =
      norm_rounding(denominator->given.values.length) + fmax(numerator->precision, denominator->precision);
  if (!((self->posed->tolerance + rounding) * sensitivity < 1e-2))
    return 0;
  return cabsl(u.value * d.value / (v.value * n.value) - 1) - rounding * sensitivity;
}

static bool check_response(const checked_row *self, const term *numerator, const term *denominator) {
  const double stored = self->answers->response_error.values[self->row];
  long double sizes[2] = {1e-2, 1e2};
  if (!self->posed->is_sampled)
    bracket(numerator, denominator, sizes);
  for (int step = 0; step < FREQUENCIES && numerator->reduced.length > 0; step++) {
    const bool is_negative = numerator->given.values.parts == 2 && step % 2;
    const long double frequency = (is_negative ? -1 : 1) * between(sizes, step, FREQUENCIES);
    const long double change = change_at(self, numerator, denominator, frequency);
    if (change > 2 * stored)
      return faulty(self, "response_error is stored as %.3g, but the response changes by %.3Lg", stored,
                    change);
  }
  return true;
}

static bool check_answer(const checked_row *self) {
  const answer_block *answers = self->answers;
  const coefficients cancelled = list_at(&answers->cancelled, self->row);
  const double distance = answers->distances[DISTANCE_PLAIN].values[self->row],
               response_error = answers->response_error.values[self->row];
  if (answers->numerator.depth != numerator_count(self))
    return faulty(self, "the results are not those of the %zu numerators that the input has",
                  numerator_count(self));
  if ((double)cancelled.length != self->degree || !all_finite(cancelled))
    return faulty(self, "the degree is %g, but cancelled does not have so many finite roots", self->degree);
  if (!(distance >= 0 && distance < 1 && response_error >= 0))
    return faulty(self, "distance is %g, and response_error %g", distance, response_error);
  const double allowed = fmax(MOST_RESPONSE_ERROR, TOLERANCES_ALLOWED * self->posed->tolerance);
  if (response_error > allowed && !(self->warnings & GPGCD_WARNING_INEXACT))
    return faulty(self, "response_error is %.3g, above the %g that is allowed", response_error, allowed);
  size_t zeros = 0;
  for (size_t i = 0; i < cancelled.length; i++)
    zeros += is_zero_at(cancelled, i);
  term numerator = {0}, denominator = {0};
  bool holds = read_term(self, numerator_count(self), zeros, &denominator, &denominator) &&
               check_cancelled(self, &denominator, &denominator, cancelled);
  for (size_t k = 0; holds && k < numerator_count(self); k++)
    holds = read_term(self, k, zeros, &denominator, &numerator) &&
            check_cancelled(self, &numerator, &denominator, cancelled) &&
            check_response(self, &numerator, &denominator);
  return holds;
}

const question_checks fraction_checks = {is_due, is_plausible, is_without_terms, check_answer};
