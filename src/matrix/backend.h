/* What a back end supplies: QR and LU factorisations and their uses. All of matrix.h is built on them. */
#ifndef GPGCD_MATRIX_BACKEND_H
#define GPGCD_MATRIX_BACKEND_H

#include "matrix/matrix.h"
#include "matrix/staircase.h"

/* A = Q R, where A has at least as many rows as columns, or P A = L U, where A is square. */
typedef struct {
  factor_kind kind;
  gpgcd_field field;
  int rows, columns;
  int most_vectors; /* that one call will be given */
} factor_size;

typedef struct {
  double bytes;     /* on the rank that needs most */
  bool addressable; /* every array's length fits the library's 32-bit integers */
} factor_needs;

/* Where ranks share a back end, every call is collective and gives all of them the same bits. Vectors lie one
 * after another, and are replaced by the result. */
struct dense_backend {
  void *state;
  factor_needs (*needs)(void *state, factor_size size);
  /* NULL if memory ran out. */
  void *(*factor)(void *state, factor_size size, const block_matrix *a);
  /* Multiplies by Q or its adjoint. The vectors have an entry for each row. */
  void (*multiply_q)(void *factors, bool adjoint, int count, double *vectors);
  /* Divides by R or its adjoint. The vectors have an entry for each column. */
  void (*divide_r)(void *factors, bool adjoint, int count, double *vectors);
  /* Divides by A, from its LU factors. */
  void (*divide_lu)(void *factors, int count, double *vectors);
  void (*release)(void *factors);
  /* Whether `holds` is true on every rank. */
  bool (*everywhere)(void *state, bool holds);
  /* For the default method. LAPACK has none, since one rank has the dense kernel's own. */
  staircase_backend staircases;
};

extern const dense_backend lapack_backend;

/* False only in a build that looks for LAPACK at run time. Until it is true, the back end cannot factor. */
bool lapack_is_available(void);

/* Zeroed doubles for free(), or NULL. They are aligned, because some BLAS round differently by address. */
double *aligned_doubles(size_t count);

#endif
