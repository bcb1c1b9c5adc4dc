/* The sharp proof that an answer is the nearest. The quick proof's matrix knows only the norm of J, and the
 * worst case of J(w). Let v be N's second singular vector, and split J(w) into a multiple of J(v) and the
 * rest. The theorem's form, at its least over e, then exceeds the quick matrix by
 *
 *     D = gain M^H A^-1 M - N^H N + theta of_y Y^H Y + saved v v^H,
 *     M = N - J Y / kappa,    A = J J^H + mu (SHARE_ACROSS I + J(v) J(v)^H / along).
 *
 * D is dense, but it is never negative, so neither is what is left after some steps of its Cholesky
 * factorisation. Those are taken along the vectors that N nearly annihilates, where the quick proof is weak,
 * and their columns are added to its matrix as lifts. Any vectors give a true proof.
 *
 * A complex Y takes w's conjugate, and cannot be joined to N. There M is N, and D has no term in Y. */
#ifndef GPGCD_STRUCTURED_SHARP_PROOF_H
#define GPGCD_STRUCTURED_SHARP_PROOF_H

#include "structured/proof.h"
#include "structured/subresultant.h"

/* Any values between 0 and 1 give a true proof. These prove most of the paper's pairs, within a broad
 * optimum. */
#define SHARP_THETA (IS_COMPLEX ? QUICK_THETA : 0.75)
#define SHARE_ACROSS 0.4

typedef struct {
  subresultant n;
  series second[2];      /* guarded: the parts of v */
  series solved;         /* as long as y */
  series columns[LIFTS]; /* of D's factor, in the layout of N's vectors */
} sharp_proof;

static void take_sharp_proof(sharp_proof *sharp, structured_proof *proof, workspace *space, pair_shape size) {
  take_subresultant(&sharp->n, space, size, 1 + LIFTS);
  sharp->second[0] = take_guarded(space, size.n - size.d + 1);
  sharp->second[1] = take_guarded(space, size.m - size.d + 1);
  sharp->solved = take(space, proof->found.y.count);
  for (int j = 0; j < LIFTS; j++) {
    sharp->columns[j] = take(space, proof->column.count);
    proof->lifts[j] = take(space, proof->column.count);
    proof->shifted_lifts[j] = take(space, proof->column.count);
  }
}

/* The entries of x that multiply F, or G. */
INLINE series part_of(const subresultant *n, series x, int b) {
  return b == n->base ? block_of(&n->system, x, 0) : border_of(&n->system, x);
}

/* Finds the vectors, and returns the square of a bound on |J(v)|. */
static reals find_vectors(sharp_proof *sharp, const multiplier *found, const pair_state *pairs) {
  subresultant *n = &sharp->n;
  factorise_subresultant(n, pairs, splat(1), splat(0));
  for (int first = 0; first <= LIFTS; first += 2)
    iterate_two_vectors(n, first);
  find_singular_values(n, pairs);
  normalise(n->vectors[1]);
  for (int b = 0; b < 2; b++)
    copy(sharp->second[b], part_of(n, n->vectors[1], b));
  const reals peak = find_peak(&found->peak, sharp->second);
  return peak * peak;
}

/* D x, without its last term. The band is factored. The multiplier holds -y, and J has -U. */
static void multiply_by_shortfall(const sharp_proof *sharp, const multiplier *found, const pair_state *pairs,
                                  series out, series x, reals gain, reals of_y) {
  const subresultant *n = &sharp->n;
  const series solved = sharp->solved, image = n->images[0];
  const double signs[] = {1 / KAPPA, -1 / KAPPA};
  multiply_by_subresultant(n, pairs, x, image);
  copy(solved, image);
  for (int b = 0; !IS_COMPLEX && b < 2; b++) { /* Y x takes the residuals' place */
    add_correlation(found->residuals[b], NULL, part_of(n, x, b), found->y, 0);
    scale(found->residuals[b], splat(signs[b]));
    subtract_convolution(solved, &solved, found->residuals[b], pairs->point.cofactors[!b], 0);
  }
  solve_band(found, solved);
  scale(solved, -gain);
  add(image, image, solved);
  for (int b = 0; b < 2; b++) {
    const series own = part_of(n, out, b);
    add_correlation(own, NULL, pairs->targets[b], image, 0);
    if (IS_COMPLEX)
      continue;
    scale(found->residuals[b], of_y * (SHARP_THETA * KAPPA * KAPPA));
    add_correlation(found->residuals[b], &found->residuals[b], pairs->point.cofactors[!b], solved, 0);
    scale(found->residuals[b], splat(signs[b]));
    add_correlation(own, &own, found->residuals[b], found->y, 0);
  }
}

/* The pairs' point is the answer. */
static void prove_sharply(sharp_proof *sharp, const structured_proof *proof, const pair_state *pairs) {
  const multiplier *found = &proof->found;
  const subresultant *n = &sharp->n;
  const proof_figures figures = measure_multiplier(found, pairs);
  const proof_terms terms = find_terms(&figures, SHARP_THETA);
  const reals along = find_vectors(sharp, found, pairs) * (1 / (1 - SHARE_ACROSS));
  const double across = (found->band + 1) / SHARE_ACROSS;
  const reals saved = terms.of_s * (across - along),
              taken = fused(terms.of_s, splat(across), terms.floor * terms.floor);
  const reals gain =
      figures.j_norm * figures.j_norm * (1 / (1 - SHARE_OF_S) / (IS_COMPLEX ? 1 : SHARP_THETA));
  const reals mu = gain * SHARE_OF_S;
  for (int b = 0; b < 2; b++)
    scale(sharp->second[b], root(mu / along));
  factorise_band(
      found, pairs, mu * SHARE_ACROSS,
      (series[]){pairs->point.cofactors[1], pairs->point.cofactors[0], sharp->second[0], sharp->second[1]},
      4);

  reals margins[2], diagonals[2];
  for (int b = 0; b < 2; b++) {
    margins[b] = fused(terms.of_y, norm_squared(found->y), norm_squared(pairs->targets[b]) + taken) *
                 proof_rounding(proof, pairs);
    diagonals[b] = fused(margins[b], splat(2 * LIFTS), taken);
  }
  for (int j = 0; j < LIFTS; j++) {
    const series x = n->vectors[1 + j], column = sharp->columns[j];
    multiply_by_shortfall(sharp, found, pairs, column, x, gain, terms.of_y);
    subtract_multiple(column, scaled(dot(n->vectors[1], x), -saved), n->vectors[1]);
    for (int i = 0; i < j; i++)
      subtract_multiple(column, dot(sharp->columns[i], x), sharp->columns[i]);
    /* Each step's errors may take one margin from D, or add one, so each begins with two more. */
    for (int b = 0; b < 2; b++)
      subtract_multiple(part_of(n, column, b), from_real(margins[b] * (-1.0 - 2 * j)), part_of(n, x, b));
    scale(column, 1 / root(dot(x, column).re));
    for (int b = 0; b < 2; b++)
      copy(own_columns(proof->lifts[j], pairs, b), part_of(n, column, b));
  }
  report_proof(&pairs->lanes, &figures, is_definite(proof, pairs, diagonals, terms.of_y, LIFTS));
}

#endif
