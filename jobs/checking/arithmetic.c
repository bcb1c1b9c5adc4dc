#include "checking/arithmetic.h"

#include "output/digest.h"

#include <float.h>
#include <math.h>

/* A sum of k products is off by about sqrt(k) roundings of its terms, and ||H||_1 has that root in it
 * already. The factor covers the several roundings of a complex product, with a margin. */
enum { ROUNDING_UNITS = 8 };

coefficients without_padding(coefficients p) {
  const size_t length = unpadded_length(p.values, p.length, p.parts == 2);
  return (coefficients){p.values + (p.length - length) * p.parts, length, p.parts};
}

bool all_finite(coefficients p) {
  for (size_t i = 0; i < p.length * p.parts; i++)
    if (!isfinite(p.values[i]))
      return false;
  return true;
}

static double largest_part(coefficients p) {
  double largest = 0;
  for (size_t i = 0; i < p.length * p.parts; i++)
    largest = fabs(p.values[i]) > largest ? fabs(p.values[i]) : largest;
  return largest;
}

/* A power of two that brings both near 1: on some machines long double has no more range than double. */
static long double scale_for(coefficients p, coefficients q) {
  int exponent = 0;
  (void)frexp(fmin(fmax(fmax(largest_part(p), largest_part(q)), DBL_MIN), DBL_MAX), &exponent);
  return ldexp(1, -exponent);
}

long double distance_between(coefficients p, coefficients q) {
  const long double scale = scale_for(p, q);
  long double sum = 0;
  for (size_t power = 0; power < p.length || power < q.length; power++)
    for (size_t part = 0; part < p.parts || part < q.parts; part++) {
      const long double difference =
          scale * coefficient_of(p, power, part) - scale * coefficient_of(q, power, part);
      sum += difference * difference;
    }
  return sqrtl(sum) / scale;
}

long double norm_of(coefficients p) { return distance_between(p, (coefficients){0}); }

/* The coefficient of x^power in the product of two polynomials of one field. */
static void product_at(coefficients h, coefficients u, size_t power, long double product[2]) {
  long double real = 0, imaginary = 0;
  for (size_t k = power < u.length ? 0 : power - u.length + 1; k <= power && k < h.length; k++) {
    const double *a = h.values + (h.length - 1 - k) * h.parts,
                 *b = u.values + (u.length - 1 - power + k) * u.parts;
    real += (long double)a[0] * b[0];
    if (h.parts == 2) {
      real -= (long double)a[1] * b[1];
      imaginary += (long double)a[0] * b[1] + (long double)a[1] * b[0];
    }
  }
  product[0] = real;
  product[1] = imaginary;
}

long double distance_to_product(coefficients p, coefficients h, coefficients cofactor) {
  const long double scale = scale_for(p, cofactor);
  long double sum = 0;
  for (size_t power = 0; power < p.length || power + 1 < h.length + cofactor.length; power++) {
    long double product[2];
    product_at(h, cofactor, power, product);
    for (size_t part = 0; part < 2; part++) {
      const long double difference = scale * (coefficient_of(p, power, part) - product[part]);
      sum += difference * difference;
    }
  }
  return sqrtl(sum) / scale;
}

long double product_rounding(coefficients h, coefficients cofactor) {
  long double h_sum = 0;
  for (size_t i = 0; i < h.length * h.parts; i++)
    h_sum += fabs(h.values[i]);
  const long double underflow = (long double)(h.length + cofactor.length) * DBL_TRUE_MIN;
  return ROUNDING_UNITS * (DBL_EPSILON * h_sum * norm_of(cofactor) + underflow);
}
