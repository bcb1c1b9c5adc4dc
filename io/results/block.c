#include "results/results.h"

#include "results/draft.h"

#include <math.h>
#include <string.h>

/* A block has at most this many rows and, unless it is one row, this many coefficients. */
enum { BLOCK_ROWS = 4096, BLOCK_COEFFICIENTS = 1 << 18 };

/* The least that holds these rows, without its values. */
static results_array shape_of(const results_column *self, uint64_t first, size_t count) {
  size_t width = self->lengths ? 0 : self->width;
  for (size_t i = 0; self->lengths && i < count; i++)
    width = self->lengths[first + i] > width ? self->lengths[first + i] : width;
  return (results_array){NULL,          self->depth,          width, self->is_complex ? 2 : 1,
                         self->is_list, self->is_whole_number};
}

static size_t row_doubles(results_array shape) { return shape.depth * shape.width * shape.parts; }

size_t results_block_rows(const results_batch *batch, uint64_t first, uint64_t most) {
  size_t count = most < BLOCK_ROWS ? most : BLOCK_ROWS;
  for (; count > 1; count /= 2) {
    size_t width = 0;
    for (size_t i = 0; i < batch->column_count; i++) {
      const results_array shape = shape_of(&batch->columns[i], first, count);
      width += shape.depth * shape.width;
    }
    if (count * width <= BLOCK_COEFFICIENTS)
      break;
  }
  return count;
}

/* Variable-length rows are read into the end of their room, as polynomials are. */
static void pad_behind(double *rows, const results_array *shape, const uint32_t *lengths, size_t count) {
  const size_t room = shape->width * shape->parts;
  for (size_t i = 0; i < count; i++) {
    const size_t used = lengths[i] * shape->parts;
    double *row = rows + i * room;
    memmove(row, row + room - used, used * sizeof *row);
    for (size_t k = used; k < room; k++)
      row[k] = shape->is_whole_number ? 0 : NAN;
  }
}

bool results_read_block(const results_batch *batch, uint64_t first, size_t count, results_block *block) {
  reading *context = &batch->file->context;
  block->batch = batch;
  block->first = first;
  block->count = count;
  size_t doubles = 0;
  for (size_t i = 0; i < batch->column_count; i++)
    doubles += count * row_doubles(shape_of(&batch->columns[i], first, count));
  if (!buffer_resize(&block->arrays, batch->column_count * sizeof(results_array)) ||
      !buffer_resize(&block->memory, doubles * sizeof(double)))
    return reading_out_of_memory(context);
  double *next = memset(block->memory.data, 0, block->memory.size);
  for (size_t i = 0; i < batch->column_count; i++) {
    const results_column *each = &batch->columns[i];
    results_array *array = (results_array *)block->arrays.data + i;
    *array = shape_of(each, first, count);
    array->values = next;
    const row_target target = {next, array->width, array->parts,
                               each->has_polynomials && batch->file->ascending};
    hdf5_now_reading(context->file);
    if (!hdf5_end_reading(batch->file->draft ? draft_read_column(batch, each, first, count, &target)
                                             : variable_read(context, &each->stored, first, count, &target)))
      return false;
    if (each->is_list && each->lengths)
      pad_behind(next, array, each->lengths + first, count);
    next += count * row_doubles(*array);
  }
  return true;
}

void results_free_block(results_block *block) {
  buffer_free(&block->arrays);
  buffer_free(&block->memory);
}

range results_rows_from(const results_batch *batch, results_progress reached, uint64_t first) {
  if (!batch->file->draft)
    return (range){first, batch->rows};
  const uint64_t start = batch->entry->first_row;
  const range found = ranges_first_within(draft_rows(batch->file->draft, reached),
                                          (range){start + first, start + batch->rows});
  return (range){found.begin - start, found.end - start};
}

bool results_visit(const results_batch *batch, block_visitor *visit, void *context) {
  results_block block = {0};
  bool ok = true;
  for (range rows = results_rows_from(batch, ROWS_SOLVED, 0); ok && rows.begin < rows.end;
       rows = results_rows_from(batch, ROWS_SOLVED, rows.begin + block.count))
    ok = results_read_block(batch, rows.begin, results_block_rows(batch, rows.begin, rows.end - rows.begin),
                            &block) &&
         visit(&block, context);
  results_free_block(&block);
  return ok;
}

results_array results_array_named(const results_block *block, const char *name) {
  const results_column *found = results_column_named(block->batch, name);
  return found ? ((const results_array *)block->arrays.data)[found - block->batch->columns]
               : (results_array){0};
}
