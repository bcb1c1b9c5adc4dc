#include "output/digest.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Digests and checkpoints are defined on little-endian numbers."
#endif

uint64_t digest_bytes(const void *data, size_t size) { return XXH3_64bits(data, size); }

uint64_t digest_onto(uint64_t key, const void *data, size_t size) {
  return XXH64(data ? data : "", size, key);
}

static uint64_t fold(uint64_t first, uint64_t second) {
  return XXH3_64bits((const uint64_t[]){first, second}, 2 * sizeof(uint64_t));
}

/* The weights of padding count for nothing. */
static uint64_t digest_polynomial(const double *rows, const double *weights, size_t row, size_t width,
                                  bool is_complex) {
  const size_t parts = is_complex ? 2 : 1;
  const size_t length = unpadded_length(rows + row * width * parts, width, is_complex);
  const size_t start = (row + 1) * width - length;
  const uint64_t digest = digest_bytes(rows + start * parts, length * parts * sizeof(double));
  return weights ? fold(digest, digest_bytes(weights + start, length * sizeof(double))) : digest;
}

static uint64_t digest_set(const digested_rows *rows, size_t row) {
  uint64_t digest = 0;
  for (size_t k = row * rows->polynomials; k < (row + 1) * rows->polynomials; k++)
    digest = fold(digest, digest_polynomial(rows->f, rows->f_weights, k, rows->f_width, rows->is_complex));
  return digest;
}

uint64_t digest_rows(const digested_rows *rows) {
  uint64_t sum = 0;
  for (size_t i = 0; i < rows->count; i++) {
    const uint64_t words[] = {
        rows->batch, rows->first + i,
        rows->polynomials ? digest_set(rows, i)
                          : digest_polynomial(rows->f, rows->f_weights, i, rows->f_width, rows->is_complex),
        rows->polynomials || !rows->g_width
            ? 0
            : digest_polynomial(rows->g, rows->g_weights, i, rows->g_width, rows->is_complex),
        (uint64_t)(int64_t)(rows->degrees ? rows->degrees[i] : -1)};
    sum += XXH3_64bits(words, sizeof words);
  }
  return sum;
}
