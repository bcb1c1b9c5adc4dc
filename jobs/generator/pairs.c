/* Users' published results depend on every bit made here: neither the numbers drawn nor the order of any sum
 * may ever change. docs/formats.md states the recipe. */
#include "generator/pairs.h"

#include <Random123/philox.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
  PHILOX_ROUNDS = 10,
  DRAWS_PER_BLOCK = 8, /* 32 bits each */
  RUN = 16             /* sums of a product that advance together, in vector registers */
};

/* Spelt out, because compilers vectorise the product's loops badly. Every processor has vectors of two. */
typedef double two_doubles __attribute__((vector_size(16), aligned(8), may_alias));

typedef struct {
  size_t parts;              /* doubles in a coefficient */
  size_t d;                  /* the divisor's degree */
  double *divisor;           /* monic */
  double *cofactor, *turned; /* U and iU, each with RUN zeros before it and room for as many after */
  double *product;           /* with room for RUN more */
} product_space;

/* The midpoints of 2^32 equal steps from -10 to 10. Exact, and never 0. */
static double uniform(uint64_t bits) { return ((double)(uint32_t)bits - (0x1p31 - 0.5)) * (10 * 0x1p-31); }

/* Neither the noise nor the number of polynomials is in the counter: points that differ only in the first
 * share their exact pair, and in the second their first polynomials. */
static void draw(const grid_point *point, uint64_t seed, uint64_t index, size_t count, double *numbers) {
  const philox4x64_key_t key = {{seed, 0}};
  philox4x64_ctr_t counter = {{0, index, (uint64_t)point->m << 32 | (uint64_t)point->n,
                               (uint64_t)point->d << 32 | (uint64_t)point->field}};
  for (size_t done = 0; done < count; done += DRAWS_PER_BLOCK) {
    counter.v[0]++;
    const philox4x64_ctr_t bits = philox4x64_R(PHILOX_ROUNDS, counter, key);
    for (size_t i = 0; i < DRAWS_PER_BLOCK / 2; i++) {
      numbers[done + 2 * i] = uniform(bits.v[i]);
      numbers[done + 2 * i + 1] = uniform(bits.v[i] >> 32);
    }
  }
}

static void make_monic(double *polynomial, size_t parts, const double *lower, size_t degree) {
  polynomial[parts - 1] = 0;
  polynomial[0] = 1;
  memcpy(polynomial + parts, lower, parts * degree * sizeof *lower);
}

/* product += weights * factor, where the weights are one part of each of the divisor's coefficients. */
static void add_product(const product_space *work, const double *weights, const double *factor,
                        size_t factor_length) {
  const size_t parts = work->parts, shift = parts - 1, length = parts * work->d + factor_length;
  for (size_t start = 0; start < length; start += RUN) {
    const size_t first = start < factor_length ? 0 : ((start - factor_length) >> shift) + 1;
    const size_t reach = (start + RUN - 1) >> shift, last = reach < work->d ? reach : work->d;
    two_doubles sums[RUN / 2] = {{0}};
    for (size_t i = first; i <= last; i++) {
      const two_doubles *terms = (const two_doubles *)(factor + start - parts * i);
#pragma GCC unroll 8
      for (size_t k = 0; k < RUN / 2; k++)
        sums[k] += weights[parts * i] * terms[k];
    }
#pragma GCC unroll 8
    for (size_t k = 0; k < RUN / 2; k++)
      ((two_doubles *)(work->product + start))[k] += sums[k];
  }
}

/* H U = Re(H) U + Im(H) (iU), which needs no shuffling of real and imaginary parts. */
static void multiply(const product_space *work, const double *cofactor_draws, size_t degree) {
  const size_t length = work->parts * (degree - work->d + 1);
  make_monic(work->cofactor, work->parts, cofactor_draws, degree - work->d);
  memset(work->cofactor + length, 0, RUN * sizeof(double));
  memset(work->product, 0, (work->parts * (degree + 1) + RUN) * sizeof(double));
  add_product(work, work->divisor, work->cofactor, length);
  if (work->parts == 1)
    return;
  for (size_t k = 0; k < length + RUN; k += 2) {
    work->turned[k] = -work->cofactor[k + 1];
    work->turned[k + 1] = work->cofactor[k];
  }
  add_product(work, work->divisor + 1, work->turned, length);
}

/* Makes a polynomial from the draws for its cofactor and then for its noise. Returns the draws that are left.
 */
static const double *make_polynomial(const product_space *work, const double *draws, size_t degree,
                                     double noise, double *row) {
  multiply(work, draws, degree);
  draws += work->parts * (degree - work->d);
  const size_t length = work->parts * degree;
  double square = 0;
  for (size_t k = 0; k < length; k++)
    square += draws[k] * draws[k];
  const double scale = noise / sqrt(square);
  row[work->parts - 1] = 0;
  row[0] = 1;
  for (size_t k = 0; k < length; k++)
    row[work->parts + k] = work->product[work->parts + k] + scale * draws[k];
  return draws + length;
}

bool generate_pairs(const grid_point *point, uint64_t seed, uint64_t first, size_t count, double *f,
                    double *g) {
  const size_t parts = point->field == GPGCD_COMPLEX ? 2 : 1;
  const size_t m = (size_t)point->m, n = (size_t)point->n, d = (size_t)point->d;
  const size_t depth = point->polynomials ? (size_t)point->polynomials : 1;
  const size_t draw_count = parts * (d + depth * (2 * m - d) + (point->polynomials ? 0 : 2 * n - d));
  const size_t room = parts * ((m > n ? m : n) + 1) + 2 * RUN;
  double *memory = calloc(4 * room + draw_count + DRAWS_PER_BLOCK, sizeof *memory);
  if (!memory)
    return false;
  const product_space work = {
      parts, d, memory, memory + room + RUN, memory + 2 * room + RUN, memory + 3 * room};
  double *draws = memory + 4 * room;
  for (size_t row = 0; row < count; row++) {
    draw(point, seed, first + row, draw_count, draws);
    make_monic(work.divisor, parts, draws, d);
    const double *rest = draws + parts * d;
    for (size_t k = row * depth; k < (row + 1) * depth; k++)
      rest = make_polynomial(&work, rest, m, point->noise, f + k * parts * (m + 1));
    if (!point->polynomials)
      make_polynomial(&work, rest, n, point->noise, g + row * parts * (n + 1));
  }
  free(memory);
  return true;
}
