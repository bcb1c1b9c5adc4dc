/* Checksums, and the input's digest as docs/formats.md defines it. */
#ifndef GPGCD_IO_OUTPUT_DIGEST_H
#define GPGCD_IO_OUTPUT_DIGEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

uint64_t digest_bytes(const void *data, size_t size);

/* Folds bytes into a key of a journal. */
uint64_t digest_onto(uint64_t key, const void *data, size_t size);

/* Rows of one batch from row `first` on, as input_read() gives them. */
typedef struct {
  uint64_t batch; /* digest_bytes() of its path */
  uint64_t first;
  size_t count, f_width, g_width; /* the last is 0 without G */
  bool is_complex;
  const double *f, *g;
  const int32_t *degrees;              /* NULL under a tolerance */
  size_t polynomials;                  /* of P, which is in `f`; or 0 for F and G */
  const double *f_weights, *g_weights; /* NULL without --weights */
} digested_rows;

/* The digests of any division of the rows add up to that of the whole. */
uint64_t digest_rows(const digested_rows *rows);

/* The coefficients of a row that are left without its leading zeros. */
static inline size_t unpadded_length(const double *row, size_t width, bool is_complex) {
  const size_t parts = is_complex ? 2 : 1;
  size_t zeros = 0;
  while (zeros < width * parts && row[zeros] == 0)
    zeros++;
  return width - (is_complex ? zeros / 2 : zeros);
}

#endif
