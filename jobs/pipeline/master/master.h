/* The master while pairs are being solved: it hands them out, takes the results in, and has them recorded. */
#ifndef GPGCD_PIPELINE_MASTER_MASTER_H
#define GPGCD_PIPELINE_MASTER_MASTER_H

#include "pipeline/master/meter.h"
#include "pipeline/plan/schedule.h"
#include "pipeline/restart/recorder.h"
#include "pipeline/worker/solver_thread.h"

typedef struct {
  const routing *routes;
  solver_thread *solver;
  recorder *record;
  source *pairs;
  schedule chunks;
  receipt latest;
  progress_meter meter;
  bool assigns_rows; /* as under --io ranks */
  bool has_looked_ahead, has_failed;
  double next_look_at_input;
  uint64_t refusals; /* pairs found too large */
  failure why;
} master;

/* Once `routes`, `solver`, `record`, `pairs` and `assigns_rows` are set, and the rest is zero. */
void master_start(master *self);

/* Takes in what a solver thread or a worker reports, and releases it. */
void master_accept(master *self, message *item);

/* Checkpoints and progress, as they fall due. */
void master_tend(master *self);

/* Makes all that was accepted safe. */
void master_save(master *self);

/* Keeps the first failure, and asks the run to stop. */
void master_fail(master *self, const failure *why);

void master_free(master *self);

#endif
