/* The quick proof that an answer is the nearest, in O(n^2). Index 0 belongs to F, whose columns of N come
 * first and hold V. The seam is where G's begin. */
#ifndef GPGCD_STRUCTURED_PROOF_H
#define GPGCD_STRUCTURED_PROOF_H

#include "structured/multiplier.h"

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

/* A lift l adds l l^H to the matrix. The sharp proof has so many. */
enum { LIFTS = 3 };

typedef struct {
  multiplier found;
  series column, scratch, cross, generators[PROOF_GENERATORS]; /* entry i is that of row i */
  series lifts[LIFTS], shifted_lifts[LIFTS];
} structured_proof;

static void take_proof(structured_proof *proof, workspace *space, pair_shape size) {
  const int order = size.m + size.n - 2 * size.d + 2;
  take_multiplier(&proof->found, space, size);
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

/* The entries of x that belong to one polynomial's columns. */
INLINE series own_columns(series x, const pair_state *pairs, int b) {
  return slice(x, (ptrdiff_t)b * pairs->point.cofactors[1].count, pairs->point.cofactors[!b].count);
}

INLINE void add_lift(const structured_proof *proof, series lift, series shifted) {
  subtract_multiple(proof->column, negative(conjugate(get(lift, 0))), lift);
  copy(tail(shifted, 1), lift);
}

/* A normal near (V, -U) lifts the one direction that the hyperplane leaves out. */
static void find_proof_generators(const structured_proof *proof, const pair_state *pairs) {
  const series *generators = proof->generators, normal = generators[NORMAL];
  const int seam = pairs->point.cofactors[1].count;
  for (int b = 0; b < 2; b++) {
    const series cofactor = pairs->point.cofactors[!b], own = own_columns(normal, pairs, b);
    const series leaving = generators[b ? Y_LEAVING_G : Y_LEAVING_F],
                 entering = generators[b ? Y_ENTERING_G : Y_ENTERING_F];
    copy(own, cofactor);
    scale(own, (b ? -1.0 : 1.0) / root(norm_squared(own)));
    clear(leaving);
    clear(entering);
    copy(tail(own_columns(leaving, pairs, b), 1), proof->found.y);
    copy(tail(own_columns(entering, pairs, b), 1), tail(proof->found.y, pairs->targets[b].count));
  }
  add_lift(proof, normal, generators[NORMAL_SHIFTED]);
  copy(generators[FIRST_COLUMN], proof->column);
  copy(tail(generators[SEAM_DIFFERENCE], 1), tail(generators[SEAM_SUM], 1));
  subtract_from_entry(generators[SEAM_SUM], seam, splat(-1));
  subtract_from_entry(generators[SEAM_DIFFERENCE], seam, splat(1));
}

/* Whether every pivot is positive. Only one column is kept. */
static mask has_positive_pivots(const structured_proof *proof, int seam, const reals *of_y, int lifts) {
  const int order = proof->column.count;
  const reals pivot = get(proof->column, 0).re;
  const reals weights[PROOF_GENERATORS] = {of_y[1],   of_y[0],    splat(1), splat(0.5), splat(-0.5),
                                           splat(-1), -1 / pivot, -of_y[0], -of_y[1]};
  generator generators[PROOF_GENERATORS], adding[LIFTS], taking[LIFTS];
  schur_pivot corner = {pivot, 1 / pivot};
  mask is_positive = less(splat(0), pivot);
  for (int r = 0; r < PROOF_GENERATORS; r++)
    generators[r] = (generator){tail(proof->generators[r], 1), weights[r]};
  for (int j = 0; j < lifts; j++) {
    adding[j] = (generator){tail(proof->lifts[j], 1), splat(1)};
    taking[j] = (generator){tail(proof->shifted_lifts[j], 1), splat(-1)};
  }
  for (int k = 1; k < order && any(is_positive); k++) {
    const series column = slice(proof->column, 1, order - k - 1);
    if (lifts == LIFTS)
      rotate_column(&corner, adding, column, column, LIFTS, LIFTS, k);
    if (k <= seam)
      rotate_column(&corner, generators + 1, column, column, PROOF_GENERATORS - 2, SEAM_DIFFERENCE - 1, k);
    else
      rotate_column(&corner, generators, column, column, PROOF_GENERATORS, SEAM_DIFFERENCE, k);
    if (lifts == LIFTS)
      rotate_column(&corner, taking, column, column, LIFTS, 0, k);
    is_positive &= less(splat(0), corner.pivot);
  }
  return is_positive;
}

INLINE double proof_rounding(const structured_proof *proof, const pair_state *pairs) {
  return PROOF_MARGIN * gram_shift_for(proof->column.count, higher_degree(pairs->size));
}

/* Of N^H N, less each polynomial's diagonal and of_y Y^H Y, and with l l^H for so many lifts l. The columns
 * of N are scaled to norm 1, which spoils the targets. */
static mask is_definite(const structured_proof *proof, const pair_state *pairs, const reals *taken,
                        reals of_y, int lifts) {
  reals diagonals[2], weights[2];
  for (int b = 0; b < 2; b++) {
    const reals norm = normalise(pairs->targets[b]), inverse = 1 / (norm * norm);
    diagonals[b] = fused(taken[b], inverse, splat(proof_rounding(proof, pairs)));
    weights[b] = of_y * inverse;
    for (int j = 0; j < lifts; j++)
      scale(own_columns(proof->lifts[j], pairs, b), 1 / norm);
  }
  find_columns(proof, pairs, diagonals, weights);
  for (int j = 0; j < lifts; j++)
    add_lift(proof, proof->lifts[j], proof->shifted_lifts[j]);
  find_proof_generators(proof, pairs);
  return has_positive_pivots(proof, pairs->point.cofactors[1].count, weights, lifts);
}

/* The pairs' point is the answer. */
static void prove_nearest(const structured_proof *proof, const pair_state *pairs) {
  const proof_figures figures = measure_multiplier(&proof->found, pairs);
  const proof_terms terms = find_terms(&figures, QUICK_THETA);
  reals taken[2];
  for (int b = 0; b < 2; b++)
    taken[b] = fused(terms.of_s, splat(pairs->point.cofactors[!b].count), terms.floor * terms.floor);
  report_proof(&pairs->lanes, &figures, is_definite(proof, pairs, taken, terms.of_y, 0));
}

#endif
