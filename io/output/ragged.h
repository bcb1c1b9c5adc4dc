/* Rows of variable length have no place in the draft until HDF5 gives them one. They wait in a log, which is
 * played into the draft when it is finished. */
#ifndef GPGCD_IO_OUTPUT_RAGGED_H
#define GPGCD_IO_OUTPUT_RAGGED_H

#include "output/writer.h"

/* An entry of the log. It is followed by a uint32_t length for each row, then by the coefficients. */
typedef struct {
  uint64_t batch, column, first, count, coefficient_bytes;
} ragged_head;

/* The place in the layout of an entry's `column`; `layout->count` if it has none. */
size_t ragged_find_column(const row_layout *layout, uint64_t key);

/* Appends one column of a block at `*size`, and advances that. On false, errno has the cause. */
bool ragged_append(int log, uint64_t *size, size_t batch, uint64_t first, const result_block *block,
                   size_t which);

bool ragged_replay(int log, uint64_t size, const output_plan *plan, hid_t file);

#endif
