#include "output/block.h"

#include <string.h>

size_t cell_bytes(const row_layout *layout, size_t which) {
  static const size_t sizes[] = {[CELL_DOUBLE] = 8, [CELL_INT64] = 8, [CELL_INT32] = 4,
                                 [CELL_INT8] = 1,   [CELL_BITS] = 1,  [CELL_COMPLEX] = 16};
  const cell_kind kind = layout->columns[which].kind;
  return kind == CELL_COEFFICIENT ? coefficient_bytes(layout->is_complex) : sizes[kind];
}

size_t column_bytes(const row_layout *layout, size_t which) {
  const output_column *shape = &layout->columns[which];
  return (shape->depth ? shape->depth : 1) * (shape->width ? shape->width : 1) * cell_bytes(layout, which);
}

size_t layout_bytes(const row_layout *layout) {
  size_t bytes = 0;
  for (size_t which = 0; which < layout->count; which++)
    bytes += column_bytes(layout, which);
  return bytes;
}

size_t layout_find(const row_layout *layout, const char *name) {
  size_t which = 0;
  while (which < layout->count && strcmp(layout->columns[which].name, name) != 0)
    which++;
  return which;
}

static size_t aligned(size_t bytes) { return (bytes + 15) / 16 * 16; }

static size_t lengths_bytes(const row_layout *layout, size_t which, size_t count) {
  return layout->columns[which].is_ragged ? aligned(count * sizeof(uint32_t)) : 0;
}

size_t block_bytes(const row_layout *layout, size_t count) {
  size_t bytes = 0;
  for (size_t which = 0; which < layout->count; which++)
    bytes += lengths_bytes(layout, which, count) + aligned(count * column_bytes(layout, which));
  return bytes;
}

result_block block_at(void *memory, const row_layout *layout, size_t count) {
  result_block block = {.layout = *layout, .count = count};
  char *next = memory;
  for (size_t which = 0; which < layout->count; which++) {
    if (layout->columns[which].is_ragged)
      block.lengths[which] = (uint32_t *)next;
    next += lengths_bytes(layout, which, count);
    block.columns[which] = next;
    next += aligned(count * column_bytes(layout, which));
  }
  return block;
}

void *block_column(const result_block *block, const char *name) {
  const size_t which = layout_find(&block->layout, name);
  return which < block->layout.count ? block->columns[which] : NULL;
}
