/* Where a staircase's panels, batch and vectors lie. Every rank reserves the largest share of each. */
#include "scalapack/staircase.h"

#include <string.h>

/* On each process row. A taller batch works on more of the staircase's zeros, and a lower one more often on
 * the panel above it. */
enum { BATCH_ROWS = 8 * PANEL_ROWS };

enum { CACHE_LINE = 8 }; /* numbers, or more */

static int parts_of(int count, int size) { return (count + size - 1) / size; }

/* What a process column holds of that many columns, at most. */
static size_t share_of(const staircase *self, int columns) {
  return (size_t)parts_of(parts_of(columns, PANEL_ROWS), self->place->grid.columns) * PANEL_ROWS;
}

/* An odd number of cache lines, so that columns do not compete for the cache's sets. */
static int batch_stride(void) { return (parts_of(PANEL_ROWS + BATCH_ROWS, CACHE_LINE) | 1) * CACHE_LINE; }

static size_t band_panel_size(const staircase *self) {
  return PANEL_ROWS * (share_of(self, self->reach) + share_of(self, self->form.border));
}

/* The corner's panels are dealt to the process rows in rounds, of which the first panel is the longest. */
static size_t corner_size(const staircase *self, int rounds) {
  size_t size = 0;
  for (int round = 0; round < rounds; round++)
    size += PANEL_ROWS * share_of(self, self->form.border - round * self->place->grid.rows * PANEL_ROWS);
  return size;
}

static size_t whole_lines(size_t count) { return (count + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE; }

/* Within a batch's memory, which begins with its band. */
typedef struct {
  size_t border, t, extents, end;
} batch_layout;

static batch_layout lay_out_batch(const staircase *self) {
  batch_layout at = {.border = batch_stride() * share_of(self, self->window)};
  at.t = at.border + batch_stride() * share_of(self, self->form.border);
  at.extents = at.t + (size_t)PANEL_ROWS * PANEL_ROWS;
  at.end = at.extents + whole_lines(self->batch_rows * sizeof(row_extent) / sizeof(double) + 1);
  return at;
}

static size_t reserve(staircase *self, size_t count) {
  const size_t at = self->at.end;
  self->at.end += whole_lines(count);
  return at;
}

static void reserve_arrays(staircase *self) {
  const size_t stride = (size_t)batch_stride(), window = share_of(self, self->window),
               border = share_of(self, self->form.border);
  const int rounds = parts_of(self->panels - self->band_panels, self->place->grid.rows);
  self->at.band = reserve(self, self->ring * band_panel_size(self));
  self->at.corner = reserve(self, corner_size(self, rounds));
  self->at.batches = reserve(self, self->most_batches * lay_out_batch(self).end);
  self->at.vectors_band = reserve(self, PANEL_ROWS * share_of(self, self->form.band_columns));
  self->at.vectors_border = reserve(self, PANEL_ROWS * border);
  self->at.tau = reserve(self, window + border);
  self->at.work = reserve(self, PANEL_ROWS * (stride + window + border + 2 * (size_t)PANEL_ROWS));
}

staircase staircase_in(const grid_place *place, gpgcd_field field, matrix_form form, double *memory) {
  staircase self = {place, field, form, .unknowns = form.border - form.has_right_side};
  self.memory = memory;
  self.band_panels = parts_of(form.band_columns, PANEL_ROWS);
  self.panels = self.band_panels + parts_of(self.unknowns, PANEL_ROWS);
  self.reach = lesser(form.width + PANEL_ROWS - 1, form.band_columns);
  self.most_batches = lesser(place->grid.columns, MOST_BATCHES);
  /* A panel is done with once rows start beyond it, so a band that is not kept needs only a run's worth. */
  const int live_panels =
      form.keeps_band ? self.band_panels : parts_of(self.reach, PANEL_ROWS) + self.most_batches;
  self.ring = parts_of(lesser(live_panels, self.band_panels), place->grid.rows);
  self.batch_rows = BATCH_ROWS * place->grid.rows;
  self.window = lesser(self.reach + self.batch_rows, form.band_columns);
  reserve_arrays(&self);
  return self;
}

size_t staircase_room(const void *state, matrix_form form) {
  return staircase_in(((const staircase *)state)->place, GPGCD_REAL, form, NULL).at.end;
}

/* `top` and `left` count the blocks that were dealt before its first. */
static shared_matrix matrix_at(const staircase *self, size_t at, int rows, int columns, int top, int left,
                               int stride) {
  const grid_place *place = self->place;
  return (shared_matrix){place,
                         self->field,
                         {DENSE_DESCRIPTOR, place->context, rows, columns, PANEL_ROWS, PANEL_ROWS,
                          top % place->grid.rows, left % place->grid.columns, stride},
                         staircase_array(self, at)};
}

panel staircase_panel(const staircase *self, int index) {
  const bool is_in_band = index < self->band_panels;
  const int block = is_in_band ? index : index - self->band_panels, column = block * PANEL_ROWS,
            round = block / self->place->grid.rows;
  const size_t at = is_in_band ? self->at.band + round % self->ring * band_panel_size(self)
                               : self->at.corner + corner_size(self, round);
  const int run =
      is_in_band ? lesser(self->reach, self->form.band_columns - column) : self->form.border - column;
  const size_t border_at = is_in_band ? at + PANEL_ROWS * share_of(self, self->reach) : at;
  return (panel){
      column, lesser(PANEL_ROWS, is_in_band ? run : self->unknowns - column), is_in_band,
      matrix_at(self, at, PANEL_ROWS, run, block, block, PANEL_ROWS),
      matrix_at(self, border_at, PANEL_ROWS, is_in_band ? self->form.border : 0, block, 0, PANEL_ROWS)};
}

row_batch staircase_new_batch(const staircase *self, int index, int first) {
  const batch_layout within = lay_out_batch(self);
  const size_t at = self->at.batches + index * within.end;
  const int rows = self->place->grid.rows * PANEL_ROWS + self->batch_rows;
  memset(staircase_array(self, at), 0, field_bytes(self->field, within.t));
  return (row_batch){0,
                     first,
                     matrix_at(self, at, rows, self->window, 0, first, batch_stride()),
                     matrix_at(self, at + within.border, rows, self->form.border, 0, 0, batch_stride()),
                     (row_extent *)staircase_array(self, at + within.extents),
                     staircase_array(self, at + within.t)};
}

bordered_matrix staircase_vectors(const staircase *self, int count) {
  return (bordered_matrix){
      matrix_at(self, self->at.vectors_band, count, self->form.band_columns, 0, 0, count),
      matrix_at(self, self->at.vectors_border, count, self->unknowns, 0, 0, count)};
}
