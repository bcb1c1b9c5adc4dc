#include "questions/roots/finding.h"

#include "questions/roots/clusters.h"
#include "questions/roots/refinement.h"
#include "questions/roots/regrouping.h"

double rounding_distance(const root_finding *found) {
  return 4 * found->known.rounding * sqrt(found->p.degree + 1.0);
}

double chance_of_root(const root_set *roots, int i, double distance) {
  const int equations = roots->multiplicities[i] - 1;
  return equations > 0 ? sqrt(power_of(distance * crowding(roots, i), equations)) : 0;
}

bool is_far_nearer(double share, int equations) {
  return share * EXCUSE <= 1 && power_of(share, equations) <= RARE_CHANCE;
}

/* The distance is that part of the coefficients' errors which the roots could not take up, and so measures
 * them. One equation makes them seem 80 times too small in one case of 125 (Student). Many are surer, but an
 * eigenvalue solver's errors mostly move the roots, where no equation sees them. So may those that a
 * tolerance announces, and rounding is assumed in any case. */
static double likely_noise(const root_finding *found) {
  const double of_one = 80, of_many = 40, of_rounding = 10;
  const int equations = found->p.degree - found->roots.count;
  const double tolerance = found->known.tolerance, rounding = of_rounding * found->known.rounding;
  if (equations == 0)
    return fmax(rounding, tolerance);
  const double measured = (equations == 1 ? of_one : of_many) * found->distance / sqrt(equations);
  const double unseen =
      fmax(rounding * sqrt((found->p.degree + 1.0) / equations),
           found->distance > rounding_distance(found) ? tolerance / power_of(4, equations) : 0);
  return fmax(unseen, tolerance > 0 ? fmin(measured, tolerance) : measured);
}

static bool has_trade_as_near(solver_core *solver, root_finding *found, int i, int gain) {
  const arena_mark mark = solver->scratch.top;
  const double rounding = rounding_distance(found);
  const double other = trade_multiplicity(solver, &found->p, &found->roots, i, gain,
                                          fmax(rounding, found->distance), &found->iterations)
                           .distance;
  arena_release(&solver->scratch, mark);
  return other <= rounding ||
         power_of(found->distance / other, found->p.degree - found->roots.count) > FAIR_CHANCE;
}

void doubt_multiplicities(solver_core *solver, root_finding *found) {
  const arena_mark mark = solver->scratch.top;
  const root_set *roots = &found->roots;
  double *errors = arena_take(&solver->scratch, (size_t)roots->count, sizeof *errors);
  const spreads seen =
      found->distance > rounding_distance(found) ? find_spreads(solver, &found->p, roots) : (spreads){0};
  const bool is_spread =
      seen.squares && is_far_nearer(seen.distance / found->distance, found->p.degree - seen.count);
  if (solver->scratch.failed)
    return;
  for (int i = 0; i < roots->count; i++)
    errors[i] = is_spread ? sqrt(modulus_of(seen.squares[i])) : 0;
  for (int i = 0; i < roots->count; i++)
    if (chance_of_root(roots, i, fmax(found->distance, found->known.rounding)) > RARE_CHANCE ||
        has_trade_as_near(solver, found, i, 1) || has_trade_as_near(solver, found, i, -1)) {
      const int j = nearest_root(roots, i);
      const double gap = modulus_of(minus(roots->values[i], roots->values[j]));
      errors[i] = fmax(errors[i], gap);
      errors[j] = fmax(errors[j], gap);
    }
  const double margin = 2, noise = likely_noise(found);
  for (int i = 0; i < roots->count; i++) {
    if (found->p.field == GPGCD_REAL && roots->values[i].im < 0)
      errors[i] = errors[i - 1];
    found->has_other_fit |= errors[i] > 0;
    roots->sensitivities[i] = fmax(roots->sensitivities[i], margin * errors[i] / noise);
  }
  arena_release(&solver->scratch, mark);
}

/* An eigenvalue is only as good as a few roundings of the largest. Roots that are far larger still are taken
 * to have come from elsewhere. */
static double rounding_of_root(const root_set *roots, int i) {
  const double roundings = 5, reach = 100;
  double largest = 0;
  for (const scalar *z = roots->values; z < roots->values + roots->count; z++)
    if (square(*z) > largest && square(*z) <= reach * reach * square(roots->values[i]))
      largest = square(*z);
  return roundings * DBL_EPSILON * sqrt(largest);
}

/* If a rival is the truth, the noise is at least its distance. A root that noise has scattered on a ring of m
 * seems to need m times as much to return. */
double root_error(const root_finding *found, int i) {
  const double of_rival = 10;
  return fmax(likely_noise(found), of_rival * found->rival_distance) * found->roots.sensitivities[i] +
         rounding_of_root(&found->roots, i);
}

bool are_told_apart(const root_finding *found) {
  const double noise = likely_noise(found);
  for (int i = 0; i < found->roots.count; i++)
    if (!(noise * crowding(&found->roots, i) <= 1))
      return false;
  return !found->has_other_fit;
}
