/* Cell arrays: one variable a row. MATLAB and JLD2 keep references to them, Octave a group of them. */
#include "hdf5_base.h"
#include "variable_kinds.h"

#include <inttypes.h>
#include <stdio.h>

enum { REFERENCES_A_READ = 1024 };

/* Opens the cells of a range one after another. */
typedef struct {
  const variable *cells;
  uint64_t first, end;
  hobj_ref_t references[REFERENCES_A_READ];
} cell_cursor;

static hid_t open_octave_cell(const variable *cells, uint64_t index) {
  char name[32];
  int digits = snprintf(NULL, 0, "%" PRIu64, cells->rows);
  (void)snprintf(name, sizeof name, "_%0*" PRIu64, digits < 20 ? digits : 20, index);
  if (H5Lexists(cells->object, name, H5P_DEFAULT) <= 0) /* early versions did not pad the number */
    (void)snprintf(name, sizeof name, "_%" PRIu64, index);
  return H5Oopen(cells->object, name, H5P_DEFAULT);
}

static bool open_cell(reading *context, cell_cursor *cursor, uint64_t index, variable *cell) {
  const variable *cells = cursor->cells;
  *cell = (variable){0};
  hid_t object;
  if (cells->kind == VARIABLE_OCTAVE_CELLS) {
    object = open_octave_cell(cells, index);
  } else {
    size_t place = (index - cursor->first) % REFERENCES_A_READ;
    size_t count = cursor->end - index < REFERENCES_A_READ ? cursor->end - index : REFERENCES_A_READ;
    if (place == 0 && !slab_read(context, cells, index, count, H5P_DEFAULT, cursor->references))
      return false;
    object = H5Rdereference2(cells->object, H5P_DEFAULT, H5R_OBJECT, &cursor->references[place]);
  }
  char label[LABEL_SIZE];
  (void)snprintf(label, sizeof label, "%.360s{%" PRIu64 "}", cells->label, index + 1);
  if (object < 0)
    return refuse(context, "%s leads nowhere (%s). Write the file again.", label, hdf5_error());
  if (!variable_adopt(context, object, label, cells->is_reversed, USE_CELL, cell))
    return false;
  return !variable_is_ragged(cell) ||
         refuse(context, "%s is a list itself. Each cell must be one polynomial: a single row or column.",
                label);
}

bool cells_measure(reading *context, variable *self, uint32_t *lengths) {
  cell_cursor cursor = {.cells = self, .end = self->rows};
  bool ok = true;
  for (uint64_t i = 0; ok && i < self->rows; i++) {
    variable cell;
    ok = open_cell(context, &cursor, i, &cell) && storage_check_written(context, cell.label, &cell.stored);
    lengths[i] = cell.width < UINT32_MAX ? (uint32_t)cell.width : UINT32_MAX;
    if (cell.is_complex && !self->is_complex) {
      self->is_complex = true;
      self->names = cell.names;
    }
    variable_close(&cell);
  }
  return ok;
}

bool cells_read(reading *context, const variable *self, uint64_t first, size_t count,
                const row_target *target) {
  cell_cursor cursor = {.cells = self, .first = first, .end = first + count};
  row_target row = *target;
  bool ok = true;
  for (size_t i = 0; ok && i < count; i++, row.values += row.width * row.parts) {
    variable cell;
    ok = open_cell(context, &cursor, first + i, &cell) && variable_read(context, &cell, 0, 1, &row);
    variable_close(&cell);
  }
  return ok;
}
