#include "reference.h"

#include "solving.h"

#include <string.h>

void zheev_(const char *, const char *, const int *, double complex *, const int *, double *,
            double complex *, const int *, double *, int *, size_t, size_t);
void zgels_(const char *, const int *, const int *, const int *, double complex *, const int *,
            double complex *, const int *, double complex *, const int *, int *, size_t);

static const int LEADING = MOST_ORDER, WORK = 64 * MOST_ORDER;
static double complex work[64 * MOST_ORDER];

plain_matrix *plain_zeros(int rows, int columns) {
  static plain_matrix ring[9];
  static size_t made;
  plain_matrix *a = memset(&ring[made++ % 9], 0, sizeof *a);
  assert_true(rows < MOST_ORDER && columns < MOST_ORDER);
  a->rows = rows;
  a->columns = columns;
  return a;
}

void plain_add_convolution(plain_matrix *a, int row, int column, int width, gpgcd_field field,
                           const double *p, int count, double factor) {
  for (int j = 0; j < width; j++)
    for (int i = 0; i < count; i++)
      a->at[column + j][row + i + j] += factor * plain_entry(field, p, i);
}

plain_matrix *plain_adjoint(const plain_matrix *a) {
  plain_matrix *adjoint = plain_zeros(a->columns, a->rows);
  for (int j = 0; j < a->columns; j++)
    for (int i = 0; i < a->rows; i++)
      adjoint->at[i][j] = conj(a->at[j][i]);
  return adjoint;
}

plain_matrix *plain_gram(const plain_matrix *a) {
  plain_matrix *gram = plain_zeros(a->columns, a->columns);
  for (int j = 0; j < a->columns; j++)
    for (int i = 0; i < a->columns; i++)
      for (int k = 0; k < a->rows; k++)
        gram->at[j][i] += conj(a->at[i][k]) * a->at[j][k];
  return gram;
}

void plain_eigenvalues(plain_matrix *a, double *values) {
  double real_work[3 * MOST_ORDER];
  int info = 0;
  zheev_("N", "L", &a->rows, a->at[0], &LEADING, values, work, &WORK, real_work, &info, 1, 1);
  assert_int_equal(info, 0);
}

void plain_least_squares(plain_matrix *a, double complex *x) {
  int info = 0;
  zgels_("N", &a->rows, &a->columns, &(int){1}, a->at[0], &LEADING, x, &LEADING, work, &WORK, &info, 1);
  assert_int_equal(info, 0);
}
