#include "prepared.h"

#include "dense/polynomial.h"

#include <math.h>
#include <string.h>

/* The smaller of F and G counts for at least this, so that its squares do not underflow. What it then adds to
 * the distance is still far below the rounding of the larger. */
#define SMALLEST_WEIGHT 0x1p-100

enum { MANTISSA_BITS = 52, EXPONENT_OF_ONE = 1023, EXPONENT_OF_INFINITY = 2047 };

int unpadded_count(gpgcd_field field, const double *row, size_t width) {
  size_t doubles = field_doubles(field, width), zeros = 0;
  while (zeros < doubles && row[zeros] == 0)
    zeros++;
  return (int)(width - (field == GPGCD_COMPLEX ? zeros / 2 : zeros));
}

/* Reads exponents as bits, which finds NaN on the way and costs a tenth of frexp(). */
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
  uint64_t bits = (highest + 1 -
                   (exponent < 1         ? 1
                    : exponent > highest ? highest
                                         : exponent))
                  << MANTISSA_BITS;
  double scale;
  memcpy(&scale, &bits, sizeof scale);
  return scale;
}

static operand inspect(gpgcd_field field, const double *row, size_t width, int count) {
  operand found = {.count = count};
  size_t doubles = field_doubles(field, (size_t)found.count), i = 0;
  found.given = row + field_doubles(field, width) - doubles;
  found.scale = scale_of(found.given, doubles);
  double sums[4] = {0};
  for (; i + 4 <= doubles; i += 4)
    for (size_t k = 0; k < 4; k++)
      sums[k] += (found.given[i + k] * found.scale) * (found.given[i + k] * found.scale);
  for (; i < doubles; i++)
    sums[0] += (found.given[i] * found.scale) * (found.given[i] * found.scale);
  found.norm = sqrt((sums[0] + sums[2]) + (sums[1] + sums[3]));
  return found;
}

static const double *weighted_copy(arena *memory, gpgcd_field field, const operand *p) {
  size_t doubles = field_doubles(field, (size_t)p->count);
  double *restrict copy = arena_take(memory, doubles, sizeof(double));
  const double *given = p->given, scale = p->scale, weight = p->weight;
  for (size_t i = 0; copy && i < doubles; i++)
    copy[i] = given[i] * scale * weight;
  return copy;
}

static gpgcd_status check(const operand *f, const operand *g, int d) {
  if (f->scale == 0 || g->scale == 0)
    return GPGCD_STATUS_NOT_FINITE;
  if (f->count == 0 && g->count == 0)
    return GPGCD_STATUS_EMPTY;
  if (f->count == 0 || g->count == 0)
    return d == 0 || d == f->count + g->count - 1 ? GPGCD_STATUS_OK : GPGCD_STATUS_BAD_DEGREE;
  return d >= 0 && d < f->count && d < g->count ? GPGCD_STATUS_OK : GPGCD_STATUS_BAD_DEGREE;
}

gpgcd_status prepare_pair(gpgcd_solver *solver, const pair_rows *pairs, row_shape which,
                          prepared_pair *pair) {
  gpgcd_field field = pairs->field;
  operand *f = &pair->operands[0], *g = &pair->operands[1];
  int d = which.degree;
  size_t row = pair->row = which.row;
  *f = inspect(field, pairs->f + field_doubles(field, row * pairs->f_width), pairs->f_width, which.f_count);
  *g = inspect(field, pairs->g + field_doubles(field, row * pairs->g_width), pairs->g_width, which.g_count);

  task *job = &pair->job;

  job->size = (shape){field, f->count - 1, g->count - 1, d};
  job->fit.iterations = 0;
  job->fate = TASK_FEASIBLE;
  job->path = solver_starts_structured(solver) ? GPGCD_PATH_STRUCTURED : GPGCD_PATH_DENSE;
  gpgcd_status status = check(f, g, d);
  if (status != GPGCD_STATUS_OK || lower_degree(job->size) < 1)
    return status;

  job->input_scale = solver_is_relative(solver) ? 1 : f->scale < g->scale ? f->scale : g->scale;
  for (operand *p = f; p <= g; p++) {
    p->weight = solver_is_relative(solver) ? 1 / p->norm : job->input_scale / p->scale;
    p->weight = p->weight < SMALLEST_WEIGHT ? SMALLEST_WEIGHT : p->weight;
  }
  double f_norm = f->norm * f->weight, g_norm = g->norm * g->weight;
  job->norm = sqrt(f_norm * f_norm + g_norm * g_norm);
  job->smaller_norm = f_norm < g_norm ? f_norm : g_norm;
  job->fit.f = weighted_copy(&solver->scratch, field, f);
  job->fit.g = weighted_copy(&solver->scratch, field, g);
  task_begin(&solver->scratch, job, d, solver->max_iterations);
  return status;
}
