#include "output/ragged.h"

#include "output/datasets.h"
#include "output/digest.h"
#include "output/files.h"

#include <string.h>

/* An entry's `column` is a digest of the name, or in the logs of release 1.0.0 a place in this list. */
static const char *const numbered_columns[] = {"H", "U", "V", "F_perturbed", "G_perturbed", "F", "G"};

static uint64_t column_key(const output_column *stored) {
  return digest_bytes(stored->name, strlen(stored->name));
}

size_t ragged_find_column(const row_layout *layout, uint64_t key) {
  if (key < sizeof numbered_columns / sizeof *numbered_columns)
    return layout_find(layout, numbered_columns[key]);
  size_t which = 0;
  while (which < layout->count && column_key(&layout->columns[which]) != key)
    which++;
  return which;
}

bool ragged_append(int log, uint64_t *size, size_t batch, uint64_t first, const result_block *block,
                   size_t which) {
  ragged_head head = {batch, column_key(&block->layout.columns[which]), first, block->count, 0};
  for (size_t row = 0; row < block->count; row++)
    head.coefficient_bytes += block->lengths[which][row] * cell_bytes(&block->layout, which);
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

static bool store(const ragged_head *head, const output_plan *plan, const replay_space *space, hid_t file) {
  const row_layout layout = output_layout(plan, head->batch);
  const size_t which = ragged_find_column(&layout, head->column);
  if (which == layout.count)
    return false;
  hvl_t *rows = (hvl_t *)space->rows.data;
  size_t used = 0;
  for (size_t row = 0; row < head->count && used <= head->coefficient_bytes; row++) {
    rows[row] = (hvl_t){((const uint32_t *)space->lengths.data)[row], space->coefficients.data + used};
    used += rows[row].len * cell_bytes(&layout, which);
  }
  const hid_t group = H5Gopen2(file, plan->batches[head->batch].path, H5P_DEFAULT);
  const hid_t dataset = H5Dopen2(group, layout.columns[which].name, H5P_DEFAULT);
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
    ragged_head head;
    played = read_at(log, &head, sizeof head, offset) && head.batch < plan->batch_count &&
             head.count <= plan->batches[head.batch].rows;
    offset += sizeof head;
    played = played && take(log, &offset, head.count * sizeof(uint32_t), &space.lengths) &&
             take(log, &offset, head.coefficient_bytes, &space.coefficients) &&
             buffer_resize(&space.rows, head.count * sizeof(hvl_t)) && store(&head, plan, &space, file);
  }
  buffer_free(&space.lengths);
  buffer_free(&space.coefficients);
  buffer_free(&space.rows);
  return played;
}
