/* Numbers in twice the working precision, as the unrounded sum of two doubles (Dekker, 1971). */
#ifndef GPGCD_QUESTIONS_ROOTS_TWOFOLD_H
#define GPGCD_QUESTIONS_ROOTS_TWOFOLD_H

#include <math.h>

typedef struct {
  double high, low;
} twofold;

static inline twofold exact_sum(double a, double b) {
  const double sum = a + b, added = sum - a;
  return (twofold){sum, (a - (sum - added)) + (b - added)};
}

static inline twofold exact_product(double a, double b) {
  const double product = a * b;
  return (twofold){product, fma(a, b, -product)};
}

static inline twofold twofold_sum(twofold a, twofold b) {
  const twofold sum = exact_sum(a.high, b.high);
  return exact_sum(sum.high, sum.low + (a.low + b.low));
}

/* sum + a * b. */
static inline twofold twofold_add_product(twofold sum, twofold a, twofold b) {
  const twofold product = exact_product(a.high, b.high);
  return twofold_sum(sum, (twofold){product.high, product.low + (a.high * b.low + a.low * b.high)});
}

#endif
