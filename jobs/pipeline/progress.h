/* A bar on a terminal, or an occasional line in a log. */
#ifndef GPGCD_PIPELINE_PROGRESS_H
#define GPGCD_PIPELINE_PROGRESS_H

#include "pipeline/plan.h"

typedef struct {
  const plan *rows;
  const checkpoint *state;
  bool on_terminal, is_drawn, has_named_an_iteration;
  double start, next, interval;
  double rows_at_start, work_at_start; /* that were left */
  bool has_long_pair;
  step_report long_pair; /* the last that was heard of */
} progress;

void progress_start(progress *self, const plan *rows, const checkpoint *state);

/* Shows it if that is due. */
void progress_tend(progress *self);

void progress_note_steps(progress *self, const step_report *steps);
void progress_note_done(progress *self, const task *done);

/* Takes the bar off the screen, before anything else is printed. */
void progress_clear(progress *self);

#endif
