/* Taking rows that were done off the record, so that they are solved again. */
#ifndef GPGCD_PIPELINE_RESTART_REDO_H
#define GPGCD_PIPELINE_RESTART_REDO_H

#include "pipeline/restart/recorder.h"

/* All rows must be done. The others are counted anew, as they stand in the draft. */
bool redo_rows(recorder *record, const range_set *rows, failure *why);

/* For a record of a release that kept no checksums. */
bool redo_checksums(recorder *record, failure *why);

#endif
