/* Floating-point numbers of 512 bits whose range is far beyond a double's. They are made of integers, so
 * every machine gives the same bits. Each operation truncates its result. */
#ifndef GPGCD_PASTE_MULTIPRECISION_H
#define GPGCD_PASTE_MULTIPRECISION_H

#include <stdbool.h>
#include <stdint.h>

enum { MP_LIMBS = 16, MP_BITS = 32 * MP_LIMBS, MP_HIGHEST_ROOT = 1000 };

/* A fraction in [1/2, 1), times 2^exponent. All zeros is the number 0. */
typedef struct {
  uint32_t limbs[MP_LIMBS]; /* the least significant first */
  int exponent;             /* callers keep it far from overflow */
  bool negative;
} mp_number;

static inline bool mp_is_zero(const mp_number *a) { return a->limbs[MP_LIMBS - 1] == 0; }

mp_number mp_from_double(double value);

/* The digits from `start` to `end`, which may include a point, times 10^exponent. */
mp_number mp_from_decimal(const char *start, const char *end, long exponent);

/* The nearest double, if that is a normal number. */
double mp_to_double(const mp_number *a);

mp_number mp_add(const mp_number *a, const mp_number *b);
mp_number mp_multiply(const mp_number *a, const mp_number *b);
mp_number mp_reciprocal(const mp_number *a);       /* a is not 0 */
mp_number mp_root(const mp_number *a, int degree); /* a > 0, and degree is at most MP_HIGHEST_ROOT */

#endif
