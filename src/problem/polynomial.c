#include "problem/polynomial.h"

#include <float.h>
#include <math.h>

/* Between these, a plain sum of squares has neither overflowed nor lost anything to underflow. */
static const double LEAST_SAFE_SQUARE = 0x1p-900, GREATEST_SAFE_SQUARE = 0x1p900;

bool polynomial_is_finite(gpgcd_field field, const double *p, size_t count) {
  for (size_t i = 0; i < field_doubles(field, count); i++)
    if (!isfinite(p[i]))
      return false;
  return true;
}

static double sum_of_squares(const double *p, size_t doubles, double scale) {
  double sum = 0;
  for (size_t i = 0; i < doubles; i++)
    sum += (scale * p[i]) * (scale * p[i]);
  return sum;
}

double quick_squares(const double *p, size_t doubles, double scale) {
  double sums[4] = {0};
  size_t i = 0;
  for (; i + 4 <= doubles; i += 4)
    for (size_t k = 0; k < 4; k++)
      sums[k] += (p[i + k] * scale) * (p[i + k] * scale);
  for (; i < doubles; i++)
    sums[0] += (p[i] * scale) * (p[i] * scale);
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

double polynomial_norm(gpgcd_field field, const double *p, size_t count) {
  const size_t doubles = field_doubles(field, count);
  const double square = sum_of_squares(p, doubles, 1);
  if (isnan(square) || (square > LEAST_SAFE_SQUARE && square < GREATEST_SAFE_SQUARE))
    return sqrt(square);
  double largest = 0;
  for (size_t i = 0; i < doubles; i++)
    largest = fmax(largest, fabs(p[i]));
  const double scale = unit_scale(largest);
  return sqrt(sum_of_squares(p, doubles, scale)) / scale;
}

double joint_norm(double a, double b) { return polynomial_norm(GPGCD_REAL, (const double[]){a, b}, 2); }

double unit_scale(double norm) {
  int exponent = 0;
  if (isfinite(norm))
    (void)frexp(norm, &exponent);
  return fmin(fmax(ldexp(1, -exponent), DBL_MIN), 1 / DBL_MIN);
}

scalar polynomial_dot(gpgcd_field field, const double *p, const double *q, size_t count) {
  scalar sum = {0, 0};
  if (field == GPGCD_REAL) {
    for (size_t i = 0; i < count; i++)
      sum.re += p[i] * q[i];
    return sum;
  }
  for (size_t i = 0; i < 2 * count; i += 2) {
    sum.re += p[i] * q[i] + p[i + 1] * q[i + 1];
    sum.im += p[i] * q[i + 1] - p[i + 1] * q[i];
  }
  return sum;
}

void polynomial_scale(gpgcd_field field, double factor, double *p, size_t count) {
  for (size_t i = 0; i < field_doubles(field, count); i++)
    p[i] *= factor;
}

void polynomial_add(gpgcd_field field, scalar factor, const double *p, size_t count, double *sum) {
  if (field == GPGCD_REAL) {
    for (size_t i = 0; i < count; i++)
      sum[i] += factor.re * p[i];
    return;
  }
  /* Two passes, so that no vectoriser sees a complex product and fuses its roundings. */
  for (size_t i = 0; i < 2 * count; i++)
    sum[i] += factor.re * p[i];
  const double negated = -factor.im;
  for (size_t i = 0; i < 2 * count; i += 2) {
    sum[i] += negated * p[i + 1];
    sum[i + 1] += factor.im * p[i];
  }
}

void polynomial_add_product(gpgcd_field field, double factor, const double *p, size_t p_count,
                            const double *q, size_t q_count, double *sum) {
  for (size_t i = 0; i < p_count; i++) {
    const size_t at = field_doubles(field, i);
    const scalar term = {factor * p[at], field == GPGCD_COMPLEX ? factor * p[at + 1] : 0};
    polynomial_add(field, term, q, q_count, sum + at);
  }
}
