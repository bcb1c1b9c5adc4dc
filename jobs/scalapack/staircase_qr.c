/* Gathers a staircase's rows in batches, and reflects each batch into R. */
#include "scalapack/staircase.h"

#include <string.h>

static const struct {
  plaset_routine *laset;
  placpy_routine *lacpy;
  pgeqr2_routine *geqr2;
  plarft_routine *larft;
  plarfb_routine *larfb;
  const char *adjoint;
} ROUTINES[] = {[GPGCD_REAL] = {pdlaset_, pdlacpy_, pdgeqr2_, pdlarft_, pdlarfb_, "T"},
                [GPGCD_COMPLEX] = {pzlaset_, pzlacpy_, pzgeqr2_, pzlarft_, pzlarfb_, "C"}};

static row_extent *extents_of(const staircase *self) {
  return (row_extent *)staircase_array(self, self->at.extents);
}

/* A panel's worth of rows becomes 0, but for the diagonal. */
static void set_panel(matrix_part to, int columns, double diagonal) {
  ROUTINES[to.of->field].laset("A", &(int){PANEL_ROWS}, &columns, (double[]){0, 0}, (double[]){diagonal, 0},
                               PART_ARGUMENTS(to), 1);
}

static void copy_panel(matrix_part to, matrix_part from, int columns) {
  ROUTINES[to.of->field].lacpy("A", &(int){PANEL_ROWS}, &columns, PART_ARGUMENTS(from), PART_ARGUMENTS(to),
                               1);
}

static void begin_panel(const staircase *self, int index, double pivot) {
  const panel rows = staircase_panel(self, index);
  set_panel(part_of(&rows.run, 0, 0), rows.run.layout.columns, pivot);
  set_panel(part_of(&rows.border, 0, 0), rows.border.layout.columns, 0);
}

void staircase_begin(void *state, gpgcd_field field, matrix_form form, double *memory, double band_pivot,
                     double corner_pivot) {
  staircase *self = state;
  *self = staircase_in(self->place, field, form, memory);
  self->band_pivot = band_pivot;
  for (int index = self->band_panels; index < self->panels; index++)
    begin_panel(self, index, corner_pivot);
}

/* Columns of a panel, and the place above the batch where they are reflected. */
typedef struct {
  matrix_part stored, stacked;
  int columns;
} stack;

static void unstack(const stack *top) {
  copy_panel(top->stored, top->stacked, top->columns);
  if (top->stacked.of->place->grid.rows > 1) /* a panel on an earlier process row takes these rows in too */
    set_panel(top->stacked, top->columns, 0);
}

/* One step of p?geqrf, but with the trailing columns in two parts. */
static void reflect(const staircase *self, int rows, const stack *run, const stack *border) {
  const int reflections = lesser(PANEL_ROWS, run->columns), room = (int)(self->at.extents - self->at.work);
  double *tau = staircase_array(self, self->at.tau), *t = staircase_array(self, self->at.t),
         *work = staircase_array(self, self->at.work);
  const matrix_part v = run->stacked;
  matrix_part rest = v;
  rest.column += reflections;
  const stack trailing[] = {{.stacked = rest, .columns = run->columns - reflections}, *border};
  ROUTINES[self->field].geqr2(&rows, &reflections, PART_ARGUMENTS(v), tau, work, &room, &(int){0});
  ROUTINES[self->field].larft("F", "C", &rows, &reflections, PART_ARGUMENTS(v), tau, t, work, 1, 1);
  for (int i = 0; i < 2; i++)
    if (trailing[i].columns > 0)
      ROUTINES[self->field].larfb("L", ROUTINES[self->field].adjoint, "F", "C", &rows, &trailing[i].columns,
                                  &reflections, PART_ARGUMENTS(v), t, PART_ARGUMENTS(trailing[i].stacked),
                                  work, 1, 1, 1, 1);
}

/* With the batch's first `active` rows, since the others begin beyond the panel. */
static void reflect_into_panel(const staircase *self, const panel *into, int active) {
  const bordered_matrix batch = staircase_batch(self);
  const row_extent last = extents_of(self)[active - 1];
  const int top = into->run.layout.first_row * PANEL_ROWS,
            end = into->is_in_band ? last.band_end : last.border_end;
  const stack run = {part_of(&into->run, 0, 0),
                     into->is_in_band ? part_of(&batch.band, top, into->column - self->first * PANEL_ROWS)
                                      : part_of(&batch.border, top, into->column),
                     lesser(into->run.layout.columns, end - into->column)};
  const stack border = {part_of(&into->border, 0, 0), part_of(&batch.border, top, 0),
                        into->is_in_band ? last.border_end : 0};
  if (run.columns <= 0)
    return;
  copy_panel(run.stacked, run.stored, run.columns);
  copy_panel(border.stacked, border.stored, border.columns);
  reflect(self, self->place->grid.rows * PANEL_ROWS - top + active, &run, &border);
  unstack(&run);
  unstack(&border);
}

void staircase_flush(staircase *self) {
  const row_extent *extents = extents_of(self);
  for (int index = self->first, active = 0; self->rows > 0 && index < self->panels; index++) {
    if (index < self->band_panels && index * PANEL_ROWS >= extents[self->rows - 1].band_end)
      continue;
    for (; index < self->band_panels && self->begun <= index; self->begun++)
      begin_panel(self, self->begun, self->band_pivot);
    const panel into = staircase_panel(self, index);
    const int end = (into.is_in_band ? 0 : self->form.band_columns) + into.column + into.order;
    while (active < self->rows && extents[active].start < end)
      active++;
    if (active > 0)
      reflect_into_panel(self, &into, active);
  }
  self->rows = 0;
}

static void begin_batch(staircase *self, int start) {
  self->first = start < self->form.band_columns ? start / PANEL_ROWS : self->band_panels;
  memset(staircase_array(self, self->at.batch_band), 0,
         field_bytes(self->field, self->at.vectors_band - self->at.batch_band));
}

/* This rank's part of columns `begin` to `end` of the batch, where `from` begins with the first of them. */
static void take_columns(const staircase *self, const shared_matrix *to, int begin, int end,
                         const staircase_rows *rows, split_numbers from) {
  size_t sources[MOST_STAIRCASE_ROWS];
  const int top = self->place->grid.rows * PANEL_ROWS + self->rows;
  int count = 0, first = 0; /* a rank's own rows are neighbours in its memory */
  for (int i = rows->count - 1; i >= 0; i--)
    first = own_row(to, top + i) >= 0 ? own_row(to, top + i) : first;
  for (int i = 0; i < rows->count; i++)
    if (own_row(to, top + i) >= 0)
      sources[count++] = (size_t)i * rows->stride;
  for (int j = begin; j < end; j++) {
    const int column = own_column(to, j);
    if (column < 0)
      continue;
    double *entry = own_entry(to, first, column);
    for (int i = 0; i < count; i++) {
      *entry++ = from.re[sources[i] + j - begin];
      if (self->field == GPGCD_COMPLEX)
        *entry++ = from.im[sources[i] + j - begin];
    }
  }
}

void staircase_add_rows(void *state, const staircase_rows *rows) {
  staircase *self = state;
  if (self->rows + rows->count > self->batch_rows || rows->band_end > self->first * PANEL_ROWS + self->window)
    staircase_flush(self);
  if (self->rows == 0)
    begin_batch(self, rows->starts[0]);
  const bordered_matrix batch = staircase_batch(self);
  const int left = self->first * PANEL_ROWS;
  take_columns(self, &batch.band, rows->starts[0] - left, rows->band_end - left, rows, rows->band);
  take_columns(self, &batch.border, 0, rows->border_end, rows, rows->border);
  for (int i = 0; i < rows->count; i++)
    extents_of(self)[self->rows++] = (row_extent){rows->starts[i], rows->band_end, rows->border_end};
}
