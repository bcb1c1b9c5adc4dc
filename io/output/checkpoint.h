/* The record of what a draft holds. Two files take turns, so a torn write leaves the record before it. */
#ifndef GPGCD_IO_OUTPUT_CHECKPOINT_H
#define GPGCD_IO_OUTPUT_CHECKPOINT_H

#include "output/ranges.h"
#include "output/writer.h"

/* A pair is first tried among others. If it proves long it is solved alone, or then shared by all ranks. */
typedef enum { STAGE_BULK, STAGE_ALONE, STAGE_SHARED, STAGE_COUNT } pair_stage;

enum { CHECKPOINT_VERSION = 3 };

/* Rows are numbered through all the batches of the file. All zeros is an empty record. */
typedef struct {
  /* Stored as it stands: any change needs a new CHECKPOINT_VERSION, and a reader for this one. */
  struct {
    uint64_t sequence;
    writer_state writer;

    uint64_t steps;       /* of long pairs, ever recorded */
    uint64_t input_stamp; /* changes when the input file does */
    range ahead;          /* rows that were read early, only for their digest */
    uint64_t ahead_digest;
  } totals;
  tally counted; /* its digest is of the rows that have left STAGE_BULK */
  buffer job;
  range_set waiting[STAGE_COUNT];
  buffer seconds; /* a double for each batch */
  buffer runs[RUN_LISTS];
  buffer first_job, retries; /* under --retry, the result's attributes `job` and `retries`; else empty */
  bool lacks_checksums;      /* as a record from before version 3 does */
  uint8_t are_pairs_placed;  /* --backend auto has chosen which of the large pairs the ranks share */
} checkpoint;

uint64_t checkpoint_waiting_rows(const checkpoint *self);

/* In two steps, so that another thread can store a record while the work goes on. */
void checkpoint_encode(checkpoint *self, buffer *record);
bool checkpoint_store(const partial *folder, uint64_t sequence, const buffer *record, failure *why);

/* The last intact record. If there is none, `found` is false and that is no failure. */
bool checkpoint_load(const partial *folder, checkpoint *self, bool *found, failure *why);

/* The file with the steps of a long pair. */
path_text journal_path(const partial *folder, uint64_t row);

void checkpoint_free(checkpoint *self);

#endif
