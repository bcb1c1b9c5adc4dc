#include "layout.h"

#include "hdf5_base.h"

#include <stdlib.h>

bool variable_measure(reading *context, variable *self, uint32_t **lengths) {
  *lengths = NULL;
  if (self->kind == VARIABLE_EMPTY && self->rows > 1) /* rows without coefficients take no room in the file */
    self->stored.elements = self->stored.unwritten = (double)self->rows;
  if (!storage_check_written(context, self->label, &self->stored))
    return false;
  if (variable_is_ragged(self)) {
    *lengths = calloc(self->rows + 1, sizeof **lengths);
    if (!*lengths)
      return reading_out_of_memory(context);
    self->width = 0;
  }
  const size_t singles = context->single_types;
  const bool ok = self->kind == VARIABLE_EMPTY || !self->layout->measure ||
                  self->layout->measure(context, self, *lengths);
  self->is_single |= context->single_types > singles;
  return ok;
}

void variable_note_length(variable *self, uint32_t *lengths, uint64_t row, uint64_t place, uint64_t length) {
  if (length > lengths[row])
    lengths[row] = length < UINT32_MAX ? (uint32_t)length : UINT32_MAX;
  if (length > self->width)
    self->width = length;
  self->stored_coefficients += length;
  const uint64_t words[] = {row, place, length};
  self->length_digest += length ? reading_digest(words, sizeof words) : 0;
}

bool variable_read(reading *context, const variable *self, uint64_t first, size_t count,
                   const row_target *target) {
  if (count == 0 || self->kind == VARIABLE_EMPTY)
    return true;
  if (first > self->rows || count > self->rows - first)
    return refuse(context, "%s has fewer rows than were asked of it", self->label);
  return self->layout->read(context, self, first, count, target);
}

void variable_close(variable *self) {
  if (self->kind == VARIABLE_CLOSED)
    return;
  if (self->state)
    self->layout->release(self->state);
  hdf5_close(self->memory_type);
  hdf5_close(self->type);
  hdf5_close(self->object);
  storage_release(&self->stored);
  free(self->column);
  self->kind = VARIABLE_CLOSED;
}
