/* How a run begins, given what is found under OUT and OUT.partial. docs/clusters.md has the table. */
#ifndef GPGCD_PIPELINE_RESTART_RESTART_H
#define GPGCD_PIPELINE_RESTART_RESTART_H

#include "pipeline/restart/recorder.h"

typedef enum {
  START_FAILED,
  START_STOPPED, /* while the input was being checked */
  START_COMPLETE,
  START_AFRESH, /* from here on, there is work to do */
  START_RESUMED,
  START_RETRY
} start_kind;

/* Claims the folder and fills the recorder, which has its `rows`. Under START_COMPLETE, `origin` gets the
 * status counts of OUT. The caller releases the folder in every case. */
start_kind restart(recorder *record, provenance *origin, failure *why);

/* A run digests rows as it solves them. This digests those still to come, for `seconds` at most, so that a
 * resumed run can also tell an input that differs only there. */
void restart_look_ahead(recorder *record, double seconds);

/* Once all rows are done: whether they were solved from what the input still holds. */
bool restart_confirm_input(recorder *record, failure *why);

#endif
