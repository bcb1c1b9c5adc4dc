/* The master's record of progress: results go into the draft, and checkpoints say which are there.
 * Checkpoints are written by a thread of their own, so that waiting for the disk holds no rank up. */
#ifndef GPGCD_PIPELINE_RESTART_RECORDER_H
#define GPGCD_PIPELINE_RESTART_RECORDER_H

#include "output/checksums.h"
#include "pipeline/assignment.h"
#include "pipeline/background.h"
#include "pipeline/plan/plan.h"
#include "pipeline/transport/message.h"

/* Results start for the disk this soon, so that a checkpoint, or the end, finds little left to wait for. */
#define WRITE_BACK_SECONDS 0.05

/* The share of --checkpoint-seconds for which a worker may keep a receipt back. */
#define RECEIPT_DELAY_SHARE 0.25

/* The rows of the long pairs whose journals have changed, or are no longer needed. */
typedef struct {
  range_set changed, finished;
} journal_changes;

typedef struct {
  background call;
  bool has_failed; /* after a failed sync, nothing can be said of what is on the disk */

  uint64_t sequence; /* 0: only start writing back */
  buffer record;
  journal_changes journals;
  char summary[128];
  failure why;
} saving;

/* All zeros at first; restart.h fills `folder`, `draft` and `state`. */
typedef struct {
  const plan *rows;
  partial *folder;
  writer *draft;
  checkpoint state;
  journal_changes journals;
  bool has_news, awaits_receipts;
  double last_checkpoint, last_saving, checkpoint_duration;
  saving ongoing;
} recorder;

draft_map recorder_map(const recorder *self);

/* Puts a chunk's results into the draft. They count once their receipt is added. */
bool recorder_write(recorder *self, outcome *result, failure *why);

/* For rows of `stage` that this rank has written, or another has written and synced. Deferred ones now wait
 * in `next`. */
void recorder_add_receipt(recorder *self, const receipt *done, pair_stage stage, pair_stage next);

bool recorder_add_steps(recorder *self, const message *report, failure *why);
void recorder_add_seconds(recorder *self, size_t batch, double seconds);

/* Call it often. It begins a checkpoint when one is due, and reports the failure of an earlier one. */
bool recorder_tend(recorder *self, failure *why);

/* Returns once all that was added is safe. */
bool recorder_save(recorder *self, failure *why);

/* Leaves the folder as it is. */
void recorder_free(recorder *self);

#endif
