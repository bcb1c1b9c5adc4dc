/* The Lagrange multiplier y of an answer: J^H y is its residual, for J = [C(V) C(U)], and H annihilates y. */
#ifndef GPGCD_STRUCTURED_MULTIPLIER_H
#define GPGCD_STRUCTURED_MULTIPLIER_H

#include "kernel/operation.h"
#include "structured/pair.h"
#include "structured/solve.h"

typedef struct {
  series residuals[2]; /* of F, and the negative of G's */
  series y;            /* guarded */
  int band;            /* of J J^H, below its diagonal */
  series columns, inverse_pivots, generators[4];
  factorisation of_divisor;
} multiplier;

static void take_multiplier(multiplier *found, workspace *space, pair_shape size) {
  const int length = size.m + size.n - size.d + 1;
  found->residuals[0] = take(space, size.m + 1);
  found->residuals[1] = take(space, size.n + 1);
  found->y = take_guarded(space, length);
  found->band = higher_degree(size) - size.d;
  found->inverse_pivots = take(space, length);
  for (int r = 0; r < 4; r++)
    found->generators[r] = take(space, length);
  workspace shared = *space; /* one factor is done with before the other is made */
  found->columns = take_capacity(&shared, (size_t)length * (size_t)found->band + 1);
  take_factorisation(&found->of_divisor, space, length - size.d, size.d, 1);
  space->used = shared.used > space->used ? shared.used : space->used;
}

/* H gets norm 1 first. */
static void find_signed_residuals(const multiplier *found, const pair_state *pairs) {
  normalise_divisor(&pairs->point);
  for (int b = 0; b < 2; b++)
    subtract_convolution(found->residuals[b], &pairs->targets[b], pairs->point.cofactors[b], pairs->point.h,
                         0);
  scale(found->residuals[1], splat(-1));
}

INLINE series band_column(const multiplier *found, int k) {
  return slice(found->columns, (ptrdiff_t)k * found->band, lesser_of(found->band, found->y.count - k - 1));
}

/* y becomes (J J^H)^-1 y. The displacement of that band is V V^H + U U^H, less the same where each cofactor's
 * columns end. */
static void solve_band(const multiplier *found, const pair_state *pairs, series y) {
  const series *cofactors = pairs->point.cofactors;
  const reals shift =
      (norm_squared(cofactors[0]) + norm_squared(cofactors[1])) * gram_shift_for(y.count, found->band);
  schur_pivot corner = {shift, 1 / shift};
  generator generators[4];
  for (int b = 0; b < 2; b++) {
    const series cofactor = cofactors[!b];
    clear(found->generators[b]);
    clear(found->generators[2 + b]);
    copy(head(found->generators[b], cofactor.count), cofactor);
    copy(tail(found->generators[2 + b], pairs->targets[b].count), cofactor);
    generators[b] = (generator){found->generators[b], splat(1)};
    generators[2 + b] = (generator){found->generators[2 + b], splat(-1)};
  }
  clear(band_column(found, 0));
  for (int k = 0; k < y.count; k++) {
    const series column = band_column(found, k), previous = band_column(found, greater_of(k - 1, 0));
    if (k <= lower_degree(pairs->size))
      rotate_column(&corner, generators, column, previous, 2, 2, k + 1);
    else
      rotate_column(&corner, generators, column, previous, 4, 4, k + 1);
    const number solved = scaled(get(y, k), corner.inverse);
    put(found->inverse_pivots, k, from_real(corner.inverse));
    put(y, k, solved);
    subtract_multiple(slice(y, k + 1, column.count), solved, column);
  }
  for (int k = y.count - 2; k >= 0; k--)
    put(y, k,
        add_scaled(get(y, k), dot(band_column(found, k), tail(y, k + 1)), -get(found->inverse_pivots, k).re));
}

/* C(H)^H y, in scratch memory. */
static series correlate_with_divisor(const multiplier *found, const pair_state *pairs) {
  const series along = head(found->generators[0], found->of_divisor.order);
  add_correlation(along, NULL, pairs->point.h, found->y, 0);
  return along;
}

/* Finds -y, from the residuals. A descent leaves a little of y among H's multiples, which is taken out. */
static void find_multiplier(const multiplier *found, const pair_state *pairs) {
  const series y = found->y, h = pairs->point.h;
  for (int b = 0; b < 2; b++)
    subtract_convolution(y, b ? &y : NULL, found->residuals[b], pairs->point.cofactors[!b], 0);
  solve_band(found, pairs, y);

  factorisation of_divisor = found->of_divisor;
  const series column = head(found->generators[1], of_divisor.order);
  add_correlation(column, NULL, h, h, 0);
  put(column, 0, from_real(get(column, 0).re * (1 + gram_shift_for(column.count, h.count))));
  factorise_toeplitz(&of_divisor, column);
  const series along = correlate_with_divisor(found, pairs);
  solve(&of_divisor, along);
  subtract_convolution(y, &y, along, h, 0);
}

/* The square of |r - J^H y|. The residuals are lost. */
static reals find_unexplained(const multiplier *found, const pair_state *pairs) {
  for (int b = 0; b < 2; b++)
    add_correlation(found->residuals[b], &found->residuals[b], pairs->point.cofactors[!b], found->y, 0);
  return norm_squared(found->residuals[0]) + norm_squared(found->residuals[1]);
}

#endif
