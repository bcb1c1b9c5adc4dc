#include "problem/stored.h"

#include "problem/exponents.h"

#include <limits.h>
#include <string.h>

void multiply_into(gpgcd_field field, double *to, const double *from, int count, scalar by,
                   double power_of_two) {
  if (field == GPGCD_REAL || by.im == 0) {
    for (int i = 0; i < count * field_parts(field); i++)
      to[i] = from[i] * by.re * power_of_two + 0.0;
    return;
  }
  for (int i = 0; i < 2 * count; i += 2) {
    const double re = from[i], im = from[i + 1];
    to[i] = (re * by.re + im * -by.im) * power_of_two + 0.0;
    to[i + 1] = (im * by.re + re * by.im) * power_of_two + 0.0;
  }
}

scalar store_divisor(gpgcd_field field, double *to, const double *h, int count) {
  size_t doubles = field_doubles(field, (size_t)count);
  size_t lead = field_doubles(field, (size_t)(count - unpadded_count(field, h, (size_t)count)));
  if (lead == doubles)
    return (scalar){NAN, NAN};
  double norm = sqrt(quick_squares(h, doubles, 1)), inverse = 1 / norm;
  scalar phase = {h[lead] < 0 ? -1 : 1, 0};
  if (field == GPGCD_COMPLEX) {
    double larger = fabs(h[lead]) > fabs(h[lead + 1]) ? fabs(h[lead]) : fabs(h[lead + 1]);
    phase = (scalar){h[lead] / larger, h[lead + 1] / larger}; /* the coefficient may be subnormal */
    double size = sqrt(phase.re * phase.re + phase.im * phase.im);
    phase = (scalar){phase.re / size, phase.im / size};
  }
  multiply_into(field, to, h, count, (scalar){phase.re * inverse, -phase.im * inverse}, 1);
  if (field == GPGCD_COMPLEX)
    to[lead + 1] = 0;
  return (scalar){phase.re * norm, phase.im * norm};
}

/* Entry i of `to` is that of `from` times 2^(first + i * step), and the rest up to `room` are 0. */
static void rescale_x(gpgcd_field field, double *to, int room, const double *from, int count, double first,
                      int step) {
  const int parts = field_parts(field);
  for (int i = 0; i < room; i++) {
    const int exponent = (int)fmax(fmin(first + (double)i * step, 4096), -4096);
    for (int k = i * parts; k < (i + 1) * parts; k++)
      to[k] = i < count ? times_two_to(from[k], exponent) : 0;
  }
}

/* The `first` with which rescale_x() brings the largest entry near 1. */
static double levelling_exponent(gpgcd_field field, const double *p, int count, int step) {
  double largest = -INFINITY;
  for (int i = 0; i < count; i++)
    for (int k = i * field_parts(field); k < (i + 1) * field_parts(field); k++)
      if (p[k] != 0 && isfinite(p[k]))
        largest = fmax(largest, exponent_of(p[k]) + (double)i * step);
  return isfinite(largest) ? -largest : 0;
}

/* Back to the user's x, with the roots at 0 put in again. It rounds nothing. */
static void undo_scaling(const task *job, double *to) {
  const problem *of = job->problem;
  const problem_units *units = of->units;
  const int d = whole_degree(job), step = units->x_exponent;
  const double of_divisor = levelling_exponent(of->field, job->h, job->d + 1, step);
  rescale_x(of->field, to, d + 1, job->h, job->d + 1, of_divisor, step);
  to += field_doubles(of->field, (size_t)d + 1);
  const double *from = job->cofactors;
  for (int k = 0; k < of->count; k++) {
    const given_polynomial *p = &units->row->polynomials[k];
    const double first =
        exponent_of(p->scale) - units->polynomials[k].exponent - (p->length - 1.0) * step - of_divisor;
    rescale_x(of->field, to, p->length - d, from, of->degrees[k] - job->d + 1, first, step);
    from += field_doubles(of->field, (size_t)(of->degrees[k] - job->d) + 1);
    to += field_doubles(of->field, (size_t)(p->length - d));
  }
}

bool round_factors(const task *job, double *to) {
  const problem_units *units = job->problem->units;
  const gpgcd_field field = job->problem->field;
  const int d = whole_degree(job);
  if (units->weights)
    undo_scaling(job, to);
  const double *from = units->weights ? to : job->h;
  const scalar factor = store_divisor(field, to, from, d + 1);
  size_t at = field_doubles(field, (size_t)d + 1);
  for (int k = 0; k < job->problem->count; k++) {
    const given_polynomial *p = &units->row->polynomials[k];
    const double inverse = units->weights ? 1 : 1 / units->polynomials[k].factor;
    const bool may_round = units->weights || is_extreme(p);
    multiply_into(field, to + at, from + at, p->length - d,
                  (scalar){factor.re * inverse, factor.im * inverse}, may_round ? 1 / p->scale : 1);
    if (may_round) {
      polynomial_scale(field, p->scale, to + at, (size_t)(p->length - d));
      if (!polynomial_is_finite(field, to + at, (size_t)(p->length - d)))
        return false;
    }
    at += field_doubles(field, (size_t)(p->length - d));
  }
  return isfinite(factor.re);
}

task *task_as_stored(arena *memory, task *job) {
  const problem *given = pose_as_given(memory, job->problem->units->row);
  task *stored = given ? task_spawn_on(memory, job, given, whole_degree(job), 0) : NULL;
  if (!stored)
    return NULL;
  stored->zero_roots = 0;
  stored->fate = TASK_ACTIVE;
  return round_factors(job, stored->h) ? stored : NULL;
}

void set_divisor_from_stored(task *job, const double *h) {
  const gpgcd_field field = job->problem->field;
  const int step = -job->problem->units->x_exponent, count = job->d + 1;
  rescale_x(field, job->h, count, h, count, levelling_exponent(field, h, count, step), step);
}

void set_factors_from_stored(task *job, const task *stored) {
  const problem *of = job->problem;
  double *cofactor = job->cofactors;
  memcpy(job->h, stored->h, answer_doubles(job) * sizeof(double));
  for (int k = 0; k < of->count; k++) {
    const double factor = of->units->polynomials[k].factor;
    const size_t length = (size_t)(of->degrees[k] - job->d) + 1;
    polynomial_scale(of->field, factor, cofactor, length);
    cofactor += field_doubles(of->field, length);
    job->costs[k] *= factor * factor;
  }
  job->distance = minimised_distance(stored, of);
}

bool weigh_stored(arena *memory, task *stored, const problem *of) {
  problem *weighted = arena_take(memory, 1, sizeof *weighted);
  if (!weighted)
    return false;
  *weighted = *stored->problem;
  weighted->weights = of->units->weights;
  weighted->caps = of->caps;
  stored->problem = weighted;
  return true;
}

double minimised_distance(const task *stored, const problem *of) {
  double cost = 0;
  for (int k = 0; k < of->count; k++) {
    const double factor = of->weights ? 1 : of->units->polynomials[k].factor;
    cost += stored->costs[k] * factor * factor;
  }
  return sqrt(cost);
}
