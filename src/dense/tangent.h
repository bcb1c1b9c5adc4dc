/* The QR factorisation of the tangent matrix K, with its rows weighted and its columns scaled.
 *
 * The products are linear in H and in the cofactors. The columns of one of the two, the inner factor, are a
 * band, and those of the other, the outer one, are the border. Without the border it is the matrix that fits
 * the inner factor to the outer one. */
#ifndef GPGCD_DENSE_TANGENT_H
#define GPGCD_DENSE_TANGENT_H

#include "dense/residual.h"

typedef enum { INNER_COFACTORS, INNER_DIVISOR } inner_factor;

/* The longer one, which leaves the narrower border. */
INLINE inner_factor longer_factor(const dense_state *s) {
  return s->point.at.h.count > s->point.at.cofactors.count ? INNER_DIVISOR : INNER_COFACTORS;
}

INLINE series inner_of(factors x, inner_factor inner) { return inner == INNER_DIVISOR ? x.h : x.cofactors; }
INLINE series outer_of(factors x, inner_factor inner) { return inner == INNER_DIVISOR ? x.cofactors : x.h; }

static matrix_form tangent_form(const dense_state *s, inner_factor inner, bool has_border, bool keeps_band) {
  return (matrix_form){.band_columns = inner_of(s->point.at, inner).count,
                       .width = lesser_of(s->d, s->form->highest_degree - s->d) + 1,
                       .border = has_border ? outer_of(s->point.at, inner).count + 1 : 1,
                       .has_right_side = true,
                       .keeps_band = keeps_band};
}

static void take_sizes(series sizes, series x) {
  for (int i = 0; i < x.count; i += SPAN)
    store(sizes, i, from_real(absolute(load(x, i).re) + absolute(imaginary(load(x, i)))));
}

/* A column of zeros gets any finite scale. */
static void invert_sizes(series x) {
  for (int i = 0; i < x.count; i += SPAN)
    store(x, i, from_real(1 / larger(load(x, i).re, splat(0x1p-1000))));
}

/* Scales the columns of one factor to about norm 1. Under weights that is their 1-norm, which takes no
 * squares, and without the penalty, so that damping means the same at any. */
static void scale_columns(const dense_state *s, factors at, inner_factor which) {
  const series scales = inner_of(s->scales, which);
  if (!s->is_weighted) {
    fill(scales, from_real(1 / root(norm_squared(outer_of(at, which)))));
    return;
  }
  take_sizes(outer_of(s->reversed, which), outer_of(at, which));
  for (member m = first_member(s); is_member(s, m); m = next_member(s, m)) {
    const series weights = polynomial_part(s->weight_sizes, m);
    if (which == INNER_DIVISOR)
      add_correlation(scales, m.index > 0 ? &scales : NULL, cofactor_part(s, s->reversed.cofactors, m),
                      weights, 0);
    else
      add_correlation(cofactor_part(s, scales, m), NULL, s->reversed.h, weights, 0);
  }
  invert_sizes(scales);
}

static void reverse(series to, series from) {
  for (int i = 0; i < to.count; i++)
    put(to, i, get(from, to.count - 1 - i));
}

/* Row t of C(p), which has a column for each of `scales`. */
INLINE void fill_convolution_row(series to, series p_reversed, int t, series scales, reals weight) {
  const int first = greater_of(0, t - p_reversed.count + 1), count = lesser_of(t + 1, scales.count) - first;
  const series from = slice(p_reversed, p_reversed.count - 1 - t + first, count);
  for (int i = 0; i < count; i += SPAN)
    store(slice(to, first, count), i,
          scaled(scaled(load(from, i), weight), load(slice(scales, first, count), i).re));
}

/* The row for coefficient t of a polynomial. */
INLINE void add_tangent_row(dense_state *s, inner_factor inner, member m, int t) {
  const int border = s->r.form.border, column = first_cofactor_column(s, m);
  const series cofactor = cofactor_part(s, s->reversed.cofactors, m),
               scales = cofactor_part(s, s->scales.cofactors, m);
  const reals weight =
      s->is_weighted ? get(s->weight_sizes, m.at + t).re * get(s->penalties, m.at + t).re : splat(1);
  const matrix_row row =
      inner == INNER_DIVISOR
          ? add_row(&s->r, greater_of(0, t - s->form->highest_degree + s->d), lesser_of(t, s->d) + 1, border)
          : add_row(&s->r, column + greater_of(0, t - s->d), column + lesser_of(t + 1, scales.count), border);
  if (inner == INNER_DIVISOR || border > 1)
    fill_convolution_row(inner == INNER_DIVISOR ? row.band : row.border, cofactor, t, s->scales.h, weight);
  if (inner == INNER_COFACTORS || border > 1)
    fill_convolution_row(slice(inner == INNER_COFACTORS ? row.band : row.border, column, 0), s->reversed.h, t,
                         scales, weight);
  put(row.border, border - 1, get(s->residuals, m.at + t));
}

static void add_tangent_rows(dense_state *s, factors at, inner_factor inner) {
  reverse(s->reversed.h, at.h);
  for (member m = first_member(s); is_member(s, m); m = next_member(s, m))
    reverse(cofactor_part(s, s->reversed.cofactors, m), cofactor_part(s, at.cofactors, m));
  for (int t = 0; inner == INNER_DIVISOR && t <= s->form->highest_degree; t++)
    for (member m = first_member(s); is_member(s, m); m = next_member(s, m))
      if (t < m.length)
        add_tangent_row(s, INNER_DIVISOR, m, t);
  for (member m = first_member(s); inner == INNER_COFACTORS && is_member(s, m); m = next_member(s, m)) {
    flush_rows(&s->r);
    for (int t = 0; t < m.length; t++)
      add_tangent_row(s, INNER_COFACTORS, m, t);
  }
}

/* The first polynomial from m on that has this length. */
static member seek_length(const dense_state *s, member m, int length) {
  while (is_member(s, m) && m.length != length)
    m = next_member(s, m);
  return m;
}

#define FOR_EACH_OF_LENGTH(m, s, length)                                                                     \
  for (member m = seek_length(s, first_member(s), length); is_member(s, m);                                  \
       (m) = seek_length(s, next_member(s, m), length))

/* Only what the band leaves of a polynomial's rows: d of them, in the border alone. */
static void add_projected_rows(dense_state *s, factors at, int length) {
  const series products = head(s->band.sum, s->d + 1);
  factorise_common_band(&s->band, at.h, length);
  find_complement(&s->band);
  FOR_EACH_OF_LENGTH(m, s, length) {
    for (int i = 0; i < s->d; i++) {
      const series z = complement_vector(&s->band, i);
      const series row = add_row(&s->r, s->r.form.band_columns, 0, s->r.form.border).border;
      add_correlation(products, NULL, cofactor_part(s, at.cofactors, m), z, 0);
      for (int c = 0; c < products.count; c += SPAN)
        store(head(row, products.count), c, scaled(conjugate(load(products, c)), load(s->scales.h, c).re));
      put(row, products.count, dot(z, polynomial_part(s->residuals, m)));
    }
  }
}

/* Sets the cofactors in `solution` that fit the residuals, for the polynomials of one length. */
static void fit_on_common_band(dense_state *s, series h, int length, series solution) {
  common_band *band = &s->band;
  int place = band->count = 0;
  FOR_EACH_OF_LENGTH(m, s, length) { band->count++; }
  factorise_common_band(band, h, length);
  FOR_EACH_OF_LENGTH(m, s, length) {
    for (int t = 0; t < length; t++)
      put(panel_row(band, t), place, get(s->residuals, m.at + t));
    place++;
  }
  solve_common_band(band);
  place = 0;
  FOR_EACH_OF_LENGTH(m, s, length) {
    const series cofactor = cofactor_part(s, solution, m);
    for (int j = 0; j < cofactor.count; j++)
      put(cofactor, j, get(panel_row(band, j), place));
    place++;
  }
}

/* The outer factor in the scaled columns' terms, conjugated, at norm 1. */
static void find_scaled_factor(series to, series factor, series scales) {
  for (int i = 0; i < to.count; i += SPAN)
    store(to, i, scaled(conjugate(load(factor, i)), 1 / larger(load(scales, i).re, splat(0x1p-1000))));
}

/* Rescaling H against the cofactors changes nothing. One more row keeps the outer factor from moving so. */
static void add_gauge_row(dense_state *s, factors at, inner_factor inner) {
  const matrix_row row = add_row(&s->r, s->r.form.band_columns, 0, s->r.form.border);
  const series gauge = head(row.border, border_unknowns(&s->r));
  find_scaled_factor(gauge, outer_of(at, inner), outer_of(s->scales, inner));
  normalise(gauge);
}

/* The columns have their scales, and the right-hand side is the state's residuals. */
static void factorise_tangent(dense_state *s, factors at, inner_factor inner, matrix_form form,
                              reals damping) {
  workspace space = s->rest;
  take_triangle(&s->r, &space, form);
  begin_triangle(&s->r, root(damping));
  if (s->has_common_band && inner == INNER_COFACTORS && !form.keeps_band)
    for (int degree = s->form->lowest_degree; degree <= s->form->highest_degree; degree++)
      add_projected_rows(s, at, degree + 1);
  else
    add_tangent_rows(s, at, inner);
  if (form.border > 1)
    add_gauge_row(s, at, inner);
  flush_rows(&s->r);
}

#endif
