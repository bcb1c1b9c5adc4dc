/* The QR factorisation of a pair's subresultant matrix N = [C(P) C(Q)], where P has the lower degree.
 *
 * The columns that C(P) has beyond those of C(Q) come first, and are the band. The rest take turns. N for any
 * higher degree is then a set of leading columns, so one factorisation bounds them all. */
#ifndef GPGCD_DENSE_SUBRESULTANT_H
#define GPGCD_DENSE_SUBRESULTANT_H

#include "dense/state.h"
#include "kernel/singular.h"

#include <float.h>

enum {
  START_ITERATIONS = 3, /* each multiplies the error by (sigma1 / sigma3)^2 */
  BALANCING_ROUNDS = 24
};

/* A free coefficient is balanced as if it weighed this much of the least of the others. */
#define FREE_SHARE 0x1p-20

typedef struct {
  member p, q;
  series rows, of_p, of_q; /* the scales of N's rows and columns */
  series sizes[2];         /* guarded: the inverse weights of P and Q */
  series vectors[2], images[2];
  reals unit; /* takes a singular value of the scaled N to the units of subresultant_sensitivity() */
} scaled_subresultant;

static matrix_form subresultant_form(const dense_state *s) {
  const int lowest = s->form->lowest_degree, extra = s->form->highest_degree - lowest;
  return (matrix_form){extra, lesser_of(lowest + 1, extra), 2 * (lowest - s->d + 1), false, true};
}

/* The columns of each polynomial hold the other's cofactor. */
static void take_subresultant(scaled_subresultant *n, dense_state *s, workspace *space) {
  const member f = first_member(s), g = next_member(s, f);
  n->p = f.length > g.length ? g : f;
  n->q = f.length > g.length ? f : g;
  if (space->memory) {
    n->rows = head(s->residuals, f.length + g.length - s->d - 1);
    n->of_p = cofactor_part(s, s->scales.cofactors, n->q);
    n->of_q = cofactor_part(s, s->scales.cofactors, n->p);
  }
  for (int i = 0; i < 2; i++) {
    n->sizes[i] = take_guarded(space, s->is_weighted ? (i ? n->q : n->p).length : 0);
    n->vectors[i] = take(space, s->point.at.cofactors.count);
    n->images[i] = take(space, s->point.at.cofactors.count);
  }
  take_triangle(&s->r, space, subresultant_form(s));
}

static void find_sizes(series sizes, series weights) {
  reals least = splat(INFINITY);
  for (int i = 0; i < weights.count; i++) {
    const reals weight = get(weights, i).re;
    least = choose(less(splat(0), weight) & less(weight, least), weight, least);
  }
  for (int i = 0; i < weights.count; i += SPAN)
    store(sizes, i, from_real(1 / larger(load(weights, i).re, least * FREE_SHARE)));
}

static void divide_into(reals numerator, series x) {
  for (int i = 0; i < x.count; i += SPAN)
    store(x, i, from_real(numerator / load(x, i).re));
}

/* The most that a weighted change of norm 1 in one polynomial changes the scaled N, in the Frobenius norm. */
static reals find_sensitivity(const scaled_subresultant *n, series sizes, series columns) {
  reals most = splat(0);
  for (int i = 0; i < sizes.count; i++) {
    const reals size = get(sizes, i).re;
    reals sums[SUM_VECTORS] = {0};
    for (int j = 0; j < columns.count; j += SPAN) {
      const reals entry = load(slice(n->rows, i, columns.count), j).re * size * load(columns, j).re;
      sums[j / SPAN % SUM_VECTORS] = fused(entry, entry, sums[j / SPAN % SUM_VECTORS]);
    }
    most = larger(most, total(sums));
  }
  return root(most);
}

/* Sinkhorn's iteration on N made of the inverse weights. Its rows come to add up to 1, and its columns to the
 * ratio of rows to columns; any other sum would make the scales drift towards overflow. */
static void balance(scaled_subresultant *n, const dense_state *s) {
  const reals column_sum = splat((double)n->rows.count / (n->of_p.count + n->of_q.count));
  find_sizes(n->sizes[0], polynomial_part(s->weight_sizes, n->p));
  find_sizes(n->sizes[1], polynomial_part(s->weight_sizes, n->q));
  for (int round = 0; round < BALANCING_ROUNDS; round++) {
    add_correlation(n->of_p, NULL, n->sizes[0], n->rows, 0);
    add_correlation(n->of_q, NULL, n->sizes[1], n->rows, 0);
    divide_into(column_sum, s->scales.cofactors);
    subtract_convolution(n->rows, NULL, n->of_p, n->sizes[0], 0);
    subtract_convolution(n->rows, &n->rows, n->of_q, n->sizes[1], 0);
    divide_into(splat(-1), n->rows);
  }
  n->unit = root(splat(n->of_p.count)) /
            larger(find_sensitivity(n, n->sizes[0], n->of_p), find_sensitivity(n, n->sizes[1], n->of_q));
}

/* Where column j of C(P) is in N. */
INLINE int column_of_p(const triangle *r, int j) { return j + greater_of(0, j - r->form.band_columns); }
INLINE int column_of_q(const triangle *r, int j) { return r->form.band_columns + 2 * j + 1; }

static void add_subresultant_row(const scaled_subresultant *n, dense_state *s, int t) {
  triangle *r = &s->r;
  const int extra = r->form.band_columns, first = greater_of(0, t - n->p.length + 1);
  const matrix_row row =
      add_row(r, column_of_p(r, first), lesser_of(t + 1, extra), lesser_of(2 * t + 2, r->form.border));
  const reals weight = get(n->rows, t).re;
  for (int j = first; j < lesser_of(t + 1, n->of_p.count); j++)
    put(j < extra ? row.band : slice(row.border, -extra, 0), column_of_p(r, j),
        scaled(scaled(get(s->targets, n->p.at + t - j), weight), get(n->of_p, j).re));
  for (int j = greater_of(0, t - n->q.length + 1); j < lesser_of(t + 1, n->of_q.count); j++)
    put(row.border, 2 * j + 1, scaled(scaled(get(s->targets, n->q.at + t - j), weight), get(n->of_q, j).re));
}

static void factorise_subresultant(scaled_subresultant *n, dense_state *s, reals floor) {
  workspace space = s->rest;
  take_subresultant(n, s, &space);
  fill(n->rows, from_real(splat(1)));
  fill(s->scales.cofactors, from_real(splat(1)));
  n->unit = splat(1);
  if (s->is_weighted)
    balance(n, s);
  begin_triangle(&s->r, floor / n->unit);
  for (int t = 0; t < n->rows.count; t++)
    add_subresultant_row(n, s, t);
  flush_rows(&s->r);
}

/* Inverse iteration on two vectors, of which the first becomes that of sigma1. R maps each to its image. */
static singular_values find_singular_vectors(const scaled_subresultant *n, const triangle *r,
                                             int iterations) {
  const series first = n->vectors[0], second = n->vectors[1];
  fill_arbitrarily(first, 0);
  fill_arbitrarily(second, 1);
  for (int iteration = 0; iteration < iterations; iteration++) {
    solve_lower(r, first, 0);
    solve_lower(r, second, 0);
    orthonormalise(first, second);
    orthonormalise(first, second); /* the first may have swamped the second to the last digit */
    copy(n->images[0], first);
    copy(n->images[1], second);
    solve_upper(r, first);
    solve_upper(r, second);
    scale(n->images[0], 1 / normalise(first));
    const number along = dot(first, second);
    subtract_multiple(second, along, first);
    subtract_multiple(n->images[1], along, n->images[0]);
    scale(n->images[1], 1 / normalise(second));
  }
  const singular_values found = separate_vectors(n->vectors, n->images);
  return (singular_values){found.first * n->unit, found.second * n->unit};
}

/* The first vector becomes R^-1 times one of arbitrary numbers, for each task's `draw`. */
static void draw_vector(const scaled_subresultant *n, const dense_state *s) {
  for (int i = 0; i < n->vectors[0].count; i++) {
    for (int lane = 0; lane < PAIRS; lane++) {
      const uint64_t draw = (uint64_t)s->lanes.tasks[lane]->draw;
      real_at(n->vectors[0], i)[lane] = random_uniform(draw, 2 * (uint64_t)i);
      if (IS_COMPLEX)
        imaginary_at(n->vectors[0], i)[lane] = random_uniform(draw, 2 * (uint64_t)i + 1);
    }
  }
  solve_upper(&s->r, n->vectors[0]);
}

/* P x + Q y = 0, so x is the cofactor of Q, and -y that of P. */
static void extract_cofactors(const scaled_subresultant *n, const dense_state *s) {
  const series x = cofactor_part(s, s->point.at.cofactors, n->q),
               y = cofactor_part(s, s->point.at.cofactors, n->p);
  for (int j = 0; j < x.count; j++)
    put(x, j, scaled(conjugate(get(n->vectors[0], column_of_p(&s->r, j))), get(n->of_p, j).re));
  for (int j = 0; j < y.count; j++)
    put(y, j, scaled(conjugate(get(n->vectors[0], column_of_q(&s->r, j))), -get(n->of_q, j).re));
}

/* Of R and of its inverse together: a rounding for each row and column, of N's Frobenius norm. */
static reals rounding_of_singular_values(const scaled_subresultant *n, const triangle *r) {
  return fused(frobenius_norm(r), splat((n->rows.count + triangle_order(r)) * DBL_EPSILON / 2),
               splat(EMPTY_PIVOT));
}

/* sigma1 is at least 1 / |R^-1| in the Frobenius norm, and near that if sigma2 is well above it. The inverse
 * of a leading part of R is the leading part of the inverse. */
static void bound_all_degrees(const scaled_subresultant *n, const dense_state *s, bool by_distance) {
  const series squares = n->vectors[1];
  measure_inverse(&s->r, squares, n->vectors[0]);
  const reals rounding = rounding_of_singular_values(n, &s->r),
              threshold = gather(&s->lanes, offsetof(task, threshold));
  reals sum = splat(0), proven = splat(0), first_ruled_out = splat(s->form->lowest_degree + 1);
  for (int d = s->form->lowest_degree, k = 0; d >= s->d; d--) {
    for (; k < squares.count - 2 * (d - s->d); k++)
      sum += get(squares, k).re;
    proven = (1 / root(sum) - rounding) * n->unit;
    const double sensitivity = subresultant_sensitivity(shape_of_pair(s->form, s->is_weighted ? s->d : d));
    first_ruled_out =
        choose(less(threshold * (by_distance ? sensitivity : 1), proven), splat(d), first_ruled_out);
  }
  for (int lane = 0; lane < s->lanes.count; lane++) {
    s->lanes.tasks[lane]->report.proven_sigma = proven[lane] > 0 ? proven[lane] : 0;
    s->lanes.tasks[lane]->report.first_ruled_out = (int)first_ruled_out[lane];
  }
}

#endif
