#include "roots.h"

#include <float.h>
#include <math.h>

enum { MAX_SWEEPS = 100 };

/* Convergence is cubic, so a root that moved by less than this share of its size is done. */
#define SETTLED_MOVE 1e-7

/* A double root that rounding has split off the axis is nearer to it than this share of its size. */
#define REAL_ROOT_ANGLE 1e-6

static scalar times(scalar a, scalar b) {
  return (scalar){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
static scalar plus(scalar a, scalar b) { return (scalar){a.re + b.re, a.im + b.im}; }
static scalar minus(scalar a, scalar b) { return (scalar){a.re - b.re, a.im - b.im}; }
static scalar scaled(scalar a, double by) { return (scalar){a.re * by, a.im * by}; }
static scalar conjugate(scalar a) { return (scalar){a.re, -a.im}; }
static double square(scalar a) { return a.re * a.re + a.im * a.im; }
static scalar reciprocal(scalar a) { return scaled(conjugate(a), 1 / (square(a) + DBL_MIN)); }

static scalar coefficient(gpgcd_field field, const double *p, ptrdiff_t i) {
  return field == GPGCD_COMPLEX ? (scalar){p[2 * i], p[2 * i + 1]} : (scalar){p[i], 0};
}

/* Outside the unit circle, p reversed is evaluated at 1 / z, so nothing overflows. */
typedef struct {
  bool reversed;
  scalar point, value, slope;
  double powers; /* the sum of |point|^2k */
} evaluation;

static evaluation evaluate(gpgcd_field field, const double *p, int degree, scalar z) {
  evaluation at = {.reversed = square(z) > 1};
  at.point = at.reversed ? reciprocal(z) : z;
  double size = square(at.point);
  for (int i = 0; i <= degree; i++) {
    at.slope = plus(times(at.slope, at.point), at.value);
    at.value = plus(times(at.value, at.point), coefficient(field, p, at.reversed ? degree - i : i));
    at.powers = at.powers * size + 1;
  }
  return at;
}

double cost_of_root(gpgcd_field field, const double *p, int degree, scalar z) {
  evaluation at = evaluate(field, p, degree, z);
  return square(at.value) / at.powers;
}

int degree_of_root(gpgcd_field field, scalar z) {
  return field == GPGCD_REAL && fabs(z.im) > REAL_ROOT_ANGLE * fabs(z.re) + DBL_EPSILON ? 2 : 1;
}

/* e^(i angle) by its series, for an angle up to 2 pi. */
static scalar turn(double angle) {
  scalar sum = {1, 0}, term = {1, 0};
  for (int k = 1; k <= 32; k++) {
    term = times(term, (scalar){0, angle / k});
    sum = plus(sum, term);
  }
  return sum;
}

/* False once roots[i] needs no more: it has settled, or is a root of p but for rounding. */
static bool improve_root(gpgcd_field field, const double *p, int degree, double norm, scalar *roots, int i) {
  scalar z = roots[i], repulsion = {0, 0};
  evaluation at = evaluate(field, p, degree, z);
  if (square(at.value) <= DBL_EPSILON * DBL_EPSILON * norm * norm * 0x1p-8)
    return false;
  scalar logarithmic_slope = times(at.slope, reciprocal(at.value));
  if (at.reversed)
    logarithmic_slope = times(at.point, minus((scalar){degree, 0}, times(at.point, logarithmic_slope)));
  for (int j = 0; j < degree; j++) /* z adds 0 for itself */
    repulsion = plus(repulsion, reciprocal(minus(z, roots[j])));
  scalar move = reciprocal(minus(logarithmic_slope, repulsion));
  if (!(square(move) < 1 / (DBL_EPSILON * DBL_EPSILON * DBL_EPSILON * DBL_EPSILON)))
    return false;
  roots[i] = minus(z, move);
  return square(move) > SETTLED_MOVE * SETTLED_MOVE * square(z);
}

scalar *find_roots(arena *memory, gpgcd_field field, const double *p, int degree) {
  const double full_turn = 6.283185307179586;
  scalar *roots = arena_take(memory, (size_t)degree, sizeof *roots);
  bool *moving = arena_take(memory, (size_t)degree, sizeof *moving);
  if (!roots || !moving)
    return NULL;
  scalar spacing = turn(full_turn / degree), z = turn(0.3 * full_turn / degree); /* off both axes */
  for (int i = 0; i < degree; i++, z = times(z, spacing)) {
    roots[i] = z;
    moving[i] = true;
  }
  double norm = polynomial_norm(field, p, (size_t)degree + 1);
  for (int sweep = 0, left = degree; sweep < MAX_SWEEPS && left > 0; sweep++) {
    left = 0;
    for (int i = 0; i < degree; i++) {
      moving[i] = moving[i] && improve_root(field, p, degree, norm, roots, i);
      left += moving[i];
    }
  }
  return roots;
}

root_product root_product_from(arena *memory, gpgcd_field field, const double *p, int degree,
                               int highest_degree) {
  root_product copy = {arena_take(memory, (size_t)highest_degree + 1, sizeof(scalar)), degree};
  for (int i = 0; copy.coefficients && i <= degree; i++)
    copy.coefficients[i] = coefficient(field, p, i);
  return copy;
}

/* The factor is x - z inside the unit circle and 1 - x / z outside. */
static void multiply_by_one_root(root_product *p, scalar z) {
  bool outside = square(z) > 1;
  scalar w = outside ? reciprocal(z) : z, above = {0, 0}, *c = p->coefficients;
  c[++p->degree] = above;
  for (int i = 0; i <= p->degree; i++) {
    scalar here = c[i];
    c[i] = outside ? minus(above, times(w, here)) : minus(here, times(w, above));
    above = here;
  }
}

/* From the end at which errors decay. */
static void divide_by_one_root(root_product *p, scalar z) {
  scalar *c = p->coefficients;
  if (square(z) > 1) {
    scalar w = reciprocal(z);
    for (int i = p->degree - 1; i >= 1; i--)
      c[i] = plus(c[i], times(w, c[i + 1]));
    p->coefficients++;
  } else {
    for (int i = 1; i < p->degree; i++)
      c[i] = plus(c[i], times(z, c[i - 1]));
  }
  p->degree--;
}

void multiply_by_root(root_product *p, scalar z, bool and_conjugate) {
  multiply_by_one_root(p, z);
  if (and_conjugate)
    multiply_by_one_root(p, conjugate(z));
  double *parts = &p->coefficients->re;
  size_t count = (size_t)p->degree + 1;
  polynomial_scale(GPGCD_COMPLEX, unit_scale(polynomial_norm(GPGCD_COMPLEX, parts, count)), parts, count);
}

void divide_by_root(root_product *p, scalar z, bool and_conjugate) {
  divide_by_one_root(p, z);
  if (and_conjugate)
    divide_by_one_root(p, conjugate(z));
}

void root_product_store(const root_product *p, gpgcd_field field, double *to) {
  for (int i = 0; i <= p->degree; i++) {
    *to++ = p->coefficients[i].re;
    if (field == GPGCD_COMPLEX)
      *to++ = p->coefficients[i].im;
  }
}

/* The square of the chordal distance, but for a factor that depends on `from` alone. It treats 0 and infinity
 * alike. */
static double separation(scalar z, scalar from) { return square(minus(z, from)) / (1 + square(z)); }

void spread_roots(arena *memory, gpgcd_field field, scalar *roots, int count) {
  double *remoteness = arena_take(memory, (size_t)count, sizeof *remoteness), farthest = 1;
  for (int i = 0; remoteness && i < count; i++)
    remoteness[i] = 1;
  for (int placed = 1; remoteness && placed < count; placed++) {
    scalar last = roots[placed - 1];
    int best = placed;
    for (int i = placed; i < count; i++) {
      remoteness[i] = remoteness[i] / farthest * separation(roots[i], last);
      if (degree_of_root(field, last) == 2)
        remoteness[i] *= separation(roots[i], conjugate(last));
      best = remoteness[i] > remoteness[best] ? i : best;
    }
    scalar chosen = roots[best];
    farthest = remoteness[best] + DBL_MIN;
    roots[best] = roots[placed];
    remoteness[best] = remoteness[placed];
    roots[placed] = chosen;
  }
}
