/* How a dataset's bytes are kept. HDF5 reads what is missing as zeros without a word, so it is looked for. */
#ifndef GPGCD_IO_INPUT_STORAGE_H
#define GPGCD_IO_INPUT_STORAGE_H

#include "missing.h"

#include <hdf5.h>

typedef struct {
  double elements, unwritten; /* how many the dataset claims, and how many of those are stored nowhere */
  double chunk_bytes;         /* 0 unless it is chunked */
  double band_chunks;         /* the chunks that must stay inflated while rows are read in order */
  bool has_raw_folder;        /* a folder has been chosen for its raw files, */
  bool needs_origin;          /* and it is that of the dataset's file, not the current one */
  hid_t *sources;             /* the files of a virtual dataset, kept open */
  size_t source_count;
  missing_values missing_in_sources;
} storage;

/* Refuses a dataset that is compressed with a filter which HDF5 lacks. */
bool storage_check_filters(reading *context, const char *label, hid_t dataset);

/* Refuses missing filters, and missing sources of virtual or external data. Rows run along `row_axis`.
 * Release what is found even on failure. */
bool storage_inspect(reading *context, const char *label, hid_t dataset, int row_axis, storage *found);
void storage_release(storage *found);

/* Refuses a file that claims far more than it holds, and warns of smaller gaps. Once for each dataset. */
bool storage_check_written(reading *context, const char *label, const storage *found);

/* Opens the inspected dataset `name` again, so that each chunk is inflated once and raw files are found. HDF5
 * takes such settings only from the first to open a dataset. */
bool storage_reopen(reading *context, const char *label, hid_t group, const char *name, const storage *found,
                    hid_t *dataset);

/* For a dataset that cannot be opened again: refuses it if HDF5 would look for its raw files elsewhere. */
bool storage_check_as_opened(reading *context, const char *label, const storage *found);

/* As storage_reopen() for a table, whose chunks are read once for each column. */
bool storage_reopen_table(reading *context, const char *label, hid_t group, const char *name, hid_t *dataset);

#endif
