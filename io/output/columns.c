#include "output/columns.h"

static const struct {
  const char *name;
  cell_kind kind;
} columns[COLUMN_COUNT] = {
    [COLUMN_H] = {"H", CELL_COEFFICIENT},
    [COLUMN_U] = {"U", CELL_COEFFICIENT},
    [COLUMN_V] = {"V", CELL_COEFFICIENT},
    [COLUMN_F_PERTURBED] = {"F_perturbed", CELL_COEFFICIENT},
    [COLUMN_G_PERTURBED] = {"G_perturbed", CELL_COEFFICIENT},
    [COLUMN_F] = {"F", CELL_COEFFICIENT},
    [COLUMN_G] = {"G", CELL_COEFFICIENT},
    [COLUMN_DISTANCE] = {"distance", CELL_DOUBLE},
    [COLUMN_RELATIVE_DISTANCE] = {"relative_distance", CELL_DOUBLE},
    [COLUMN_CONDITION] = {"condition", CELL_DOUBLE},
    [COLUMN_LOWER_BOUND] = {"lower_bound", CELL_DOUBLE},
    [COLUMN_INDEX] = {"index", CELL_INT64},
    [COLUMN_DEGREE] = {"degree", CELL_INT32},
    [COLUMN_ITERATIONS] = {"iterations", CELL_INT32},
    [COLUMN_D] = {"d", CELL_INT32},
    [COLUMN_STATUS] = {"status", CELL_INT8},
    [COLUMN_PATH] = {"path", CELL_INT8},
};

const char *column_name(column which) { return columns[which].name; }

cell_kind column_kind(column which) { return columns[which].kind; }

size_t column_bytes(const row_layout *layout, column which) {
  static const size_t sizes[] = {[CELL_DOUBLE] = 8, [CELL_INT64] = 8, [CELL_INT32] = 4, [CELL_INT8] = 1};
  if (!has_column(layout, which))
    return 0;
  return (int)which < POLYNOMIAL_COLUMNS ? layout->widths[which] * coefficient_bytes(layout->is_complex)
                                         : sizes[column_kind(which)];
}

static size_t aligned(size_t bytes) { return (bytes + 15) / 16 * 16; }

static size_t lengths_bytes(const row_layout *layout, column which, size_t count) {
  return is_ragged_column(layout, which) ? aligned(count * sizeof(uint32_t)) : 0;
}

size_t block_bytes(const row_layout *layout, size_t count) {
  size_t bytes = 0;
  for (column which = 0; which < COLUMN_COUNT; which++)
    bytes += lengths_bytes(layout, which, count) + aligned(count * column_bytes(layout, which));
  return bytes;
}

result_block block_at(void *memory, const row_layout *layout, size_t count) {
  result_block block = {.layout = *layout, .count = count};
  char *next = memory;
  for (column which = 0; which < COLUMN_COUNT; which++) {
    if (is_ragged_column(layout, which))
      block.lengths[which] = (uint32_t *)next;
    next += lengths_bytes(layout, which, count);
    if (has_column(layout, which))
      block.columns[which] = next;
    next += aligned(count * column_bytes(layout, which));
  }
  return block;
}
