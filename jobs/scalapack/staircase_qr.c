/* Gathers a staircase's rows in batches, and reflects each batch into R. */
#include "scalapack/staircase.h"

static const struct {
  plaset_routine *laset;
  placpy_routine *lacpy;
  pgeqr2_routine *geqr2;
  plarft_routine *larft;
  plarfb_routine *larfb;
  const char *adjoint;
} ROUTINES[] = {[GPGCD_REAL] = {pdlaset_, pdlacpy_, pdgeqr2_, pdlarft_, pdlarfb_, "T"},
                [GPGCD_COMPLEX] = {pzlaset_, pzlacpy_, pzgeqr2_, pzlarft_, pzlarfb_, "C"}};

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

/* One step of p?geqrf, on a panel and the rows of a batch that reach it, with the trailing columns in two
 * parts. It points into itself. */
typedef struct {
  panel into;
  stack run, border;
  int rows, reflections; /* no reflections where there is nothing to do */
  double *t;
} qr_step;

static int rows_starting_before(const row_batch *batch, int column) {
  int rows = batch->rows;
  while (rows > 0 && batch->extents[rows - 1].start >= column)
    rows--;
  return rows;
}

static bool reaches(const staircase *self, const row_batch *batch, int index) {
  if (index < batch->first || index >= self->panels)
    return false;
  const row_extent last = batch->extents[batch->rows - 1];
  return index < self->band_panels ? index * PANEL_ROWS < last.band_end
                                   : (index - self->band_panels) * PANEL_ROWS < last.border_end;
}

static void plan_step(qr_step *step, const staircase *self, const row_batch *batch, int index) {
  const panel *into = &step->into;
  step->into = staircase_panel(self, index);
  const int active = rows_starting_before(batch, (into->is_in_band ? 0 : self->form.band_columns) +
                                                     into->column + into->order);
  if (active == 0)
    return;
  const row_extent last = batch->extents[active - 1];
  const int top = into->run.layout.first_row * PANEL_ROWS,
            end = into->is_in_band ? last.band_end : last.border_end;
  step->run = (stack){part_of(&into->run, 0, 0),
                      into->is_in_band ? part_of(&batch->band, top, into->column - batch->first * PANEL_ROWS)
                                       : part_of(&batch->border, top, into->column),
                      lesser(into->run.layout.columns, end - into->column)};
  step->border = (stack){part_of(&into->border, 0, 0), part_of(&batch->border, top, 0),
                         into->is_in_band ? last.border_end : 0};
  step->rows = self->place->grid.rows * PANEL_ROWS - top + active;
  step->reflections = lesser(PANEL_ROWS, step->run.columns);
  step->t = batch->t;
}

/* Other process columns than the panel's have only the copies to do, and wait for nothing. */
static void find_reflections(const staircase *self, const qr_step *step) {
  const int room = (int)(self->at.end - self->at.work);
  double *tau = staircase_array(self, self->at.tau), *work = staircase_array(self, self->at.work);
  const matrix_part v = step->run.stacked;
  copy_panel(v, step->run.stored, step->run.columns);
  copy_panel(step->border.stacked, step->border.stored, step->border.columns);
  ROUTINES[self->field].geqr2(&step->rows, &step->reflections, PART_ARGUMENTS(v), tau, work, &room,
                              &(int){0});
  ROUTINES[self->field].larft("F", "C", &step->rows, &step->reflections, PART_ARGUMENTS(v), tau, step->t,
                              work, 1, 1);
}

static void reflect_columns(const staircase *self, const qr_step *step, matrix_part trailing, int columns) {
  if (columns > 0)
    ROUTINES[self->field].larfb("L", ROUTINES[self->field].adjoint, "F", "C", &step->rows, &columns,
                                &step->reflections, PART_ARGUMENTS(step->run.stacked), step->t,
                                PART_ARGUMENTS(trailing), staircase_array(self, self->at.work), 1, 1, 1, 1);
}

static void apply_reflections(const staircase *self, const qr_step *step) {
  matrix_part rest = step->run.stacked;
  rest.column += step->reflections;
  reflect_columns(self, step, rest, step->run.columns - step->reflections);
  reflect_columns(self, step, step->border.stacked, step->border.columns);
  unstack(&step->run);
  unstack(&step->border);
}

/* The first batch is at panel `front`, and each of the others a panel behind the one before. */
static void advance_batches(staircase *self, int front) {
  qr_step steps[MOST_BATCHES];
  for (int i = 0; i < self->waiting; i++) {
    const int index = front - i;
    steps[i].reflections = 0;
    if (!reaches(self, &self->batches[i], index))
      continue;
    for (; index < self->band_panels && self->begun <= index; self->begun++)
      begin_panel(self, self->begun, self->band_pivot);
    plan_step(&steps[i], self, &self->batches[i], index);
    if (steps[i].reflections > 0)
      find_reflections(self, &steps[i]);
  }
  for (int i = 0; i < self->waiting; i++)
    if (steps[i].reflections > 0)
      apply_reflections(self, &steps[i]);
}

void staircase_flush(staircase *self) {
  for (int front = self->batches[0].first; self->waiting > 0 && front < self->panels + self->waiting - 1;
       front++)
    advance_batches(self, front);
  self->waiting = 0;
}

/* The last batch if the rows fit it, or else a new one. */
static row_batch *batch_for(staircase *self, const staircase_rows *rows) {
  row_batch *last = self->waiting > 0 ? &self->batches[self->waiting - 1] : NULL;
  if (last && last->rows + rows->count <= self->batch_rows &&
      rows->band_end <= last->first * PANEL_ROWS + self->window)
    return last;
  if (self->waiting == self->most_batches)
    staircase_flush(self);
  const int start = rows->starts[0], index = self->waiting++;
  self->batches[index] = staircase_new_batch(
      self, index, start < self->form.band_columns ? start / PANEL_ROWS : self->band_panels);
  return &self->batches[index];
}

/* This rank's part of columns `begin` to `end` of a batch, where `from` begins with the first of them. */
static void take_columns(const shared_matrix *to, int top, int begin, int end, const staircase_rows *rows,
                         split_numbers from) {
  size_t sources[MOST_STAIRCASE_ROWS];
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
      if (to->field == GPGCD_COMPLEX)
        *entry++ = from.im[sources[i] + j - begin];
    }
  }
}

void staircase_add_rows(void *state, const staircase_rows *rows) {
  staircase *self = state;
  row_batch *batch = batch_for(self, rows);
  const int top = self->place->grid.rows * PANEL_ROWS + batch->rows, left = batch->first * PANEL_ROWS;
  take_columns(&batch->band, top, rows->starts[0] - left, rows->band_end - left, rows, rows->band);
  take_columns(&batch->border, top, 0, rows->border_end, rows, rows->border);
  for (int i = 0; i < rows->count; i++)
    batch->extents[batch->rows++] = (row_extent){rows->starts[i], rows->band_end, rows->border_end};
}
