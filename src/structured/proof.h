/* The proof that an answer is the nearest, in O(n^2). Index 0 belongs to F, whose columns of N hold V. */
#ifndef GPGCD_STRUCTURED_PROOF_H
#define GPGCD_STRUCTURED_PROOF_H

#include "kernel/proof.h"
#include "structured/multiplier.h"
#include "structured/peak.h"
#include "structured/proof_matrix.h"
#include "structured/subresultant.h"

/* A proof subtracts this many shifts instead of adding one, so that rounding errors cannot pass for one. */
#define PROOF_MARGIN 30

/* As SHARE_OF_S, for the row q: its own Hankel matrix takes nearly all, and its rounding errors very little.
 */
#define SHARE_OF_Q 0.9
#define SHARE_OF_ROUNDING 1e-3

typedef struct {
  multiplier found;
  peak_finder peak;
  proof_matrix matrix; /* its first correction has y, and a second has q */
} structured_proof;

static void take_proof(structured_proof *proof, workspace *space, pair_shape size, bool has_row) {
  take_multiplier(&proof->found, space, size);
  take_peak_finder(&proof->peak, space, higher_degree(size) - size.d);
  take_proof_matrix(&proof->matrix, space, size, 1 + has_row);
  proof->matrix.corrections[0].y = proof->found.y;
  if (has_row)
    proof->matrix.corrections[1].y = take_guarded(space, proof->found.y.count);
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

/* The square of |J(w)^H y|, for the w whose parts multiply F and G. */
static reals hankel_square(const multiplier *found, series of_f, series of_g, series y) {
  add_correlation(found->residuals[0], NULL, of_f, y, 0);
  add_correlation(found->residuals[1], NULL, of_g, y, 0);
  return norm_squared(found->residuals[0]) + norm_squared(found->residuals[1]);
}

/* Sets q to (J J^H)^-1 N w, for N's second singular vector w. Its size makes |q^H N w|^2 four times what the
 * proof takes from w without it. Any q gives a true proof. */
static void find_row(const structured_proof *proof, subresultant *n, const pair_state *pairs,
                     proof_figures *figures) {
  const int cofactor = higher_degree(pairs->size) - pairs->size.d + 1;
  const series q = proof->matrix.corrections[1].y, *cofactors = pairs->point.cofactors;
  factorise_subresultant(n, pairs, splat(1), splat(0));
  find_near_null_vector(n, pairs);
  multiply_by_subresultant(n, pairs, 1);
  copy(q, n->images[1]);
  solve_band(&proof->found, pairs, q);
  const series w[] = {block_of(&n->system, n->vectors[1], 0), border_of(&n->system, n->vectors[1])};
  const proof_terms terms = find_terms(figures);
  const reals taken = fused(terms.of_y, hankel_square(&proof->found, w[n->base], w[!n->base], proof->found.y),
                            terms.of_s * (double)cofactor);
  scale(q, 2 * root(taken / square(dot(q, n->images[1]))));
  const reals j_q =
      fused(figures->j_norm * root(norm_squared(q)), splat(sqrt(cofactor) * sum_error(cofactor)),
            root(hankel_square(&proof->found, cofactors[1], cofactors[0], q)));
  figures->reach_of_row = j_q * (1 / sqrt(1 - SHARE_OF_Q - SHARE_OF_ROUNDING));
}

/* The row's correction lifts N^H q. Returns what the diagonal has to allow for the rounding errors of that.
 */
static reals lift_row(proof_matrix *matrix, const pair_state *pairs, const reals *weights, double rounding) {
  correction *row = &matrix->corrections[1];
  for (int b = 0; b < 2; b++) {
    add_correlation(own_columns(matrix, row->generators[LIFT], b), NULL, pairs->targets[b], row->y, 0);
    row->weights[b] = weights[b] * (SHARE_OF_S / SHARE_OF_Q);
  }
  const double error = sum_error(row->y.count);
  return fused(norm_squared(row->y), splat(matrix->column.count * error * error / SHARE_OF_ROUNDING),
               norm_squared(row->generators[LIFT]) * rounding);
}

/* The pairs' point is the answer. The columns of N are scaled to norm 1, which spoils the targets. `n` is
 * used for the row, if there is one. */
static void prove_nearest(structured_proof *proof, subresultant *n, const pair_state *pairs) {
  proof_matrix *matrix = &proof->matrix;
  find_signed_residuals(&proof->found, pairs);
  proof_figures figures = measure_multiplier(proof, pairs);
  if (matrix->count > 1)
    find_row(proof, n, pairs, &figures);
  const proof_terms terms = find_terms(&figures);
  const double rounding = PROOF_MARGIN * gram_shift_for(matrix->column.count, higher_degree(pairs->size));
  reals diagonals[2], of_s[2];
  for (int b = 0; b < 2; b++) {
    const reals norm = normalise(pairs->targets[b]), inverse = 1 / (norm * norm);
    /* Lifting a vector near (V, -U) leaves out that one direction, as the hyperplane does. */
    const series normal = own_columns(matrix, matrix->corrections[0].generators[LIFT], b);
    copy(normal, pairs->point.cofactors[!b]);
    scale(normal, (b ? -1.0 : 1.0) / root(norm_squared(normal)));
    matrix->corrections[0].weights[b] = terms.of_y * inverse;
    of_s[b] = terms.of_s * inverse;
    diagonals[b] =
        fused(of_s[b], splat(normal.count), fused(terms.floor * terms.floor, inverse, splat(rounding)));
  }
  const reals allowance = matrix->count > 1 ? lift_row(matrix, pairs, of_s, rounding) : splat(0);
  diagonals[0] += allowance;
  diagonals[1] += allowance;
  report_proof(&pairs->lanes, &figures, is_positive_definite(matrix, pairs->targets, diagonals));
}

#endif
