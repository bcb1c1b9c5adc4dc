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

/* Beside an integrator, rounding the coefficients alone blurs a sampled system's response. A change of up to
 * so many roundings is put down to that. */
#define BLUR 16

/* Several integrators stand this many times nearer to z = 1 than any other pole, or nearer than any plant is
 * sampled. */
#define APART 8
#define SLOWEST_POLE 1e-6

/* The share of a sampled numerator's terms that its errors may come to. It is far below the deepest dip. */
#define NUMERATOR_ERROR 1e-9

enum { POINTS_AT_ONCE = 64 };

typedef struct {
  scalar s;
  double berth; /* its radius, for a root on the boundary; else 0 */
} landmark;

typedef struct {
  landmark *marks;
  int count;
  double lowest, highest;      /* frequencies */
  double innermost, outermost; /* the sizes of the smallest root and the largest */

  int at_ends[2]; /* how many roots of one polynomial lie at 0, and at infinity */
} route;

/* Whether rounding may have taken x from z = 1, the end 0, or from z = -1. The errors of either polynomial
 * may hide that it shares a root there with the other. */
static bool is_at_end(const solver_core *solver, plane where, const comparison *of, scalar x, int end) {
  const scalar point = {end ? -1 : 1, 0};
  return (x.re < 0) == end && (is_lost_between(solver, where, of->poles->p, x, point) ||
                               is_lost_between(solver, where, of->zeros->p, x, point));
}

/* Poles that rounding cannot tell from that end, but that do not stand apart, are a slow plant's or a narrow
 * filter's. The response among them is what matters most. */
static bool has_roots_at_end(const solver_core *solver, plane where, const comparison *of, int end) {
  const located_roots *const both[] = {of->zeros, of->poles};
  bool has_any = false;
  for (int side = 0; side < 2; side++)
    for (int i = 0; i < both[side]->roots.count; i++)
      has_any |= both[side]->is_marginal[i] && (both[side]->roots.values[i].re < 0) == end;
  double spread = 0, nearest = INFINITY;
  int counts[2] = {0, 0};
  for (int side = 0; has_any && side < 2; side++)
    for (int i = 0; i < both[side]->roots.count; i++) {
      const scalar x = both[side]->roots.values[i];
      const double gap = modulus_of((scalar){x.re + (end ? 1 : -1), x.im});
      const bool is_there = is_at_end(solver, where, of, x, end);
      counts[side] += is_there;
      spread = is_there && side == 1 ? fmax(spread, gap) : spread;
      nearest = !is_there && side == 1 ? fmin(nearest, gap) : nearest;
    }
  return counts[1] > 1 && spread > SLOWEST_POLE ? APART * spread < nearest && nearest < INFINITY
                                                : counts[0] + counts[1] > 0;
}

/* The bilinear transform puts zeros at z = -1, far from any pole. The errors of a small numerator scatter
 * them by much more than rounding would. */
static bool is_stray_zero(const solver_core *solver, plane where, const comparison *of, scalar x) {
  const scalar end = {-1, 0};
  const double room = APART * APART * square(minus(x, end));
  bool is_apart = where.is_sampled && room < 1;
  for (int i = 0; is_apart && i < of->poles->roots.count; i++)
    is_apart = room < square(minus(of->poles->roots.values[i], end));
  where.known.rounding = fmax(where.known.rounding, NUMERATOR_ERROR);
  return is_apart && is_lost_between(solver, where, of->zeros->p, x, end);
}

/* How far the walk goes past the last root, towards an end where so many roots lie. */
static double reach_of(int coinciding) {
  return coinciding == 0   ? BERTH
         : coinciding <= 2 ? sqrt(DEEPEST_DIP)
                           : binary_power(binary_logarithm(DEEPEST_DIP) / coinciding);
}

/* Adds the roots of one polynomial, but for those at the ends, of which it raises the counts. */
static void add_landmarks(const solver_core *solver, plane where, const comparison *of,
                          const located_roots *own, const bool has_end[2], route *way) {
  int own_ends[2] = {0, 0};
  if (!where.is_sampled) {
    own_ends[0] = own->p.length - 1 - own->roots.count;
    own_ends[1] = (own == of->zeros ? of->given.numerator : of->given.denominator).length - own->p.length;
  }
  for (int i = 0; i < own->roots.count; i++) {
    const scalar x = own->roots.values[i], s = in_s_plane(where, x);
    const int end = x.re < 0;
    if ((has_end[end] && is_at_end(solver, where, of, x, end)) ||
        (own == of->zeros && is_stray_zero(solver, where, of, x)))
      own_ends[end]++;
    else
      way->marks[way->count++] = (landmark){s, is_near_boundary(where, own, i) ? BERTH * modulus_of(s) : 0};
  }
  for (int end = 0; end < 2; end++)
    way->at_ends[end] = own_ends[end] > way->at_ends[end] ? own_ends[end] : way->at_ends[end];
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
  *way = (route){.marks = arena_take(&solver->scratch, (size_t)most + 1, sizeof(landmark)),
                 .innermost = INFINITY};
  if (!way->marks)
    return false;
  bool has_end[2] = {false, false};
  for (int end = 0; where.is_sampled && end < 2; end++)
    has_end[end] = has_roots_at_end(solver, where, of, end);
  add_landmarks(solver, where, of, of->zeros, has_end, way);
  add_landmarks(solver, where, of, of->poles, has_end, way);
  narrow_berths(way);
  if (where.is_sampled || way->count == 0) /* z = 0 */
    way->marks[way->count++] = (landmark){{-1, 0}, 0};
  for (const landmark *mark = way->marks; mark < way->marks + way->count; mark++) {
    const double size = modulus_of(mark->s);
    way->innermost = size < way->innermost ? size : way->innermost;
    way->outermost = size > way->outermost ? size : way->outermost;
  }
  way->lowest = way->innermost * reach_of(way->at_ends[0]);
  way->highest = way->outermost / reach_of(way->at_ends[1]);
  if (where.is_sampled) { /* beyond these, z is 1 or -1 to the last bit */
    way->lowest = fmax(way->lowest, DBL_EPSILON);
    way->highest = fmin(way->highest, 1 / DBL_EPSILON);
  }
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

/* The square of |(u / v) / (n / d) - 1|. */
static double square_of_change(point_value u, point_value v, point_value n, point_value d) {
  const double sizes = (u.size / n.size) * (d.size / v.size);
  const scalar above = times_power_of_two(scaled(times(u.share, d.share), sizes),
                                          u.exponent + d.exponent - n.exponent - v.exponent);
  const scalar below = times(v.share, n.share);
  const double change = square(minus(above, below)) / square(below);
  return isnan(change) ? INFINITY : change;
}

typedef struct {
  scalar points[POINTS_AT_ONCE];
  bool is_by_end[POINTS_AT_ONCE]; /* between a root at an end and all the others */
  int count;
} samples;

/* Where rounding or junk takes over the response, a root of the given fraction is near. Such a point counts
 * only while its change is still allowed. Returns the largest square. */
static double compare_at(const solver_core *solver, plane where, const comparison *of, const samples *at) {
  enum { U, V, N, D, GIVEN_N, GIVEN_D, POLYNOMIALS };
  const polynomial_view all[] = {of->reduced.numerator, of->reduced.denominator, of->zeros->p,
                                 of->poles->p,          of->given.numerator,     of->given.denominator};
  const int given_n = all[GIVEN_N].coefficients == all[N].coefficients ? N : GIVEN_N,
            given_d = all[GIVEN_D].coefficients == all[D].coefficients ? D : GIVEN_D;
  point_value values[POLYNOMIALS][POINTS_AT_ONCE];
  for (int k = 0; k < POLYNOMIALS; k++)
    if (k <= D || k == given_n || k == given_d)
      solver->kernels.isa->roots->evaluate(where.field, all[k].coefficients, NULL, all[k].length - 1,
                                           at->points, at->count, values[k]);
  const double allowed = allowed_response_error(where.known), blur = BLUR * where.known.rounding;
  double largest = 0;
  for (int i = 0; i < at->count; i++) {
    const double change = square_of_change(values[U][i], values[V][i], values[N][i], values[D][i]);
    const bool is_blurred =
        at->is_by_end[i] &&
        change * fmin(square(values[N][i].share), square(values[D][i].share)) <= blur * blur;
    if (change > largest && (!is_blurred || change <= allowed * allowed))
      largest = change;
    if (given_n == N && given_d == D)
      continue;
    const double with_junk =
        square_of_change(values[U][i], values[V][i], values[given_n][i], values[given_d][i]);
    if (with_junk > largest && with_junk <= allowed * allowed)
      largest = with_junk;
  }
  return largest;
}

/* Over the frequencies of one sign. Many roots that are all far from the circle still make ripples on it.
 * Returns the largest square. */
static double walk(const solver_core *solver, plane where, const comparison *of, const route *way,
                   double sign) {
  const double ripples = where.is_sampled ? of->zeros->roots.count + of->poles->roots.count : 0;
  samples at;
  double largest = at.count = 0;
  for (double frequency = way->lowest; !solver->is_interrupted;) {
    const bool is_last = frequency == way->highest;
    bool is_away = false;
    double step = look_around(way, sign * frequency, &is_away);
    if (is_away) {
      at.is_by_end[at.count] = (way->at_ends[0] && 2 * frequency < way->innermost) ||
                               (way->at_ends[1] && frequency > 2 * way->outermost);
      at.points[at.count++] = at_frequency(where, sign * frequency);
    }
    if (at.count == POINTS_AT_ONCE || is_last) {
      largest = fmax(largest, compare_at(solver, where, of, &at));
      at.count = 0;
    }
    if (is_last)
      break;
    const bool is_steep = where.is_sampled && way->at_ends[frequency > way->outermost] > 1;
    const double longest = (is_steep ? STEP_SHARE : LONGEST_STRIDE - 1) * frequency;
    if (frequency > 2 * way->outermost || step > longest)
      step = longest;
    if (step * ripples > 1 + frequency * frequency)
      step = (1 + frequency * frequency) / ripples;
    frequency += step > SHORTEST_STEP * frequency ? step : SHORTEST_STEP * frequency;
    frequency = frequency < way->highest ? frequency : way->highest;
  }
  return largest;
}

double compare_responses(solver_core *solver, plane where, const comparison *of) {
  const arena_mark mark = solver->scratch.top;
  route way;
  double square = plan_route(solver, where, of, &way) ? walk(solver, where, of, &way, 1) : INFINITY;
  if (where.field == GPGCD_COMPLEX && square < INFINITY)
    square = fmax(square, walk(solver, where, of, &way, -1));
  arena_release(&solver->scratch, mark);
  return sqrt(square);
}
