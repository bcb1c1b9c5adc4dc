/* Sets of row numbers, kept in a buffer as sorted ranges that do not touch. */
#ifndef GPGCD_IO_OUTPUT_RANGES_H
#define GPGCD_IO_OUTPUT_RANGES_H

#include "output/buffer.h"

#include <stdint.h>

typedef struct {
  uint64_t begin, end; /* without `end` itself */
} range;

typedef buffer range_set;

size_t ranges_count(const range_set *set);
range ranges_at(const range_set *set, size_t index);
uint64_t ranges_rows(const range_set *set);

/* The first consecutive ones of `rows` that are in the set; if there are none, the empty range at their end.
 */
range ranges_first_within(const range_set *set, range rows);

/* The rows below `end` that are not in the set. Free it. */
range_set ranges_complement(const range_set *set, uint64_t end);

void ranges_add(range_set *set, range rows);
void ranges_add_all(range_set *set, const range_set *more);
void ranges_remove(range_set *set, range rows);

#endif
