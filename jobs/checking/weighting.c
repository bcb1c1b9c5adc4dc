#include "checking/weighting.h"

#include "gpgcd.h"

#include <string.h>

weighting_rule weighting_recorded(const results_file *file) {
  static const struct {
    const char *word;
    gpgcd_fix bit;
  } held[] = {
      {"leading", GPGCD_FIX_LEADING}, {"zeros", GPGCD_FIX_ZEROS}, {"F", GPGCD_FIX_F}, {"G", GPGCD_FIX_G}};
  weighting_rule rule = {results_are_weighted(file), results_switch(file, "relative"),
                         results_switch(file, "componentwise"), results_switch(file, "weights"), 0};
  rule.relative |= results_switch(file, "exact") && !rule.has_weights;
  for (size_t i = 0; i < sizeof held / sizeof *held; i++)
    rule.fix |= strstr(provenance_get(&file->record, "fix"), held[i].word) ? held[i].bit : 0;
  return rule;
}

posed_polynomial pose_polynomial(coefficients values, coefficients weights, size_t position) {
  posed_polynomial p = {without_padding(values), weights, position, 0};
  while (p.zero_roots < p.values.length && is_zero_at(p.values, p.zero_roots))
    p.zero_roots++;
  return p;
}

bool is_held(weighting_rule rule, const posed_polynomial *p, size_t power) {
  if (is_free(rule, p, power))
    return false;
  return (rule.has_weights && isinf(coefficient_of(p->weights, power, 0))) ||
         (rule.componentwise && power < p->zero_roots) ||
         (rule.fix & GPGCD_FIX_LEADING && power + 1 == p->values.length) ||
         (rule.fix & GPGCD_FIX_ZEROS && is_zero_at(p->values, power)) ||
         (rule.fix & GPGCD_FIX_F && p->position == 0) || (rule.fix & GPGCD_FIX_G && p->position == 1);
}

static long double slope_between(const long double *heights, size_t from, size_t to) {
  return (heights[to] - heights[from]) / (long double)(to - from);
}

/* The envelope is the upper concave hull of the points (power, log |coefficient|). Its lowest edge goes on
 * over the zeros at the low end. */
static void weigh_by_envelope(coefficients p, long double *weights, size_t *corners) {
  long double *heights = weights;
  size_t count = 0;
  for (size_t power = 0; power < p.length; power++) {
    if (is_zero_at(p, power))
      continue;
    heights[power] = logl(hypotl(coefficient_of(p, power, 0), coefficient_of(p, power, 1)));
    while (count > 1 && slope_between(heights, corners[count - 2], corners[count - 1]) <=
                            slope_between(heights, corners[count - 1], power))
      count--;
    corners[count++] = power;
  }
  for (size_t k = 0, power = 0; k < count; k++) {
    const size_t edge = k > 0 ? k - 1 : 0;
    const long double slope = count > 1 ? slope_between(heights, corners[edge], corners[edge + 1]) : 0;
    for (; power < corners[k]; power++)
      heights[power] = heights[corners[k]] - slope * (long double)(corners[k] - power);
    power++;
  }
  for (size_t power = 0; power < p.length; power++)
    weights[power] = fminl(expl(-heights[power]), LDBL_MAX);
}

/* An infinite weight takes the nearest ordinary one above it, or else below it. */
static void weigh_as_given(const posed_polynomial *p, long double *weights) {
  double nearest = 1;
  for (size_t power = 0; power < p->values.length; power++) {
    const double given = coefficient_of(p->weights, power, 0);
    nearest = given > 0 && isfinite(given) ? given : nearest;
  }
  for (size_t power = p->values.length; power-- > 0;) {
    const double given = coefficient_of(p->weights, power, 0);
    nearest = given > 0 && isfinite(given) ? given : nearest;
    weights[power] = given == 0 ? 0 : nearest;
  }
}

const long double *weigh(weighting_rule rule, const posed_polynomial *p, buffer *memory) {
  const size_t length = p->values.length;
  if (!buffer_resize(memory, length * (sizeof(long double) + sizeof(size_t))))
    return NULL;
  long double *weights = (long double *)memory->data;
  if (rule.componentwise) {
    weigh_by_envelope(p->values, weights, (size_t *)(weights + length));
  } else if (rule.has_weights) {
    weigh_as_given(p, weights);
  } else {
    const long double weight = rule.relative && length > 0 ? 1 / norm_of(p->values) : 1;
    for (size_t power = 0; power < length; power++)
      weights[power] = weight;
  }
  return weights;
}
