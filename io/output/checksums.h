/* Checksums of a draft's results, which tell whether the file holds what was written to it.
 *
 * The rows are cut into SECTIONS of equal length, each with a sum. A sum is linear in the bytes, with a
 * factor for each place, so rows may be added in any pieces and any order, by any rank. Ragged columns have
 * none. */
#ifndef GPGCD_IO_OUTPUT_CHECKSUMS_H
#define GPGCD_IO_OUTPUT_CHECKSUMS_H

#include "output/ranges.h"
#include "output/writer.h"

/* Of all the sections but the last. */
static inline uint64_t section_length(uint64_t all_rows) { return all_rows / SECTIONS + 1; }

/* Adds the rows `within` a block, whose first is row `first` of the draft, to the SECTIONS `sums`. */
void checksums_add(uint64_t *sums, uint64_t length, uint64_t first, const result_block *block, range within);

/* Where a draft keeps its rows, which are numbered through the batches. */
typedef struct {
  const char *path;
  const output_plan *plan;
  const batch_offsets *offsets; /* one a batch */
  uint64_t rows;
} draft_map;

/* Reads those rows from the file, and adds their checksums, statuses and warnings to `found`. On false, errno
 * has the cause. */
bool checksums_read(const draft_map *draft, const range_set *rows, tally *found);

#endif
