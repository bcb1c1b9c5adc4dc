/* |F - HU|^2 as if in twice the working precision (Ogita, Rump and Oishi's Dot2), for residuals so small that
 * the rounding errors of a plain product would show in them. */
#ifndef GPGCD_KERNEL_MEASURE_H
#define GPGCD_KERNEL_MEASURE_H

#include "product.h"

typedef struct {
  reals sum, error;
} compensated;

INLINE compensated add_exactly(compensated x, reals a, reals b) {
  reals product = a * b, sum = x.sum + product, added = sum - x.sum;
  reals lost = (x.sum - (sum - added)) + (product - added);
  return (compensated){sum, x.error + (lost + fused(a, b, -product))};
}

/* H is guarded. */
static reals accurate_cost(series residual, series target, series cofactor, series h) {
  for (int k = 0; k < target.count; k += SPAN) {
    number wanted = load(target, k);
    compensated re = {wanted.re, splat(0)}, im = {imaginary(wanted), splat(0)};
    for (int j = greater_of(0, k - h.count + 1); j < lesser_of(cofactor.count, k + SPAN); j++) {
      number a = negative(get(cofactor, j)), b = load_lanes(h, k - j, VECTOR_WIDTH);
      re = add_exactly(re, a.re, b.re);
      if (IS_COMPLEX) {
        re = add_exactly(re, -imaginary(a), imaginary(b));
        im = add_exactly(add_exactly(im, a.re, imaginary(b)), imaginary(a), b.re);
      }
    }
    store(residual, k, from_parts(re.sum + re.error, im.sum + im.error));
  }
  return norm_squared(residual);
}

#endif
