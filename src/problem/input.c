#include "problem/input.h"

#include "problem/combination.h"
#include "problem/weights.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The smallest polynomial counts for at least this, so that its squares do not underflow. What it then adds
 * to the distance is still far below the rounding of the largest. */
#define SMALLEST_FACTOR 0x1p-100

enum { MANTISSA_BITS = 52, EXPONENT_OF_ONE = 1023, EXPONENT_OF_INFINITY = 2047 };

/* 0 if a value is not finite. Reads exponents as bits, which costs a tenth of frexp(). */
static double scale_of(const double *values, size_t count) {
  uint64_t largest = 0;
  for (size_t i = 0; i < count; i++) {
    uint64_t bits;
    memcpy(&bits, values + i, sizeof bits);
    largest = bits << 1 > largest ? bits << 1 : largest;
  }
  uint64_t exponent = largest >> (MANTISSA_BITS + 1), highest = 2 * EXPONENT_OF_ONE - 1;
  if (exponent == EXPONENT_OF_INFINITY)
    return 0;
  exponent = exponent < 1 ? 1 : exponent > highest ? highest : exponent;
  uint64_t bits = (highest + 1 - exponent) << MANTISSA_BITS;
  double scale;
  memcpy(&scale, &bits, sizeof scale);
  return scale;
}

static void measure(given_polynomial *p, const double *values, size_t doubles) {
  p->scale = scale_of(values, doubles);
  p->norm = sqrt(quick_squares(values, doubles, p->scale));
}

void measure_polynomial(gpgcd_field field, given_polynomial *p) {
  measure(p, p->coefficients, field_doubles(field, (size_t)p->length));
}

static bool is_missing(gpgcd_field field, const given_polynomial *p, int i) {
  return p->weights && p->weights[i] == 0 &&
         !polynomial_is_finite(field, p->coefficients + field_doubles(field, (size_t)i), 1);
}

/* to = given * scale * factor, with 0 for what is missing. */
static void copy_scaled(const given_row *row, const given_polynomial *p, double scale, double factor,
                        double *restrict to) {
  const double *restrict from = p->coefficients;
  for (size_t i = 0; i < field_doubles(row->field, (size_t)p->length); i++)
    to[i] = from[i] * scale * factor;
  for (int i = 0; row->has_nan && i < p->length; i++)
    if (is_missing(row->field, p, i))
      memset(to + field_doubles(row->field, (size_t)i), 0, field_bytes(row->field, 1));
}

static gpgcd_status inspect(arena *memory, given_row *row, given_polynomial *p) {
  const size_t doubles = field_doubles(row->field, (size_t)p->length);
  for (int i = 0; p->weights && i < p->length; i++)
    if (!(p->weights[i] >= 0))
      return GPGCD_STATUS_BAD_WEIGHT;
  measure(p, p->coefficients, doubles);
  double *known = p->scale == 0 && p->weights ? arena_take(memory, doubles, sizeof *known) : NULL;
  if (known) {
    row->has_nan = true;
    copy_scaled(row, p, 1, 1, known);
    measure(p, known, doubles);
  }
  return p->scale == 0 ? GPGCD_STATUS_NOT_FINITE : GPGCD_STATUS_OK;
}

/* One polynomial alone is its own divisor. */
static gpgcd_status check_degree(const given_row *row) {
  const int d = row->degree;
  if (row->count == 0)
    return GPGCD_STATUS_EMPTY;
  if (row->count == 1)
    return d == 0 || d == row->polynomials[0].length - 1 ? GPGCD_STATUS_OK : GPGCD_STATUS_BAD_DEGREE;
  for (int i = 0; i < row->count; i++)
    if (d < 0 || d >= row->polynomials[i].length)
      return GPGCD_STATUS_BAD_DEGREE;
  return GPGCD_STATUS_OK;
}

gpgcd_status read_row(arena *memory, const gpgcd_batch *batch, size_t index, const int *lengths, int slots,
                      int degree, given_row *row) {
  *row = (given_row){batch->field, index, degree, arena_take(memory, (size_t)slots, sizeof(given_polynomial)),
                     .slots = slots};
  if (!row->polynomials)
    return GPGCD_STATUS_TOO_LARGE;
  gpgcd_status status = GPGCD_STATUS_OK;
  int last_zero = slots, position = 0;
  for (size_t k = 0; k < batch->operand_count; k++) {
    const gpgcd_operand *operand = &batch->operands[k];
    for (size_t place = 0; place < operand->polynomials; place++, lengths++) {
      const size_t first = (place + 1) * operand->width - (size_t)*lengths;
      given_polynomial *p = &row->polynomials[*lengths ? row->count++ : --last_zero];
      *p = (given_polynomial){
          operand->coefficients + field_doubles(row->field, index * operand->stride + first),
          operand->weights ? operand->weights + index * operand->weight_stride + first : NULL,
          *lengths,
          (int)k,
          (int)place,
          position++,
          1,
          0};
      status = status ? status : inspect(memory, row, p);
    }
  }
  return status ? status : check_degree(row);
}

/* With the row's degrees, and room for its coefficients and units. */
static problem *take_problem(arena *memory, const given_row *row, problem_units **units, double **values) {
  struct {
    problem self;
    problem_units units;
    polynomial_unit polynomials[];
  } *all = arena_take(memory, 1, sizeof *all + (size_t)row->count * (sizeof(polynomial_unit) + sizeof(int)));
  if (!all)
    return NULL;
  int *degrees = (int *)(all->polynomials + row->count);
  for (int i = 0; i < row->count; i++)
    degrees[i] = row->polynomials[i].length - 1;
  all->units = (problem_units){.row = row, .polynomials = all->polynomials};
  all->self = (problem){.field = row->field, .scale = 1, .pair = &all->self, .units = *units = &all->units};
  problem_set_degrees(&all->self, degrees, row->count);
  all->self.coefficients = *values = arena_take(memory, all->self.length, field_bytes(row->field, 1));
  return *values ? &all->self : NULL;
}

static problem *pose_unweighted(arena *memory, const given_row *row, double uniform_weight) {
  problem_units *units = NULL;
  double *values = NULL, scale = INFINITY, squares = 0;
  problem *self = take_problem(memory, row, &units, &values);
  if (!self)
    return NULL;
  for (int i = 0; i < row->count; i++)
    scale = row->polynomials[i].scale < scale ? row->polynomials[i].scale : scale;
  units->uniform_weight = uniform_weight;
  self->scale = uniform_weight > 0 ? scale / uniform_weight : 1;
  self->least_norm = INFINITY;
  for (int i = 0; i < row->count; i++) {
    const given_polynomial *p = &row->polynomials[i];
    double factor = uniform_weight > 0 ? scale / p->scale : 1 / p->norm;
    factor = units->polynomials[i].factor = factor < SMALLEST_FACTOR ? SMALLEST_FACTOR : factor;
    const double norm = p->norm * factor;
    squares += norm * norm;
    self->least_norm = norm < self->least_norm ? norm : self->least_norm;
    copy_scaled(row, p, p->scale, factor, values);
    values += field_doubles(row->field, (size_t)p->length);
  }
  self->norm = sqrt(squares);
  return self;
}

/* The one weight that every coefficient has, or 0. Also 0 if its products with them could leave the doubles.
 */
static double uniform_weight_of(const given_row *row) {
  if (!row->polynomials[0].weights)
    return 1;
  const double weight = row->polynomials[0].weights[0];
  for (const given_polynomial *p = row->polynomials; p < row->polynomials + row->count; p++)
    for (int i = 0; i < p->length; i++)
      if (p->weights[i] != weight || !isnormal(weight) || abs(ilogb(weight)) + abs(ilogb(p->scale)) > 900)
        return 0;
  return weight;
}

problem *pose_problem(arena *memory, const given_row *row, weighting rule) {
  const double uniform_weight = uniform_weight_of(row);
  problem *self = NULL;
  if (uniform_weight > 0 && !rule.componentwise && !rule.fix) {
    self = pose_unweighted(memory, row, rule.relative ? 0 : uniform_weight);
  } else {
    problem_units *units = NULL;
    double *values = NULL;
    self = take_problem(memory, row, &units, &values);
    if (self && !weigh_problem(memory, rule, self, units, values))
      return NULL;
  }
  if (self && self->count > 2)
    self->pair = combine_into_pair(memory, self, 0);
  return self && self->pair ? self : NULL;
}

problem *pose_as_given(arena *memory, const given_row *row) {
  problem_units *units = NULL;
  double *values = NULL;
  problem *self = take_problem(memory, row, &units, &values);
  double *weights = self && row->has_nan ? arena_take(memory, self->length, sizeof *weights) : NULL;
  if (weights)
    self->weights = weights;
  for (const given_polynomial *p = row->polynomials; self && p < row->polynomials + row->count; p++) {
    copy_scaled(row, p, p->scale, 1, values);
    values += field_doubles(row->field, (size_t)p->length);
    for (int i = 0; weights && i < p->length; i++)
      *weights++ = !is_missing(row->field, p, i);
  }
  return self;
}
