/* The master while pairs are being solved: it hands them out, takes the results in, and keeps the books. */
#ifndef GPGCD_PIPELINE_MASTER_H
#define GPGCD_PIPELINE_MASTER_H

#include "pipeline/engine.h"
#include "pipeline/ledger.h"
#include "pipeline/progress.h"
#include "pipeline/schedule.h"

typedef struct {
  const routing *routes;
  engine *solver;
  ledger *books;
  schedule tasks;
  progress meter;
  bool has_looked_ahead, has_failed;
  uint64_t refusals; /* pairs found too large */
  failure why;
} master;

void master_start(master *self, const routing *routes, engine *solver, ledger *books);

/* Stores an outcome or a report of steps, and releases it. */
void master_accept(master *self, message *item);

/* Checkpoints and progress, as they fall due. */
void master_tend(master *self);

/* Makes all that was accepted safe. */
void master_save(master *self);

/* Keeps the first failure, and asks the run to stop. */
void master_fail(master *self, const failure *why);

void master_free(master *self);

#endif
