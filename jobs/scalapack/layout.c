#include "scalapack/layout.h"

#include "matrix/blocks.h"
#include "problem/polynomial.h"

#include <string.h>

size_t largest_share(int count, int processes) {
  const int block = BLOCK, first = 0; /* the rank that is dealt to first never has less than another */
  return (size_t)numroc_(&count, &block, &first, &first, &processes);
}

shared_matrix shared_matrix_at(const grid_place *place, gpgcd_field field, int rows, int columns,
                               double *entries) {
  const int stride = (int)largest_share(rows, place->grid.rows);
  return (shared_matrix){
      place, field, {DENSE_DESCRIPTOR, place->context, rows, columns, BLOCK, BLOCK, 0, 0, stride}, entries};
}

static int own_index(int index, int block, int first, int process, int processes) {
  const int blocks = index / block;
  return (blocks + first) % processes == process ? blocks / processes * block + index % block : -1;
}

int own_row(const shared_matrix *matrix, int row) {
  return own_index(row, matrix->layout.row_block, matrix->layout.first_row, matrix->place->row,
                   matrix->place->grid.rows);
}

int own_column(const shared_matrix *matrix, int column) {
  return own_index(column, matrix->layout.column_block, matrix->layout.first_column, matrix->place->column,
                   matrix->place->grid.columns);
}

typedef void tile_action(const shared_matrix *matrix, matrix_window window, double *tile, void *argument);

static void for_each_own_tile(const shared_matrix *matrix, tile_action *action, void *argument) {
  const grid_place *place = matrix->place;
  const int rows = matrix->layout.rows, columns = matrix->layout.columns;
  for (int column = place->column * BLOCK; column < columns; column += place->grid.columns * BLOCK)
    for (int row = place->row * BLOCK; row < rows; row += place->grid.rows * BLOCK) {
      const matrix_window window = {row, column, lesser(BLOCK, rows - row), lesser(BLOCK, columns - column)};
      action(matrix, window, own_entry(matrix, own_row(matrix, row), own_column(matrix, column)), argument);
    }
}

static void fill_tile(const shared_matrix *matrix, matrix_window window, double *tile, void *a) {
  blocks_fill(a, window, tile, matrix->layout.stride);
}

void shared_matrix_fill(const shared_matrix *matrix, const block_matrix *a) {
  block_matrix source = *a;
  for_each_own_tile(matrix, fill_tile, &source);
}

typedef struct {
  double *whole;
  bool into_tiles;
} transfer;

static void copy_tile(const shared_matrix *matrix, matrix_window window, double *tile, void *argument) {
  const transfer *copy = argument;
  for (size_t j = 0; j < (size_t)window.columns; j++) {
    double *own = tile + field_doubles(matrix->field, j * matrix->layout.stride);
    double *whole =
        copy->whole + field_doubles(matrix->field, (window.column + j) * matrix->layout.rows + window.row);
    memcpy(copy->into_tiles ? own : whole, copy->into_tiles ? whole : own,
           field_bytes(matrix->field, window.rows));
  }
}

void shared_matrix_take(const shared_matrix *matrix, double *whole) {
  for_each_own_tile(matrix, copy_tile, &(transfer){whole, true});
}

/* Each entry has one owner and the others add zero, so the sum is exact in any order. */
void shared_matrix_gather(const shared_matrix *matrix, double *whole) {
  const size_t doubles = field_doubles(matrix->field, (size_t)matrix->layout.rows * matrix->layout.columns);
  memset(whole, 0, doubles * sizeof(double));
  for_each_own_tile(matrix, copy_tile, &(transfer){whole, false});
  MPI_Allreduce(MPI_IN_PLACE, whole, (int)doubles, MPI_DOUBLE, MPI_SUM, matrix->place->communicator);
}
