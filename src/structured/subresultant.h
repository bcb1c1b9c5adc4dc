/* The two smallest singular values of the subresultant matrix N = [C(F) C(G)], and the start that they give.
 * Two vectors are iterated, because one is lost when the second singular value is below the shift's root. */
#ifndef GPGCD_STRUCTURED_SUBRESULTANT_H
#define GPGCD_STRUCTURED_SUBRESULTANT_H

#include "kernel/singular.h"
#include "structured/bordered.h"
#include "structured/pair.h"

/* Each multiplies the error by (sigma1 / sigma3)^2, and the steps that follow remove what is left. */
enum { START_ITERATIONS = 3, MOST_VECTORS = 4 };

typedef struct {
  int base; /* which of F and G is P: the one with more columns, so that S is the smaller block */
  bordered system;
  series vectors[MOST_VECTORS], images[2];
  singular_values sigma;
} subresultant;

static void take_subresultant(subresultant *n, workspace *space, pair_shape size, int vectors) {
  n->base = size.m > size.n;
  take_bordered(&n->system, space, higher_degree(size) - size.d + 1, 0, lower_degree(size) - size.d + 1,
                lower_degree(size), false);
  for (int i = 0; i < vectors; i++)
    n->vectors[i] = take(space, n->system.order);
  for (int i = 0; i < 2; i++)
    n->images[i] = take(space, size.m + size.n - size.d + 1);
}

static void factorise_subresultant(subresultant *n, const pair_state *pairs, reals sign, reals added) {
  gram_shift shift = {.relative = sign * gram_shift_for(n->system.order, lower_degree(pairs->size)),
                      .absolute = added};
  factorise_bordered(&n->system, pairs->targets[n->base], &pairs->targets[!n->base], shift);
}

/* The image is -N x. */
static void multiply_by_subresultant(const subresultant *n, const pair_state *pairs, series x, series image) {
  subtract_convolution(image, NULL, block_of(&n->system, x, 0), pairs->targets[n->base], 0);
  subtract_convolution(image, &image, border_of(&n->system, x), pairs->targets[!n->base], 0);
}

static void find_singular_values(subresultant *n, const pair_state *pairs) {
  orthonormalise(n->vectors[0], n->vectors[1]);
  for (int i = 0; i < 2; i++)
    multiply_by_subresultant(n, pairs, n->vectors[i], n->images[i]);
  n->sigma = separate_vectors(n->vectors, n->images);
}

/* Iterates on S alone, at a fifth of the cost of N^H N. That minimises |N x| with the norm of the border
 * fixed instead of that of x, which is as good a start, and the same one however F and G are scaled. The
 * borders are kept orthogonal to those of the vectors before `which`, if there is room. */
static void iterate_two_vectors(const subresultant *n, int which) {
  const bordered *system = &n->system;
  const series *vectors = n->vectors + which;
  const series first = border_of(system, vectors[0]), second = border_of(system, vectors[1]);
  const series first_block = block_of(system, vectors[0], 0), second_block = block_of(system, vectors[1], 0);
  fill_arbitrarily(first, (uint64_t)which);
  fill_arbitrarily(second, (uint64_t)which + 1);
  for (int iteration = 0; iteration < START_ITERATIONS && which + 2 <= system->border; iteration++) {
    solve_both(&system->complement, first, second);
    for (int k = 0; k < which; k++) {
      const series known = border_of(system, n->vectors[k]);
      subtract_multiple(first, dot(known, first), known);
      subtract_multiple(second, dot(known, second), known);
    }
    orthonormalise(first, second);
  }
  apply_negated(system, 0, first_block, first);
  apply_negated(system, 0, second_block, second);
  solve_both(&system->toeplitz, first_block, second_block);
}

static void find_near_null_vector(subresultant *n, const pair_state *pairs) {
  const bordered *system = &n->system;
  if (system->border > 1) {
    iterate_two_vectors(n, 0);
    find_singular_values(n, pairs);
    return;
  }
  const series x = n->vectors[0];
  fill_arbitrarily(border_of(system, x), 0);
  apply_negated(system, 0, block_of(system, x, 0), border_of(system, x));
  solve(&system->toeplitz, block_of(system, x, 0));
  normalise(x);
  multiply_by_subresultant(n, pairs, x, n->images[0]);
  n->sigma.first = root(norm_squared(n->images[0]));
  n->sigma.second = splat(INFINITY); /* no higher degree exists */
}

static void converge_singular_values(subresultant *n, const pair_state *pairs, int iterations) {
  fill_arbitrarily(n->vectors[0], 0);
  fill_arbitrarily(n->vectors[1], 1);
  for (int iteration = 0; iteration < iterations; iteration++) {
    solve_bordered(&n->system, n->vectors[0]);
    solve_bordered(&n->system, n->vectors[1]);
    orthonormalise(n->vectors[0], n->vectors[1]);
  }
  find_singular_values(n, pairs);
}

/* F V - G U = 0, so the columns of each polynomial hold the other's cofactor. */
static void extract_cofactors(const subresultant *n, const pair_state *pairs) {
  normalise(n->vectors[0]);
  copy(pairs->point.cofactors[!n->base], block_of(&n->system, n->vectors[0], 0));
  copy(pairs->point.cofactors[n->base], border_of(&n->system, n->vectors[0]));
  scale(pairs->point.cofactors[0], splat(-1));
}

#endif
