/* The 2-D block-cyclic layout: which entries of a matrix a rank holds, and where. */
#ifndef GPGCD_SCALAPACK_LAYOUT_H
#define GPGCD_SCALAPACK_LAYOUT_H

#include "scalapack/backend.h"
#include "scalapack/routines.h"

/* The side of a whole matrix's blocks, and so the width of its panels. */
enum { BLOCK = 64 };

/* One rank's place among the others. */
typedef struct {
  MPI_Comm communicator;
  int context; /* BLACS's name for the grid */
  process_grid grid;
  int row, column;
} grid_place;

typedef struct {
  const grid_place *place;
  gpgcd_field field;
  descriptor layout;
  double *entries; /* this rank's, by columns */
} shared_matrix;

static inline int lesser(int a, int b) { return a < b ? a : b; }

/* Where a row or column is among this rank's own, or -1 if it has none of it. */
int own_row(const shared_matrix *matrix, int row);
int own_column(const shared_matrix *matrix, int column);

/* By those numbers. */
static inline double *own_entry(const shared_matrix *matrix, int row, int column) {
  return matrix->entries + field_doubles(matrix->field, (size_t)column * matrix->layout.stride + row);
}

/* A matrix from one entry on, which is counted from 1 as in Fortran. */
typedef struct {
  const shared_matrix *of;
  int row, column;
} matrix_part;

static inline matrix_part part_of(const shared_matrix *matrix, int row, int column) {
  return (matrix_part){matrix, row + 1, column + 1};
}

/* The four by which ScaLAPACK takes a part. */
#define PART_ARGUMENTS(part) (part).of->entries, &(part).row, &(part).column, &(part).of->layout

/* The most that any rank holds of `count` rows or columns that are dealt to `processes`. */
size_t largest_share(int count, int processes);

/* `entries` has room for the largest share of rows times that of columns. */
shared_matrix shared_matrix_at(const grid_place *place, gpgcd_field field, int rows, int columns,
                               double *entries);

/* Adds this rank's part of A. */
void shared_matrix_fill(const shared_matrix *matrix, const block_matrix *a);

/* For a few vectors, which are whole on every rank. Taking one's part needs no messages; gathering does. */
void shared_matrix_take(const shared_matrix *matrix, double *whole);
void shared_matrix_gather(const shared_matrix *matrix, double *whole);

#endif
