/* The group /provenance and the root's attributes, in memory. docs/formats.md describes them. */
#ifndef GPGCD_IO_OUTPUT_PROVENANCE_H
#define GPGCD_IO_OUTPUT_PROVENANCE_H

#include "hdf5_base.h"
#include "output/buffer.h"
#include "output/tally.h"

#include <stdint.h>

/* A file gets the lowest version whose readers read it rightly. */
enum { NEWEST_FORMAT_VERSION = 3 };

/* The datasets. Each is kept as a list of strings or an array of its numbers. */
typedef enum {
  LIST_RUN_COMMAND,
  LIST_RUN_HOSTS,
  LIST_RUN_RANKS, /* int32_t */
  LIST_RUN_GRID,
  LIST_RUN_KERNEL,
  LIST_RUN_VERSION,
  LIST_RUN_NUMERICS, /* int32_t */
  LIST_SECONDS,      /* double */
  LIST_BATCHES,
  LIST_BATCH_PAIRS, /* int64_t */
  LIST_COUNT
} provenance_list;

enum { RUN_LISTS = LIST_RUN_NUMERICS + 1 };

/* All zeros is an empty one. */
typedef struct {
  buffer texts; /* the attributes that are strings: name, value, name, value... */
  buffer lists[LIST_COUNT];
  uint64_t input_digest, pairs_resumed, status_counts[MOST_STATUSES];
  bool needs_format_2; /* for its datasets; the statuses may ask for it too */
} provenance;

void provenance_set(provenance *self, const char *name, const char *value);
const char *provenance_get(const provenance *self, const char *name); /* "" if there is none */

uint64_t provenance_pairs(const provenance *self);

/* The lowest and the highest numerics version among the runs. */
void provenance_numerics(const provenance *self, int32_t *lowest, int32_t *highest);

/* Where two `job` texts first differ, as "method is paper there and gpgcd here"; false if they are equal. */
bool jobs_differ(const char *there, const char *here, buffer *difference);

bool provenance_write(const provenance *self, hid_t file);

/* Refuses what is no result file, or is one of a newer format. */
bool provenance_read(provenance *self, hid_t file, const char *path, failure *why);
/* The same from a file that is not open. */
bool provenance_load(provenance *self, const char *path, failure *why);

void provenance_free(provenance *self);

#endif
