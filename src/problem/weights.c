/* Weights may span more than doubles can square, so x and each polynomial are first scaled by powers of two
 * that even them out. Those are found from exponents alone: a row whose x or polynomials were scaled by other
 * powers of two gives the very same problem. */
#include "problem/weights.h"

#include "problem/envelope.h"
#include "problem/exponents.h"
#include "problem/heavy.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* No weight is beyond this or its inverse, so products of a few stay finite. */
#define WEIGHT_RANGE 0x1p1000

/* A heavy weight beyond this many times the others is as good as infinite, and its square would overflow. */
#define HIGHEST_CAP 0x1p200

/* One polynomial on its way. */
typedef struct {
  const given_polynomial *given;
  double *values, *weights; /* for all its coefficients */
  int kept;                 /* those that are not set aside as roots at 0 */
  hull_vertex *hull;
  int vertices;
} weighed_polynomial;

static double modulus(gpgcd_field field, const double *p, int i) {
  return field == GPGCD_REAL ? fabs(p[i]) : joint_norm(p[2 * i], p[2 * i + 1]);
}

static double larger_part(gpgcd_field field, const double *p, int i) {
  return field == GPGCD_REAL ? fabs(p[i]) : fmax(fabs(p[2 * i]), fabs(p[2 * i + 1]));
}

static bool is_free(const given_polynomial *p, int i) { return p->weights && p->weights[i] == 0; }

/* The exponent of the change that costs 1, where a coefficient shows it; else INT_MIN. */
static int uncertainty_exponent(gpgcd_field field, weighting rule, const given_polynomial *p, int i) {
  if (rule.componentwise)
    return !is_free(p, i) && larger_part(field, p->coefficients, i) > 0
               ? exponent_of(larger_part(field, p->coefficients, i))
               : INT_MIN;
  return !p->weights                                    ? 0
         : p->weights[i] > 0 && isfinite(p->weights[i]) ? -exponent_of(p->weights[i])
                                                        : INT_MIN;
}

/* The one that makes the ends of the polynomials, taken together, about equally uncertain. */
static int choose_x_exponent(const given_row *row, weighting rule) {
  double rise = 0, run = 0;
  for (const given_polynomial *p = row->polynomials; p < row->polynomials + row->count; p++) {
    int first = 0, last = p->length - 1;
    while (first < last && uncertainty_exponent(row->field, rule, p, first) == INT_MIN)
      first++;
    while (first < last && uncertainty_exponent(row->field, rule, p, last) == INT_MIN)
      last--;
    if (first < last)
      rise +=
          uncertainty_exponent(row->field, rule, p, last) - uncertainty_exponent(row->field, rule, p, first);
    run += last - first;
  }
  return run > 0 ? (int)floor((2 * rise + run) / (2 * run)) : 0;
}

/* A freak weight at an end would scale the coefficients out of the doubles. So where x's exponent is neither
 * near 0 nor near that which levels the coefficients, x is left as it is. */
static int check_x_exponent(const given_row *row, int by_weights, int degree) {
  enum { FARTHEST_GRADING = 128 };
  const int levelling = choose_x_exponent(row, (weighting){.componentwise = true});
  const double off = fmin(abs(by_weights), abs(by_weights - levelling));
  return off > 1 && off * degree > FARTHEST_GRADING ? 0 : by_weights;
}

/* Sets the values, with the largest near 1, and returns the polynomial's exponent. */
static int scale_values(gpgcd_field field, int x_exponent, const weighed_polynomial *m) {
  const given_polynomial *p = m->given;
  const int parts = field_parts(field);
  double largest = -INFINITY;
  for (int i = 0; i < p->length; i++)
    if (!is_free(p, i) && larger_part(field, p->coefficients, i) > 0)
      largest = fmax(largest, exponent_of(larger_part(field, p->coefficients, i)) +
                                  (p->length - 1.0 - i) * x_exponent);
  const int exponent = isfinite(largest) ? (int)-largest : 0;
  for (int i = 0; i < p->length * parts; i++)
    m->values[i] = is_free(p, i / parts) ? 0
                                         : times_two_to(p->coefficients[i],
                                                        exponent + (p->length - 1 - i / parts) * x_exponent);
  return exponent;
}

static double in_range(double weight) { return fmax(fmin(weight, WEIGHT_RANGE), 1 / WEIGHT_RANGE); }

/* The logarithm of the size of the smallest root that is not 0, or 0 if there is none. */
static double smallest_root(const weighed_polynomial *all, int count) {
  double least = INFINITY;
  for (const weighed_polynomial *m = all; m < all + count; m++)
    if (m->vertices > 1 && edge_slope(m->hull + m->vertices - 2) < least)
      least = edge_slope(m->hull + m->vertices - 2);
  return isfinite(least) ? least : 0;
}

/* Zeros at the low end are held, and judged as if they were roots as small as the smallest other. */
static bool weigh_componentwise(arena *memory, gpgcd_field field, weighed_polynomial *all, int count) {
  for (weighed_polynomial *m = all; m < all + count; m++) {
    const given_polynomial *p = m->given;
    if (!(m->hull = arena_take(memory, (size_t)p->length, sizeof *m->hull)))
      return false;
    while (larger_part(field, p->coefficients, m->kept - 1) == 0)
      m->kept--;
    for (int i = 0; i < m->kept; i++)
      m->weights[i] =
          i == 0 || i == m->kept - 1 ? in_range(modulus(field, m->values, i)) : modulus(field, m->values, i);
    m->vertices = newton_polygon(m->weights, m->kept, m->hull);
  }
  const double slope = smallest_root(all, count);
  for (weighed_polynomial *m = all; m < all + count; m++) {
    raise_to_envelope(m->weights, m->hull, m->vertices);
    for (int i = 0; i < m->kept; i++)
      m->weights[i] = in_range(1 / m->weights[i]);
    for (int i = m->kept; i < m->given->length; i++)
      m->weights[i] = -in_range(fabs(m->weights[i - 1]) * binary_power(-slope));
  }
  return true;
}

/* The user's weights, or those of the plain or the relative distance, times 2^shift. Held ones are infinite.
 */
static double user_weight(weighting rule, const given_polynomial *p, int i, int shift) {
  if (p->weights)
    return times_two_to(p->weights[i], shift);
  return rule.relative ? times_two_to(1 / p->norm, exponent_of(p->scale) + shift) : times_two_to(1, shift);
}

static int unit_shift(const problem_units *units, int polynomial, int i) {
  const int power = units->row->polynomials[polynomial].length - 1 - i;
  return units->polynomials[polynomial].exponent + power * units->x_exponent;
}

/* Of the power of two that brings the largest weighted coefficient near 1. It is less where the weight of a
 * tiny one, whose terms may be ordinary, would then overflow the cost. */
static int choose_weight_exponent(weighting rule, const given_row *row, const problem_units *units) {
  enum { HIGHEST_WEIGHT_EXPONENT = 440 };
  int largest = INT_MIN;
  for (int k = 0; k < row->count; k++) {
    const given_polynomial *p = &row->polynomials[k];
    for (int i = 0; i < p->length; i++) {
      const double weight = p->weights ? p->weights[i] : 1,
                   size = larger_part(row->field, p->coefficients, i);
      if (!(weight > 0 && isfinite(weight)))
        continue;
      const int least = -unit_shift(units, k, i) - HIGHEST_WEIGHT_EXPONENT;
      const int own =
          exponent_of(weight) + (size > 0 && exponent_of(size) > least ? exponent_of(size) : least);
      largest = own > largest && (size > 0 || p->weights) ? own : largest;
    }
  }
  return rule.relative || largest == INT_MIN ? 0 : -largest;
}

/* An infinite weight holds. Its size is that of the nearest finite one before it or else after it, or that
 * which weighs the largest coefficient by 1. */
static void weigh_as_given(weighting rule, const problem_units *units, int exponent, weighed_polynomial *all,
                           int count) {
  for (int k = 0; k < count; k++) {
    const given_polynomial *p = all[k].given;
    double *weights = all[k].weights, nearest = 1;
    for (int i = p->length - 1; i >= 0; i--) {
      const bool is_usual = !p->weights || (p->weights[i] > 0 && isfinite(p->weights[i]));
      weights[i] =
          is_usual ? in_range(user_weight(rule, p, i, exponent - unit_shift(units, k, i))) : p->weights[i];
      nearest = is_usual ? weights[i] : nearest;
    }
    for (int i = 0; i < p->length; i++) {
      nearest = weights[i] > 0 && isfinite(weights[i]) ? weights[i] : nearest;
      weights[i] = isinf(weights[i]) ? -nearest : weights[i];
    }
  }
}

static bool is_fixed(gpgcd_field field, unsigned fix, const given_polynomial *p, int i) {
  return ((fix & GPGCD_FIX_F) && p->position == 0) || ((fix & GPGCD_FIX_G) && p->position == 1) ||
         ((fix & GPGCD_FIX_LEADING) && i == 0) ||
         ((fix & GPGCD_FIX_ZEROS) && larger_part(field, p->coefficients, i) == 0);
}

/* A free coefficient has no value to hold, so it stays free. */
static void hold_coefficients(gpgcd_field field, unsigned fix, const weighed_polynomial *m) {
  for (int i = 0; i < m->given->length; i++)
    if (m->weights[i] > 0 && is_fixed(field, fix, m->given, i))
      m->weights[i] = -m->weights[i];
}

/* Sets the penalty at which each held coefficient has the weight that the user's row gives it. */
static void cap_penalties(weighting rule, const problem_units *units, int exponent,
                          const weighed_polynomial *all, double *caps) {
  for (int k = 0; k < units->row->count; k++) {
    const given_polynomial *p = &units->row->polynomials[k];
    for (int i = 0; i < p->length; i++, caps++) {
      const double weight = user_weight(rule, p, i, exponent - unit_shift(units, k, i));
      *caps = INFINITY;
      if (all[k].weights[i] < 0 && weight <= -HIGHEST_CAP * all[k].weights[i] &&
          !is_fixed(units->row->field, rule.fix, p, i)) {
        all[k].weights[i] = -fmin(-all[k].weights[i], in_range(weight));
        *caps = weight / -all[k].weights[i];
      }
    }
  }
}

/* Roots at 0 are exact. If the degree asked for leaves H more roots than some polynomial has others, H takes
 * more of them than are common, and the rest lose coefficients for that. */
static void set_zero_roots_aside(problem_units *units, weighed_polynomial *all, int count) {
  units->common_zeros = INT_MAX;
  for (const weighed_polynomial *m = all; m < all + count; m++) {
    if (m->given->length - m->kept < units->common_zeros)
      units->common_zeros = m->given->length - m->kept;
    if (units->row->degree - (m->kept - 1) > units->forced_zeros)
      units->forced_zeros = units->row->degree - (m->kept - 1);
  }
  for (weighed_polynomial *m = all; m < all + count; m++)
    if (m->kept > m->given->length - units->forced_zeros)
      m->kept = m->given->length - units->forced_zeros;
}

/* Closes the gaps that zero roots leave, and keeps the weights of all coefficients in the units. */
static void gather(problem *self, const problem_units *units, const weighed_polynomial *all, int *degrees,
                   double *weights) {
  double *values = all[0].values, squares = 0;
  self->weights = weights;
  self->least_norm = INFINITY;
  for (int k = 0; k < self->count; k++) {
    const weighed_polynomial *m = &all[k];
    double own = 0;
    for (int i = 0; i < m->kept; i++) {
      const double weighted = m->weights[i] * modulus(self->field, m->values, i);
      own += weighted * weighted;
      self->has_free |= m->weights[i] == 0;
      self->has_held |= m->weights[i] < 0;
      *weights++ = m->weights[i];
    }
    squares += own;
    self->least_norm = fmin(self->least_norm, sqrt(own));
    memmove(values, m->values, field_bytes(self->field, (size_t)m->kept));
    values += field_doubles(self->field, (size_t)m->kept);
    degrees[k] = m->kept - 1;
    for (int i = 0; i < m->given->length; i++)
      m->weights[i] = fmax(
          fmin(times_two_to(m->weights[i], unit_shift(units, k, i) - exponent_of(m->given->scale)), DBL_MAX),
          -DBL_MAX);
  }
  self->norm = sqrt(squares);
  problem_set_degrees(self, degrees, self->count);
}

bool weigh_problem(arena *memory, weighting rule, problem *self, problem_units *units, double *values) {
  const given_row *row =
      units->row->polynomials->weights ? hold_heavy_weights(memory, units->row) : units->row;
  if (!row)
    return false;
  double *caps = row == units->row ? NULL : arena_take(memory, self->length, sizeof *caps);
  weighed_polynomial *all = arena_take(memory, (size_t)row->count, sizeof *all);
  int *degrees = arena_take(memory, (size_t)row->count, sizeof *degrees);
  double *weights = arena_take(memory, 2 * self->length, sizeof *weights);
  if (memory->failed)
    return false;
  units->weights = weights;
  units->x_exponent = choose_x_exponent(row, rule);
  if (row->polynomials->weights)
    units->x_exponent = check_x_exponent(row, units->x_exponent, self->highest_degree);
  for (int k = 0; k < row->count; k++) {
    const given_polynomial *p = &row->polynomials[k];
    all[k] = (weighed_polynomial){.given = p, .values = values, .weights = weights, .kept = p->length};
    units->polynomials[k].exponent = scale_values(row->field, units->x_exponent, &all[k]);
    values += field_doubles(row->field, (size_t)p->length);
    weights += p->length;
  }
  if (!rule.componentwise) {
    const int exponent = choose_weight_exponent(rule, row, units);
    self->scale = in_range(times_two_to(1, exponent));
    self->extra_exponent = exponent - exponent_of(self->scale);
    weigh_as_given(rule, units, exponent, all, row->count);
    if (caps)
      cap_penalties(rule, units, exponent, all, caps);
    self->caps = caps;
  } else if (!weigh_componentwise(memory, row->field, all, row->count)) {
    return false;
  }
  for (int k = 0; rule.fix && k < row->count; k++)
    hold_coefficients(row->field, rule.fix, &all[k]);
  set_zero_roots_aside(units, all, row->count);
  gather(self, units, all, degrees, weights);
  return true;
}

/* A polynomial needs a known coefficient for each of its cofactor's, and what it has beyond those bears on H.
 */
bool is_determined(const problem *of, int d) {
  const double *weights = of->weights;
  double equations = 0;
  for (int k = 0; of->has_free && k < of->count; k++) {
    int spare = d;
    for (int i = 0; i <= of->degrees[k]; i++)
      spare -= *weights++ == 0;
    if (spare < 0)
      return false;
    equations += spare;
  }
  return !of->has_free || equations >= d;
}
