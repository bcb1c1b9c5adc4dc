/* The ratio of two responses varies only on the scale of the distance to the nearest pole or zero, so a walk
 * along the boundary in steps of a share of that distance passes no peak by much. All is laid out in the
 * s-plane, where z = 1 is 0 and z = -1 is infinity. */
#include "questions/fractions/response.h"

#include "problem/envelope.h"

#define STEP_SHARE 0.5

/* Past the last root the ratio only creeps towards its limit, and the frequency grows by this factor. */
#define LONGEST_STRIDE 4

/* As a share of the frequency. It is far below any damping that counts. */
#define SHORTEST_STEP 1e-9

/* The walk keeps this share of its frequency away from a root on the boundary, and ends so far beyond the
 * outermost roots. */
#define BERTH 1e-2

/* Where several roots coincide, it also keeps out of where together they make the response this small or
 * large. */
#define DEEPEST_DIP 1e-6

enum { POINTS_AT_ONCE = 64 };

typedef struct {
  scalar s;
  double berth; /* its radius, for a root on the boundary; else 0 */
} landmark;

typedef struct {
  landmark *marks;
  int count;
  double lowest, highest; /* frequencies */
  double outermost;       /* the size of the largest root */
} route;

/* 0 for a root that rounding has taken from s = 0, 1 for one from infinity, and else -1. The errors of either
 * polynomial may hide that it shares a root there with the other. */
static int end_of(const solver_core *solver, plane where, const comparison *of, bool has_end[2], scalar x) {
  const int end = x.re < 0;
  const scalar point = {end ? -1 : 1, 0};
  return has_end[end] && (is_lost_between(solver, where, of->zeros->p, x, point) ||
                          is_lost_between(solver, where, of->poles->p, x, point))
             ? end
             : -1;
}

static double reach_of(int coinciding) {
  return coinciding <= 3 ? BERTH : binary_power(binary_logarithm(DEEPEST_DIP) / coinciding);
}

static bool is_undamped(plane where, scalar s) { return fabs(s.re) <= least_damping(where) * rough_size(s); }

/* Adds the roots of one polynomial, but for those at the ends, of which it raises the counts. */
static void add_landmarks(const solver_core *solver, plane where, const comparison *of,
                          const located_roots *own, bool has_end[2], int at_ends[2], route *way) {
  int own_ends[2] = {0, 0};
  if (!where.is_sampled) {
    own_ends[0] = own->p.length - 1 - own->roots.count;
    own_ends[1] = (own == of->zeros ? of->given.numerator : of->given.denominator).length - own->p.length;
  }
  for (int i = 0; i < own->roots.count; i++) {
    const int end = end_of(solver, where, of, has_end, own->roots.values[i]);
    const scalar s = in_s_plane(where, own->roots.values[i]);
    if (end >= 0)
      own_ends[end]++;
    else
      way->marks[way->count++] =
          (landmark){s, own->is_marginal[i] || is_undamped(where, s) ? BERTH * modulus_of(s) : 0};
  }
  for (int end = 0; end < 2; end++)
    at_ends[end] = own_ends[end] > at_ends[end] ? own_ends[end] : at_ends[end];
}

/* A berth must not hide a lightly damped root beside it, such as a notch filter's pole. */
static void narrow_berths(route *way) {
  for (landmark *on = way->marks; on < way->marks + way->count; on++)
    for (const landmark *off = way->marks; on->berth > 0 && off < way->marks + way->count; off++)
      if (off->berth == 0)
        on->berth = fmin(on->berth, modulus_of(minus(on->s, off->s)) / 2 + DBL_MIN);
}

static bool plan_route(solver_core *solver, plane where, const comparison *of, route *way) {
  const int most = of->zeros->roots.count + of->poles->roots.count + of->reduced_poles->count;
  *way = (route){arena_take(&solver->scratch, (size_t)most + 1, sizeof(landmark)), 0, INFINITY, 0, 0};
  if (!way->marks)
    return false;
  bool has_end[2] = {false, false};
  int at_ends[2] = {0, 0};
  for (const located_roots *own = of->zeros; where.is_sampled && own;
       own = own == of->poles ? NULL : of->poles)
    for (int i = 0; i < own->roots.count; i++)
      has_end[own->roots.values[i].re < 0] |= own->is_marginal[i];
  add_landmarks(solver, where, of, of->zeros, has_end, at_ends, way);
  add_landmarks(solver, where, of, of->poles, has_end, at_ends, way);
  narrow_berths(way);
  if (where.is_sampled || way->count == 0) /* z = 0 */
    way->marks[way->count++] = (landmark){{-1, 0}, 0};
  for (const landmark *mark = way->marks; mark < way->marks + way->count; mark++) {
    const double size = modulus_of(mark->s);
    way->lowest = size < way->lowest ? size : way->lowest;
    way->outermost = size > way->outermost ? size : way->outermost;
  }
  way->lowest *= reach_of(at_ends[0]);
  way->highest = way->outermost / reach_of(at_ends[1]);
  for (int i = 0; i < of->reduced_poles->count; i++) {
    const scalar s = in_s_plane(where, of->reduced_poles->values[i]);
    if (!is_undamped(where, s) && fabs(s.re) < fabs(s.im))
      way->marks[way->count++] = (landmark){s, 0};
  }
  return way->lowest > 1e-150 && way->highest < 1e150;
}

/* Returns the step from a frequency, and says whether that is away from the roots on the boundary. */
static double look_around(const route *way, double frequency, bool *is_away) {
  double nearest = INFINITY, dip = 1;
  *is_away = true;
  for (const landmark *mark = way->marks; mark < way->marks + way->count; mark++) {
    double gap = square((scalar){mark->s.re, mark->s.im - frequency});
    if (mark->berth > 0) {
      const double size = square(mark->s), least = mark->berth * mark->berth;
      *is_away &= gap >= least;
      dip *= gap < size ? gap / size : 1;
      gap = gap > least / 4 ? gap : least / 4;
    }
    nearest = gap < nearest ? gap : nearest;
  }
  *is_away &= dip >= DEEPEST_DIP * DEEPEST_DIP;
  return STEP_SHARE * sqrt(nearest);
}

static void evaluate(const solver_core *solver, plane where, polynomial_view p, const scalar *points,
                     int count, point_value *values) {
  solver->kernels.isa->roots->evaluate(where.field, p.coefficients, NULL, p.length - 1, points, count,
                                       values);
}

/* Raises `largest` to the square of each |(u / v) / (n / d) - 1|. */
static void raise_to_changes(const point_value *u, const point_value *v, const point_value *n,
                             const point_value *d, int count, double *largest) {
  for (int i = 0; i < count; i++) {
    const double sizes = (u[i].size / n[i].size) * (d[i].size / v[i].size);
    const scalar above = times_power_of_two(scaled(times(u[i].share, d[i].share), sizes),
                                            u[i].exponent + d[i].exponent - n[i].exponent - v[i].exponent);
    const scalar below = times(v[i].share, n[i].share);
    const double change = square(minus(above, below)) / square(below);
    *largest = change <= *largest ? *largest : isnan(change) ? INFINITY : change;
  }
}

static void compare_at(const solver_core *solver, plane where, const comparison *of, const scalar *points,
                       int count, response_change *squares) {
  point_value u[POINTS_AT_ONCE], v[POINTS_AT_ONCE], n[POINTS_AT_ONCE], d[POINTS_AT_ONCE];
  evaluate(solver, where, of->reduced.numerator, points, count, u);
  evaluate(solver, where, of->reduced.denominator, points, count, v);
  evaluate(solver, where, of->zeros->p, points, count, n);
  evaluate(solver, where, of->poles->p, points, count, d);
  raise_to_changes(u, v, n, d, count, &squares->from_clean);
  const bool has_junk[] = {of->given.numerator.coefficients != of->zeros->p.coefficients,
                           of->given.denominator.coefficients != of->poles->p.coefficients};
  if (has_junk[0])
    evaluate(solver, where, of->given.numerator, points, count, n);
  if (has_junk[1])
    evaluate(solver, where, of->given.denominator, points, count, d);
  if (has_junk[0] || has_junk[1])
    raise_to_changes(u, v, n, d, count, &squares->from_given);
  else
    squares->from_given = squares->from_clean;
}

/* Over the frequencies of one sign. Many roots that are all far from the circle still make ripples on it. */
static void walk(const solver_core *solver, plane where, const comparison *of, const route *way, double sign,
                 response_change *squares) {
  const double ripples = where.is_sampled ? of->zeros->roots.count + of->poles->roots.count : 0;
  scalar points[POINTS_AT_ONCE];
  int count = 0;
  for (double frequency = way->lowest; !solver->is_interrupted;) {
    const bool is_last = frequency == way->highest;
    bool is_away = false;
    double step = look_around(way, sign * frequency, &is_away);
    if (is_away)
      points[count++] = at_frequency(where, sign * frequency);
    if (count == POINTS_AT_ONCE || is_last) {
      compare_at(solver, where, of, points, count, squares);
      count = 0;
    }
    if (is_last)
      break;
    if (frequency > 2 * way->outermost || step > (LONGEST_STRIDE - 1) * frequency)
      step = (LONGEST_STRIDE - 1) * frequency;
    if (step * ripples > 1 + frequency * frequency)
      step = (1 + frequency * frequency) / ripples;
    frequency += step > SHORTEST_STEP * frequency ? step : SHORTEST_STEP * frequency;
    frequency = frequency < way->highest ? frequency : way->highest;
  }
}

response_change compare_responses(solver_core *solver, plane where, const comparison *of) {
  const arena_mark mark = solver->scratch.top;
  response_change squares = {0, 0};
  route way;
  if (plan_route(solver, where, of, &way)) {
    walk(solver, where, of, &way, 1, &squares);
    if (where.field == GPGCD_COMPLEX)
      walk(solver, where, of, &way, -1, &squares);
  } else {
    squares = (response_change){INFINITY, INFINITY};
  }
  arena_release(&solver->scratch, mark);
  return (response_change){sqrt(squares.from_clean), sqrt(squares.from_given)};
}
