#include "questions/fractions/terms.h"

#include "problem/stored.h"
#include "questions/roots/twofold.h"

#include <limits.h>
#include <string.h>

/* A coefficient is short if this many of its last bits are 0, and a computed one is rounded to as many fewer.
 */
enum { SPARE_BITS = 12 };

bool terms_begin(arena *memory, const given_row *row, terms *self) {
  size_t length = (size_t)row->polynomials[row->count - 1].length;
  for (int k = 0; k < row->count; k++)
    length += (size_t)row->polynomials[k].length;
  double *values = arena_take(memory, length, field_bytes(row->field, 1));
  *self = (terms){.parts = arena_take(memory, (size_t)row->count, sizeof(double *))};
  if (!values || !self->parts)
    return false;
  for (int k = 0; k < row->count; k++) {
    self->parts[k] = values;
    values += field_doubles(row->field, (size_t)row->polynomials[k].length);
  }
  self->divisor = values;
  return true;
}

static int zero_roots_of(const given_row *row, int k) {
  return count_zero_roots(row->field, row->polynomials[k].coefficients, row->polynomials[k].length);
}

bool are_finite(const given_row *row, const terms *self) {
  for (int k = 0; k < row->count; k++)
    if (unpadded_count(row->field, self->parts[k], 1) == 0 ||
        !polynomial_is_finite(row->field, self->parts[k], (size_t)part_of(row, self, k).length))
      return false;
  return true;
}

static int common_zero_roots(const given_row *row) {
  int common = INT_MAX;
  for (int k = 0; k < row->count; k++)
    common = zero_roots_of(row, k) < common ? zero_roots_of(row, k) : common;
  return common;
}

/* to = from / by * 2^exponent, with one rounding where `by` is real, and without -0. */
static void divide_into(gpgcd_field field, double *to, const double *from, int count, scalar by,
                        int exponent) {
  for (int i = 0; i < count; i++) {
    const scalar c = coefficient(field, from, i);
    const scalar quotient = times_power_of_two(
        by.im == 0 ? (scalar){c.re / by.re, field == GPGCD_COMPLEX ? c.im / by.re : 0} : quotient_of(c, by),
        exponent);
    *to++ = quotient.re + 0.0;
    if (field == GPGCD_COMPLEX)
      *to++ = quotient.im + 0.0;
  }
}

static void set_leading_one(gpgcd_field field, double *p) {
  p[0] = 1;
  if (field == GPGCD_COMPLEX)
    p[1] = 0;
}

/* From polynomials of the terms' lengths. Returns whether that rounded nothing. */
static bool make_monic(const given_row *row, const double *const *from, terms *self) {
  const scalar leading = coefficient(row->field, from[row->count - 1], 0);
  bool is_exact = leading.im == 0;
  for (int k = 0; k < row->count; k++) {
    const int length = part_of(row, self, k).length;
    divide_into(row->field, self->parts[k], from[k], length, leading, 0);
    for (size_t i = 0; is_exact && leading.re != 1 && i < field_doubles(row->field, (size_t)length); i++)
      is_exact = fma(self->parts[k][i], leading.re, -from[k][i]) == 0;
  }
  set_leading_one(row->field, self->parts[row->count - 1]);
  return is_exact;
}

bool cancel_zero_roots(arena *memory, const given_row *row, terms *self) {
  const double **from = arena_take(memory, (size_t)row->count, sizeof *from);
  if (!from)
    return false;
  for (int k = 0; k < row->count; k++)
    from[k] = row->polynomials[k].coefficients;
  self->degree = self->zero_roots = common_zero_roots(row);
  self->is_shifted = false;
  self->distance = self->response_error = 0;
  if (row->count == 1) { /* 0 / 1 */
    self->degree = row->polynomials->length - 1;
    memcpy(self->divisor, from[0], field_bytes(row->field, (size_t)row->polynomials->length));
  } else {
    set_leading_one(row->field, self->divisor);
  }
  return make_monic(row, from, self);
}

given_row *shifted_row(arena *memory, const given_row *row) {
  given_row *shifted = arena_take(memory, 1, sizeof *shifted);
  given_polynomial *polynomials = arena_take(memory, (size_t)row->count, sizeof *polynomials);
  if (!shifted || !polynomials)
    return NULL;
  for (int k = 0; k < row->count; k++) {
    given_polynomial *p = &polynomials[k];
    *p = row->polynomials[k];
    p->length -= zero_roots_of(row, k);
    double *values = arena_take(memory, (size_t)p->length, field_bytes(row->field, 1));
    if (!values || !shift(memory, row->field, p->coefficients, p->length, 1, values))
      return NULL;
    p->coefficients = values;
    measure_polynomial(row->field, p);
  }
  *shifted = *row;
  shifted->polynomials = polynomials;
  shifted->slots = row->count;
  return shifted;
}

bool read_terms(arena *memory, const given_row *row, task *job, bool is_shifted, terms *self) {
  const gpgcd_field field = row->field;
  const given_row *solved = job->problem->units->row;
  const int d = whole_degree(job), last = row->count - 1;
  const task *stored = task_as_stored(memory, job);
  if (!stored)
    return false;
  self->is_shifted = is_shifted;
  self->zero_roots = is_shifted ? common_zero_roots(row) : job->zero_roots;
  self->degree = is_shifted ? d + self->zero_roots : d;

  memcpy(self->divisor, stored->h, field_bytes(field, (size_t)(self->degree - self->zero_roots) + 1));
  const scalar leading =
      coefficient(field, stored->cofactors,
                  (ptrdiff_t)cofactor_length(stored->problem, d) - (solved->polynomials[last].length - d));
  const double *cofactor = stored->cofactors;
  for (int k = 0; k <= last; k++) {
    const int length = solved->polynomials[k].length - d;
    double *part = self->parts[k];
    memset(part, 0, field_bytes(field, (size_t)part_of(row, self, k).length));
    divide_into(field, part, cofactor, length, leading,
                ilogb(solved->polynomials[last].scale) - ilogb(solved->polynomials[k].scale));
    if (k == last)
      set_leading_one(field, part);
    if (is_shifted && !shift(memory, field, part, length, -1, part))
      return false;
    cofactor += field_doubles(field, (size_t)length);
  }
  return are_finite(row, self) && unpadded_count(field, self->divisor, 1) == 1;
}

static bool has_short_coefficients(const given_row *row) {
  uint64_t all = 0;
  for (const given_polynomial *p = row->polynomials; p < row->polynomials + row->count; p++)
    for (size_t i = 0; i < field_doubles(row->field, (size_t)p->length); i++) {
      uint64_t bits;
      memcpy(&bits, p->coefficients + i, sizeof bits);
      all |= bits;
    }
  return all % (1U << SPARE_BITS) == 0;
}

/* The part times `leading`, with each coefficient rounded to fewer bits of its envelope. */
static double *shortened(arena *memory, gpgcd_field field, polynomial_view part, scalar leading) {
  double *values = arena_take(memory, (size_t)part.length, field_bytes(field, 1));
  if (!values)
    return NULL;
  multiply_into(field, values, part.coefficients, part.length, leading, 1);
  balanced_polynomial p = {field, part.length - 1, values, NULL, 0};
  if (!polynomial_is_finite(field, values, (size_t)part.length) || !find_envelope(memory, &p))
    return NULL;
  for (int i = 0; i < part.length * field_parts(field); i++) {
    const double far = 3 * (1U << SPARE_BITS) / unit_scale(p.envelope[i / field_parts(field)]);
    values[i] = (values[i] + far) - far;
  }
  return values;
}

static twofold add_exact_product(twofold sum, double a, double b) {
  return twofold_sum(sum, exact_product(a, b));
}

/* Adds coefficient i of sign * p * q. */
static void add_term(gpgcd_field field, double sign, polynomial_view p, const given_polynomial *q, int i,
                     twofold sum[2]) {
  for (int j = i < q->length ? 0 : i - q->length + 1; j <= i && j < p.length; j++) {
    const scalar a = scaled(coefficient(field, p.coefficients, j), sign);
    const scalar b = coefficient(field, q->coefficients, i - j);
    sum[0] = add_exact_product(sum[0], a.re, b.re);
    if (field == GPGCD_COMPLEX) {
      sum[0] = add_exact_product(sum[0], -a.im, b.im);
      sum[1] = add_exact_product(add_exact_product(sum[1], a.re, b.im), a.im, b.re);
    }
  }
}

/* Whether u / v is numerator k over the denominator. The scales keep a product that underflows from passing.
 */
static bool is_same_fraction(const given_row *row, int k, polynomial_view u, polynomial_view v) {
  const given_polynomial *n = &row->polynomials[k], *d = &row->polynomials[row->count - 1];
  bool is_same = n->scale < 0x1p300 && d->scale < 0x1p300;
  for (int i = 0; is_same && i < u.length + d->length - 1; i++) {
    twofold sum[2] = {{0, 0}, {0, 0}};
    add_term(row->field, 1, u, d, i, sum);
    add_term(row->field, -1, v, n, i, sum);
    is_same = sum[0].high == 0 && sum[1].high == 0;
  }
  return is_same;
}

/* By Gauss's lemma, integers that share a monic divisor leave integers. */
bool read_exact_terms(arena *memory, const given_row *row, task *job, terms *self) {
  const int last = row->count - 1;
  const double **parts = has_short_coefficients(row) && read_terms(memory, row, job, false, self)
                             ? arena_take(memory, (size_t)row->count, sizeof *parts)
                             : NULL;
  if (!parts)
    return false;
  const scalar leading = coefficient(row->field, row->polynomials[last].coefficients, 0);
  for (int k = last; k >= 0; k--) {
    parts[k] = shortened(memory, row->field, part_of(row, self, k), leading);
    if (!parts[k] ||
        (k < last && !is_same_fraction(row, k, (polynomial_view){parts[k], part_of(row, self, k).length},
                                       (polynomial_view){parts[last], part_of(row, self, last).length})))
      return false;
  }
  self->distance = 0;
  return make_monic(row, parts, self);
}
