#include "checking/residual.h"

#include <float.h>

/* A held coefficient bears the rounding of both factors, of their normalisation and of the last step. */
enum { HELD_ROUNDINGS = 4 };

/* The solver stores its own value of a weighted distance, which no change of units moves, if the stored
 * factors give the same to nine digits. Its envelope also comes from logarithms in doubles. */
static const double WEIGHTED_DIGITS = 2e-9;

const char *distance_name(distance_kind kind) {
  static const char *const names[] = {"distance", "relative_distance", "weighted_distance"};
  return names[kind];
}

typedef struct {
  long double weighted, change;
  size_t power;
} held_miss;

typedef struct {
  running_norm value, slack, size;
  held_miss definite;   /* the worst that is beyond the rounding of its own terms */
  held_miss negligible; /* the same, of those that need only be small beside the whole polynomial */
} weighted_sums;

/* A single product has no terms that could cancel, and a zero has no size that its terms must have: the terms
 * may be nothing but the rounding errors of the factors. */
static void add_weighted(weighted_sums *sums, const posed_polynomial *p, size_t power, long double weight,
                         bool held, product_coefficient product, long double change) {
  const long double rounding = coefficient_rounding(product);
  norm_add(&sums->size, weight * rounding);
  if (!held) {
    norm_add(&sums->value, weight * change);
    norm_add(&sums->slack, weight * rounding);
    return;
  }
  held_miss *worst = product.terms == 1 || is_zero_at(p->values, power) ? &sums->negligible : &sums->definite;
  if (change > HELD_ROUNDINGS * rounding && weight * change > worst->weighted)
    *worst = (held_miss){weight * change, change, power};
}

static void conclude_weighted(const weighted_sums *sums, size_t length, product_residual *found) {
  const long double value = norm_value(sums->value);
  found->distances[DISTANCE_WEIGHTED] =
      (measurement){value, norm_value(sums->slack) + (WEIGHTED_DIGITS + norm_rounding(length)) * value};
  const held_miss missed =
      sums->negligible.weighted > HELD_ROUNDINGS * norm_value(sums->size) ? sums->negligible : sums->definite;
  found->held_change = missed.change;
  found->held_power = missed.power;
}

static inline void add_gap(running_norm *norm, coefficients p, size_t power,
                           const product_coefficient *product) {
  norm_add(norm, coefficient_of(p, power, 0) - product->parts[0]);
  norm_add(norm, coefficient_of(p, power, 1) - product->parts[1]);
}

bool measure_residual(weighting_rule rule, const posed_polynomial *p, const stored_factors *factors,
                      buffer *memory, product_residual *found) {
  const long double *weights = rule.is_weighted ? weigh(rule, p, memory) : NULL;
  if (rule.is_weighted && !weights)
    return false;
  const size_t length = p->values.length;
  running_norm plain = {0}, perturbed = {0};
  weighted_sums sums = {0};
  const long double rounding = product_rounding(factors->h, factors->cofactor), norm = norm_of(p->values);
  for (size_t power = 0; power < length || power < factors->perturbed.length; power++) {
    const product_coefficient product = product_at(factors->h, factors->cofactor, power);
    if (factors->perturbed.values)
      add_gap(&perturbed, factors->perturbed, power, &product);
    if (power >= length || !is_finite_at(p->values, power))
      continue;
    add_gap(&plain, p->values, power, &product);
    if (!weights)
      continue;
    running_norm change = {0};
    add_gap(&change, p->values, power, &product);
    const bool held = is_held(rule, p, power);
    add_weighted(&sums, p, power, weights[power], held, product, norm_value(change));
    /* However heavy its weight, a zero is met as a held one is: to the rounding of the whole polynomial. */
    if (rule.has_weights && !held && is_zero_at(p->values, power))
      norm_add(&sums.slack,
               weights[power] * fminl(norm_value(change), HELD_ROUNDINGS * (rounding + DBL_EPSILON * norm)));
  }
  const long double value = norm_value(plain);
  const long double slack = rounding + norm_rounding(length) * value;
  /* A zero polynomial adds nothing. */
  *found = (product_residual){
      .distances = {{value, slack}, norm > 0 ? (measurement){value / norm, slack / norm} : (measurement){0}},
      .perturbed = {norm_value(perturbed), slack}};
  if (weights)
    conclude_weighted(&sums, length, found);
  else
    found->distances[DISTANCE_WEIGHTED] =
        found->distances[rule.relative ? DISTANCE_RELATIVE : DISTANCE_PLAIN];
  return true;
}
