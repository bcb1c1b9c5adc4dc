#include "questions/roots/least_squares.h"

#include <math.h>

/* In four interleaved parts, so that one addition need not wait for the last. */
static inline double dot(const double *a, const double *b, int count) {
  double sums[4] = {0};
  int i = 0;
  for (; i + 4 <= count; i += 4)
    for (int k = 0; k < 4; k++)
      sums[k] += a[i + k] * b[i + k];
  for (; i < count; i++)
    sums[0] += a[i] * b[i];
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

static inline void add_multiple(double *restrict sum, double factor, const double *restrict x, int count) {
  for (int i = 0; i < count; i++)
    sum[i] += factor * x[i];
}

residual_parts solve_least_squares(linear_system system) {
  for (int j = 0; j < system.columns; j++) {
    double *reflector = column_of(system, j) + j;
    const int length = system.rows - j;
    const double pivot = -copysign(sqrt(dot(reflector, reflector, length)), reflector[0]);
    reflector[0] -= pivot;
    const double factor = 1 / (pivot * reflector[0]);
    for (int k = j + 1; k <= system.columns; k++) {
      double *other = column_of(system, k) + j;
      add_multiple(other, factor * dot(reflector, other, length), reflector, length);
    }
    reflector[0] = pivot;
  }
  double *x = column_of(system, system.columns), *rest = x + system.columns;
  const residual_parts parts = {sqrt(dot(x, x, system.columns)),
                                sqrt(dot(rest, rest, system.rows - system.columns))};
  for (int j = system.columns - 1; j >= 0; j--) {
    x[j] /= column_of(system, j)[j];
    add_multiple(x, -x[j], column_of(system, j), j);
  }
  return parts;
}

void square_inverse_rows(linear_system system, double *squares, double *work) {
  for (int i = 0; i < system.columns; i++) {
    for (int j = i; j < system.columns; j++)
      work[j] = ((j == i) - dot(work + i, column_of(system, j) + i, j - i)) / column_of(system, j)[j];
    squares[i] = dot(work + i, work + i, system.columns - i);
  }
}
