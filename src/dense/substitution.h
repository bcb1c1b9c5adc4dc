/* Triangular solves with R. They take and give conjugated vectors, for which a row of R serves as it stands.
 * A vector has an entry for each of the band's columns, then one for each unknown of the border. */
#ifndef GPGCD_DENSE_SUBSTITUTION_H
#define GPGCD_DENSE_SUBSTITUTION_H

#include "dense/triangle.h"

INLINE int triangle_order(const triangle *r) { return r->form.band_columns + border_unknowns(r); }
INLINE series border_part(const triangle *r, series x) { return tail(x, r->form.band_columns); }

/* Right of the diagonal, within the band. */
INLINE series band_run(const triangle *r, int j) {
  return slice(band_row(r, j), 1, lesser_of(r->form.width, r->form.band_columns - j) - 1);
}

INLINE series border_run(const triangle *r, int j) {
  return slice(band_row(r, j), r->form.width, border_unknowns(r));
}
INLINE series corner_run(const triangle *r, int c) {
  return slice(corner_row(r, c), 1, border_unknowns(r) - c - 1);
}

/* Sets x to the top of Q^H b. Without the band, only the border's part. */
static void take_right_side(const triangle *r, series x) {
  if (is_shared(r)) {
    r->shared->take_right_side(r->shared->state, split(x));
    return;
  }
  for (int j = 0; r->form.keeps_band && j < r->form.band_columns; j++)
    put(x, j, conjugate(get(band_row(r, j), r->form.width + border_unknowns(r))));
  for (int c = 0; c < border_unknowns(r); c++)
    put(border_part(r, x), c, conjugate(get(corner_row(r, c), border_unknowns(r) - c)));
}

/* x becomes R^-1 x. Without the band, only the border's part does. */
static void solve_upper(const triangle *r, series x) {
  if (is_shared(r)) {
    r->shared->solve(r->shared->state, false, split(x));
    return;
  }
  const series y = border_part(r, x);
  for (int c = y.count - 1; c >= 0; c--)
    put(y, c,
        scaled(minus(get(y, c), dot(corner_run(r, c), tail(y, c + 1))), 1 / get(corner_row(r, c), 0).re));
  for (int j = r->form.keeps_band ? r->form.band_columns - 1 : -1; j >= 0; j--) {
    const series run = band_run(r, j);
    number entry = y.count > 0 ? minus(get(x, j), dot(border_run(r, j), y)) : get(x, j);
    /* The newest entries come last and one by one, since a vector would have to wait for their stores. */
    const int newest = lesser_of(run.count, 8);
    if (run.count > newest)
      entry = minus(entry, dot(tail(run, newest), tail(x, j + 1 + newest)));
    for (int i = newest - 1; i >= 0; i--)
      entry = subtract_product(entry, conjugate(get(run, i)), get(x, j + 1 + i));
    put(x, j, scaled(entry, 1 / get(band_row(r, j), 0).re));
  }
}

/* x becomes R^-H x, where it is 0 before `first`. */
static void solve_lower(const triangle *r, series x, int first) {
  if (is_shared(r)) {
    r->shared->solve(r->shared->state, true, split(x));
    return;
  }
  const series y = border_part(r, x);
  for (int j = first; j < r->form.band_columns; j++) {
    const number entry = scaled(get(x, j), 1 / get(band_row(r, j), 0).re);
    const series run = band_run(r, j);
    put(x, j, entry);
    subtract_multiple(slice(x, j + 1, run.count), entry, run);
    subtract_multiple(y, entry, border_run(r, j));
  }
  for (int c = greater_of(0, first - r->form.band_columns); c < y.count; c++) {
    const number entry = scaled(get(y, c), 1 / get(corner_row(r, c), 0).re);
    put(y, c, entry);
    subtract_multiple(tail(y, c + 1), entry, corner_run(r, c));
  }
}

/* Sets the real part of entry k of `squares` to the squared norm of column k of R^-1. Spoils `row`. */
static void measure_inverse(const triangle *r, series squares, series row) {
  if (is_shared(r)) {
    r->shared->measure_inverse(r->shared->state, real_at(squares, 0));
    return;
  }
  clear(squares);
  for (int i = 0; i < row.count; i++) {
    clear(tail(row, i));
    put(row, i, from_real(splat(1)));
    solve_lower(r, row, i);
    for (int k = i; k < row.count; k += SPAN)
      store(squares, k, from_real(add_square(load(squares, k).re, load(row, k))));
  }
}

/* Of a triangle with no right-hand side. */
static reals frobenius_norm(const triangle *r) {
  if (is_shared(r))
    return splat(r->shared->norm(r->shared->state));
  reals sum = splat(0);
  for (int j = 0; j < r->form.band_columns; j++)
    sum += norm_squared(band_row(r, j));
  for (int c = 0; c < r->form.border; c++)
    sum += norm_squared(corner_row(r, c));
  return root(sum);
}

#endif
