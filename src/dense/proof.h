/* The proof that a pair's answer is the nearest, by QR, with any weights that neither hold nor free.
 *
 * Write what is taken from N^H N as B^H B, and N as Q R. The difference is positive definite on a hyperplane
 * if W = B R^-1 has a norm below 1 there. So N's condition is never squared. */
#ifndef GPGCD_DENSE_PROOF_H
#define GPGCD_DENSE_PROOF_H

#include "dense/multiplier.h"
#include "dense/subresultant.h"

/* B's diagonal is at least this share of sigma2. That costs its square, and covers R's rounding errors. */
#define FLOOR_OF_SIGMA2 0.05

typedef struct {
  multiplier found;
  scaled_subresultant n;
  series gram;        /* the upper triangle of -W^H W on the hyperplane, by whole rows */
  series row, normal; /* of W; and of the hyperplane, in the same terms */
  reals squares;      /* of all of W */
} dense_proof;

/* The subresultant's own memory comes after this. */
static void take_proof(dense_proof *proof, workspace *space, const dense_state *s) {
  const int order = s->point.at.cofactors.count;
  take_multiplier(&proof->found, space, s);
  proof->gram = take(space, order * order);
}

INLINE series gram_row(const dense_proof *proof, int i) {
  return slice(proof->gram, (ptrdiff_t)i * (proof->row.count + 1), proof->row.count - i);
}

INLINE int column_of_member(const dense_proof *proof, const triangle *r, int b, int j) {
  return b == proof->n.p.index ? column_of_p(r, j) : column_of_q(r, j);
}

/* `row` holds one of B, which is 0 before `first`. */
static void add_to_gram(dense_proof *proof, const triangle *r, int first) {
  const series row = proof->row;
  solve_lower(r, row, first);
  proof->squares += norm_squared(row);
  subtract_multiple(row, dot(proof->normal, row), proof->normal);
  for (int i = 0; i < row.count; i++)
    subtract_multiple(gram_row(proof, i), conjugate(get(row, i)), tail(row, i));
}

/* The squares of S, for one polynomial's columns: the most that a change of norm 1 moves each. */
static series find_sensitivities(const dense_proof *proof, const dense_state *s, int b) {
  const multiplier *found = &proof->found;
  const series squares = head(found->scratch[2], found->columns[b].count);
  if (!s->is_weighted) {
    fill(squares, from_real(splat(squares.count)));
    return squares;
  }
  add_correlation(squares, NULL,
                  squares_of(found->scratch[0], polynomial_part(found->uncertainties, found->members[b])),
                  squares_of(found->scratch[1], proof->n.rows), 0);
  scale_each(squares, found->columns[b]);
  scale_each(squares, found->columns[b]);
  return squares;
}

/* B's rows for one polynomial: the diagonal, then Y. */
static void add_rows_of_member(dense_proof *proof, const dense_state *s, proof_terms terms, int b) {
  const multiplier *found = &proof->found;
  const series columns = found->columns[b], sensitivities = find_sensitivities(proof, s, b);
  for (int j = 0; j < columns.count; j++) {
    const int column = column_of_member(proof, &s->r, b, j);
    clear(proof->row);
    put(proof->row, column,
        from_real(root(fused(terms.of_s, get(sensitivities, j).re, terms.floor * terms.floor))));
    add_to_gram(proof, &s->r, column);
  }
  for (int i = 0; i < found->members[b].length; i++) {
    const reals size = root(terms.of_y) * get(found->uncertainties, found->members[b].at + i).re;
    clear(proof->row);
    for (int j = 0; j < columns.count; j++)
      put(proof->row, column_of_member(proof, &s->r, b, j),
          scaled(scaled(conjugate(get(found->y, i + j)), size), get(columns, j).re));
    add_to_gram(proof, &s->r, 0);
  }
}

/* Whether W's norm on the hyperplane is below `limit`, by Cholesky's pivots. */
static mask is_contraction(const dense_proof *proof, reals limit) {
  mask is_positive = less(splat(0), limit);
  for (int i = 0; i < proof->row.count && any(is_positive); i++) {
    const series row = gram_row(proof, i);
    const reals pivot = fused(limit, limit, get(row, 0).re), inverse = 1 / pivot;
    is_positive &= less(splat(0), pivot);
    for (int k = 1; k < row.count; k++)
      subtract_multiple(gram_row(proof, i + k), scaled(conjugate(get(row, k)), inverse), tail(row, k));
  }
  return is_positive;
}

/* The state's point is the answer. */
static void prove_nearest(dense_state *s) {
  dense_proof proof;
  const workspace rest = s->rest;
  take_proof(&proof, &s->rest, s);
  proof_figures figures = measure_answer(&proof.found, s);
  factorise_subresultant(&proof.n, s, splat(0));
  s->rest = rest;
  measure_multiplier(&proof.found, s, proof.n.rows, &figures);

  const reals sigma2 = find_singular_vectors(&proof.n, &s->r, START_ITERATIONS).second / proof.n.unit;
  proof_terms terms = find_terms(&figures, QUICK_THETA);
  terms.floor = larger(terms.floor, sigma2 * FLOOR_OF_SIGMA2);
  proof.normal = proof.n.vectors[0];
  proof.row = proof.n.vectors[1];
  solve_lower(&s->r, proof.normal, 0);
  normalise(proof.normal);
  clear(proof.gram);
  proof.squares = splat(0);
  for (int b = 0; b < 2; b++)
    add_rows_of_member(&proof, s, terms, b);
  /* R, and each solve with it, is exact for a matrix within this of its own. */
  const reals rounding = 2 * rounding_of_singular_values(&proof.n, &s->r);
  const reals slack = rounding / terms.floor + s->targets.count * sum_error(s->targets.count);
  report_proof(&s->lanes, &figures, is_contraction(&proof, 1 - slack * (1 + root(proof.squares))));
}

#endif
