#include "paste/multiprecision.h"

#include <math.h>
#include <stdlib.h>

/* Each step doubles the correct bits, which start at about 52. */
enum { NEWTON_STEPS = 4 };

/* The 32 bits from bit `position` up, with zeros beyond both ends. */
static uint32_t bits_at(const uint32_t *limbs, int count, int position) {
  if (position <= -32 || position >= 32 * count)
    return 0;
  if (position < 0)
    return limbs[0] << -position;
  const int low = position / 32;
  const uint64_t high = low + 1 < count ? limbs[low + 1] : 0;
  return (uint32_t)((high << 32 | limbs[low]) >> position % 32);
}

/* The whole number in `limbs`, times 2^scale. */
static mp_number normalised(const uint32_t *limbs, int count, int scale, bool negative) {
  while (count && !limbs[count - 1])
    count--;
  if (!count)
    return (mp_number){0};
  const int length = 32 * count - __builtin_clz(limbs[count - 1]);
  mp_number result = {.exponent = scale + length, .negative = negative};
  for (int i = 0; i < MP_LIMBS; i++)
    result.limbs[i] = bits_at(limbs, count, length - MP_BITS + 32 * i);
  return result;
}

static bool is_smaller(const mp_number *a, const mp_number *b) {
  if (a->exponent != b->exponent)
    return a->exponent < b->exponent;
  int i = MP_LIMBS - 1;
  while (i && a->limbs[i] == b->limbs[i])
    i--;
  return a->limbs[i] < b->limbs[i];
}

mp_number mp_add(const mp_number *a, const mp_number *b) {
  if (mp_is_zero(a) || mp_is_zero(b))
    return mp_is_zero(a) ? *b : *a;
  const mp_number *large = is_smaller(a, b) ? b : a, *small = large == a ? b : a;
  const bool subtract = a->negative != b->negative;
  uint32_t sum[MP_LIMBS + 1];
  uint64_t carry = subtract; /* to subtract, add the complement and 1 */
  for (int i = 0; i < MP_LIMBS; i++) {
    const uint32_t aligned = bits_at(small->limbs, MP_LIMBS, large->exponent - small->exponent + 32 * i);
    carry += (uint64_t)large->limbs[i] + (subtract ? ~aligned : aligned);
    sum[i] = (uint32_t)carry;
    carry >>= 32;
  }
  sum[MP_LIMBS] = subtract ? 0 : (uint32_t)carry;
  return normalised(sum, MP_LIMBS + 1, large->exponent - MP_BITS, large->negative);
}

mp_number mp_multiply(const mp_number *a, const mp_number *b) {
  uint32_t product[2 * MP_LIMBS] = {0};
  for (int i = 0; i < MP_LIMBS; i++) {
    uint64_t carry = 0;
    for (int j = 0; a->limbs[i] && j < MP_LIMBS; j++) {
      carry += (uint64_t)a->limbs[i] * b->limbs[j] + product[i + j];
      product[i + j] = (uint32_t)carry;
      carry >>= 32;
    }
    product[i + MP_LIMBS] = (uint32_t)carry;
  }
  return normalised(product, 2 * MP_LIMBS, a->exponent + b->exponent - 2 * MP_BITS,
                    a->negative != b->negative);
}

mp_number mp_from_double(double value) {
  int exponent;
  const uint64_t bits = (uint64_t)ldexp(frexp(fabs(value), &exponent), 64);
  return normalised((uint32_t[]){(uint32_t)bits, (uint32_t)(bits >> 32)}, 2, exponent - 64, value < 0);
}

/* Rounds to 128 bits first, so that truncation errors do not decide a tie. */
static double signed_fraction(const mp_number *a, int exponent) {
  mp_number half_unit = mp_from_double(a->negative ? -0.5 : 0.5);
  half_unit.exponent = a->exponent - 128;
  const mp_number nudged = mp_add(a, &half_unit);
  const uint32_t *top = nudged.limbs + MP_LIMBS - 4;
  const uint64_t bits = (uint64_t)top[3] << 32 | top[2] | (top[1] || top[0]);
  return ldexp(a->negative ? -(double)bits : (double)bits, exponent + nudged.exponent - a->exponent - 64);
}

double mp_to_double(const mp_number *a) { return mp_is_zero(a) ? 0 : signed_fraction(a, a->exponent); }

/* Newton's iteration for a y^degree = 1. `share` is 1 / degree. */
static mp_number inverse_root(const mp_number *a, int degree, mp_number share) {
  const double reduced = signed_fraction(a, a->exponent % degree);
  const mp_number one = mp_from_double(1);
  mp_number y = mp_from_double(degree == 1 ? 1 / reduced : pow(reduced, -1.0 / degree));
  y.exponent -= a->exponent / degree;
  for (int step = 0; step < NEWTON_STEPS; step++) {
    mp_number change = *a;
    for (int i = 0; i < degree; i++)
      change = mp_multiply(&change, &y);
    change.negative = !change.negative;
    change = mp_add(&one, &change);
    change = mp_multiply(&change, &y);
    change = mp_multiply(&change, &share);
    y = mp_add(&y, &change);
  }
  return y;
}

mp_number mp_reciprocal(const mp_number *a) { return inverse_root(a, 1, mp_from_double(1)); }

mp_number mp_root(const mp_number *a, int degree) {
  const mp_number whole = mp_from_double(degree), inverse = inverse_root(a, degree, mp_reciprocal(&whole));
  return mp_reciprocal(&inverse);
}

mp_number mp_from_decimal(const char *start, const char *end, long exponent) {
  mp_number result = {0}, factor = mp_from_double(10);
  bool after_point = false;
  for (const char *at = start; at < end; at++) {
    if (*at == '.') {
      after_point = true;
      continue;
    }
    const mp_number digit = mp_from_double(*at - '0'), shifted = mp_multiply(&factor, &result);
    result = mp_add(&shifted, &digit);
    exponent -= after_point;
  }
  if (exponent < 0)
    factor = mp_reciprocal(&factor);
  for (long left = labs(exponent); left; left /= 2) {
    if (left % 2)
      result = mp_multiply(&result, &factor);
    factor = mp_multiply(&factor, &factor);
  }
  return result;
}
