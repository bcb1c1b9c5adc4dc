#include "checking/difference.h"

#include "gpgcd.h"

#include <string.h>

static bool is_all_nan(coefficients p) {
  p = without_padding(p);
  for (size_t power = 0; power < p.length; power++)
    if (!isnan(coefficient_of(p, power, 0)))
      return false;
  return p.length > 0;
}

static bool are_identical(coefficients p, coefficients q) {
  for (size_t power = 0; power < p.length || power < q.length; power++)
    for (size_t part = 0; part < p.parts || part < q.parts; part++) {
      const double a = coefficient_of(p, power, part), b = coefficient_of(q, power, part);
      if (!(a == b && !signbit(a) == !signbit(b)) && !(isnan(a) && isnan(b)))
        return is_all_nan(p) && is_all_nan(q); /* a missing answer fills whatever room it is given */
    }
  return true;
}

/* The rows of zeros that pad a problem are NaN too where it has no answer. */
static bool is_blank_padding(const results_array arrays[2], size_t row, size_t place) {
  const results_array *deeper = &arrays[arrays[1].depth > arrays[0].depth];
  return (place >= arrays[0].depth || place >= arrays[1].depth) &&
         is_all_nan(polynomial_at(deeper, row, place));
}

static coefficients entries_at(const results_array *array, size_t row, size_t place) {
  return array->is_list ? list_at(array, row) : polynomial_at(array, row, place);
}

static bool differ_in_length(const results_array arrays[2], size_t row) {
  return arrays->is_list && entries_at(&arrays[0], row, 0).length != entries_at(&arrays[1], row, 0).length;
}

static bool differ_at(const results_array arrays[2], size_t row, size_t place) {
  if (differ_in_length(arrays, row))
    return true;
  return !are_identical(entries_at(&arrays[0], row, place), entries_at(&arrays[1], row, place)) &&
         !is_blank_padding(arrays, row, place);
}

bool rows_identical(const results_array arrays[2], size_t row) {
  for (size_t place = 0; place < arrays[0].depth || place < arrays[1].depth; place++)
    if (differ_at(arrays, row, place))
      return false;
  return true;
}

double rows_relative_difference(const results_array arrays[2], size_t row) {
  double largest = 0;
  for (size_t place = 0; place < arrays[0].depth || place < arrays[1].depth; place++) {
    if (!differ_at(arrays, row, place))
      continue;
    const coefficients p = entries_at(&arrays[0], row, place), q = entries_at(&arrays[1], row, place);
    if (differ_in_length(arrays, row) || !all_finite(p) || !all_finite(q))
      return INFINITY;
    const long double gap = distance_between(p, q);
    largest = fmax(largest, gap > 0 ? (double)(gap / fmaxl(norm_of(p), norm_of(q))) : 0);
  }
  return largest;
}

/* The product stands in for the input, which is near it wherever rounding matters. */
static long double rounding_of(weighting_rule rule, distance_kind kind, stored_factors factors,
                               coefficients weights, buffer scratch[2]) {
  const size_t length = factors.h.length + factors.cofactor.length;
  if (!all_finite(factors.h) || !all_finite(factors.cofactor) ||
      !buffer_resize(&scratch[0], 2 * length * sizeof(double)))
    return 0;
  double *values = (double *)scratch[0].data;
  for (size_t i = 0; i < length; i++) {
    const product_coefficient product = product_at(factors.h, factors.cofactor, length - 1 - i);
    values[2 * i] = (double)product.parts[0];
    values[2 * i + 1] = (double)product.parts[1];
  }
  const posed_polynomial p = pose_polynomial((coefficients){values, length, 2}, weights, 0);
  product_residual found;
  return all_finite(p.values) && measure_residual(rule, &p, &factors, &scratch[1], &found)
             ? found.distances[kind].slack
             : 0;
}

long double rounding_in(const results_block *block, const char *name, size_t row, buffer scratch[2]) {
  const char *measured = strcmp(name, "lower_bound") == 0 ? distance_name(DISTANCE_WEIGHTED) : name;
  distance_kind kind = 0;
  while (kind < DISTANCE_KINDS && strcmp(measured, distance_name(kind)) != 0)
    kind++;
  if (kind == DISTANCE_KINDS)
    return 0;
  weighting_rule rule = weighting_recorded(block->batch->file);
  const double *warnings = results_array_named(block, "warnings").values;
  if (warnings && results_bits(warnings[row]) & GPGCD_WARNING_REWEIGHTED)
    rule.is_weighted = rule.componentwise = true;
  rule.fix = 0; /* the rounding of what is held moves the others */
  const results_array h = results_array_named(block, "H");
  const operand_names *names = operand_names_for(results_column_named(block->batch, "cofactors") != NULL);
  running_norm total = {0};
  for (size_t k = 0; k < MOST_OPERANDS; k++) {
    const operand_arrays arrays = operand_stored(block, &names[k]);
    for (size_t place = 0; place < arrays.cofactors.depth; place++) {
      const stored_factors factors = {.h = without_padding(polynomial_at(&h, row, 0)),
                                      .cofactor =
                                          without_padding(polynomial_at(&arrays.cofactors, row, place))};
      norm_add(&total, rounding_of(rule, kind, factors, polynomial_at(&arrays.weights, row, place), scratch));
    }
  }
  return norm_value(total);
}
