/* Aberth's iteration (Mathematics of Computation 27, 1973), from Bini's starts on the circles that the Newton
 * polygon gives (Numerical Algorithms 13, 1996). */
#include "methods/roots.h"

#include "problem/circle.h"
#include "problem/envelope.h"
#include "problem/scalar.h"

#include <float.h>
#include <math.h>

enum { MAX_SWEEPS = 100 };

/* Convergence is at least quadratic, so a root that moved by less than this share of its size is done. */
#define SETTLED_MOVE 1e-8

/* A double root that rounding has split off the axis is nearer to it than this share of its size. */
#define REAL_ROOT_ANGLE 1e-6

/* The logarithm of a radius beyond which a root is at 0 or at infinity for every purpose. */
#define FARTHEST_CIRCLE 300

int degree_of_root(gpgcd_field field, scalar z) {
  return field == GPGCD_REAL && fabs(z.im) > REAL_ROOT_ANGLE * fabs(z.re) ? 2 : 1;
}

/* Leading zeros give roots on the farthest circle. */
static void place_on_circles(const hull_vertex *hull, int vertices, root_arrays roots) {
  const scalar twist = {0.7648421872844885,
                        0.644217687237691}; /* 0.7 radians: off both axes, and each other */
  scalar direction = twist;
  for (int edge = -1, next = 0; edge + 1 < vertices; edge++) {
    const int count = hull[edge + 1].place - next;
    if (count == 0)
      continue;
    const double slope = edge < 0 ? FARTHEST_CIRCLE : edge_slope(hull + edge);
    const scalar spacing = circle_point(1.0 / count);
    scalar z = scaled(direction, binary_power(fmax(fmin(slope, FARTHEST_CIRCLE), -FARTHEST_CIRCLE)));
    for (; next < hull[edge + 1].place; next++, z = times(z, spacing)) {
      roots.re[next] = z.re;
      roots.im[next] = z.im;
    }
    direction = times(times(direction, twist), times(twist, twist));
  }
}

static void swap(double *values, int i, int j) {
  const double kept = values[i];
  values[i] = values[j];
  values[j] = kept;
}

/* Brings the roots that go on moving to the front, and counts them. */
static int keep_moving(root_arrays roots, const double *moves, int moving) {
  int still_moving = 0;
  for (int i = 0; i < moving; i++)
    if (moves[i] > SETTLED_MOVE * SETTLED_MOVE) {
      swap(roots.re, i, still_moving);
      swap(roots.im, i, still_moving++);
    }
  return still_moving;
}

scalar *find_roots(const instruction_set *isa, arena *memory, gpgcd_field field, const double *p,
                   int degree) {
  scalar *found = arena_take(memory, (size_t)degree, sizeof *found);
  const arena_mark mark = memory->top;
  double *sizes = arena_take(memory, 3 * (size_t)degree + 1, sizeof *sizes);
  hull_vertex *hull = arena_take(memory, (size_t)degree + 1, sizeof *hull);
  if (!found || !sizes || !hull)
    return NULL;
  for (int i = 0; i <= degree; i++)
    sizes[i] = fabs(coefficient(field, p, i).re) + fabs(coefficient(field, p, i).im);
  const int vertices = newton_polygon(sizes, degree + 1, hull);
  /* Roots at 0 are left out, since as a cluster they would come out poorly. */
  const root_arrays roots = {sizes + degree + 1, sizes + 2 * degree + 1,
                             vertices ? hull[vertices - 1].place : 0};
  place_on_circles(hull, vertices, roots);
  for (int sweep = 0, moving = roots.count; sweep < MAX_SWEEPS && moving > 0; sweep++) {
    isa->roots->sweep(field, p, roots, moving, sizes);
    moving = keep_moving(roots, sizes, moving);
  }
  for (int i = 0; i < degree; i++)
    found[i] = i < roots.count ? (scalar){roots.re[i], roots.im[i]} : (scalar){0, 0};
  arena_release(memory, mark);
  return found;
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
