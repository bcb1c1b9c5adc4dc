/* The 2-D block-cyclic layout: which entries of a matrix a rank holds, and where. */
#ifndef GPGCD_SCALAPACK_LAYOUT_H
#define GPGCD_SCALAPACK_LAYOUT_H

#include "scalapack/backend.h"
#include "scalapack/routines.h"

/* The side of a block, and so the width of a panel. */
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
