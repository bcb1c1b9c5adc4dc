#include "pipeline/worker/arrangement.h"

#include "output/digest.h"

#include <math.h>
#include <string.h>

/* An empty list keeps one entry of padding, since h5py cannot read an empty row of complex numbers. */
static size_t list_length(const char *cells, const output_column *shape, size_t cell) {
  size_t length = shape->width;
  while (length > 1 && (shape->kind == CELL_INT32 ? ((const int32_t *)cells)[length - 1] == 0
                                                  : isnan(*(const double *)(cells + (length - 1) * cell))))
    length--;
  return length;
}

/* The zero polynomial keeps one coefficient, and a result that is missing one NaN. */
static size_t polynomial_length(const result_block *block, size_t which, column_role role, const char *cells,
                                pair_lengths given, int32_t degree) {
  if (degree < 0 && role.source == FROM_SOLVER)
    return 1;
  if (role.extent == LIKE_DIVISOR)
    return (size_t)degree + 1;
  int64_t length = (int64_t)(role.operand ? given.g : given.f) - (role.extent == LIKE_COFACTOR ? degree : 0);
  if (role.extent == LIKE_NUMERATORS || role.extent == LIKE_DENOMINATOR)
    length = (int64_t)unpadded_length((const double *)cells, block->layout.columns[which].width,
                                      block->layout.is_complex);
  return length > 1 ? (size_t)length : 1;
}

static void reverse(double *row, size_t length, size_t parts) {
  for (size_t low = 0; 2 * low + 1 < length; low++)
    for (size_t part = 0; part < parts; part++) {
      double *front = row + low * parts + part, *back = row + (length - 1 - low) * parts + part;
      const double kept = *front;
      *front = *back;
      *back = kept;
    }
}

static void arrange(const result_block *block, size_t which, column_role role, const pair_lengths *given,
                    bool reverses) {
  const output_column *shape = &block->layout.columns[which];
  const size_t cell = cell_bytes(&block->layout, which), width = shape->width;
  const int8_t *status = block_column(block, "status");
  const int32_t *degree = block_column(block, "degree");
  const bool is_list = role.extent == LIKE_ROOTS;
  char *next = block->columns[which];
  for (size_t row = 0; row < block->count * (shape->depth ? shape->depth : 1); row++) {
    const char *cells = (const char *)block->columns[which] + row * width * cell;
    size_t length = width;
    if (block->lengths[which]) {
      length = status[row] == STATUS_DEFERRED ? 0
               : is_list                      ? list_length(cells, shape, cell)
                         : polynomial_length(block, which, role, cells, given[row], degree[row]);
      block->lengths[which][row] = (uint32_t)length;
      memmove(next, cells + (is_list ? 0 : width - length) * cell, length * cell);
    }
    if (reverses)
      reverse((double *)next, length, cell / sizeof(double));
    next += length * cell;
  }
}

void arrange_rows(const result_block *block, const column_role *roles, const pair_lengths *lengths,
                  bool ascending) {
  for (size_t which = 0; which < block->layout.count; which++) {
    const bool reverses = ascending && roles[which].extent != ONE_NUMBER && roles[which].extent != LIKE_ROOTS;
    if (block->lengths[which] || reverses)
      arrange(block, which, roles[which], lengths, reverses);
  }
}
