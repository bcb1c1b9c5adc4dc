#include "pipeline/master/master.h"

#include "cli/messages.h"
#include "output/files.h"
#include "pipeline/restart/restart.h"
#include "pipeline/stop.h"
#include "pipeline/transport/world.h"
#include "pipeline/worker/memory.h"

#include <inttypes.h>

/* The summary at the end counts the rest. */
enum { MOST_REFUSALS_NAMED = 10 };

/* Once in a run, and enough for a hundred megabytes. */
static const double look_ahead_seconds = 0.02;

static void move_stage(checkpoint *state, pair_stage from, pair_stage to) {
  ranges_add_all(&state->waiting[to], &state->waiting[from]);
  state->waiting[from].size = 0;
}

void master_start(master *self) {
  const routing *routes = self->routes;
  recorder *record = self->record;
  /* An earlier run may have had other ranks, or another --backend. */
  if (routes->shares_all)
    move_stage(&record->state, STAGE_ALONE, STAGE_SHARED);
  else if (routes->shared_degree == NOTHING_SHARED)
    move_stage(&record->state, STAGE_SHARED, STAGE_ALONE);
  schedule_start(&self->chunks, record->rows, record->folder, world_size(), longest_chunk_seconds(routes));
  for (pair_stage stage = 0; stage < STAGE_COUNT; stage++)
    ranges_add_all(&self->chunks.unsent[stage], &record->state.waiting[stage]);
  self->chunks.sends_chunks &= !self->assigns_rows;
  record->awaits_receipts = self->assigns_rows;
  meter_start(&self->meter, record->rows, &record->state);
}

void master_fail(master *self, const failure *why) {
  if (!self->has_failed)
    self->why = *why;
  self->has_failed = true;
  stop_request();
}

static void explain_refusal(master *self, const outcome *result) {
  const plan *rows = self->record->rows;
  const int ranks = result->done.stage == STAGE_SHARED ? world_size() : 1;
  const double needed = memory_for_rank(result->refused_bytes),
               allowed = (double)rows->options->memory_per_rank;
  char pair[64];
  (void)snprintf(pair, sizeof pair, "%s %" PRIu64, source_noun(rows->pairs), result->done.index);
  const char *batch = rows->output.batches[result->done.batch].path;
  const char *sharing =
      rows->options->backend == BACKEND_LOCAL ? "--backend auto on more ranks" : "more ranks";
  meter_clear(&self->meter);
  if (needed > allowed)
    print_warning(
        "%s in %s is too_large: it needs at least %s of memory a rank on %d rank%s, and the limit is %s. "
        "Once this run has ended, run it again with --retry and a higher --memory-per-rank, or with --retry "
        "and %s to share dense work.",
        pair, batch, spell_size(needed).text, ranks, ranks == 1 ? "" : "s", spell_size(allowed).text,
        sharing);
  else
    print_warning(
        "%s in %s is too_large: it needs %s of memory a rank on %d rank%s, which the system refused or "
        "32-bit sizes cannot address. Once this run has ended, run it again with --retry and %s.",
        pair, batch, spell_size(needed).text, ranks, ranks == 1 ? "" : "s", sharing);
}

static bool record_latest(master *self, pair_stage stage, failure *why) {
  const pair_stage next = stage == STAGE_BULK && !self->routes->shares_all ? STAGE_ALONE : STAGE_SHARED;
  if (!receipt_is_whole(&self->latest))
    return out_of_memory(why);
  recorder_add_receipt(self->record, &self->latest, stage, next);
  ranges_add_all(&self->chunks.unsent[next], &self->latest.deferred);
  return true;
}

static bool accept_outcome(master *self, outcome *result, failure *why) {
  const chunk *done = &result->done;
  if (!plan_check_outcome(self->record->rows, result, why) || !recorder_write(self->record, result, why))
    return false;
  result->seconds *= done->stage == STAGE_SHARED ? world_size() : 1;
  receipt_clear(&self->latest);
  receipt_add(&self->latest, result);
  if (!record_latest(self, done->stage, why))
    return false;
  if (done->stage == STAGE_BULK && !self->latest.deferred.size)
    schedule_learn(&self->chunks, result);
  if (self->latest.counted.status_counts[GPGCD_STATUS_TOO_LARGE] && self->refusals++ < MOST_REFUSALS_NAMED)
    explain_refusal(self, result);
  meter_note_done(&self->meter, done);
  return true;
}

static bool accept_steps(master *self, const message *item, failure *why) {
  const step_report *steps = (const step_report *)item->data;
  recorder_add_seconds(self->record, steps->batch, steps->seconds * steps->ranks);
  meter_note_steps(&self->meter, steps);
  return recorder_add_steps(self->record, item, why);
}

static void take_back(master *self, range rows) {
  ranges_add(&self->chunks.unsent[STAGE_BULK], rows);
  if (rows.begin < rows.end)
    schedule_start_small(&self->chunks);
}

static bool accept(master *self, message *item, failure *why) {
  switch (item->kind) {
  case MESSAGE_OUTCOME:
    return self->has_failed || accept_outcome(self, (outcome *)item->data, why);
  case MESSAGE_STEPS:
    return self->has_failed || accept_steps(self, item, why);
  case MESSAGE_RECEIPT: /* those rows are on the disk, whatever else has failed */
    receipt_unpack(&self->latest, item->data, item->size);
    return record_latest(self, STAGE_BULK, why);
  case MESSAGE_REQUEST:
    take_back(self, ((const row_request *)item->data)->returned);
    return true;
  case MESSAGE_WARNING:
    meter_clear(&self->meter);
    source_print_warning(self->pairs, item->data);
    return true;
  case MESSAGE_FAILURE:
    *why = *(const failure *)item->data;
    return false;
  default:
    stop_request();
    return true;
  }
}

void master_accept(master *self, message *item) {
  failure why;
  if (!accept(self, item, &why))
    master_fail(self, &why);
  message_release(item);
}

/* For when nothing is being read, as during a long pair. An input of very many files is looked at less often.
 */
static void look_at_input(master *self) {
  failure why;
  const double begin = elapsed_seconds();
  if (begin < self->next_look_at_input)
    return;
  if (!source_check_unchanged(self->pairs, &why))
    master_fail(self, &why);
  self->next_look_at_input = begin + 1 + 100 * (elapsed_seconds() - begin);
}

void master_tend(master *self) {
  failure why;
  look_at_input(self);
  const double first_checkpoint = self->meter.start + self->record->rows->options->checkpoint_seconds / 4;
  if (!self->has_looked_ahead && elapsed_seconds() > first_checkpoint) {
    restart_look_ahead(self->record, look_ahead_seconds);
    self->has_looked_ahead = true;
  }
  if (!recorder_tend(self->record, &why))
    master_fail(self, &why);
  meter_tend(&self->meter);
}

void master_save(master *self) {
  failure why;
  if (!recorder_save(self->record, &why))
    master_fail(self, &why);
}

void master_free(master *self) {
  meter_clear(&self->meter);
  schedule_free(&self->chunks);
  receipt_free(&self->latest);
}
