/* What a back end supplies: a QR factorisation and its two uses. The rest of matrix.h is built on that. */
#ifndef GPGCD_DENSE_BACKEND_H
#define GPGCD_DENSE_BACKEND_H

#include "dense/matrix.h"

/* A = Q R, where A has at least as many rows as columns. */
typedef struct {
  gpgcd_field field;
  int rows, columns;
  int most_vectors; /* that one call will be given */
} qr_size;

typedef struct {
  double bytes;     /* on the rank that needs most */
  bool addressable; /* every array's length fits the library's 32-bit integers */
} qr_needs;

/* Where ranks share a back end, every call is collective and gives all of them the same bits. Vectors lie one
 * after another, and are replaced by the result. */
struct dense_backend {
  void *state;
  qr_needs (*needs)(void *state, qr_size size);
  /* NULL if memory ran out. */
  void *(*factor)(void *state, qr_size size, const block_matrix *a);
  /* Multiplies by Q or its adjoint. The vectors have an entry for each row. */
  void (*multiply_q)(void *factors, bool adjoint, int count, double *vectors);
  /* Divides by R or its adjoint. The vectors have an entry for each column. */
  void (*divide_r)(void *factors, bool adjoint, int count, double *vectors);
  void (*release)(void *factors);
  /* Whether `holds` is true on every rank. */
  bool (*everywhere)(void *state, bool holds);
};

extern const dense_backend lapack_backend;

/* Zeroed doubles for free(), or NULL. They are aligned, because some BLAS round differently by address. */
double *aligned_doubles(size_t count);

#endif
