/* Whether N^H N, less a diagonal and with a correction or two, is positive definite, in O(n^2). Index 0
 * belongs to F, whose columns of N come first. The seam is where G's begin. */
#ifndef GPGCD_STRUCTURED_PROOF_MATRIX_H
#define GPGCD_STRUCTURED_PROOF_MATRIX_H

#include "structured/pair.h"
#include "structured/schur.h"

/* Generators come in threes. Those that add are applied before those that take away. */
enum { THREE = 3, MOST_CORRECTIONS = 2 };
enum { LEAVING, LIFT = LEAVING + 2, ENTERING, SHIFTED_LIFT = ENTERING + 2 };
enum { SEAM_SUM, SEAM_DIFFERENCE, FIRST_COLUMN };

/* Adds l l^H, for the l in generators[LIFT], and takes away Y^H Y for the Hankel matrix of y, with a weight
 * for each polynomial. */
typedef struct {
  series y; /* guarded */
  reals weights[2];
  series generators[2 * THREE];
} correction;

typedef struct {
  int seam, count;
  correction corrections[MOST_CORRECTIONS];
  series column, scratch, cross, generators[THREE]; /* entry i is that of row i */
} proof_matrix;

static void take_proof_matrix(proof_matrix *matrix, workspace *space, pair_shape size, int corrections) {
  const int order = size.m + size.n - 2 * size.d + 2;
  matrix->seam = size.n - size.d + 1;
  matrix->count = corrections;
  matrix->column = take(space, order);
  matrix->scratch = take(space, order);
  matrix->cross = take(space, order - 1);
  for (int r = 0; r < THREE; r++)
    matrix->generators[r] = take(space, order);
  for (int r = 0; r < corrections * 2 * THREE; r++)
    matrix->corrections[r / (2 * THREE)].generators[r % (2 * THREE)] = take(space, order);
}

/* The entries of x that belong to one polynomial's columns. */
INLINE series own_columns(const proof_matrix *matrix, series x, int b) {
  return b ? tail(x, matrix->seam) : head(x, matrix->seam);
}

/* Takes column j of each Y^H Y from `out`, for polynomial b of `length` coefficients. */
static void subtract_hankel_columns(const proof_matrix *matrix, series out, int b, int length, int j) {
  const series column = head(matrix->scratch, out.count);
  for (const correction *own = matrix->corrections; own < matrix->corrections + matrix->count; own++) {
    add_correlation(column, NULL, slice(own->y, j, length), own->y, 0);
    subtract_multiple(out, from_real(own->weights[b]), column);
  }
}

INLINE void subtract_from_entry(series x, int i, reals amount) {
  put(x, i, from_real(get(x, i).re - amount));
}

/* Sets the first column, and in SEAM_SUM what G's first column has beyond F's last one moved down. That is
 * all the displacement but for the corrections' own generators. */
static void find_columns(const proof_matrix *matrix, const series *targets, const reals *diagonals) {
  const series f = targets[0], g = targets[1], cross = matrix->cross;
  const int seam = matrix->seam;
  const series first = head(matrix->column, seam), last = head(matrix->generators[SEAM_DIFFERENCE], seam);
  const series change = matrix->generators[SEAM_SUM], of_g = tail(change, seam);
  add_correlation(first, NULL, f, f, 0);
  subtract_from_entry(first, 0, diagonals[0]);
  reflect(last, first);
  subtract_hankel_columns(matrix, first, 0, f.count, 0);
  subtract_hankel_columns(matrix, last, 0, f.count, seam - 1);
  add_correlation(of_g, NULL, g, g, 0);
  subtract_hankel_columns(matrix, of_g, 1, g.count, 0);
  subtract_from_entry(of_g, 0, diagonals[1]);
  add_correlation(cross, NULL, g, f, 1 - seam);
  copy(tail(matrix->column, seam), tail(cross, seam - 1));

  for (int i = 1; i < seam; i++)
    put(change, i, minus(conjugate(get(cross, seam - 1 - i)), get(last, i - 1)));
  put(change, seam, from_real((get(of_g, 0).re - get(last, seam - 1).re) * 0.5));
  subtract_multiple(tail(of_g, 1), from_real(splat(1)), cross);
}

static void find_proof_generators(const proof_matrix *matrix, const series *targets) {
  for (const correction *own = matrix->corrections; own < matrix->corrections + matrix->count; own++) {
    const series *generators = own->generators, lift = generators[LIFT];
    for (int b = 0; b < 2; b++) {
      clear(generators[LEAVING + b]);
      clear(generators[ENTERING + b]);
      copy(tail(own_columns(matrix, generators[LEAVING + b], b), 1), own->y);
      copy(tail(own_columns(matrix, generators[ENTERING + b], b), 1), tail(own->y, targets[b].count));
    }
    subtract_multiple(matrix->column, negative(conjugate(get(lift, 0))), lift);
    copy(tail(generators[SHIFTED_LIFT], 1), lift);
  }
  const series *generators = matrix->generators;
  copy(generators[FIRST_COLUMN], matrix->column);
  copy(tail(generators[SEAM_DIFFERENCE], 1), tail(generators[SEAM_SUM], 1));
  subtract_from_entry(generators[SEAM_SUM], matrix->seam, splat(-1));
  subtract_from_entry(generators[SEAM_DIFFERENCE], matrix->seam, splat(1));
}

INLINE void set_three(generator *three, const series *entries, reals first, reals second, reals third) {
  const reals weights[] = {first, second, third};
  for (int r = 0; r < THREE; r++)
    three[r] = (generator){tail(entries[r], 1), weights[r]};
}

/* By the signs of the pivots, keeping only one column. F and G have norm 1. */
static mask is_positive_definite(const proof_matrix *matrix, const series *targets, const reals *diagonals) {
  find_columns(matrix, targets, diagonals);
  find_proof_generators(matrix, targets);
  const int order = matrix->column.count;
  const reals pivot = get(matrix->column, 0).re;
  generator adding[MOST_CORRECTIONS][THREE], plain[THREE], taking[MOST_CORRECTIONS][THREE];
  set_three(plain, matrix->generators, splat(0.5), splat(-0.5), -1 / pivot);
  for (int c = 0; c < matrix->count; c++) {
    const correction *own = &matrix->corrections[c];
    set_three(adding[c], own->generators + LEAVING, own->weights[0], own->weights[1], splat(1));
    set_three(taking[c], own->generators + ENTERING, -own->weights[0], -own->weights[1], splat(-1));
  }
  schur_pivot corner = {pivot, 1 / pivot};
  mask is_positive = less(splat(0), pivot);
  for (int k = 1; k < order && any(is_positive); k++) {
    const series column = slice(matrix->column, 1, order - k - 1);
    for (int c = 0; c < matrix->count; c++)
      rotate_column(&corner, adding[c], column, column, THREE, THREE, k);
    rotate_column(&corner, plain, column, column, THREE, SEAM_DIFFERENCE, k);
    for (int c = 0; c < matrix->count; c++)
      rotate_column(&corner, taking[c], column, column, THREE, 0, k);
    is_positive &= less(splat(0), corner.pivot);
  }
  return is_positive;
}

#endif
