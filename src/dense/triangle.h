/* The R of a QR factorisation, built up from blocks of rows by Householder reflections.
 *
 * The matrix is a band with a border: in its first columns each row has a short run of entries, and the runs
 * move to the right from row to row. R has the same form, so time and memory are linear in the band's length.
 * A right-hand side is the border's last column, and Q is never kept.
 *
 * Each reflection pivots on a row of R, which begins empty, and never on one of the matrix. That is modified
 * Gram-Schmidt within a block (Bjorck and Paige), for which the order of the rows does not matter. So rows of
 * very different weight need no sorting, which could not be the same in every lane. Between blocks a
 * heavy row's rounding does reach the light ones, which costs a step some digits and a descent none.
 *
 * Where ranks share a triangle, each fills the same blocks of rows, and their back end holds R. */
#ifndef GPGCD_DENSE_TRIANGLE_H
#define GPGCD_DENSE_TRIANGLE_H

#include "kernel/product.h"

/* Bits depend on the first. The second is the vectors of a row that are kept in registers. */
enum { BLOCK_ROWS = IS_LONE ? 32 : 24, ROW_VECTORS = (VECTOR_WIDTH == 8 ? 8 : 4) / PARTS };

/* R begins with this on its diagonal, far below the rounding of columns of norm about 1. No pivot is then 0.
 */
#define EMPTY_PIVOT 0x1p-100

_Static_assert((int)BLOCK_ROWS <= MOST_STAIRCASE_ROWS, "a block goes whole to the ranks that share R");

typedef struct {
  matrix_form form;
  const staircase_backend *shared; /* if not NULL, `band` is its memory, and R has no rows to read here */
  series band;                     /* each row is `width` entries from the diagonal on, then the border */
  series corner;                   /* the border's own triangle, by rows */
  int ring;                        /* row j of the band is at j & ring */
  int begun;                       /* rows of the band */

  /* Rows that wait to be reflected into R. Each is a window on the band from column `first`, then the border.
   */
  series block;
  int window, stride, rows, first;
  int starts[BLOCK_ROWS];   /* the first column of each that may not be 0; they never fall */
  int band_end, border_end; /* past these, every row so far is 0 */
} triangle;

INLINE int whole_vectors(int count) { return IS_LONE ? (count + 7) / 8 * 8 : count; }
INLINE int border_unknowns(const triangle *r) { return r->form.border - r->form.has_right_side; }

INLINE bool is_shared(const triangle *r) { return IS_LONE && r->shared; }
INLINE split_numbers split(series x) { return (split_numbers){real_at(x, 0), imaginary_at(x, 0)}; }

INLINE series band_row(const triangle *r, int j) {
  const int length = r->form.width + r->form.border;
  return slice(r->band, (ptrdiff_t)(j & r->ring) * length, length);
}

INLINE series corner_row(const triangle *r, int c) {
  return slice(r->corner, (ptrdiff_t)c * (2 * r->form.border - c + 1) / 2, r->form.border - c);
}

/* With room in front, from which a vector may read. */
static series take_rows(workspace *space, size_t entries) {
  const series whole = take_capacity(space, entries + whole_vectors(1));
  return space->memory ? slice(whole, whole_vectors(1), 0) : whole;
}

static void take_band_and_corner(triangle *r, workspace *space, matrix_form form) {
  int ring_rows = 1;
  while (ring_rows < form.width + BLOCK_ROWS)
    ring_rows *= 2;
  const bool is_whole = form.keeps_band || ring_rows >= form.band_columns;
  r->ring = is_whole ? -1 : ring_rows - 1;
  r->band = take_rows(space, (size_t)(is_whole ? form.band_columns : ring_rows) *
                                 (size_t)(form.width + form.border));
  r->corner = take_rows(space, (size_t)form.border * ((size_t)form.border + 1) / 2);
}

static void take_triangle(triangle *r, workspace *space, matrix_form form) {
  r->form = form;
  r->shared = space->shared;
  if (is_shared(r))
    r->band = take_capacity(space, r->shared->room(r->shared->state, form));
  else
    take_band_and_corner(r, space, form);
  r->window = whole_vectors(lesser_of(form.width + BLOCK_ROWS, form.band_columns));
  r->stride = r->window + whole_vectors(form.border);
  if (r->stride % (16 * whole_vectors(1)) == 0) /* or all rows would share a few sets of the cache */
    r->stride += whole_vectors(1);
  r->block = take_capacity(space, (size_t)BLOCK_ROWS * (size_t)r->stride);
}

/* The corner's `pivot` acts as a row for each of its columns, which is how a step is damped. */
static void begin_triangle(triangle *r, reals pivot) {
  r->begun = r->rows = r->first = r->band_end = r->border_end = 0;
  pivot = larger(pivot, splat(EMPTY_PIVOT));
  if (is_shared(r)) {
    r->shared->begin(r->shared->state, IS_COMPLEX ? GPGCD_COMPLEX : GPGCD_REAL, r->form, r->band.re,
                     EMPTY_PIVOT, pivot[0]);
    return;
  }
  for (int c = 0; c < border_unknowns(r); c++) {
    clear(corner_row(r, c));
    put(corner_row(r, c), 0, from_real(pivot));
  }
}

/* Maps (pivot, x) to (norm, 0). */
typedef struct {
  number x[BLOCK_ROWS];
  int rows;
  reals pivot, inverse_norm, inverse_sum; /* the last is 1 / (pivot + norm) */
} reflection;

/* Clears a column of the block into the first entry of `row`. */
INLINE void begin_reflection(reflection *v, const triangle *r, series row, int column, int rows) {
  reals sums[4] = {splat(0), splat(0), splat(0), splat(0)};
  for (int first = 0; first < rows; first += 4) {
    UNROLLED for (int k = 0; k < 4; k++) {
      if (first + k < rows) {
        v->x[first + k] = get(slice(r->block, (ptrdiff_t)(first + k) * r->stride, 0), column);
        sums[k] = add_square(sums[k], v->x[first + k]);
      }
    }
  }
  v->rows = rows;
  v->pivot = get(row, 0).re;
  const reals norm = root(fused(v->pivot, v->pivot, (sums[0] + sums[1]) + (sums[2] + sums[3])));
  v->inverse_norm = 1 / norm;
  v->inverse_sum = 1 / (v->pivot + norm);
  put(row, 0, from_real(norm));
}

INLINE number load_whole(series s, int i) { return load_lanes(s, i, VECTOR_WIDTH); }

/* `vectors` vectors of R's row and of the block's rows. The first `skipped` entries of `row` are not its own.
 */
INLINE void reflect_vectors(const reflection *v, int vectors, series row, int skipped, series block,
                            int stride) {
  number even[ROW_VECTORS], odd[ROW_VECTORS];
  UNROLLED for (int i = 0; i < vectors; i++) { even[i] = odd[i] = zero(); }
  int k = 0;
  for (; k + 2 <= v->rows; k += 2) {
    const series upper = slice(block, (ptrdiff_t)k * stride, 0), lower = slice(upper, stride, 0);
    UNROLLED for (int i = 0; i < vectors; i++) {
      even[i] = add_product(even[i], conjugate(v->x[k]), load_whole(upper, i * SPAN));
      odd[i] = add_product(odd[i], conjugate(v->x[k + 1]), load_whole(lower, i * SPAN));
    }
  }
  UNROLLED for (int i = 0; i < vectors; i++) {
    if (k < v->rows)
      even[i] = add_product(even[i], conjugate(v->x[k]),
                            load_whole(slice(block, (ptrdiff_t)k * stride, 0), i * SPAN));
    const mask own = IS_LONE && i == 0 ? ~first_lanes(skipped) : all_lanes();
    const number stored = load(row, i * SPAN), before = choose_number(own, stored, zero());
    const number after = scaled(add_scaled(plus(even[i], odd[i]), before, v->pivot), v->inverse_norm);
    store(row, i * SPAN, choose_number(own, after, stored));
    even[i] = scaled(plus(before, after), v->inverse_sum);
  }
  for (k = 0; k < v->rows; k++) {
    const series entries = slice(block, (ptrdiff_t)k * stride, ROW_VECTORS * SPAN);
    const number x = v->x[k];
    UNROLLED for (int i = 0; i < vectors; i++) {
      store(entries, i * SPAN, subtract_product(load_whole(entries, i * SPAN), x, even[i]));
    }
  }
}

/* Reflects `row` with the block's columns from `column` on. Vectors begin at aligned columns: those before
 * `column` are done with, and those past the end are 0. */
static void reflect_row(const reflection *v, const triangle *r, series row, int column) {
  if (row.count <= 0)
    return;
  int skipped = column % SPAN;
  const int stride = r->stride;
  series block = slice(r->block, column - skipped, 0);
  row = slice(row, -skipped, row.count + skipped);
  for (int done = 0; row.count > 0; row = tail(row, done), block = slice(block, done, 0), skipped = 0) {
    const int left = (row.count + SPAN - 1) / SPAN;
    const int vectors = left >= ROW_VECTORS ? ROW_VECTORS : lesser_of(left, 4);
    if (vectors == ROW_VECTORS)
      reflect_vectors(v, ROW_VECTORS, row, skipped, block, stride);
    else if (vectors == 1)
      reflect_vectors(v, 1, row, skipped, block, stride);
    else if (vectors == 2)
      reflect_vectors(v, lesser_of(2, ROW_VECTORS), row, skipped, block, stride);
    else if (vectors == 3)
      reflect_vectors(v, lesser_of(3, ROW_VECTORS), row, skipped, block, stride);
    else
      reflect_vectors(v, lesser_of(4, ROW_VECTORS), row, skipped, block, stride);
    done = vectors * SPAN;
  }
}

static void reflect_block(triangle *r) {
  const matrix_form form = r->form;
  reflection v;
  int active = 0;
  for (; r->begun < r->band_end; r->begun++) {
    clear(band_row(r, r->begun));
    put(band_row(r, r->begun), 0, from_real(splat(EMPTY_PIVOT)));
  }
  for (int j = r->first; r->rows > 0 && j < r->band_end; j++) {
    while (active < r->rows && r->starts[active] <= j)
      active++;
    const series row = band_row(r, j);
    begin_reflection(&v, r, row, j - r->first, active);
    reflect_row(&v, r, slice(row, 1, lesser_of(form.width, r->band_end - j) - 1), j - r->first + 1);
    reflect_row(&v, r, slice(row, form.width, r->border_end), r->window);
  }
  const int end = r->rows > 0 ? lesser_of(r->border_end, border_unknowns(r)) : 0;
  for (int c = greater_of(0, r->first - form.band_columns); c < end; c++) {
    while (active < r->rows && r->starts[active] <= form.band_columns + c)
      active++;
    const series row = corner_row(r, c);
    begin_reflection(&v, r, row, r->window + c, active);
    reflect_row(&v, r, slice(row, 1, r->border_end - c - 1), r->window + c + 1);
  }
}

/* Reflects the rows that wait into R. */
static void flush_rows(triangle *r) {
  if (!is_shared(r))
    reflect_block(r);
  else if (r->rows > 0)
    r->shared->add_rows(r->shared->state,
                        &(staircase_rows){r->rows, r->stride, r->starts, r->band_end, r->border_end,
                                          split(r->block), split(slice(r->block, r->window, 0))});
  r->rows = 0;
}

typedef struct {
  series band, border; /* both are indexed by the matrix's own columns */
} matrix_row;

/* A row of zeros, to be filled from column `start` up to `band_end` and `border_end`. The border's columns
 * count on from the band's in `start`. Within a block, it rises by 1 at most from row to row. */
INLINE matrix_row add_row(triangle *r, int start, int band_end, int border_end) {
  if (r->rows == BLOCK_ROWS)
    flush_rows(r);
  if (r->rows == 0)
    r->first = start;
  r->band_end = greater_of(r->band_end, band_end);
  r->border_end = greater_of(r->border_end, border_end);
  r->starts[r->rows] = start;
  const series row = slice(r->block, (ptrdiff_t)r->rows++ * r->stride, r->stride);
  for (int i = 0; i < row.count; i += SPAN)
    store(slice(row, i, SPAN), 0, zero());
  return (matrix_row){slice(row, -r->first, 0), slice(row, r->window, r->form.border)};
}

#endif
