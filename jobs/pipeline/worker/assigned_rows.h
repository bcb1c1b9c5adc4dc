/* A worker under --io ranks: it asks for rows, reads them, has them solved, writes and syncs the results, and
 * only then tells the master that they are done. */
#ifndef GPGCD_PIPELINE_WORKER_ASSIGNED_ROWS_H
#define GPGCD_PIPELINE_WORKER_ASSIGNED_ROWS_H

#include "pipeline/background.h"
#include "pipeline/plan/schedule.h"
#include "pipeline/rank_io.h"
#include "pipeline/worker/solver_thread.h"

typedef struct {
  worker_files files;
  solver_thread *solver;
  schedule chunks;
  int chunks_out; /* with the solver thread */
  bool is_asking, has_failed;
  double planned, measured; /* the seconds of recent chunks */
  receipt unsynced, syncing;
  background disk;
  bool is_in_doubt; /* of what it has read or written, and so reports no more rows */
  failure doubt;
  double last_write, last_write_back, last_sync;
} assigned_rows;

/* `self->files` must be open. */
void assigned_rows_start(assigned_rows *self, solver_thread *solver, const routing *routes);

void assigned_rows_add(assigned_rows *self, range rows);

/* So that they do not wait behind a long pair. */
void assigned_rows_hand_back(assigned_rows *self);

void assigned_rows_write(assigned_rows *self, outcome *result);

/* Call it often. It feeds the solver thread, asks for rows and syncs, as each falls due. */
void assigned_rows_tend(assigned_rows *self);

/* Sends the last receipt, and closes the draft. */
void assigned_rows_end(assigned_rows *self);

#endif
