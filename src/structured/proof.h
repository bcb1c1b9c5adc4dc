/* The proof that an answer is the nearest, in O(n^2). Index 0 belongs to F, whose columns of N hold V. */
#ifndef GPGCD_STRUCTURED_PROOF_H
#define GPGCD_STRUCTURED_PROOF_H

#include "kernel/proof.h"
#include "structured/bordered.h"
#include "structured/multiplier.h"
#include "structured/peak.h"

/* A proof subtracts this many shifts instead of adding one, so that rounding errors cannot pass for one. */
#define PROOF_MARGIN 30

/* The generators of the proof's matrix, in the order in which they are applied: those that add, then those
 * that take away. The first and the last have nothing to do until G's columns are reached. */
enum {
  Y_LEAVING_G,
  Y_LEAVING_F,
  NORMAL,
  SEAM_SUM,
  SEAM_DIFFERENCE,
  NORMAL_SHIFTED,
  FIRST_COLUMN,
  Y_ENTERING_F,
  Y_ENTERING_G,
  PROOF_GENERATORS
};

typedef struct {
  multiplier found;
  peak_finder peak;
  series column, scratch, cross, generators[PROOF_GENERATORS]; /* entry i is that of row i */
} structured_proof;

static void take_proof(structured_proof *proof, workspace *space, pair_shape size) {
  const int order = size.m + size.n - 2 * size.d + 2;
  take_multiplier(&proof->found, space, size);
  take_peak_finder(&proof->peak, space, higher_degree(size) - size.d);
  proof->column = take(space, order);
  proof->scratch = take(space, order);
  proof->cross = take(space, order - 1);
  for (int r = 0; r < PROOF_GENERATORS; r++)
    proof->generators[r] = take(space, order);
}

/* out -= weight * (column j of Y^H Y), for a polynomial of `length` coefficients. */
static void subtract_hankel_column(const structured_proof *proof, series out, reals weight, int length,
                                   int j) {
  const series column = head(proof->scratch, out.count);
  add_correlation(column, NULL, slice(proof->found.y, j, length), proof->found.y, 0);
  subtract_multiple(out, from_real(weight), column);
}

INLINE void subtract_from_entry(series x, int i, reals amount) {
  put(x, i, from_real(get(x, i).re - amount));
}

/* Sets the first column, and in SEAM_SUM what G's first column has beyond F's last one moved down. That is
 * all the displacement but for Y's corners. F and G have norm 1. */
static void find_columns(const structured_proof *proof, const pair_state *pairs, const reals *diagonals,
                         const reals *of_y) {
  const series f = pairs->targets[0], g = pairs->targets[1], cross = proof->cross;
  const int seam = pairs->point.cofactors[1].count;
  const series first = head(proof->column, seam), last = head(proof->generators[SEAM_DIFFERENCE], seam);
  const series change = proof->generators[SEAM_SUM], of_g = tail(change, seam);
  add_correlation(first, NULL, f, f, 0);
  subtract_from_entry(first, 0, diagonals[0]);
  reflect(last, first);
  subtract_hankel_column(proof, first, of_y[0], f.count, 0);
  subtract_hankel_column(proof, last, of_y[0], f.count, seam - 1);
  add_correlation(of_g, NULL, g, g, 0);
  subtract_hankel_column(proof, of_g, of_y[1], g.count, 0);
  subtract_from_entry(of_g, 0, diagonals[1]);
  add_correlation(cross, NULL, g, f, 1 - seam);
  copy(tail(proof->column, seam), tail(cross, seam - 1));

  for (int i = 1; i < seam; i++)
    put(change, i, minus(conjugate(get(cross, seam - 1 - i)), get(last, i - 1)));
  put(change, seam, from_real((get(of_g, 0).re - get(last, seam - 1).re) * 0.5));
  subtract_multiple(tail(of_g, 1), from_real(splat(1)), cross);
}

/* Adding q q^H, for a q near (V, -U), lifts the one direction that the hyperplane leaves out. */
static void find_proof_generators(const structured_proof *proof, const pair_state *pairs) {
  const series *generators = proof->generators, normal = generators[NORMAL];
  const int seam = pairs->point.cofactors[1].count;
  for (int b = 0; b < 2; b++) {
    const series cofactor = pairs->point.cofactors[!b], own = slice(normal, b * seam, cofactor.count);
    const series leaving = generators[b ? Y_LEAVING_G : Y_LEAVING_F],
                 entering = generators[b ? Y_ENTERING_G : Y_ENTERING_F];
    copy(own, cofactor);
    scale(own, (b ? -1.0 : 1.0) / root(norm_squared(own)));
    clear(leaving);
    clear(entering);
    copy(slice(leaving, b * seam + 1, own.count - 1), proof->found.y);
    copy(slice(entering, b * seam + 1, own.count - 1), tail(proof->found.y, pairs->targets[b].count));
  }
  subtract_multiple(proof->column, negative(conjugate(get(normal, 0))), normal);
  copy(tail(generators[NORMAL_SHIFTED], 1), normal);
  copy(generators[FIRST_COLUMN], proof->column);
  copy(tail(generators[SEAM_DIFFERENCE], 1), tail(generators[SEAM_SUM], 1));
  subtract_from_entry(generators[SEAM_SUM], seam, splat(-1));
  subtract_from_entry(generators[SEAM_DIFFERENCE], seam, splat(1));
}

/* Whether every pivot is positive. Only one column is kept. */
static mask has_positive_pivots(const structured_proof *proof, int seam, const reals *of_y) {
  const int order = proof->column.count;
  const reals pivot = get(proof->column, 0).re;
  const reals weights[PROOF_GENERATORS] = {of_y[1],   of_y[0],    splat(1), splat(0.5), splat(-0.5),
                                           splat(-1), -1 / pivot, -of_y[0], -of_y[1]};
  generator generators[PROOF_GENERATORS];
  schur_pivot corner = {pivot, 1 / pivot};
  mask is_positive = less(splat(0), pivot);
  for (int r = 0; r < PROOF_GENERATORS; r++)
    generators[r] = (generator){tail(proof->generators[r], 1), weights[r]};
  for (int k = 1; k < order && any(is_positive); k++) {
    const series column = slice(proof->column, 1, order - k - 1);
    if (k <= seam)
      rotate_column(&corner, generators + 1, column, column, PROOF_GENERATORS - 2, SEAM_DIFFERENCE - 1, k);
    else
      rotate_column(&corner, generators, column, column, PROOF_GENERATORS, SEAM_DIFFERENCE, k);
    is_positive &= less(splat(0), corner.pivot);
  }
  return is_positive;
}

/* The residuals' error, and the figures of y. H has norm 1. */
static proof_figures measure_multiplier(const structured_proof *proof, const pair_state *pairs) {
  const multiplier *found = &proof->found;
  const int divisor = pairs->point.h.count, cofactor = higher_degree(pairs->size) - pairs->size.d + 1;
  const series *residuals = found->residuals, *cofactors = pairs->point.cofactors;
  proof_figures figures = {.distance = root(norm_squared(residuals[0]) + norm_squared(residuals[1])),
                           .j_norm = find_peak(&proof->peak, cofactors)};
  const reals terms = root((norm_squared(cofactors[0]) + norm_squared(cofactors[1])) * (double)divisor);
  figures.residual_error = fused(terms, splat(2), figures.distance) * sum_error(lesser_of(divisor, cofactor));
  find_multiplier(found, pairs);
  const reals size = root(norm_squared(found->y));
  figures.unexplained = fused(figures.j_norm * size, splat(sqrt(cofactor) * sum_error(cofactor)),
                              root(find_unexplained(found, pairs)));
  figures.leak = figures.j_norm * fused(size, splat(sqrt(divisor) * sum_error(divisor)),
                                        root(norm_squared(correlate_with_divisor(found, pairs))));
  return figures;
}

/* The pairs' point is the answer. The columns of N are scaled to norm 1, which spoils the targets. */
static void prove_nearest(const structured_proof *proof, const pair_state *pairs) {
  find_signed_residuals(&proof->found, pairs);
  const proof_figures figures = measure_multiplier(proof, pairs);
  const proof_terms terms = find_terms(&figures);
  const double rounding = PROOF_MARGIN * gram_shift_for(proof->column.count, higher_degree(pairs->size));
  reals diagonals[2], of_y[2];
  for (int b = 0; b < 2; b++) {
    const reals norm = normalise(pairs->targets[b]), inverse = 1 / (norm * norm);
    const reals taken = fused(terms.of_s, splat(pairs->point.cofactors[!b].count), terms.floor * terms.floor);
    diagonals[b] = fused(taken, inverse, splat(rounding));
    of_y[b] = terms.of_y * inverse;
  }
  find_columns(proof, pairs, diagonals, of_y);
  find_proof_generators(proof, pairs);
  report_proof(&pairs->lanes, &figures, has_positive_pivots(proof, pairs->point.cofactors[1].count, of_y));
}

#endif
