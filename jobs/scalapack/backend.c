#include "scalapack/backend.h"

#include "matrix/backend.h"
#include "problem/polynomial.h"
#include "scalapack/staircase.h"

#include <limits.h>
#include <stdlib.h>

static const struct {
  pgeqrf_routine *geqrf;
  pormqr_routine *ormqr;
  ptrsm_routine *trsm;
  pgetrf_routine *getrf;
  pgetrs_routine *getrs;
  const char *adjoint;
} ROUTINES[] = {[GPGCD_REAL] = {pdgeqrf_, pdormqr_, pdtrsm_, pdgetrf_, pdgetrs_, "T"},
                [GPGCD_COMPLEX] = {pzgeqrf_, pzunmqr_, pztrsm_, pzgetrf_, pzgetrs_, "C"}};

static const int CORNER = 1; /* Fortran's first row and column */

enum {
  BLACS_REPEATABLE_REDUCTIONS = 15, /* for Cblacs_set */
  LIBRARY_PANELS = 3 /* PBLAS and BLACS allocate buffers of their own: a panel, its product, and a message */
};

typedef struct {
  dense_backend table;
  grid_place place;
  int system_handle;
  staircase staircase;
} shared_backend;

typedef struct {
  size_t matrix, vectors, tau, work;
} local_counts;

/* All arrays lie in the matrix's allocation. */
typedef struct {
  factor_size size;
  shared_matrix matrix;
  double *vectors, *work;
  double *tau; /* QR's scales of reflectors, or LU's pivots */
  int work_count;
} shared_factors;

/* For the rank that holds most, so that all ranks come to the same verdict. The workspace is the sum of what
 * the routines' manuals ask for, since a query can come out too small. It also keeps OpenBLAS 0.3.21's zgemv,
 * which reads past its arguments, inside the allocation. */
static local_counts count_entries(process_grid grid, factor_size size) {
  const size_t rows = largest_share(size.rows, grid.rows),
               columns = largest_share(size.columns, grid.columns);
  const size_t vectors = largest_share(size.most_vectors, grid.columns);
  return (local_counts){.matrix = rows * columns,
                        .vectors = rows * vectors,
                        .tau = size.kind == FACTOR_LU ? rows + BLOCK : columns,
                        .work = BLOCK * (rows + columns + vectors + 2 * (size_t)BLOCK)};
}

static size_t total(local_counts counts) { return counts.matrix + counts.vectors + counts.tau + counts.work; }

static factor_needs needs(void *state, factor_size size) {
  const grid_place *place = state;
  const local_counts counts = count_entries(place->grid, size);
  const size_t entries = total(counts) + LIBRARY_PANELS * counts.work;
  /* A message, which is at most a panel or the vectors, may have its length reckoned in bytes. */
  const size_t entry_bytes = field_bytes(size.field, 1);
  return (factor_needs){.bytes = (double)entries * (double)entry_bytes,
                        .addressable = field_doubles(size.field, counts.matrix) <= INT_MAX &&
                                       counts.work <= INT_MAX / entry_bytes &&
                                       (size_t)size.rows * size.most_vectors <= INT_MAX / entry_bytes};
}

static bool everywhere(void *state, bool holds) {
  const grid_place *place = state;
  int all = holds;
  MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_LAND, place->communicator);
  return all != 0;
}

static void *factor(void *state, factor_size size, const block_matrix *a) {
  const grid_place *place = state;
  const local_counts counts = count_entries(place->grid, size);
  shared_factors *held = malloc(sizeof *held);
  double *memory = aligned_doubles(field_doubles(size.field, total(counts)));
  if (!everywhere(state, held && memory) || !held || !memory) {
    free(held);
    free(memory);
    return NULL;
  }
  *held = (shared_factors){.size = size,
                           .matrix = shared_matrix_at(place, size.field, size.rows, size.columns, memory),
                           .vectors = memory + field_doubles(size.field, counts.matrix),
                           .work_count = (int)counts.work};
  held->tau = held->vectors + field_doubles(size.field, counts.vectors);
  held->work = held->tau + field_doubles(size.field, counts.tau);
  shared_matrix_fill(&held->matrix, a);
  int info = 0; /* a zero pivot shows later, in a result that is not finite */
  if (size.kind == FACTOR_LU)
    ROUTINES[size.field].getrf(&size.rows, &size.columns, memory, &CORNER, &CORNER, &held->matrix.layout,
                               held->tau, &info);
  else
    ROUTINES[size.field].geqrf(&size.rows, &size.columns, memory, &CORNER, &CORNER, &held->matrix.layout,
                               held->tau, held->work, &held->work_count, &info);
  return held;
}

static shared_matrix share_vectors(const shared_factors *held, int length, int count, double *vectors) {
  const shared_matrix shared =
      shared_matrix_at(held->matrix.place, held->size.field, length, count, held->vectors);
  shared_matrix_take(&shared, vectors);
  return shared;
}

static void multiply_q(void *handle, bool adjoint, int count, double *vectors) {
  const shared_factors *held = handle;
  const factor_size size = held->size;
  const shared_matrix shared = share_vectors(held, size.rows, count, vectors);
  int info = 0;
  ROUTINES[size.field].ormqr("L", adjoint ? ROUTINES[size.field].adjoint : "N", &size.rows, &count,
                             &size.columns, held->matrix.entries, &CORNER, &CORNER, &held->matrix.layout,
                             held->tau, shared.entries, &CORNER, &CORNER, &shared.layout, held->work,
                             &held->work_count, &info, 1, 1);
  shared_matrix_gather(&shared, vectors);
}

static void divide_r(void *handle, bool adjoint, int count, double *vectors) {
  const shared_factors *held = handle;
  const factor_size size = held->size;
  const shared_matrix shared = share_vectors(held, size.columns, count, vectors);
  const double one[] = {1, 0};
  ROUTINES[size.field].trsm("L", "U", adjoint ? ROUTINES[size.field].adjoint : "N", "N", &size.columns,
                            &count, one, held->matrix.entries, &CORNER, &CORNER, &held->matrix.layout,
                            shared.entries, &CORNER, &CORNER, &shared.layout, 1, 1, 1, 1);
  shared_matrix_gather(&shared, vectors);
}

static void divide_lu(void *handle, int count, double *vectors) {
  const shared_factors *held = handle;
  const factor_size size = held->size;
  const shared_matrix shared = share_vectors(held, size.rows, count, vectors);
  int info = 0;
  ROUTINES[size.field].getrs("N", &size.rows, &count, held->matrix.entries, &CORNER, &CORNER,
                             &held->matrix.layout, held->tau, shared.entries, &CORNER, &CORNER,
                             &shared.layout, &info, 1);
  shared_matrix_gather(&shared, vectors);
}

static void release(void *handle) {
  shared_factors *held = handle;
  free(held->matrix.entries);
  free(held);
}

process_grid scalapack_default_grid(int ranks) {
  int rows = 1;
  for (int divisor = 2; divisor <= ranks / divisor; divisor++)
    if (ranks % divisor == 0)
      rows = divisor;
  return (process_grid){rows, ranks / rows};
}

dense_backend *scalapack_create(MPI_Comm ranks, process_grid grid) {
  int count = 0;
  MPI_Comm_size(ranks, &count);
  if (grid.rows == 0 && grid.columns == 0)
    grid = scalapack_default_grid(count);
  const bool fills_grid = grid.rows > 0 && (long long)grid.rows * grid.columns == count;
  shared_backend *backend = fills_grid ? malloc(sizeof *backend) : NULL;
  if (!everywhere(&(grid_place){.communicator = ranks}, backend != NULL) || !backend) {
    free(backend);
    return NULL;
  }
  grid_place *place = &backend->place;
  MPI_Comm_dup(ranks, &place->communicator);
  backend->system_handle = place->context = Csys2blacs_handle(place->communicator);
  Cblacs_gridinit(&place->context, "Column", grid.rows, grid.columns);
  Cblacs_gridinfo(place->context, &place->grid.rows, &place->grid.columns, &place->row, &place->column);
  Cblacs_set(place->context, BLACS_REPEATABLE_REDUCTIONS, &(int){1});
  backend->staircase = (staircase){.place = place};
  backend->table = (dense_backend){place,
                                   needs,
                                   factor,
                                   multiply_q,
                                   divide_r,
                                   divide_lu,
                                   release,
                                   everywhere,
                                   {&backend->staircase, staircase_room, staircase_begin, staircase_add_rows,
                                    staircase_take_right_side, staircase_solve, staircase_measure_inverse,
                                    staircase_norm}};
  return &backend->table;
}

void scalapack_destroy(dense_backend *backend) {
  if (!backend)
    return;
  shared_backend *shared = (shared_backend *)backend; /* the table is its first member */
  Cblacs_gridexit(shared->place.context);
  Cfree_blacs_system_handle(shared->system_handle);
  MPI_Comm_free(&shared->place.communicator);
  free(shared);
}

process_grid scalapack_grid(const dense_backend *backend) {
  return ((const grid_place *)backend->state)->grid;
}
