#include "output/earlier.h"

#include "output/datasets.h"
#include "output/files.h"
#include "output/skeleton.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK_BYTES = 8 << 20 };

bool earlier_has(const earlier_results *self, const char *name) {
  const hid_t group =
      H5Gopen2(self->file, self->plan->batch_count ? self->plan->batches->path : "/", H5P_DEFAULT);
  const bool has = hdf5_exists(group, name);
  hdf5_close(group);
  return has;
}

static bool has_shape(hid_t dataset, uint64_t rows, const output_column *shape) {
  const size_t width = shape->is_ragged ? 0 : shape->width;
  const hsize_t wanted[3] = {rows, shape->depth ? shape->depth : width, shape->depth ? width : 0};
  hsize_t extent[H5S_MAX_RANK] = {0};
  const hid_t space = H5Dget_space(dataset);
  const int rank = H5Sget_simple_extent_dims(space, extent, NULL);
  hdf5_close(space);
  return rank == 1 + (wanted[1] > 0) + (wanted[2] > 0) && memcmp(extent, wanted, sizeof wanted) == 0;
}

/* A ragged column gives an hvl_t a row. */
static bool read_column(const earlier_results *self, size_t index, const row_layout *layout, size_t which,
                        range rows, void *into, failure *why) {
  const output_batch *batch = &self->plan->batches[index];
  hdf5_now_reading(self->path);
  const hid_t group = H5Gopen2(self->file, batch->path, H5P_DEFAULT);
  const hid_t dataset = H5Dopen2(group, layout->columns[which].name, H5P_DEFAULT);
  const hid_t type = skeleton_column_type(batch, layout, which);
  const bool was_read = dataset >= 0 && has_shape(dataset, batch->rows, &layout->columns[which]) &&
                        hdf5_read_rows(dataset, type, rows.begin, rows.end - rows.begin, into);
  hdf5_close(type);
  hdf5_close(dataset);
  hdf5_close(group);
  return hdf5_end_reading(was_read) ||
         fail(why, FAILURE_USAGE,
              "%s has been altered or damaged: the dataset %s in %s is not as it was written. Give "
              "--overwrite without --retry to solve everything again.",
              self->path, layout->columns[which].name, batch->path);
}

static range first_rows(range rows, size_t row_bytes) {
  const uint64_t most = BLOCK_BYTES / row_bytes + 1;
  return (range){rows.begin, rows.end - rows.begin > most ? rows.begin + most : rows.end};
}

bool earlier_find(const earlier_results *self, const char *name, unsigned bits, range_set *rows,
                  failure *why) {
  uint8_t *cells = calloc(BLOCK_BYTES + 1, 1);
  if (!cells)
    return out_of_memory(why);
  bool was_read = true;
  uint64_t batch_start = 0;
  for (size_t batch = 0; batch < self->plan->batch_count && was_read; batch++) {
    const row_layout layout = output_layout(self->plan, batch);
    const uint64_t count = self->plan->batches[batch].rows;
    for (range piece = {0, 0}; piece.end < count && was_read;) {
      piece = first_rows((range){piece.end, count}, 1);
      was_read = read_column(self, batch, &layout, layout_find(&layout, name), piece, cells, why);
      for (uint64_t row = piece.begin; row < piece.end && was_read; row++)
        if (cells[row - piece.begin] & bits)
          ranges_add(rows, (range){batch_start + row, batch_start + row + 1});
    }
    batch_start += count;
  }
  free(cells);
  return was_read && (!rows->failed || out_of_memory(why));
}

static bool read_ragged(const earlier_results *self, size_t batch, range rows, const result_block *block,
                        size_t which, failure *why) {
  hvl_t *stored = calloc(block->count, sizeof *stored);
  if (!stored)
    return out_of_memory(why);
  bool was_read = read_column(self, batch, &block->layout, which, rows, stored, why);
  char *next = block->columns[which];
  for (size_t row = 0; row < block->count; row++) {
    if (stored[row].len > block->layout.columns[which].width)
      was_read = fail(why, FAILURE_USAGE, "%s has been altered: a row of %s is too long.", self->path,
                      block->layout.columns[which].name);
    block->lengths[which][row] = (uint32_t)stored[row].len;
    if (was_read && stored[row].len)
      next = mempcpy(next, stored[row].p, stored[row].len * cell_bytes(&block->layout, which));
    (void)H5free_memory(stored[row].p);
  }
  free(stored);
  return was_read;
}

bool earlier_copy_some(const earlier_results *self, size_t batch, range *rows, writer *draft, failure *why) {
  const row_layout layout = output_layout(self->plan, batch);
  const range piece = first_rows(*rows, layout_bytes(&layout));
  void *memory = malloc(block_bytes(&layout, piece.end - piece.begin));
  if (!memory)
    return out_of_memory(why);
  const result_block block = block_at(memory, &layout, piece.end - piece.begin);
  bool copied = true;
  for (size_t which = 0; which < layout.count && copied; which++)
    copied = block.lengths[which]
                 ? read_ragged(self, batch, piece, &block, which, why)
                 : read_column(self, batch, &layout, which, piece, block.columns[which], why);
  copied = copied && writer_put(draft, batch, piece.begin, &block, why);
  rows->begin = piece.end;
  free(memory);
  return copied;
}
