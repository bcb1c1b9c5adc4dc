#include "checking/arithmetic.h"

#include "output/digest.h"

/* A sum of k products is off by about sqrt(k) roundings of its terms, and ||H||_1 has that root in it
 * already. The factor covers the several roundings of a complex product, with a margin. */
enum { ROUNDING_UNITS = 8 };

coefficients list_at(const results_array *array, size_t row) {
  coefficients list = polynomial_at(array, row, 0);
  for (; list.length > 0; list.length--) {
    const double last = list.values[(list.length - 1) * list.parts];
    if (array->is_whole_number ? last != 0 : !isnan(last))
      break;
  }
  return list;
}

coefficients without_padding(coefficients p) {
  const size_t length = unpadded_length(p.values, p.length, p.parts == 2);
  return length == p.length ? p : (coefficients){p.values + (p.length - length) * p.parts, length, p.parts};
}

bool all_finite(coefficients p) {
  for (size_t i = 0; i < p.length * p.parts; i++)
    if (!isfinite(p.values[i]))
      return false;
  return true;
}

long double norm_of(coefficients p) {
  running_norm norm = {0};
  for (size_t i = 0; i < p.length * p.parts; i += p.parts)
    if (isfinite(p.values[i]) && isfinite(p.values[i + p.parts - 1]))
      for (size_t part = 0; part < p.parts; part++)
        norm_add(&norm, p.values[i + part]);
  return norm_value(norm);
}

long double spread_of(coefficients p, coefficients q) {
  long double least[2] = {INFINITY, INFINITY}, most[2] = {0, 0};
  for (int side = 0; side < 2; side++) {
    const coefficients each = side ? q : p;
    for (size_t power = 0; power < each.length; power++) {
      const double size = fmax(fabs(coefficient_of(each, power, 0)), fabs(coefficient_of(each, power, 1)));
      least[side] = size > 0 && size < least[side] ? size : least[side];
      most[side] = size > most[side] ? size : most[side];
    }
  }
  return fmaxl(most[0] / least[1], most[1] / least[0]);
}

long double distance_between(coefficients p, coefficients q) {
  running_norm norm = {0};
  for (size_t power = 0; power < p.length || power < q.length; power++)
    for (size_t part = 0; part < p.parts || part < q.parts; part++)
      norm_add(&norm, (long double)coefficient_of(p, power, part) - coefficient_of(q, power, part));
  return norm_value(norm);
}

product_coefficient product_at(coefficients h, coefficients cofactor, size_t power) {
  const size_t first = power < cofactor.length ? 0 : power - cofactor.length + 1;
  const size_t end = power < h.length ? power + 1 : h.length;
  long double real = 0, imaginary = 0, size = 0;
  for (size_t k = first; k < end; k++) {
    const double *a = h.values + (h.length - 1 - k) * h.parts,
                 *b = cofactor.values + (cofactor.length - 1 - power + k) * cofactor.parts;
    const long double term = (long double)a[0] * b[0];
    real += term;
    if (h.parts == 1 && cofactor.parts == 1) {
      size += fabsl(term);
      continue;
    }
    const double a_imaginary = h.parts == 2 ? a[1] : 0, b_imaginary = cofactor.parts == 2 ? b[1] : 0;
    real -= (long double)a_imaginary * b_imaginary;
    imaginary += (long double)a[0] * b_imaginary + (long double)a_imaginary * b[0];
    size += (fabsl(a[0]) + fabs(a_imaginary)) * (fabsl(b[0]) + fabs(b_imaginary));
  }
  return (product_coefficient){{real, imaginary}, size, first < end ? end - first : 0};
}

long double coefficient_rounding(product_coefficient product) {
  return ROUNDING_UNITS * (DBL_EPSILON * product.size + (long double)product.terms * DBL_TRUE_MIN);
}

long double product_rounding(coefficients h, coefficients cofactor) {
  long double h_sum = 0;
  for (size_t i = 0; i < h.length * h.parts; i++)
    h_sum += fabs(h.values[i]);
  const long double underflow = (long double)(h.length + cofactor.length) * DBL_TRUE_MIN;
  return ROUNDING_UNITS * (DBL_EPSILON * h_sum * norm_of(cofactor) + underflow);
}
