/* How a dataset's bytes are kept. HDF5 reads what is missing as zeros without a word, so it is looked for. */
#ifndef GPGCD_IO_INPUT_STORAGE_H
#define GPGCD_IO_INPUT_STORAGE_H

#include "reading.h"

#include <hdf5.h>

typedef struct {
  double elements, unwritten; /* how many the dataset claims, and how many of those are stored nowhere */
  double chunk_bytes;         /* 0 unless it is chunked */
  double band_chunks;         /* the chunks that must stay inflated while rows are read in order */
  bool in_raw_files;
} storage;

/* Refuses missing filters, and missing sources of virtual or external data. Rows run along `row_axis`. */
bool storage_inspect(reading *context, const char *label, hid_t dataset, int row_axis, storage *found);

/* Refuses a file that claims far more than it holds, and warns of smaller gaps. Once for each dataset. */
bool storage_check_written(reading *context, const char *label, const storage *found);

/* The access list under which each chunk is inflated once; close it. Negative if the default will do. */
hid_t storage_access(const storage *found);

#endif
