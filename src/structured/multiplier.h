/* The Lagrange multiplier y of an answer: J^H y is its residual, for J = [C(V) C(U)], and H annihilates y. */
#ifndef GPGCD_STRUCTURED_MULTIPLIER_H
#define GPGCD_STRUCTURED_MULTIPLIER_H

#include "kernel/operation.h"
#include "structured/pair.h"
#include "structured/peak.h"
#include "structured/solve.h"

enum { BAND_GENERATORS = 8 };

typedef struct {
  series residuals[2]; /* of F, and the negative of G's */
  series y;            /* guarded */
  int band;            /* of J J^H, below its diagonal */
  series columns, inverse_pivots, generators[BAND_GENERATORS];
  factorisation of_divisor;
  peak_finder peak;
} multiplier;

static void take_multiplier(multiplier *found, workspace *space, pair_shape size) {
  const int length = size.m + size.n - size.d + 1;
  found->residuals[0] = take(space, size.m + 1);
  found->residuals[1] = take(space, size.n + 1);
  found->y = take_guarded(space, length);
  found->band = higher_degree(size) - size.d;
  found->inverse_pivots = take(space, length);
  for (int r = 0; r < BAND_GENERATORS; r++)
    found->generators[r] = take(space, length);
  take_peak_finder(&found->peak, space, found->band);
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

/* The largest entry of J J^H. */
INLINE reals cofactors_squared(const pair_state *pairs) {
  return norm_squared(pairs->point.cofactors[0]) + norm_squared(pairs->point.cofactors[1]);
}

/* Factors shift I plus the sum of J(w) J(w)^H, for one or two w whose parts multiply F and G. The
 * displacement of that band is the sum of each part's square, less the same where its columns end. */
INLINE void factorise_band(const multiplier *found, const pair_state *pairs, reals shift, const series *parts,
                           int count) {
  schur_pivot corner = {shift, 1 / shift};
  generator generators[BAND_GENERATORS];
  for (int r = 0; r < count; r++) {
    clear(found->generators[r]);
    clear(found->generators[count + r]);
    copy(head(found->generators[r], parts[r].count), parts[r]);
    copy(tail(found->generators[count + r], pairs->targets[r % 2].count), parts[r]);
    generators[r] = (generator){found->generators[r], splat(1)};
    generators[count + r] = (generator){found->generators[count + r], splat(-1)};
  }
  clear(band_column(found, 0));
  for (int k = 0; k < found->y.count; k++) {
    const series column = band_column(found, k), previous = band_column(found, greater_of(k - 1, 0));
    if (k <= lower_degree(pairs->size))
      rotate_column(&corner, generators, column, previous, count, count, k + 1);
    else
      rotate_column(&corner, generators, column, previous, 2 * count, 2 * count, k + 1);
    put(found->inverse_pivots, k, from_real(corner.inverse));
  }
}

static void solve_band(const multiplier *found, series y) {
  for (int k = 0; k < y.count; k++) {
    const series column = band_column(found, k);
    put(y, k, scaled(get(y, k), get(found->inverse_pivots, k).re));
    subtract_multiple(slice(y, k + 1, column.count), get(y, k), column);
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
  factorise_band(found, pairs, cofactors_squared(pairs) * gram_shift_for(y.count, found->band),
                 (series[]){pairs->point.cofactors[1], pairs->point.cofactors[0]}, 2);
  solve_band(found, y);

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

/* Finds -y for the pairs' point, and what it fails to do. */
static proof_figures measure_multiplier(const multiplier *found, const pair_state *pairs) {
  find_signed_residuals(found, pairs);
  const int divisor = pairs->point.h.count, cofactor = higher_degree(pairs->size) - pairs->size.d + 1;
  const series *residuals = found->residuals, *cofactors = pairs->point.cofactors;
  proof_figures figures = {.distance = root(norm_squared(residuals[0]) + norm_squared(residuals[1])),
                           .j_norm = find_peak(&found->peak, cofactors)};
  const reals terms = root(cofactors_squared(pairs) * (double)divisor);
  figures.residual_error = fused(terms, splat(2), figures.distance) * sum_error(lesser_of(divisor, cofactor));
  find_multiplier(found, pairs);
  const reals size = root(norm_squared(found->y));
  figures.unexplained = bound_unexplained(find_unexplained(found, pairs), figures.j_norm, size, cofactor);
  figures.leak = figures.j_norm * fused(size, splat(sqrt(divisor) * sum_error(divisor)),
                                        root(norm_squared(correlate_with_divisor(found, pairs))));
  return figures;
}

#endif
