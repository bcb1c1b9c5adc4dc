/* An upper bound on the root of |U|^2 + |V|^2 on the unit circle, and so on the norm of [C(U) C(V)] at any
 * size. That sum is a trigonometric polynomial, which cannot rise far between close samples. */
#ifndef GPGCD_STRUCTURED_PEAK_H
#define GPGCD_STRUCTURED_PEAK_H

#include "kernel/proof.h"
#include "problem/circle.h"

/* With three samples to a half wave, the nearest has cos^2(pi / 12) of the peak or more (Ehlich and Zeller,
 * for the sum less half its peak). The last digit is for rounding. */
enum { SAMPLES_TO_A_DEGREE = 3 };
#define PEAK_OVER_SAMPLES 1.073

typedef struct {
  series cosines, sines, values; /* for angles from 0 to pi; all real */
  series autocorrelation;
} peak_finder;

static void take_peak_finder(peak_finder *finder, workspace *space, int degree) {
  const int intervals = SAMPLES_TO_A_DEGREE * greater_of(degree, 1);
  finder->cosines = take(space, intervals + 1);
  finder->sines = take(space, intervals + 1);
  finder->values = take(space, intervals + 1);
  finder->autocorrelation = take(space, degree + 1);
  const scalar step = circle_point(0.5 / intervals);
  scalar z = {1, 0};
  for (int j = 0; space->memory && j <= intervals; j++) {
    put(finder->cosines, j, from_real(splat(z.re)));
    put(finder->sines, j, from_real(splat(z.im)));
    z = (scalar){z.re * step.re - z.im * step.im, z.re * step.im + z.im * step.re};
  }
}

/* The larger of the values at an angle and at its negative, by Clenshaw's recurrence. */
INLINE void sample_block(const peak_finder *finder, int first) {
  const series a = finder->autocorrelation;
  reals twice[PRODUCT_BLOCK];
  number near[PRODUCT_BLOCK], far[PRODUCT_BLOCK];
  UNROLLED for (int i = 0; i < PRODUCT_BLOCK; i++) {
    twice[i] = 2 * load(finder->cosines, lesser_of(first + i * SPAN, finder->values.count - 1)).re;
    near[i] = far[i] = zero();
  }
  for (int k = a.count - 1; k > 0; k--) {
    const number term = get(a, k);
    UNROLLED for (int i = 0; i < PRODUCT_BLOCK; i++) {
      const number next = add_scaled(minus(term, far[i]), near[i], twice[i]);
      far[i] = near[i];
      near[i] = next;
    }
  }
  UNROLLED for (int i = 0; i < PRODUCT_BLOCK; i++) {
    const int j = first + i * SPAN;
    if (j < finder->values.count) {
      const reals odd = absolute(load(finder->sines, j).re * imaginary(near[i]));
      store(finder->values, j, from_real(fused(twice[i], near[i].re, 2 * (odd - far[i].re)) + get(a, 0).re));
    }
  }
}

/* The cofactors are guarded. */
static reals find_peak(const peak_finder *finder, const series *cofactors) {
  for (int b = 0; b < 2; b++)
    add_correlation(finder->autocorrelation, b ? &finder->autocorrelation : NULL, cofactors[b], cofactors[b],
                    0);
  for (int first = 0; first < finder->values.count; first += PRODUCT_BLOCK * SPAN)
    sample_block(finder, first);
  return root(largest_of(finder->values) * PEAK_OVER_SAMPLES);
}

#endif
