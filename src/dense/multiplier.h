/* The Lagrange multiplier y of a pair's answer, by QR, and the figures that the proof needs of it. Rows of N
 * and J have the scales that balance N, and J's columns the coefficients' uncertainties. */
#ifndef GPGCD_DENSE_MULTIPLIER_H
#define GPGCD_DENSE_MULTIPLIER_H

#include "dense/tangent.h"
#include "kernel/proof.h"

/* The rows that make H annihilate y weigh this much more than J's. What they lack falls with its square. */
#define CONSTRAINT_WEIGHT 0x1p24

typedef struct {
  member members[2];
  series cofactors[2];             /* what multiplies each polynomial in N (V, -U): the other's cofactor */
  series columns[2];               /* the scales of each one's columns of N */
  series residuals, uncertainties; /* of all coefficients; G's residuals are negated */
  series y;                        /* guarded; times the scales of the rows */
  series scratch[4];               /* guarded, and as long as y */
  triangle r;
} multiplier;

static void take_multiplier(multiplier *found, workspace *space, const dense_state *s) {
  const int length = s->targets.count - s->d - 1, longest = s->form->highest_degree - s->d;
  found->members[0] = first_member(s);
  found->members[1] = next_member(s, found->members[0]);
  for (int b = 0; space->memory && b < 2; b++) {
    found->cofactors[b] = cofactor_part(s, s->point.at.cofactors, found->members[!b]);
    found->columns[b] = cofactor_part(s, s->scales.cofactors, found->members[!b]);
  }
  found->residuals = take(space, s->targets.count);
  found->uncertainties = take(space, s->targets.count);
  found->y = take_guarded(space, length);
  for (int i = 0; i < 4; i++)
    found->scratch[i] = take_guarded(space, length);
  take_triangle(&found->r, space, (matrix_form){length, greater_of(longest, s->d) + 1, 1, true, true});
}

/* Sets the residuals and uncertainties, and the figures of the first. */
static proof_figures measure_answer(const multiplier *found, dense_state *s) {
  measure(s, &s->point);
  copy(found->residuals, s->residuals);
  scale(polynomial_part(found->residuals, found->members[1]), splat(-1));
  for (int i = 0; i < s->targets.count; i += SPAN)
    store(found->uncertainties, i, from_real(s->is_weighted ? 1 / load(s->weights, i).re : splat(1)));
  const reals distance = root(s->point.cost);
  return (proof_figures){.distance = distance,
                         .residual_error =
                             fused(root(s->point.rounding_cost), splat(s->targets.count), distance) *
                             sum_error(s->targets.count)};
}

/* A row that correlates p with the entries of y from `first` on. */
static series add_correlating_row(triangle *r, series p, series rows, int first, number wanted) {
  const matrix_row row = add_row(r, first, first + p.count, 1);
  const series entries = slice(row.band, first, p.count);
  for (int j = 0; j < p.count; j += SPAN)
    store(entries, j, scaled(conjugate(load(p, j)), load(slice(rows, first, p.count), j).re));
  put(row.border, 0, wanted);
  return entries;
}

/* Returns the norm that y has before the scales of the rows go into it. */
static reals find_multiplier(multiplier *found, const dense_state *s, series rows) {
  const series y = found->y;
  begin_triangle(&found->r, splat(0));
  for (int i = 0; i < y.count; i++) {
    for (int b = 0; b < 2; b++) {
      const int at = found->members[b].at + i;
      if (i < found->members[b].length)
        scale(add_correlating_row(&found->r, found->cofactors[b], rows, i, get(found->residuals, at)),
              get(found->uncertainties, at).re);
    }
    if (i < y.count - s->d) {
      const series constraint = add_correlating_row(&found->r, s->point.at.h, rows, i, zero());
      scale(constraint, CONSTRAINT_WEIGHT / root(norm_squared(constraint)));
    }
  }
  flush_rows(&found->r);
  take_right_side(&found->r, y);
  solve_upper(&found->r, y);
  const reals norm = root(norm_squared(y));
  for (int i = 0; i < y.count; i += SPAN)
    store(y, i, scaled(conjugate(load(y, i)), load(rows, i).re));
  return norm;
}

/* The real parts of `by` multiply x. */
static void scale_each(series x, series by) {
  for (int i = 0; i < x.count; i += SPAN)
    store(x, i, scaled(load(x, i), load(head(by, x.count), i).re));
}

/* The head of a scratch series, which stays guarded if nothing is written past it. */
static series cleared_head(series scratch, int count) {
  clear(scratch);
  return head(scratch, count);
}

static series squares_of(series scratch, series x) {
  const series squares = cleared_head(scratch, x.count);
  copy(squares, x);
  scale_each(squares, x);
  return squares;
}

/* From the largest row sum of |J J^H|, a diagonal at a time. */
static reals bound_j_norm(const multiplier *found, const dense_state *s, series rows) {
  const series sums = cleared_head(found->scratch[3], rows.count);
  for (int lag = 0; lag <= s->form->highest_degree - s->d; lag++) {
    const series diagonal = cleared_head(found->scratch[2], rows.count - lag);
    for (int b = 0; b < 2; b++) {
      const series cofactor = found->cofactors[b];
      const series products = head(found->scratch[0], greater_of(cofactor.count - lag, 0));
      for (int j = 0; j < products.count; j += SPAN)
        store(products, j, times(load(cofactor, j), conjugate(load(tail(cofactor, lag), j))));
      subtract_convolution(
          diagonal, &diagonal, products,
          squares_of(found->scratch[1], polynomial_part(found->uncertainties, found->members[b])), 0);
    }
    for (int t = 0; t < diagonal.count; t += SPAN)
      store(diagonal, t,
            from_real(root(
                square(scaled(scaled(load(diagonal, t), load(rows, t).re), load(tail(rows, lag), t).re)))));
    add(head(sums, diagonal.count), sums, diagonal);
    if (lag > 0)
      add(tail(sums, lag), tail(sums, lag), diagonal);
  }
  return root(largest_of(sums) * (1 + rows.count * sum_error(rows.count)));
}

/* The square of |r - J^H y|. */
static reals find_unexplained(const multiplier *found) {
  reals squares = splat(0);
  for (int b = 0; b < 2; b++) {
    const member m = found->members[b];
    const series left = head(found->scratch[0], m.length);
    add_correlation(left, NULL, found->cofactors[b], found->y, 0);
    scale_each(left, polynomial_part(found->uncertainties, m));
    subtract_multiple(left, from_real(splat(1)), polynomial_part(found->residuals, m));
    squares += norm_squared(left);
  }
  return squares;
}

/* Bounds C(H)^H y entry by entry, rounding included, and takes that through the sizes of the cofactors. */
static reals bound_leak(const multiplier *found, const dense_state *s) {
  const series h = s->point.at.h, along = head(found->scratch[0], found->y.count - s->d);
  const series sizes = head(found->scratch[1], h.count), y_sizes = found->scratch[2];
  reals squares = splat(0);
  add_correlation(along, NULL, h, found->y, 0);
  take_sizes(along, along);
  take_sizes(sizes, h);
  scale(sizes, splat(sum_error(h.count)));
  take_sizes(y_sizes, found->y);
  add_correlation(along, &along, sizes, y_sizes, 0);
  for (int b = 0; b < 2; b++) {
    const series own = head(found->scratch[1], found->cofactors[!b].count);
    const series leak = head(found->scratch[2], found->columns[b].count);
    take_sizes(own, found->cofactors[!b]);
    add_correlation(leak, NULL, own, along, 0);
    scale_each(leak, found->columns[b]);
    squares += norm_squared(leak);
  }
  return root(squares);
}

static void measure_multiplier(multiplier *found, const dense_state *s, series rows, proof_figures *figures) {
  const int cofactor = s->form->highest_degree - s->d + 1;
  const reals size = find_multiplier(found, s, rows);
  figures->j_norm = bound_j_norm(found, s, rows);
  figures->unexplained = bound_unexplained(find_unexplained(found), figures->j_norm, size, cofactor);
  figures->leak = bound_leak(found, s);
}

#endif
