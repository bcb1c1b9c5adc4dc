#include "questions/fractions/plane.h"

#include "methods/roots.h"
#include "questions/roots/refinement.h"
#include "questions/roots/simple.h"

#include <string.h>

/* The share of a polynomial's terms that the rounding errors of a conversion in doubles may come to. */
#define CONVERSION_ERROR (32 * DBL_EPSILON)

scalar in_s_plane(plane where, scalar x) {
  return where.is_sampled ? times((scalar){x.re - 1, x.im}, reciprocal((scalar){x.re + 1, x.im})) : x;
}

scalar at_frequency(plane where, double frequency) {
  if (!where.is_sampled)
    return (scalar){0, frequency};
  const double share = 2 / (1 + frequency * frequency);
  return (scalar){share - 1, share * frequency};
}

static scalar nearest_on_boundary(plane where, scalar x) {
  return where.is_sampled ? scaled(x, 1 / (modulus_of(x) + DBL_MIN)) : (scalar){0, x.im};
}

/* Negative on the stable side. */
static double overshoot(plane where, scalar x) { return where.is_sampled ? modulus_of(x) - 1 : x.re; }

static bool is_lost(plane where, point_value value) {
  return rough_size(value.share) <= CONVERSION_ERROR + where.known.rounding;
}

static void evaluate(const solver_core *solver, plane where, polynomial_view p, const scalar *points,
                     int count, point_value *values) {
  const int length = p.length - count_zero_roots(where.field, p.coefficients, p.length);
  solver->kernels.isa->roots->evaluate(where.field, p.coefficients, NULL, length - 1, points, count, values);
}

bool is_lost_between(const solver_core *solver, plane where, polynomial_view p, scalar a, scalar b) {
  const scalar points[] = {a, b, plus(scaled(a, 0.618), scaled(b, 0.382))};
  point_value values[3];
  evaluate(solver, where, p, points, 3, values);
  return is_lost(where, values[0]) && is_lost(where, values[1]) && is_lost(where, values[2]);
}

bool is_clearly_unstable(const solver_core *solver, plane where, polynomial_view p, scalar root) {
  const scalar s = in_s_plane(where, root);
  return s.re > least_damping(where) * modulus_of(s) &&
         !is_lost_between(solver, where, p, root, nearest_on_boundary(where, root));
}

static bool is_beyond_boundary(plane where, const root_set *roots, int i) {
  return overshoot(where, roots->values[i]) > polishing_error(roots, i);
}

/* Returns whether any is. */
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
  for (int i = 0; i < count; i++)
    has_any |= located->is_marginal[i] =
        is_lost(where, values[i]) &&
        is_lost_between(solver, where, located->p, located->roots.values[i], points[i]);
  return has_any;
}

static void rescale(root_set *roots, int exponent) {
  for (int i = 0; exponent && i < roots->count; i++) {
    roots->values[i] = times_power_of_two(roots->values[i], exponent);
    roots->sensitivities[i] = ldexp(roots->sensitivities[i], exponent);
  }
}

/* Only a marginal root needs its last digits to show its side. */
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
  const scalar *rough =
      balance(memory, where.field, p.coefficients, degree, &balanced)
          ? find_roots(solver->kernels.isa, memory, where.field, balanced.coefficients, degree)
          : NULL;
  if (!rough)
    return false;
  memcpy(roots->values, rough, (size_t)degree * sizeof *rough);
  memset(roots->sensitivities, 0, (size_t)degree * sizeof *roots->sensitivities);
  rescale(roots, balanced.x_exponent);
  if (mark_marginal_roots(solver, where, located)) {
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
    if (located->is_marginal[i] && is_beyond_boundary(where, roots, i)) {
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
