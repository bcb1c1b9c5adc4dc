/* Runs on any number of ranks, with every grid that they can form. e2e/test_scalapack.py runs it on several.
 */
#define _XOPEN_SOURCE 700
#include "matrix/backend.h"
#include "matrix/blocks.h"
#include "output/digest.h"
#include "problem/polynomial.h"
#include "scalapack/layout.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { MOST = 3 * BLOCK + 5, VECTORS = 2, ROOM = VECTORS * (2 * MOST + 1) };

static int rank, ranks;
static double numbers[2][ROOM]; /* the same on every rank */

/* Open MPI never frees some of its own memory. */
__attribute__((visibility("default"))) int __lsan_is_turned_off(void);
int __lsan_is_turned_off(void) { return 1; }

/* A rank that failed alone would leave the others waiting. */
#define assert_everywhere(holds) assert_true(everywhere(holds))
static bool everywhere(bool holds) {
  int all = holds;
  MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_LAND, MPI_COMM_WORLD);
  return all;
}

typedef enum { BY_QR, BY_LU, SINGULAR_VECTORS } job;

static void perform(const dense_backend *backend, job what, const block_matrix *a, double *result) {
  dense_context context = {.backend = backend, .memory_limit = SIZE_MAX};
  const dense_outcome outcome =
      what == SINGULAR_VECTORS
          ? dense_smallest_singular(&context, a, 1, result, result + 1)
          : dense_solve(&context, a, what == BY_LU ? FACTOR_LU : FACTOR_QR, VECTORS, numbers[1], result);
  assert_everywhere(outcome == DENSE_DONE);
}

static void compare_with_lapack(const dense_backend *backend, job what, gpgcd_field field, int rows,
                                int columns) {
  /* Full, and with its large entries off the diagonal, so that LU has to exchange rows between ranks. */
  const int side = rows < columns ? rows : columns;
  matrix_block blocks[2 * MOST];
  for (int j = 0; j < columns; j++)
    blocks[j] = (matrix_block){0, j, 1, numbers[0] + j, rows, 1.0 / (rows + columns), false};
  for (int j = 0; j < side; j++)
    blocks[columns + j] = block_identity(side - 1 - j, j, 1, j == 0 ? 3 : 30);
  const block_matrix a = {field, rows, columns, blocks, columns + side};

  double local[ROOM] = {0}, shared[ROOM] = {0}, again[ROOM] = {0};
  perform(NULL, what, &a, local);
  perform(backend, what, &a, shared);
  perform(backend, what, &a, again);
  MPI_Bcast(again, ROOM, MPI_DOUBLE, 0, MPI_COMM_WORLD);
  assert_everywhere(digest_onto(0, shared, sizeof shared) == digest_onto(0, again, sizeof again));

  if (what == SINGULAR_VECTORS) {
    const scalar cosine = polynomial_dot(field, local + 1, shared + 1, columns);
    assert_everywhere(fabs(local[0] - shared[0]) < 1e-12 &&
                      fabs(joint_norm(cosine.re, cosine.im) - 1) < 1e-12);
  } else {
    polynomial_add(GPGCD_REAL, (scalar){-1, 0}, local, ROOM, shared);
    assert_everywhere(polynomial_norm(GPGCD_REAL, shared, ROOM) < 1e-12);
  }
}

static void check_whole_matrices(const dense_backend *backend, gpgcd_field field) {
  const int sides[] = {1, 5, BLOCK, BLOCK + 1, MOST}, count = sizeof sides / sizeof *sides;
  for (int i = 0; i < count; i++) {
    compare_with_lapack(backend, BY_LU, field, sides[i], sides[i]);
    compare_with_lapack(backend, SINGULAR_VECTORS, field, sides[i], sides[i]);
    compare_with_lapack(backend, BY_QR, field, sides[i], sides[(i + 1) % count]);
    compare_with_lapack(backend, BY_QR, field, sides[(i + 1) % count], sides[i]);
  }
}

/* Random runs with a full border, the right-hand side last. Two rows start in each column of the band. */
typedef struct {
  gpgcd_field field;
  matrix_form form;
  int rows, columns, unknowns;
  double *entries; /* by columns */
} test_staircase;

static int start_of(const test_staircase *a, int row) { return lesser(row / 2, a->form.band_columns); }
static int end_of(const test_staircase *a, int row) {
  return lesser(start_of(a, row) + a->form.width, a->form.band_columns);
}
static double *column_of(const test_staircase *a, int j) {
  return a->entries + field_doubles(a->field, (size_t)j * a->rows);
}

static test_staircase draw_staircase(gpgcd_field field, matrix_form form) {
  const int columns = form.band_columns + form.border;
  test_staircase a = {field, form, 2 * columns, columns, columns - form.has_right_side, NULL};
  a.entries = aligned_doubles(field_doubles(field, (size_t)a.rows * columns));
  unsigned short seed[3] = {1, 2, (unsigned short)columns};
  for (int j = 0; j < columns; j++)
    for (int i = 0; i < a.rows; i++)
      for (int part = 0; part < field_parts(field); part++)
        if (j >= form.band_columns || (start_of(&a, i) <= j && j < end_of(&a, i)))
          column_of(&a, j)[field_doubles(field, i) + part] = erand48(seed) - 0.5 + (i == 2 * j ? 2 : 0);
  return a;
}

enum { LONGEST_ROW = 400 };

/* Returns the back end's memory, which begins as NaN so that whatever is read too early shows. */
static double *factor_staircase(const staircase_backend *shared, const test_staircase *a) {
  static double parts[2][MOST_STAIRCASE_ROWS * LONGEST_ROW];
  const size_t room = field_doubles(a->field, shared->room(shared->state, a->form));
  double *memory = memset(aligned_doubles(room), 0xff, room * sizeof(double));
  shared->begin(shared->state, a->field, a->form, memory, 0x1p-100, 0x1p-100);
  for (int first = 0, count = 0; first < a->rows; first += count) {
    int starts[MOST_STAIRCASE_ROWS];
    count = lesser(first % 3 ? MOST_STAIRCASE_ROWS : 7, a->rows - first);
    for (int i = 0; i < count; i++) {
      starts[i] = start_of(a, first + i);
      for (int j = 0; j < a->columns; j++)
        for (int part = 0; part < field_parts(a->field); part++)
          parts[part][i * LONGEST_ROW + j] = column_of(a, j)[field_doubles(a->field, first + i) + part];
    }
    const int band = a->form.band_columns;
    shared->add_rows(shared->state, &(staircase_rows){count,
                                                      LONGEST_ROW,
                                                      starts,
                                                      end_of(a, first + count - 1),
                                                      a->form.border,
                                                      {parts[0] + starts[0], parts[1] + starts[0]},
                                                      {parts[0] + band, parts[1] + band}});
  }
  return memory;
}

static void assert_is_conjugate(const test_staircase *a, split_numbers x, const double *expected) {
  double squares = 0;
  for (int k = a->form.keeps_band ? 0 : a->form.band_columns; k < a->unknowns; k++) {
    const double *entry = expected + field_doubles(a->field, k);
    squares += pow(x.re[k] - entry[0], 2) + (a->field == GPGCD_COMPLEX ? pow(x.im[k] + entry[1], 2) : 0);
  }
  double first = squares;
  MPI_Bcast(&first, 1, MPI_DOUBLE, 0, MPI_COMM_WORLD);
  assert_everywhere(squares < 1e-24 && squares == first);
}

static void check_least_squares(const staircase_backend *shared, const test_staircase *a) {
  matrix_block blocks[LONGEST_ROW];
  for (int j = 0; j < a->unknowns; j++)
    blocks[j] = (matrix_block){0, j, 1, column_of(a, j), a->rows, 1, false};
  const double *b = column_of(a, a->unknowns);
  double expected[2 * LONGEST_ROW], re[LONGEST_ROW], im[LONGEST_ROW];
  const split_numbers x = {re, im};
  assert_everywhere(dense_least_squares(&(dense_context){.memory_limit = SIZE_MAX},
                                        &(block_matrix){a->field, a->rows, a->unknowns, blocks, a->unknowns},
                                        b, expected) == DENSE_DONE);
  shared->take_right_side(shared->state, x);
  shared->solve(shared->state, false, x);
  assert_is_conjugate(a, x, expected);
  if (!a->form.keeps_band)
    return;
  for (int k = 0; k < a->unknowns; k++) { /* again, by the normal equations */
    const scalar product = polynomial_dot(a->field, b, column_of(a, k), a->rows);
    re[k] = product.re;
    im[k] = product.im;
  }
  shared->solve(shared->state, true, x);
  shared->solve(shared->state, false, x);
  assert_is_conjugate(a, x, expected);
}

static void check_norms(const staircase_backend *shared, const test_staircase *a) {
  double found[LONGEST_ROW], expected[LONGEST_ROW] = {0};
  shared->measure_inverse(shared->state, found);
  for (int i = 0; i < a->unknowns; i++) {
    double re[LONGEST_ROW] = {0}, im[LONGEST_ROW] = {0};
    re[i] = 1;
    shared->solve(shared->state, true, (split_numbers){re, im});
    for (int k = 0; k < a->unknowns; k++)
      expected[k] += re[k] * re[k] + im[k] * im[k];
  }
  polynomial_add(GPGCD_REAL, (scalar){-1, 0}, expected, a->unknowns, found);
  assert_everywhere(polynomial_norm(GPGCD_REAL, found, a->unknowns) < 1e-12);
  const double norm = polynomial_norm(a->field, a->entries, (size_t)a->rows * a->columns);
  assert_everywhere(fabs(shared->norm(shared->state) / norm - 1) < 1e-12);
}

static void check_staircases(const dense_backend *backend, gpgcd_field field) {
  /* Borders that end on a panel's edge and beside it, bands that outlast their ring, and no band at all. */
  const matrix_form forms[] = {{1, 1, 1, true, true},       {300, 5, 1, true, true},
                               {330, 30, 25, true, false},  {150, 150, 48, true, true},
                               {240, 26, 100, true, false}, {0, 0, 50, false, true},
                               {31, 9, 26, false, true}};
  for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
    const test_staircase a = draw_staircase(field, forms[i]);
    double *memory = factor_staircase(&backend->staircases, &a);
    (a.form.has_right_side ? check_least_squares : check_norms)(&backend->staircases, &a);
    free(memory);
    free(a.entries);
  }
}

static void every_grid_agrees_with_lapack_and_every_rank_with_the_first(void **state) {
  (void)state;
  for (int rows = 1; rows <= ranks; rows++) {
    if (ranks % rows != 0)
      continue;
    dense_backend *backend = scalapack_create(MPI_COMM_WORLD, (process_grid){rows, ranks / rows});
    assert_everywhere(backend && scalapack_grid(backend).rows == rows);
    for (gpgcd_field field = GPGCD_REAL; field <= GPGCD_COMPLEX; field++) {
      check_whole_matrices(backend, field);
      check_staircases(backend, field);
    }
    scalapack_destroy(backend);
  }
}

static void all_ranks_get_the_same_outcome(void **state) {
  (void)state;
  dense_backend *backend = scalapack_create(MPI_COMM_WORLD, (process_grid){0, 0});
  dense_context context = {.backend = backend, .memory_limit = SIZE_MAX};
  const matrix_block short_of_rank = block_identity(0, 0, MOST - 1, 1);
  const block_matrix a = {GPGCD_REAL, MOST, MOST, &short_of_rank, 1};
  double x[MOST];
  assert_everywhere(dense_solve(&context, &a, FACTOR_QR, 1, numbers[1], x) == DENSE_SINGULAR);
  assert_everywhere(dense_solve(&context, &a, FACTOR_LU, 1, numbers[1], x) == DENSE_SINGULAR);
  assert_everywhere(
      !dense_solve_fits(&context, &(block_matrix){GPGCD_REAL, 1 << 20, 1 << 20, NULL, 0}, FACTOR_LU, 1));
  assert_everywhere(fabs(context.refused_bytes * ranks / 0x1p43 - 1) < 0.01);
  if (rank == ranks - 1)
    context.memory_limit = 100;
  assert_everywhere(dense_least_squares(&context, &a, numbers[1], x) == DENSE_TOO_LARGE);
  assert_everywhere(dense_allocate(&context, 100) == NULL);
  scalapack_destroy(backend);
}

static void grids_are_near_square_and_use_every_rank(void **state) {
  (void)state;
  const process_grid expected[] = {{1, 1}, {1, 2}, {2, 2}, {2, 3}, {1, 7}, {6, 8}, {8, 16}};
  for (size_t k = 0; k < sizeof expected / sizeof *expected; k++) {
    const process_grid grid = scalapack_default_grid(expected[k].rows * expected[k].columns);
    assert_true(grid.rows == expected[k].rows && grid.columns == expected[k].columns);
  }
  assert_null(scalapack_create(MPI_COMM_WORLD, (process_grid){2, ranks}));
  assert_null(scalapack_create(MPI_COMM_WORLD, (process_grid){-1, -ranks}));
}

int main(void) {
  if (!getenv("OMPI_COMM_WORLD_SIZE")) { /* alone, it needs no daemon, and no folder to race for */
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  }
  MPI_Init(NULL, NULL);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  unsigned short seed[3] = {7, 8, 9};
  for (int i = 0; i < 2 * ROOM; i++)
    numbers[i / ROOM][i % ROOM] = 2 * erand48(seed) - 1;
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_grid_agrees_with_lapack_and_every_rank_with_the_first),
      cmocka_unit_test(all_ranks_get_the_same_outcome),
      cmocka_unit_test(grids_are_near_square_and_use_every_rank)};
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  MPI_Finalize();
  return failures;
}
