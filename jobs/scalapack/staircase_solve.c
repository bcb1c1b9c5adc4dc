/* Triangular solves with a staircase's R, a panel at a time, on PBLAS. A conjugated vector is the row x^H, so
 * R divides it from the right, and its entries lie with R's columns. */
#include "scalapack/staircase.h"

#include <math.h>
#include <string.h>

static const struct {
  pgemm_routine *gemm;
  ptrsm_routine *trsm;
  plange_routine *lange;
  const char *adjoint;
} ROUTINES[] = {
    [GPGCD_REAL] = {pdgemm_, pdtrsm_, pdlange_, "T"}, [GPGCD_COMPLEX] = {pzgemm_, pztrsm_, pzlange_, "C"}};

static const double ONE[] = {1, 0}, MINUS_ONE[] = {-1, 0};

/* Entries of a panel off its triangle, and the vectors' entries for the same columns. */
typedef struct {
  matrix_part r, x;
  int columns;
} coupling;

/* Takes the others' share from the panel's own unknowns; for the adjoint, theirs from the others. */
static void eliminate(bool adjoint, matrix_part own, int order, coupling others) {
  const gpgcd_field field = own.of->field;
  const int count = own.of->layout.rows;
  if (others.columns > 0 && adjoint)
    ROUTINES[field].gemm("N", "N", &count, &others.columns, &order, MINUS_ONE, PART_ARGUMENTS(own),
                         PART_ARGUMENTS(others.r), ONE, PART_ARGUMENTS(others.x), 1, 1);
  else if (others.columns > 0)
    ROUTINES[field].gemm("N", ROUTINES[field].adjoint, &count, &order, &others.columns, MINUS_ONE,
                         PART_ARGUMENTS(others.x), PART_ARGUMENTS(others.r), ONE, PART_ARGUMENTS(own), 1, 1);
}

static void solve_panel(const staircase *self, int index, bool adjoint, const bordered_matrix *x) {
  const panel rows = staircase_panel(self, index);
  const shared_matrix *beside = rows.is_in_band ? &x->band : &x->border;
  const matrix_part own = part_of(beside, 0, rows.column), triangle = part_of(&rows.run, 0, 0);
  const coupling others[] = {
      {part_of(&rows.run, 0, rows.order), part_of(beside, 0, rows.column + rows.order),
       lesser(rows.run.layout.columns, beside->layout.columns - rows.column) - rows.order},
      {part_of(&rows.border, 0, 0), part_of(&x->border, 0, 0), rows.is_in_band ? self->unknowns : 0}};
  for (int i = 0; !adjoint && i < 2; i++)
    eliminate(adjoint, own, rows.order, others[i]);
  ROUTINES[self->field].trsm("R", "U", adjoint ? "N" : ROUTINES[self->field].adjoint, "N",
                             &beside->layout.rows, &rows.order, ONE, PART_ARGUMENTS(triangle),
                             PART_ARGUMENTS(own), 1, 1, 1, 1);
  for (int i = 0; adjoint && i < 2; i++)
    eliminate(adjoint, own, rows.order, others[i]);
}

static int first_kept_panel(const staircase *self) { return self->form.keeps_band ? 0 : self->band_panels; }
static int first_kept_unknown(const staircase *self) {
  return self->form.keeps_band ? 0 : self->form.band_columns;
}
static int order_of(const staircase *self) { return self->form.band_columns + self->unknowns; }

/* NULL if another rank has it. */
static double *entry_if_own(const shared_matrix *matrix, int row, int column) {
  const int i = own_row(matrix, row), j = own_column(matrix, column);
  return i >= 0 && j >= 0 ? own_entry(matrix, i, j) : NULL;
}

static double *unknown_if_own(const bordered_matrix *x, int vector, int unknown) {
  const int band_columns = x->band.layout.columns;
  return unknown < band_columns ? entry_if_own(&x->band, vector, unknown)
                                : entry_if_own(&x->border, vector, unknown - band_columns);
}

/* Each entry has one owner and the others add zero, so the sum is exact in any order. */
static void gather(const staircase *self, double *whole) {
  const int first = first_kept_unknown(self);
  MPI_Allreduce(MPI_IN_PLACE, whole + first, order_of(self) - first, MPI_DOUBLE, MPI_SUM,
                self->place->communicator);
}

static void gather_numbers(const staircase *self, split_numbers x) {
  gather(self, x.re);
  if (self->field == GPGCD_COMPLEX)
    gather(self, x.im);
}

static void put_if_own(const staircase *self, split_numbers x, int k, const double *entry,
                       double sign_of_im) {
  x.re[k] = entry ? entry[0] : 0;
  if (self->field == GPGCD_COMPLEX)
    x.im[k] = entry ? sign_of_im * entry[1] : 0;
}

void staircase_take_right_side(void *state, split_numbers x) {
  staircase *self = state;
  staircase_flush(self);
  for (int index = first_kept_panel(self), k = first_kept_unknown(self); index < self->panels; index++) {
    const panel rows = staircase_panel(self, index);
    const shared_matrix *last = rows.is_in_band ? &rows.border : &rows.run;
    for (int i = 0; i < rows.order; i++)
      put_if_own(self, x, k++, entry_if_own(last, i, last->layout.columns - 1), -1);
  }
  gather_numbers(self, x);
}

void staircase_solve(void *state, bool adjoint, split_numbers x) {
  staircase *self = state;
  staircase_flush(self);
  const bordered_matrix vector = staircase_vectors(self, 1);
  for (int k = first_kept_unknown(self); k < order_of(self); k++) {
    double *entry = unknown_if_own(&vector, 0, k);
    if (entry)
      entry[0] = x.re[k];
    if (entry && self->field == GPGCD_COMPLEX)
      entry[1] = x.im[k];
  }
  for (int first = first_kept_panel(self), i = 0; first + i < self->panels; i++)
    solve_panel(self, adjoint ? first + i : self->panels - 1 - i, adjoint, &vector);
  for (int k = first_kept_unknown(self); k < order_of(self); k++)
    put_if_own(self, x, k, unknown_if_own(&vector, 0, k), 1);
  gather_numbers(self, x);
}

/* Adds the squares of the rows of R^-1 that begin in that panel, at unknown `first`. */
static void add_inverse_rows(const staircase *self, int index, int first, int count, double *squares) {
  const bordered_matrix rows = staircase_vectors(self, count);
  memset(rows.band.entries, 0, field_bytes(self->field, self->at.tau - self->at.vectors_band));
  for (int i = 0; i < count; i++) {
    double *diagonal = unknown_if_own(&rows, i, first + i);
    if (diagonal)
      *diagonal = 1;
  }
  for (; index < self->panels; index++)
    solve_panel(self, index, true, &rows);
  for (int k = first; k < order_of(self); k++) {
    const double *column = unknown_if_own(&rows, 0, k);
    for (size_t i = 0; column && i < field_doubles(self->field, count); i++)
      squares[k] += column[i] * column[i];
  }
}

void staircase_measure_inverse(void *state, double *squares) {
  staircase *self = state;
  staircase_flush(self);
  memset(squares, 0, order_of(self) * sizeof *squares);
  for (int index = 0, first = 0; index < self->panels; index++) {
    const panel rows = staircase_panel(self, index);
    add_inverse_rows(self, index, first, rows.order, squares);
    first += rows.order;
  }
  gather(self, squares);
}

static double squared_norm(const shared_matrix *matrix, int rows) {
  const matrix_part all = part_of(matrix, 0, 0);
  const double norm =
      ROUTINES[matrix->field].lange("F", &rows, &matrix->layout.columns, PART_ARGUMENTS(all), NULL, 1);
  return norm * norm;
}

double staircase_norm(void *state) {
  staircase *self = state;
  staircase_flush(self);
  double sum = 0;
  for (int index = 0; index < self->panels; index++) {
    const panel rows = staircase_panel(self, index);
    sum += squared_norm(&rows.run, rows.order) + squared_norm(&rows.border, rows.order);
  }
  return sqrt(sum);
}
