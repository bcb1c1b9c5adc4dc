#include "questions/fractions/plane.h"

#include "questions/roots/refinement.h"
#include "questions/roots/simple.h"
#include "questions/roots/twofold.h"

/* The share of a polynomial's terms that the rounding errors of a conversion in doubles may come to. */
#define CONVERSION_ERROR (32 * DBL_EPSILON)

static scalar nearest_on_boundary(plane where, scalar x) {
  return where.is_sampled ? scaled(x, 1 / (modulus_of(x) + DBL_MIN)) : (scalar){0, x.im};
}

/* Negative on the stable side. */
static double overshoot(plane where, scalar x) { return where.is_sampled ? modulus_of(x) - 1 : x.re; }

static bool is_lost(plane where, double share) { return share <= CONVERSION_ERROR + where.known.rounding; }

static void evaluate(const solver_core *solver, plane where, polynomial_view p, const scalar *points,
                     int count, point_value *values) {
  const int length = p.length - count_zero_roots(where.field, p.coefficients, p.length);
  solver->kernels.isa->roots->evaluate(where.field, p.coefficients, NULL, length - 1, points, count, values);
}

bool is_lost_between(const solver_core *solver, plane where, polynomial_view p, scalar a, scalar b) {
  const scalar points[] = {a, b, plus(scaled(a, 0.618), scaled(b, 0.382))};
  point_value values[3];
  evaluate(solver, where, p, points, 3, values);
  return is_lost(where, rough_size(values[0].share)) && is_lost(where, rough_size(values[1].share)) &&
         is_lost(where, rough_size(values[2].share));
}

bool is_clearly_unstable(const solver_core *solver, plane where, polynomial_view p, scalar root) {
  const scalar s = in_s_plane(where, root);
  return s.re > 0 && !is_undamped(where, s) &&
         !is_lost_between(solver, where, p, root, nearest_on_boundary(where, root));
}

/* The least share of its terms that p's value has at one of these roots. */
static double least_share(solver_core *solver, plane where, polynomial_view p, const root_set *roots) {
  const arena_mark mark = solver->scratch.top;
  point_value *values = arena_take(&solver->scratch, (size_t)roots->count + 1, sizeof *values);
  double least = INFINITY;
  if (values)
    evaluate(solver, where, p, roots->values, roots->count, values);
  for (int i = 0; values && i < roots->count; i++)
    least = rough_size(values[i].share) >= least ? least : rough_size(values[i].share);
  arena_release(&solver->scratch, mark);
  return least;
}

/* A pole and a zero change the response by about their distance over that of either from the other's mirror
 * image. Errors may scatter a multiple root by much of that, or take a root off the boundary. */
static bool have_harmless_pair(plane where, const root_set *zeros, const root_set *poles) {
  const double of_mirror = 0.8, of_size = 0.03;
  for (int i = 0; i < zeros->count; i++) {
    const scalar zero = in_s_plane(where, zeros->values[i]);
    for (int j = 0; j < poles->count; j++) {
      const scalar pole = in_s_plane(where, poles->values[j]);
      const double gap = square(minus(zero, pole));
      if (!(gap > of_mirror * of_mirror * square(plus(zero, conjugate(pole))) &&
            gap > of_size * of_size * square(zero)))
        return true;
    }
  }
  return false;
}

/* Of a root that both nearly have, the copy that errors have moved less nearly makes the other vanish. */
bool have_near_roots(solver_core *solver, plane where, const located_roots *zeros,
                     const located_roots *poles) {
  const double margin = 100;
  const double at_zeros = least_share(solver, where, poles->p, &zeros->roots),
               at_poles = least_share(solver, where, zeros->p, &poles->roots);
  if (at_zeros > margin * farthest_cancellation(where.known) &&
      at_poles > margin * farthest_cancellation(where.known))
    return false;
  return is_lost(where, fmin(at_zeros, at_poles)) || have_harmless_pair(where, &zeros->roots, &poles->roots);
}

double error_as_difference(plane where, polynomial_view numerator, polynomial_view denominator) {
  const double roundings = 2, least_loss = 16, short_step = 1024;
  const int offset = denominator.length - numerator.length;
  if (!where.is_sampled || where.field != GPGCD_REAL || offset < 0)
    return 0;
  double own = 0, whole = 0;
  bool is_short = true;
  for (int i = 0; i < denominator.length; i++) {
    const double d = denominator.coefficients[i], n = i < offset ? 0 : numerator.coefficients[i - offset];
    const double steps = d == 0 ? 0 : times_two_to(n, DBL_MANT_DIG + 2 - exponent_of(d));
    if (steps != floor(steps))
      return 0;
    is_short &= steps / short_step == floor(steps / short_step);
    own += fabs(n);
    whole += fabs(d);
  }
  return is_short || least_loss * own > whole ? 0 : roundings * DBL_EPSILON * whole / own;
}

/* Cancelling both would hardly change the response, or errors hide the gap. */
static bool is_doublet(const solver_core *solver, plane where, const doublet_search *in, scalar x, scalar y) {
  const double change = 3e-4;
  plane noisy = where;
  noisy.known.rounding = in->numerator_error;
  return modulus_of(minus(x, y)) <= change * fabs(overshoot(where, x)) ||
         (in->numerator_error > 0 && (is_lost_between(solver, noisy, in->zeros->p, x, y) ||
                                      is_lost_between(solver, where, in->poles->p, x, y)));
}

int count_doublets(const solver_core *solver, plane where, const doublet_search *in, double *gaps) {
  const root_set *const sides[] = {&in->poles->roots, &in->zeros->roots};
  int counts[2] = {0, 0};
  for (int side = 0; side < 2; side++) {
    const root_set *roots = sides[side], *others = sides[1 - side];
    for (int i = 0; i < roots->count && others->count > 0; i++) {
      const scalar x = roots->values[i], *y = others->values;
      for (int j = 1; j < others->count; j++)
        y = square(minus(x, others->values[j])) < square(minus(x, *y)) ? &others->values[j] : y;
      if (is_doublet(solver, where, in, x, *y)) {
        const double gap = modulus_of(minus(x, *y));
        *gaps += fmax(gap / modulus_of(x), fmin(gap / fabs(overshoot(where, x)), 1) / RESPONSE_PER_TOLERANCE);
        counts[side]++;
      }
    }
  }
  return counts[0] < counts[1] ? counts[0] : counts[1];
}

static bool is_beyond_boundary(plane where, const root_set *roots, int i) {
  return overshoot(where, roots->values[i]) > polishing_error(roots, i);
}

/* Returns whether any is, or is undamped. */
static bool mark_marginal_roots(solver_core *solver, plane where, located_roots *located) {
  const int count = located->roots.count;
  scalar *points = arena_take(&solver->scratch, (size_t)count, sizeof *points);
  point_value *values = arena_take(&solver->scratch, (size_t)count, sizeof *values);
  bool has_any = false;
  if (!points || !values)
    return false;
  for (int i = 0; i < count; i++)
    points[i] = nearest_on_boundary(where, located->roots.values[i]);
  evaluate(solver, where, located->p, points, count, values);
  for (int i = 0; i < count; i++) {
    located->is_marginal[i] = is_lost(where, rough_size(values[i].share)) &&
                              is_lost_between(solver, where, located->p, located->roots.values[i], points[i]);
    has_any |= is_near_boundary(where, located, i);
  }
  return has_any;
}

bool shift(arena *memory, gpgcd_field field, const double *from, int length, double by, double *to) {
  const int parts = field_parts(field), doubles = length * parts;
  const arena_mark mark = memory->top;
  twofold *sums = arena_take(memory, (size_t)doubles, sizeof *sums);
  if (!sums)
    return false;
  for (int i = 0; i < doubles; i++)
    sums[i] = (twofold){from[i], 0};
  for (int end = doubles; end > parts; end -= parts)
    for (int i = parts; i < end; i++)
      sums[i] = twofold_sum(sums[i], (twofold){by * sums[i - parts].high, by * sums[i - parts].low});
  for (int i = 0; i < doubles; i++)
    to[i] = sums[i].high + 0.0;
  arena_release(memory, mark);
  return polynomial_is_finite(field, to, (size_t)length);
}

static void rescale(root_set *roots, int exponent) {
  for (int i = 0; exponent && i < roots->count; i++) {
    roots->values[i] = times_power_of_two(roots->values[i], exponent);
    roots->sensitivities[i] = ldexp(roots->sensitivities[i], exponent);
  }
}

/* Roots that crowd near z = 1 are found in fewer steps, and more accurately, in z - 1. Those near -1 are
 * found less so, and the more the higher the degree. */
static bool crowds_near_one(gpgcd_field field, const double *p, int degree) {
  const int highest_degree = 12;
  scalar at_one = {0, 0}, at_minus_one = at_one;
  for (int i = 0; i <= degree && degree <= highest_degree; i++) {
    at_one = plus(coefficient(field, p, i), at_one);
    at_minus_one = minus(coefficient(field, p, i), at_minus_one);
  }
  return degree > 2 && 100 * rough_size(at_one) < rough_size(at_minus_one);
}

/* Of a polynomial that has no zero at either end. */
static bool find_rough_roots_of(solver_core *solver, plane where, const double *p, root_set *roots) {
  arena *memory = &solver->scratch;
  const int length = roots->count + 1;
  double *shifted = where.is_sampled && crowds_near_one(where.field, p, roots->count)
                        ? arena_take(memory, (size_t)length, field_bytes(where.field, 1))
                        : NULL;
  const bool is_shifted = shifted && shift(memory, where.field, p, length, 1, shifted);
  const double *solved = is_shifted ? shifted : p;
  balanced_polynomial balanced;
  if (!balance(memory, where.field, solved, length - 1 - count_zero_roots(where.field, solved, length),
               &balanced) ||
      !find_rough_roots(solver, &balanced, roots->values))
    return false;
  for (int i = 0; i < roots->count; i++) {
    roots->values[i] =
        i < balanced.degree ? times_power_of_two(roots->values[i], balanced.x_exponent) : (scalar){0, 0};
    roots->values[i].re += is_shifted;
    roots->sensitivities[i] = 0;
  }
  return true;
}

/* Only a root near the boundary needs its last digits to show its side. */
bool locate_roots(solver_core *solver, plane where, polynomial_view p, located_roots *located) {
  arena *memory = &solver->scratch;
  const int degree = p.length - 1 - count_zero_roots(where.field, p.coefficients, p.length);
  root_set *roots = &located->roots;
  *located = (located_roots){.p = p};
  if (degree == 0)
    return true;
  if (!root_set_begin(memory, degree, roots) ||
      !(located->is_marginal = arena_take(memory, (size_t)degree, sizeof(bool))))
    return false;
  const arena_mark mark = memory->top;
  balanced_polynomial balanced;
  if (!find_rough_roots_of(solver, where, p.coefficients, roots))
    return false;
  if (mark_marginal_roots(solver, where, located) &&
      balance(memory, where.field, p.coefficients, degree, &balanced)) {
    rescale(roots, -balanced.x_exponent);
    polish_simple_roots(solver, &balanced, roots);
    if (where.field == GPGCD_REAL)
      pair_conjugates(roots);
    rescale(roots, balanced.x_exponent);
    mark_marginal_roots(solver, where, located);
  }
  for (int i = 0; i < degree; i++)
    located->unstable += is_beyond_boundary(where, roots, i);
  arena_release(memory, mark);
  return !memory->failed;
}

/* Each goes farther in than it was out, by what rounding the new coefficients may move it. */
bool mirror_marginal_roots(solver_core *solver, plane where, double *coefficients, located_roots *located) {
  root_set *roots = &located->roots;
  bool has_any = false;
  for (int i = 0; i < roots->count; i++)
    if (is_near_boundary(where, located, i) && is_beyond_boundary(where, roots, i)) {
      const scalar x = roots->values[i];
      const double depth = overshoot(where, x) + DBL_EPSILON / 2 * roots->sensitivities[i];
      roots->values[i] =
          where.is_sampled ? scaled(nearest_on_boundary(where, x), 1 / (1 + depth)) : (scalar){-depth, x.im};
      has_any = true;
    }
  return has_any && order_for_products(&solver->scratch, where.field, roots) &&
         multiply_out_roots(&solver->scratch, where.field, roots, coefficients) &&
         polynomial_is_finite(where.field, coefficients, (size_t)roots->count + 1) &&
         locate_roots(solver, where, located->p, located);
}
