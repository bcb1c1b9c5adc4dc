/* The Gram matrix J^H J of
 *
 *     J = [ C(P)  C(Q0) ]     or     J = [ C(P)   0    C(Q0) ]
 *                                        [  0    C(P)  C(Q1) ]
 *
 * The first is the subresultant matrix N, the second the tangent matrix K. All C(P) blocks share one Toeplitz
 * matrix T = C(P)^H C(P). With A = C(P)^H C(Q), what is left is the Schur complement
 *
 *     S = sum of C(Q)^H C(Q) - A^H T^-1 A.
 *
 * By the Gohberg-Semencul formula each term has displacement (A^H b)(A^H b)^H - (A^H f)(A^H f)^H, where b and
 * f are T's backward and forward predictors. So S is factored without being formed, and A is only a
 * convolution. */
#ifndef GPGCD_STRUCTURED_BORDERED_H
#define GPGCD_STRUCTURED_BORDERED_H

#include "kernel/operation.h"
#include "kernel/product.h"
#include "structured/solve.h"

enum { MAX_BLOCKS = 2 };

/* An unknown vector holds widths[0], then widths[1], then `border` entries. */
typedef struct {
  int blocks, widths[MAX_BLOCKS], border, order;
  series symbols[MAX_BLOCKS]; /* A[i][j] is symbol[border - 1 + i - j] */
  factorisation toeplitz, complement;
  series long_scratch[2], short_scratch, complement_column, generators[2 * MAX_BLOCKS];
  reals growth;  /* a lower bound on T's condition number, and a measure of the rounding errors in S */
  mask definite; /* every pivot was positive */
} bordered;

/* Added to the diagonals of T and S: `relative` times the diagonal of J^H J there, plus `absolute`. S gets
 * `damping` times it as well. */
typedef struct {
  reals relative, absolute, damping;
} gram_shift;

/* For N, `second_width` is 0. `band` is the degree of P. With a long border, see long_border.h. */
static void take_bordered(bordered *system, workspace *space, int first_width, int second_width, int border,
                          int band, bool is_long) {
  int widest = greater_of(first_width, second_width);
  system->blocks = second_width > 0 ? 2 : 1;
  system->widths[0] = first_width;
  system->widths[1] = second_width;
  system->border = border;
  system->order = first_width + second_width + border;
  for (int b = 0; b < system->blocks; b++)
    system->symbols[b] = take(space, system->widths[b] + border - 1);
  for (int i = 0; i < 2; i++)
    system->long_scratch[i] = take(space, widest);
  system->short_scratch = take(space, border);
  system->complement_column = take(space, border);
  for (int i = 0; i < 2 * system->blocks; i++)
    system->generators[i] = take(space, is_long ? 0 : border);
  take_factorisation(&system->toeplitz, space, widest, band, 1);
  take_factorisation(&system->complement, space, border, is_long ? widest - 1 : border,
                     2 * system->blocks + 1);
}

INLINE series block_of(const bordered *system, series x, int block) {
  return slice(x, block > 0 ? system->widths[0] : 0, system->widths[block]);
}

INLINE series border_of(const bordered *system, series x) { return tail(x, system->order - system->border); }

static void apply_adjoint(const bordered *system, int block, series out, series x) {
  add_correlation(system->short_scratch, NULL, x, system->symbols[block], 0);
  reflect(out, system->short_scratch);
}

/* out -= A^H x */
static void subtract_adjoint(const bordered *system, int block, series out, series x) {
  add_correlation(system->short_scratch, NULL, x, system->symbols[block], 0);
  for (int i = 0; i < out.count; i++)
    put(out, i, minus(get(out, i), conjugate(get(system->short_scratch, out.count - 1 - i))));
}

/* out = -A z */
static void apply_negated(const bordered *system, int block, series out, series z) {
  subtract_convolution(out, NULL, z, system->symbols[block], system->border - 1);
}

/* Multiplies one vector for each block by T^-1. */
static void solve_blocks(const bordered *system, const series *x) {
  if (system->blocks == 2)
    solve_both(&system->toeplitz, x[0], x[1]);
  else
    solve(&system->toeplitz, x[0]);
}

INLINE series scratch_for(const bordered *system, int block) {
  return head(system->long_scratch[block], system->widths[block]);
}

INLINE gram_shift damped(gram_shift shift) {
  shift.relative += shift.damping;
  return shift;
}

/* Returns the diagonal as it was. */
INLINE reals shift_diagonal(series first_column, gram_shift shift) {
  reals diagonal = get(first_column, 0).re;
  put(first_column, 0, from_real(diagonal + fused(shift.relative, diagonal, shift.absolute)));
  return diagonal;
}

/* Of a Toeplitz matrix's leading submatrix of their size. */
static void find_predictors(const factorisation *factor, series backward, series forward) {
  solve_last_unit(factor, backward);
  reflect(forward, backward);
}

/* Sets the generators of S, the positive ones first, and `growth`. */
static void find_generators(bordered *system, reals diagonal, generator *generators) {
  system->growth = splat(0);
  for (int b = 0; b < system->blocks; b++) {
    int width = system->widths[b], opposite = system->blocks + b;
    series backward = head(system->long_scratch[0], width), forward = head(system->long_scratch[1], width);
    if (b == 0 || width != system->widths[0])
      find_predictors(&system->toeplitz, backward, forward);
    reals weight = get(system->toeplitz.inverse_pivots, width - 1).re;
    system->growth = larger(system->growth, norm_squared(backward) * weight * diagonal);
    apply_adjoint(system, b, system->generators[b], backward);
    apply_adjoint(system, b, system->generators[opposite], forward);
    generators[b] = (generator){system->generators[b], weight};
    generators[opposite] = (generator){tail(system->generators[opposite], 1), -weight};
  }
}

/* Sets A, and `complement_column` to the first column of the border's own block. Returns its diagonal. */
INLINE reals correlate_border(const bordered *system, series p, const series *q, gram_shift shift) {
  const series column = system->complement_column;
  for (int b = 0; b < system->blocks; b++) {
    add_correlation(system->symbols[b], NULL, p, q[b], 1 - system->border);
    add_correlation(column, b > 0 ? &column : NULL, q[b], q[b], 0);
  }
  return shift_diagonal(column, shift);
}

/* P and each Q are guarded. */
static void factorise_bordered(bordered *system, series p, const series *q, gram_shift shift) {
  series column = system->complement_column;
  add_correlation(system->long_scratch[0], NULL, p, p, 0);
  reals diagonal = shift_diagonal(system->long_scratch[0], shift);
  factorise_toeplitz(&system->toeplitz, system->long_scratch[0]);

  correlate_border(system, p, q, damped(shift));
  const series first_columns[] = {scratch_for(system, 0), scratch_for(system, 1)};
  for (int b = 0; b < system->blocks; b++)
    copy(first_columns[b], tail(system->symbols[b], system->border - 1));
  solve_blocks(system, first_columns);
  for (int b = 0; b < system->blocks; b++)
    subtract_adjoint(system, b, column, first_columns[b]);

  generator generators[MAX_GENERATORS];
  find_generators(system, diagonal, generators);
  if (system->blocks == 1)
    factorise(&system->complement, column, generators, 3);
  else
    factorise(&system->complement, column, generators, 5);
  system->definite = system->toeplitz.definite & system->complement.definite;
}

/* The blocks of x are multiplied by T^-1, and its border becomes the right-hand side for S. */
static void eliminate_blocks(const bordered *system, series x) {
  const series blocks[] = {block_of(system, x, 0), block_of(system, x, 1)};
  solve_blocks(system, blocks);
  for (int b = 0; b < system->blocks; b++)
    subtract_adjoint(system, b, border_of(system, x), blocks[b]);
}

/* Solves J^H J x = b in place. */
static void solve_bordered(const bordered *system, series x) {
  const series z = border_of(system, x), blocks[] = {block_of(system, x, 0), block_of(system, x, 1)};
  const series corrections[] = {scratch_for(system, 0), scratch_for(system, 1)};
  eliminate_blocks(system, x);
  solve(&system->complement, z);
  for (int b = 0; b < system->blocks; b++)
    apply_negated(system, b, corrections[b], z);
  solve_blocks(system, corrections);
  for (int b = 0; b < system->blocks; b++)
    add(blocks[b], blocks[b], corrections[b]);
}

#endif
