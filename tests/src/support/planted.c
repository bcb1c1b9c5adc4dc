#include "planted.h"

#include "base/random.h"
#include "problem/scalar.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

uint64_t digest_more(uint64_t digest, const void *data, size_t bytes) {
  return data ? XXH64(data, bytes, digest) : digest;
}

static double *draw(gpgcd_field field, int degree, double leading, uint64_t *stream) {
  double *p = malloc(row_doubles(field, degree) * sizeof *p);
  for (size_t i = 0; i < row_doubles(field, degree); i++)
    p[i] = leading != 0 && i < row_doubles(field, 0) ? leading : random_uniform(*stream, i);
  ++*stream;
  return p;
}

static void plant_multiple(pair_shape size, const double *h, int degree, double noise, double leading,
                           uint64_t *stream, double *row) {
  size_t count = (size_t)degree + 1;
  double *cofactor = draw(size.field, degree - size.d, leading, stream),
         *error = draw(size.field, degree, 0, stream);
  polynomial_add_product(size.field, 1, h, (size_t)size.d + 1, cofactor, count - (size_t)size.d, row);
  double share = noise * polynomial_norm(size.field, row, count) / polynomial_norm(size.field, error, count);
  polynomial_add(size.field, (scalar){share, 0}, error, count, row);
  free(cofactor);
  free(error);
}

planted plant_with_leading(pair_shape size, size_t count, double noise, uint64_t seed, double leading) {
  planted pairs = {size, count, calloc(count * row_doubles(size.field, size.m), sizeof(double)),
                   calloc(count * row_doubles(size.field, size.n), sizeof(double)),
                   calloc(count, sizeof(int))};
  uint64_t stream = 1000 + (seed << 16);
  for (size_t i = 0; i < count; i++) {
    double *h = draw(size.field, size.d, leading, &stream);
    plant_multiple(size, h, size.m, noise, leading, &stream, f_of(pairs, i));
    plant_multiple(size, h, size.n, noise, leading, &stream, g_of(pairs, i));
    pairs.degrees[i] = size.d;
    free(h);
  }
  return pairs;
}

planted plant(pair_shape size, size_t count, double noise, uint64_t seed) {
  return plant_with_leading(size, count, noise, seed, 0);
}

void free_planted(planted pairs) {
  free(pairs.f);
  free(pairs.g);
  free(pairs.degrees);
}

static scalar draw_root(hard_kind kind, gpgcd_field field, int index, uint64_t stream) {
  const uint64_t place = 3 * (uint64_t)(kind == MULTIPLE_ROOTS ? index / 3 : index);
  const scalar z = {random_uniform(stream, place),
                    field == GPGCD_COMPLEX ? 0.1 * random_uniform(stream, place + 1) : 0};
  if (kind == CLUSTERED_ROOTS)
    return plus((scalar){1.5 * random_uniform(stream, 1000), 0}, scaled(z, 0.05));
  return kind == GRADED_ROOTS ? scaled(z, ldexp(1, (int)(10 + 10 * random_uniform(stream, place + 2)))) : z;
}

/* p, of that degree, becomes its product with `count` more roots. */
static void add_roots(hard_kind kind, gpgcd_field field, double *p, int degree, int count, uint64_t stream) {
  const size_t parts = (size_t)field_parts(field);
  double *copy = malloc(row_doubles(field, degree + count) * sizeof *copy);
  for (int i = 0; i < count; i++, degree++) {
    memcpy(copy, p, row_doubles(field, degree) * sizeof *copy);
    polynomial_add(field, scaled(draw_root(kind, field, i, stream), -1), copy, (size_t)degree + 1, p + parts);
  }
  free(copy);
}

planted plant_hard(hard_kind kind, pair_shape size, size_t count, double noise, uint64_t seed) {
  planted pairs = plant(size, count, 0, 0);
  for (size_t i = 0; i < 2 * count; i++) {
    const uint64_t of_divisor = 5000 + (seed << 16) + 5 * (i / 2), of_own = of_divisor + 1 + i % 2;
    const int degree = i % 2 ? size.n : size.m;
    double *p = memset(i % 2 ? g_of(pairs, i / 2) : f_of(pairs, i / 2), 0,
                       row_doubles(size.field, degree) * sizeof *p);
    p[0] = 1;
    add_roots(kind, size.field, p, 0, size.d, of_divisor);
    add_roots(kind, size.field, p, size.d, degree - size.d, of_own);
    for (size_t k = 0; k < row_doubles(size.field, degree); k++)
      p[k] *= 1 + noise * random_uniform(of_own + 2, k);
  }
  return pairs;
}

double *plant_several(pair_shape size, size_t polynomials, size_t count, double noise, uint64_t seed) {
  double *rows = calloc(count * polynomials * row_doubles(size.field, size.m), sizeof *rows), *row = rows;
  uint64_t stream = 9000 + (seed << 16);
  for (size_t i = 0; i < count; i++) {
    double *h = draw(size.field, size.d, 0, &stream);
    for (size_t k = 0; k < polynomials; k++, row += row_doubles(size.field, size.m))
      plant_multiple(size, h, size.m, noise, 0, &stream, row);
    free(h);
  }
  return rows;
}
