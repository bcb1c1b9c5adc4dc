/* --retry: the new draft begins as a copy of OUT, in which the rows that fell short are waiting again. From
 * then on it is a run like any other. */
#ifndef GPGCD_PIPELINE_RESTART_RETRY_H
#define GPGCD_PIPELINE_RESTART_RETRY_H

#include "output/earlier.h"
#include "pipeline/restart/recorder.h"

/* Appends a `job` text without the options that a retry may change. */
void retry_spell_job(const char *job, buffer *rest);

/* Where shards are cut follows from their estimated work, which a retry may change. So if this run takes up a
 * shard that is finished, this gives that one's rows. */
bool retry_find_stretch(const job_options *options, stretch *cut);

/* The rows that are not ok, or were cut short for want of effort or of memory. */
bool retry_find_rows(const earlier_results *results, range_set *rows, failure *why);

/* Fills a recorder that has started afresh. `first` is the provenance of `results`. It also fails if the run
 * is asked to stop. */
bool retry_begin(recorder *record, const earlier_results *results, const provenance *first,
                 const range_set *rows, failure *why);

/* If the record is a retry's, makes the provenance say so. */
void retry_describe(const checkpoint *state, provenance *origin);

#endif
