/* Pairs with a planted divisor, the same bits on every machine. It needs no cmocka, so it can be
 * cross-compiled. */
#ifndef GPGCD_TESTS_PLANTED_H
#define GPGCD_TESTS_PLANTED_H

#include "problem/problem.h"

#include <stdint.h>

typedef struct {
  pair_shape size;
  size_t count;
  double *f, *g; /* rows of m + 1 and n + 1 coefficients */
  int *degrees;
} planted;

/* F and G are each moved by `noise` times their own norm. With d = 0 they are unrelated. */
planted plant(pair_shape size, size_t count, double noise, uint64_t seed);
/* The same with that leading coefficient in each part of each factor, unless it is 0. The others are up to 1.
 */
planted plant_with_leading(pair_shape size, size_t count, double noise, uint64_t seed, double leading);
void free_planted(planted pairs);

static inline size_t row_doubles(gpgcd_field field, int degree) {
  return (size_t)(degree + 1) * (size_t)field_parts(field);
}
static inline double *f_of(planted pairs, size_t i) {
  return pairs.f + i * row_doubles(pairs.size.field, pairs.size.m);
}
static inline double *g_of(planted pairs, size_t i) {
  return pairs.g + i * row_doubles(pairs.size.field, pairs.size.n);
}

typedef enum { REAL_ROOTS, CLUSTERED_ROOTS, MULTIPLE_ROOTS, GRADED_ROOTS, HARD_KINDS } hard_kind;

/* The same from roots that make the pairs ill-conditioned. Each coefficient is moved by up to `noise` of
 * itself. */
planted plant_hard(hard_kind kind, pair_shape size, size_t count, double noise, uint64_t seed);

/* `polynomials` multiples of degree m of one divisor, for each of `count` problems. The caller frees them. */
double *plant_several(pair_shape size, size_t polynomials, size_t count, double noise, uint64_t seed);

/* Folds bytes into a digest. */
uint64_t digest_more(uint64_t digest, const void *data, size_t bytes);

#endif
