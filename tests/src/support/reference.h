/* Plain complex matrices by columns, and LAPACK on them, to check the kernels against. */
#ifndef GPGCD_TESTS_REFERENCE_H
#define GPGCD_TESTS_REFERENCE_H

#include "problem/problem.h"

#include <complex.h>

enum { MOST_ORDER = 96 };

typedef struct {
  int rows, columns;
  double complex at[MOST_ORDER][MOST_ORDER]; /* by column, then row */
} plain_matrix;

/* Of zeros. It lasts until eight more have been made. */
plain_matrix *plain_zeros(int rows, int columns);

static inline double complex plain_entry(gpgcd_field field, const double *p, int i) {
  return field == GPGCD_COMPLEX ? p[2 * i] + I * p[2 * i + 1] : p[i];
}

/* Adds factor * C(p), with `width` columns, at that corner. */
void plain_add_convolution(plain_matrix *a, int row, int column, int width, gpgcd_field field,
                           const double *p, int count, double factor);

plain_matrix *plain_adjoint(const plain_matrix *a);

/* A^H A. */
plain_matrix *plain_gram(const plain_matrix *a);

/* Of a Hermitian matrix, rising. It is lost. */
void plain_eigenvalues(plain_matrix *a, double *values);

/* x begins as b, and becomes the least-squares solution of A x = b. A is lost. */
void plain_least_squares(plain_matrix *a, double complex *x);

#endif
