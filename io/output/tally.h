/* What is added up over finished pairs. */
#ifndef GPGCD_IO_OUTPUT_TALLY_H
#define GPGCD_IO_OUTPUT_TALLY_H

#include <stddef.h>
#include <stdint.h>

enum {
  FIRST_STATUSES = 6,           /* those of format version 1, whose counts are always stored */
  MOST_STATUSES = INT8_MAX + 1, /* all that the dataset `status` can hold */
  WARNING_KINDS = 8,
  SECTIONS = 256 /* see checksums.h */
};

typedef struct {
  uint64_t digest; /* of the input's rows */
  uint64_t status_counts[MOST_STATUSES];
  uint64_t warning_counts[WARNING_KINDS]; /* the pairs that the solver flagged with each warning bit */
  uint64_t lacking_bytes; /* the most that the solver asked for in vain, for a pair that has an answer */
  uint64_t checksums[SECTIONS];
} tally;

void tally_add(tally *total, const tally *part);

/* Counts rows of the dataset `status` or `warnings`, and passes over any other. */
void tally_count_column(tally *total, const char *name, const void *rows, size_t count);

/* How many of MOST_STATUSES counts to store: up to the last that is not 0, and FIRST_STATUSES at least. */
size_t statuses_in_use(const uint64_t *counts);

#endif
