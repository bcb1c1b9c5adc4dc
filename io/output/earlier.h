/* A finished result file of the same job, whose rows go into a new draft as they are stored. */
#ifndef GPGCD_IO_OUTPUT_EARLIER_H
#define GPGCD_IO_OUTPUT_EARLIER_H

#include "output/ranges.h"
#include "output/writer.h"

typedef struct {
  const char *path;
  hid_t file;
  const output_plan *plan;
} earlier_results;

/* Whether its batches have this dataset. */
bool earlier_has(const earlier_results *self, const char *name);

/* Adds the rows, numbered through the batches, whose dataset `name` of single bytes has any of `bits`. */
bool earlier_find(const earlier_results *self, const char *name, unsigned bits, range_set *rows,
                  failure *why);

/* Copies some megabytes from the start of `*rows` of a batch, and takes them off the range. */
bool earlier_copy_some(const earlier_results *self, size_t batch, range *rows, writer *draft, failure *why);

#endif
