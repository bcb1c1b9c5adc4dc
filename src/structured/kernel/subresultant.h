/* The two smallest singular values of the subresultant matrix N = [C(F) C(G)], and the start that they give.
 * Two vectors are iterated, because one is lost when the second singular value is below the shift's root. */
#ifndef GPGCD_KERNEL_SUBRESULTANT_H
#define GPGCD_KERNEL_SUBRESULTANT_H

#include "bordered.h"
#include "group.h"
#include "scatter.h"

/* Each multiplies the error by (sigma1 / sigma3)^2, and the steps that follow remove what is left. */
enum { START_ITERATIONS = 3 };

typedef struct {
  int base; /* which of F and G is P: the one with more columns, so that S is the smaller block */
  bordered system;
  series vectors[2], images[2];
  reals sigma1, sigma2;
} subresultant;

static void take_subresultant(subresultant *n, workspace *space, shape size) {
  n->base = size.m > size.n;
  take_bordered(&n->system, space, higher_degree(size) - size.d + 1, 0, lower_degree(size) - size.d + 1);
  for (int i = 0; i < 2; i++) {
    n->vectors[i] = take(space, n->system.order);
    n->images[i] = take(space, size.m + size.n - size.d + 1);
  }
}

static void factorise_subresultant(subresultant *n, const group *pairs, reals sign, reals absolute) {
  gram_shift shift = {.relative = sign * GRAM_SHIFT * n->system.order, .absolute = absolute};
  factorise_bordered(&n->system, pairs->targets[n->base], &pairs->targets[!n->base], shift);
}

static void fill_arbitrarily(series x, uint64_t stream) {
  for (int i = 0; i < x.count; i++)
    put(x, i, from_real(splat(scatter(stream, (uint64_t)i))));
}

static void orthonormalise(series first, series second) {
  normalise(first);
  subtract_multiple(second, dot(first, second), first);
  normalise(second);
}

/* The image is -N x. */
static void multiply_by_subresultant(const subresultant *n, const group *pairs, int which) {
  series x = n->vectors[which], image = n->images[which];
  subtract_convolution(image, NULL, block_of(&n->system, x, 0), pairs->targets[n->base], 0);
  subtract_convolution(image, &image, border_of(&n->system, x), pairs->targets[!n->base], 0);
}

/* Rayleigh-Ritz on N itself, whose condition is not squared. The first vector becomes that of sigma1. */
static void separate_vectors(subresultant *n, const group *pairs) {
  const reals tiny = splat(1e-150); /* keeps exact zeros from being divided by */
  series first = n->vectors[0], second = n->vectors[1];
  orthonormalise(first, second);
  multiply_by_subresultant(n, pairs, 0);
  multiply_by_subresultant(n, pairs, 1);
  reals a = norm_squared(n->images[0]) + tiny, c = norm_squared(n->images[1]), half_gap = (a - c) * 0.5;
  number b = dot(n->images[0], n->images[1]);
  subtract_multiple(n->images[1], scaled(b, 1 / a), n->images[0]);
  reals upper = (a + c) * 0.5 + root(fused(half_gap, half_gap, square(b))), inverse = 1 / upper;
  n->sigma1 = root(a * inverse * norm_squared(n->images[1]));
  n->sigma2 = root(upper);

  mask second_is_nearer = less(c, a);
  number coupling = scaled(negative(b), inverse);
  number of_first = choose_number(second_is_nearer, coupling, from_real(fused(upper - a, inverse, tiny)));
  number of_second =
      choose_number(second_is_nearer, from_real(fused(upper - c, inverse, tiny)), conjugate(coupling));
  for (int i = 0; i < first.count; i += SPAN) {
    number x = load(first, i), y = load(second, i);
    store(first, i, add_product(times(of_first, x), of_second, y));
    store(second, i, subtract_product(times(conjugate(of_first), y), conjugate(of_second), x));
  }
}

/* Iterates on S alone, at a fifth of the cost of N^H N. That minimises |N x| with the norm of the border
 * fixed instead of that of x, which is as good a start, and the same one however F and G are scaled. */
static void find_near_null_vector(subresultant *n, const group *pairs) {
  const bordered *system = &n->system;
  series first = border_of(system, n->vectors[0]), second = border_of(system, n->vectors[1]);
  series first_block = block_of(system, n->vectors[0], 0), second_block = block_of(system, n->vectors[1], 0);
  fill_arbitrarily(first, 0);
  if (system->border == 1) {
    apply_negated(system, 0, first_block, first);
    solve(&system->toeplitz, first_block);
    normalise(n->vectors[0]);
    multiply_by_subresultant(n, pairs, 0);
    n->sigma1 = root(norm_squared(n->images[0]));
    n->sigma2 = splat(INFINITY); /* no higher degree exists */
    return;
  }
  fill_arbitrarily(second, 1);
  for (int iteration = 0; iteration < START_ITERATIONS; iteration++) {
    solve_both(&system->complement, first, second);
    orthonormalise(first, second);
  }
  apply_negated(system, 0, first_block, first);
  apply_negated(system, 0, second_block, second);
  solve_both(&system->toeplitz, first_block, second_block);
  separate_vectors(n, pairs);
}

static void converge_singular_values(subresultant *n, const group *pairs, int iterations) {
  fill_arbitrarily(n->vectors[0], 0);
  fill_arbitrarily(n->vectors[1], 1);
  for (int iteration = 0; iteration < iterations; iteration++) {
    solve_bordered(&n->system, n->vectors[0]);
    solve_bordered(&n->system, n->vectors[1]);
    orthonormalise(n->vectors[0], n->vectors[1]);
  }
  separate_vectors(n, pairs);
}

/* F V - G U = 0, so the columns of each polynomial hold the other's cofactor. */
static void extract_cofactors(const subresultant *n, const group *pairs) {
  normalise(n->vectors[0]);
  copy(pairs->point.cofactors[!n->base], block_of(&n->system, n->vectors[0], 0));
  copy(pairs->point.cofactors[n->base], border_of(&n->system, n->vectors[0]));
  scale(pairs->point.cofactors[0], splat(-1));
}

#endif
