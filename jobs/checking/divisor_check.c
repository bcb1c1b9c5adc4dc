/* A divisor is multiplied by each cofactor, and the products are held against the polynomials. */
#include "checking/checked_row.h"

/* As the solver promises: how near a proven answer's lower bound is, and how many standard deviations of its
 * square a distance may lie above the mean that noise gives. */
static const double PROVEN_SHARE = 0.999, EXPLAINED_DEVIATIONS = 4;

/* A distance within so many roundings of the products needs no proof. */
enum { NEGLIGIBLE_ROUNDINGS = 16 };

/* Cofactors can be larger than their products, but one that is 1/epsilon times as large has no digit right.
 */
static bool cofactors_may_overflow(const checked_row *self) {
  for (size_t position = 0; position < polynomial_count(self->posed); position++)
    if (norm_of(posed_at(self->posed, self->row, position).values) > DBL_MAX * DBL_EPSILON)
      return true;
  return false;
}

static bool is_due(const checked_row *self, int status) {
  const problem_survey *survey = &self->survey;
  const int32_t *degree = self->posed->degrees ? &self->posed->degrees[self->row] : NULL;
  switch (status) {
  case GPGCD_STATUS_NOT_FINITE:
    return survey->has_not_finite;
  case GPGCD_STATUS_BAD_DEGREE:
    return degree ? !degree_is_possible(survey, *degree)
                  : survey->count > 0 && self->posed->min_degree >= (double)survey->shortest;
  case GPGCD_STATUS_EMPTY:
    return survey->count == 0;
  case GPGCD_STATUS_BAD_WEIGHT:
    return survey->has_bad_weight;
  case GPGCD_STATUS_UNDERDETERMINED:
    return degree && degree_is_possible(survey, *degree) && !degree_is_determined(survey, *degree);
  default:
    return false;
  }
}

static bool junk_may_hide_min_degree(const checked_row *self) {
  for (size_t position = 0; position < polynomial_count(self->posed); position++) {
    const posed_polynomial p = posed_at(self->posed, self->row, position);
    if (may_shrink_to(&p, (size_t)self->posed->min_degree))
      return true;
  }
  return false;
}

/* What only solving could prove or disprove. A search that finds no divisor cannot fill in what is missing.
 */
static bool is_plausible(const checked_row *self, int status) {
  const bool is_sought = !self->posed->degrees, has_range = self->posed->min_degree > 0;
  return (status == GPGCD_STATUS_NOT_FINITE && cofactors_may_overflow(self)) ||
         (status == GPGCD_STATUS_UNDERDETERMINED && is_sought &&
          (self->survey.has_missing || (has_range && self->survey.free_count > 0))) ||
         (status == GPGCD_STATUS_BAD_DEGREE && junk_may_hide_min_degree(self)) ||
         (status == GPGCD_STATUS_INFEASIBLE && self->survey.has_held);
}

static bool is_without_factors(const checked_row *self) {
  const answer_block *answers = self->answers;
  bool blank = is_blank(polynomial_at(&answers->h, self->row, 0)) &&
               (!answers->proven.values || answers->proven.values[self->row] == 0);
  for (size_t position = 0; position < polynomial_count(self->posed); position++)
    blank &= is_blank(stored_at(self, &arrays_at(self, position)->cofactors, position));
  return blank;
}

static bool check_divisor(const checked_row *self, coefficients h, double degree) {
  if (self->posed->degrees && degree != self->posed->degrees[self->row])
    return faulty(self, "the degree is %g, but %d was asked for", degree, self->posed->degrees[self->row]);
  if (!self->posed->degrees && (degree < self->posed->min_degree || degree > self->posed->max_degree))
    return faulty(self, "the degree %g is outside the range that was asked for", degree);
  if (!degree_is_possible(&self->survey, degree))
    return faulty(self, "the degree %g is impossible for this pair", degree);
  if (!degree_is_determined(&self->survey, degree))
    return faulty(self, "too few coefficients are known to determine a divisor of degree %g", degree);
  if ((double)h.length > degree + 1)
    return faulty(self, "H has degree %zu, not %g", h.length - 1, degree);
  if (!all_finite(h))
    return faulty(self, "H is not finite");
  const long double norm = norm_of(h);
  if (!(fabsl(norm - 1) <= norm_rounding(h.length)))
    return faulty(self, "H has norm %.17Lg, not 1", norm);
  if (!(h.values[0] > 0) || coefficient_of(h, h.length - 1, 1) != 0)
    return faulty(self, "the highest coefficient of H is not real and positive");
  return true;
}

/* Only a componentwise answer holds the zeros that replace junk at the low end, and so shows how many there
 * are. */
static void allow_for_unseen_junk(const posed_polynomial *p, product_residual *found) {
  const long double junk = possible_low_junk(p);
  for (distance_kind kind = 0; kind < DISTANCE_KINDS && junk > 0; kind++)
    found->distances[kind].slack += kind == DISTANCE_PLAIN ? junk : junk / norm_of(p->values);
}

static bool check_product(const checked_row *self, coefficients h, size_t position, product_residual *found) {
  const operand_arrays *arrays = arrays_at(self, position);
  const operand_names *names = names_at(self, position);
  const stored_factors factors = {h, stored_at(self, &arrays->cofactors, position),
                                  stored_at(self, &arrays->perturbed, position)};
  const size_t zero_roots = pose_polynomial(h, (coefficients){0}, 0).zero_roots +
                            pose_polynomial(factors.cofactor, (coefficients){0}, 0).zero_roots;
  const posed_polynomial p =
      solved_at(self, position, (size_t)self->degree + factors.cofactor.length, zero_roots, 0);
  weighting_rule rule = self->posed->rule;
  if (self->warnings & GPGCD_WARNING_REWEIGHTED)
    rule.is_weighted = rule.componentwise = true;
  if (!all_finite(factors.cofactor))
    return faulty(self, "%s is not finite", label_of(self, names->cofactors, position).text);
  if ((double)factors.cofactor.length > fmax(0, (double)p.values.length - self->degree))
    return faulty(self, "%s has degree %zu, which makes its product with H too high",
                  label_of(self, names->cofactors, position).text, factors.cofactor.length - 1);
  if (!measure_residual(rule, &p, &factors, &self->memory->weights, found))
    return faulty(self, "out of memory");
  if (self->warnings & GPGCD_WARNING_JUNK && !rule.componentwise)
    allow_for_unseen_junk(&p, found);
  if (!(found->perturbed.value <= found->perturbed.slack))
    return faulty(self, "%s is %.3Lg away from H times %s", label_of(self, names->perturbed, position).text,
                  found->perturbed.value, label_of(self, names->cofactors, position).text);
  return found->held_change == 0 ||
         faulty(self, "the coefficient of x^%zu in %s is held, but changes by %.3Lg", found->held_power,
                label_of(self, names->given, position).text, found->held_change);
}

static bool check_products(const checked_row *self, coefficients h, measurement totals[DISTANCE_KINDS]) {
  const size_t count = polynomial_count(self->posed);
  running_norm values[DISTANCE_KINDS] = {0}, slacks[DISTANCE_KINDS] = {0};
  for (size_t position = 0; position < count; position++) {
    product_residual found;
    if (!check_product(self, h, position, &found))
      return false;
    for (distance_kind kind = 0; kind < DISTANCE_KINDS; kind++) {
      norm_add(&values[kind], found.distances[kind].value);
      norm_add(&slacks[kind], found.distances[kind].slack);
    }
  }
  for (distance_kind kind = 0; kind < DISTANCE_KINDS; kind++) {
    const long double value = norm_value(values[kind]);
    totals[kind] = (measurement){value, norm_value(slacks[kind]) + norm_rounding(count) * value};
  }
  return true;
}

static bool check_reported(const checked_row *self, distance_kind kind, measurement recomputed) {
  const double reported = self->answers->distances[kind].values[self->row];
  const bool overflows = reported > DBL_MAX && recomputed.value + recomputed.slack > DBL_MAX;
  return overflows ||
         (reported >= 0 && fabsl(reported - recomputed.value) <= recomputed.slack + DBL_TRUE_MIN) ||
         faulty(self, "%s is stored as %.16g, but is %.16Lg", distance_name(kind), reported,
                recomputed.value);
}

/* The most that the tolerance or the noise lets the minimised distance be. */
static double allowed_distance(const checked_row *self) {
  const posed_block *posed = self->posed;
  if (self->warnings & GPGCD_WARNING_INEXACT && self->degree == posed->min_degree)
    return INFINITY;
  if (!(posed->sigma > 0))
    return posed->tolerance > 0 ? posed->tolerance : INFINITY;
  const double freedom =
      fmax(1, (double)(self->survey.count - 1) * self->degree - (double)self->survey.free_count);
  return posed->sigma *
         sqrt(freedom + EXPLAINED_DEVIATIONS * sqrt(freedom * (posed->given->parts == 2 ? 1 : 2)));
}

static bool check_bounds(const checked_row *self, measurement minimised) {
  const answer_block *answers = self->answers;
  const double allowed = allowed_distance(self);
  const char *name = distance_name(self->posed->rule.is_weighted ? DISTANCE_WEIGHTED
                                   : self->posed->rule.relative  ? DISTANCE_RELATIVE
                                                                 : DISTANCE_PLAIN);
  if (minimised.value > allowed + minimised.slack)
    return faulty(self, "%s is %.6Lg, above the %s %g", name, minimised.value,
                  self->posed->sigma > 0 ? "limit for this noise," : "tolerance", allowed);
  if (!answers->lower_bound.values)
    return true;
  const double bound = answers->lower_bound.values[self->row];
  if (!(bound <= minimised.value + minimised.slack) &&
      !(isnan(bound) && self->warnings & GPGCD_WARNING_MEMORY))
    return faulty(self, "lower_bound is %.6g, above the distance %.6Lg that was reached", bound,
                  minimised.value);
  const bool is_proven = answers->proven.values && results_bits(answers->proven.values[self->row]) & 1;
  if (is_proven && !(bound >= PROVEN_SHARE * (minimised.value - minimised.slack)) &&
      minimised.value > NEGLIGIBLE_ROUNDINGS * minimised.slack)
    return faulty(self, "the answer is called proven, but lower_bound is %.6g and the distance %.6Lg", bound,
                  minimised.value);
  return true;
}

static bool check_answer(const checked_row *self) {
  const answer_block *answers = self->answers;
  const coefficients h = without_padding(polynomial_at(&answers->h, self->row, 0));
  measurement totals[DISTANCE_KINDS];
  if (!check_divisor(self, h, self->degree) || !check_products(self, h, totals))
    return false;
  for (distance_kind kind = 0; kind < DISTANCE_KINDS; kind++)
    if (answers->distances[kind].values && !check_reported(self, kind, totals[kind]))
      return false;
  return check_bounds(self, totals[DISTANCE_WEIGHTED]);
}

const question_checks divisor_checks = {is_due, is_plausible, is_without_factors, check_answer};
