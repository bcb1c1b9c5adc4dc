#include "output/ragged.h"

#include "output/datasets.h"
#include "output/files.h"

/* Followed by a uint32_t length for each row, then by the coefficients. */
typedef struct {
  uint64_t batch, column, first, count, coefficient_bytes;
} entry;

bool ragged_append(int log, uint64_t *size, size_t batch, uint64_t first, const result_block *block,
                   column which) {
  entry head = {batch, which, first, block->count, 0};
  for (size_t row = 0; row < block->count; row++)
    head.coefficient_bytes += block->lengths[which][row] * coefficient_bytes(block->layout.is_complex);
  const size_t length_bytes = block->count * sizeof(uint32_t);
  if (!write_at(log, &head, sizeof head, *size) ||
      !write_at(log, block->lengths[which], length_bytes, *size + sizeof head) ||
      !write_at(log, block->columns[which], head.coefficient_bytes, *size + sizeof head + length_bytes))
    return false;
  *size += sizeof head + length_bytes + head.coefficient_bytes;
  return true;
}

typedef struct {
  buffer lengths, coefficients, rows;
} replay_space;

static bool store(const entry *head, const output_batch *batch, const replay_space *space, hid_t file) {
  hvl_t *rows = (hvl_t *)space->rows.data;
  size_t used = 0;
  for (size_t row = 0; row < head->count && used <= head->coefficient_bytes; row++) {
    rows[row] = (hvl_t){((const uint32_t *)space->lengths.data)[row], space->coefficients.data + used};
    used += rows[row].len * coefficient_bytes(batch->layout.is_complex);
  }
  const hid_t group = H5Gopen2(file, batch->path, H5P_DEFAULT);
  const hid_t dataset = H5Dopen2(group, column_name((column)head->column), H5P_DEFAULT);
  const hid_t type = H5Dget_type(dataset);
  const bool stored =
      used == head->coefficient_bytes && hdf5_write_rows(dataset, type, head->first, head->count, rows);
  hdf5_close(type);
  hdf5_close(group);
  return hdf5_close(dataset) && stored;
}

static bool take(int log, uint64_t *offset, size_t size, buffer *into) {
  *offset += size;
  return buffer_resize(into, size) && read_at(log, into->data, size, *offset - size);
}

bool ragged_replay(int log, uint64_t size, const output_plan *plan, hid_t file) {
  replay_space space = {0};
  bool played = true;
  for (uint64_t offset = 0; offset < size && played;) {
    entry head;
    played = read_at(log, &head, sizeof head, offset) && head.batch < plan->batch_count &&
             head.column < POLYNOMIAL_COLUMNS && head.count <= plan->batches[head.batch].rows;
    offset += sizeof head;
    played = played && take(log, &offset, head.count * sizeof(uint32_t), &space.lengths) &&
             take(log, &offset, head.coefficient_bytes, &space.coefficients) &&
             buffer_resize(&space.rows, head.count * sizeof(hvl_t)) &&
             store(&head, &plan->batches[head.batch], &space, file);
  }
  buffer_free(&space.lengths);
  buffer_free(&space.coefficients);
  buffer_free(&space.rows);
  return played;
}
