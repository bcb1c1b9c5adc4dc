#include "problem/envelope.h"

#include "problem/exponents.h"

#include <math.h>

static const double LN_2 = 0.6931471805599453;

/* ln m = 2 atanh((m - 1) / (m + 1)), with m between 1 / sqrt(2) and sqrt(2). */
double binary_logarithm(double x) {
  static const double series[] = {1.0 / 19, 1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11,
                                  1.0 / 9,  1.0 / 7,  1.0 / 5,  1.0 / 3,  1};
  if (!(x > 0 && x < INFINITY))
    return NAN;
  const int below = exponent_of(x), exponent = below + (times_two_to(x, -below) >= 1.4142135623730951);
  const double mantissa = times_two_to(x, -exponent), t = (mantissa - 1) / (mantissa + 1);
  double sum = 0;
  for (size_t k = 0; k < sizeof series / sizeof *series; k++)
    sum = sum * (t * t) + series[k];
  return exponent + sum * t * (2 / LN_2);
}

double binary_power(double exponent) {
  static const double inverses[] = {1.0 / 12, 1.0 / 11, 1.0 / 10, 1.0 / 9, 1.0 / 8, 1.0 / 7,
                                    1.0 / 6,  1.0 / 5,  1.0 / 4,  1.0 / 3, 1.0 / 2, 1};
  const double whole = floor(fmax(fmin(exponent, 2048), -2048) + 0.5), x = (exponent - whole) * LN_2;
  double sum = 1;
  for (size_t k = 0; k < sizeof inverses / sizeof *inverses && fabs(x) < 1; k++)
    sum = 1 + sum * (x * inverses[k]);
  return times_two_to(sum, (int)whole);
}

/* Andrew's monotone chain. The logarithms come first, since then none waits for a branch. */
int newton_polygon(const double *sizes, int count, hull_vertex *hull) {
  int points = 0, vertices = 0;
  for (int i = 0; i < count; i++)
    if (sizes[i] > 0)
      hull[points++] = (hull_vertex){i, binary_logarithm(sizes[i])};
  for (int i = 0; i < points; i++) {
    const hull_vertex next = hull[i];
    for (; vertices > 1; vertices--) {
      const hull_vertex a = hull[vertices - 2], b = hull[vertices - 1];
      if ((b.height - a.height) * (next.place - a.place) > (next.height - a.height) * (b.place - a.place))
        break;
    }
    hull[vertices++] = next;
  }
  return vertices;
}

void raise_to_envelope(double *sizes, const hull_vertex *hull, int vertices) {
  for (const hull_vertex *from = hull; from + 1 < hull + vertices; from++)
    for (int i = from->place + 1; i < from[1].place; i++)
      sizes[i] = binary_power(from->height + edge_slope(from) * (i - from->place));
}

static double size_at(gpgcd_field field, const double *p, int i) {
  return field == GPGCD_COMPLEX ? fabs(p[2 * i]) + fabs(p[2 * i + 1]) : fabs(p[i]);
}

/* The envelope rises from an end, so it is below the level for as long as every chord from that end is. */
static int count_below(gpgcd_field field, const double *p, int end, int step, int count, double level) {
  if (size_at(field, p, end) >= level)
    return 0;
  const double start = binary_logarithm(size_at(field, p, end));
  double steepest = 0;
  for (int k = 1; k < count; k++)
    if (size_at(field, p, end + step * k) > 0)
      steepest = fmax(steepest, (binary_logarithm(size_at(field, p, end + step * k)) - start) / k);
  int run = 1;
  while (run < count && size_at(field, p, end + step * run) < level)
    run++;
  /* One small coefficient, such as a rounding error, leaves the chord from it below its neighbours. */
  return run > 1 && start + steepest < binary_logarithm(level) ? run : 1;
}

int count_small(gpgcd_field field, const double *p, int count, double level) {
  while (count > 1 && size_at(field, p, count - 1) == 0)
    count--;
  if (size_at(field, p, 0) >= level && size_at(field, p, count - 1) >= level)
    return 0;
  return count_below(field, p, 0, 1, count, level) + count_below(field, p, count - 1, -1, count, level);
}
