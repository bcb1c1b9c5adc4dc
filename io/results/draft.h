/* Reads the draft of a run that is stopped or still going. It takes no lock, writes nothing, and sees only
 * the rows that a checkpoint vouches for, which are on the disk and never change. Only io/results uses it. */
#ifndef GPGCD_IO_RESULTS_DRAFT_H
#define GPGCD_IO_RESULTS_DRAFT_H

#include "output/manifest.h"
#include "results/results.h"

/* Sets the file's draft and record. If the folder has no draft, as when the run has just finished, it sets
 * neither, and that is no failure. */
bool draft_open(const partial *folder, results_file *file);
void draft_close(results_draft *self);

manifest_batch draft_batch(const results_draft *self, const results_entry *entry);

/* Rows are numbered through all the batches. */
const range_set *draft_rows(const results_draft *self, results_progress reached);

/* Fills in all but the name. */
bool draft_describe_column(const results_batch *batch, results_column *column);

bool draft_read_column(const results_batch *batch, const results_column *column, uint64_t first, size_t count,
                       const row_target *target);

#endif
