/* What a draft is to hold, and where. With it and a checkpoint, others can read the finished rows as plain
 * bytes while the run goes on, even while HDF5 is changing the draft's structure. */
#ifndef GPGCD_IO_OUTPUT_MANIFEST_H
#define GPGCD_IO_OUTPUT_MANIFEST_H

#include "output/files.h"
#include "output/writer.h"

typedef struct {
  uint64_t rows;
  row_layout layout; /* without the names of flags */
  batch_offsets offsets;
} manifest_batch;

/* All zeros is an empty one. */
typedef struct {
  buffer encoded;
  size_t *starts; /* of each batch, in `encoded` */
  size_t batch_count;
} manifest;

/* On false, errno has the cause. */
bool manifest_store(const partial *folder, const output_plan *plan, const batch_offsets *offsets,
                    const provenance *origin);

/* Fills the texts of the empty `origin`, and its lists of batches and of their pairs. */
seal_state manifest_load(const partial *folder, manifest *self, provenance *origin);

manifest_batch manifest_batch_at(const manifest *self, size_t index);

void manifest_free(manifest *self);

#endif
