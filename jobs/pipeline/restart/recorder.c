#include "pipeline/restart/recorder.h"

#include "output/files.h"
#include "pipeline/stop.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/* Each saving begins with a look at the lock, so there is one this often even with nothing to save. */
static const double lock_check_seconds = 1;

draft_map recorder_map(const recorder *self) {
  return (draft_map){partial_draft_path(self->folder), &self->rows->output, writer_offsets(self->draft),
                     self->rows->rows};
}

bool recorder_write(recorder *self, outcome *result, failure *why) {
  const chunk *done = &result->done;
  const result_block block = outcome_block(result);
  return writer_put(self->draft, done->batch, done->row - self->rows->batches[done->batch].first_row, &block,
                    why);
}

void recorder_add_receipt(recorder *self, const receipt *done, pair_stage stage, pair_stage next) {
  for (size_t i = 0; i < receipt_count(done); i++) {
    const solved_rows *solved = receipt_at(done, i);
    ranges_remove(&self->state.waiting[stage], solved->rows);
    recorder_add_seconds(self, solved->batch, solved->seconds);
    if (stage != STAGE_BULK && !done->deferred.size)
      ranges_add(&self->journals.finished, solved->rows);
  }
  ranges_add_all(&self->state.waiting[next], &done->deferred);
  tally_add(&self->state.counted, &done->counted);
  self->has_news = true;
}

bool recorder_add_steps(recorder *self, const message *report, failure *why) {
  const step_report *steps = (const step_report *)report->data;
  if (steps->count == 0)
    return true;
  const path_text path = journal_path(self->folder, steps->row);
  if (!write_file_tail(path.text, steps->offset, steps + 1, report->size - sizeof *steps))
    return cannot_write(path.text, why);
  ranges_add(&self->journals.changed, (range){steps->row, steps->row + 1});
  self->state.totals.steps += steps->count;
  self->has_news = true;
  return true;
}

void recorder_add_seconds(recorder *self, size_t batch, double seconds) {
  ((double *)self->state.seconds.data)[batch] += seconds;
}

static bool remove_journal(const char *path) {
  (void)unlink(path); /* most pairs end before they have one */
  return true;
}

static bool for_each_journal(const partial *folder, const range_set *rows, bool (*act)(const char *),
                             failure *why) {
  for (size_t i = 0; i < ranges_count(rows); i++)
    for (uint64_t row = ranges_at(rows, i).begin; row < ranges_at(rows, i).end; row++) {
      const path_text path = journal_path(folder, row);
      if (!act(path.text))
        return cannot_write(path.text, why);
    }
  return true;
}

/* A record goes to the disk only after all that it vouches for. */
static bool store(const partial *folder, const writer *draft, saving *job) {
  const range_set *changed = &job->journals.changed;
  if (!writer_sync(draft, &job->why) || !for_each_journal(folder, changed, sync_path, &job->why))
    return false;
  if (changed->size)
    (void)sync_path(partial_folder(folder));
  if (!checkpoint_store(folder, job->sequence, &job->record, &job->why))
    return false;
  (void)write_file_tail(partial_path(folder, "progress.txt").text, 0, job->summary, strlen(job->summary));
  return for_each_journal(folder, &job->journals.finished, remove_journal, &job->why);
}

static void save_in_background(void *context) {
  recorder *self = context;
  saving *job = &self->ongoing;
  if (!partial_is_held(self->folder, &job->why))
    job->has_failed = true;
  else if (job->sequence)
    job->has_failed =
        !source_vouch_for_reads(self->rows->pairs, &job->why) || !store(self->folder, self->draft, job);
  else
    writer_start_sync(self->draft);
}

static void take_snapshot(recorder *self, saving *job) {
  job->sequence = ++self->state.totals.sequence;
  self->state.totals.writer = writer_get_state(self->draft);
  checkpoint_encode(&self->state, &job->record);
  const journal_changes emptied = job->journals;
  job->journals = self->journals;
  self->journals = emptied;
  self->journals.changed.size = self->journals.finished.size = 0;
  (void)snprintf(job->summary, sizeof job->summary,
                 "%" PRIu64 " of %" PRIu64 " pairs, %" PRIu64 " steps of long pairs\n",
                 self->rows->rows - checkpoint_waiting_rows(&self->state), self->rows->rows,
                 self->state.totals.steps);
  self->has_news = false;
  self->last_checkpoint = elapsed_seconds();
}

static void begin_saving(recorder *self, bool as_checkpoint) {
  saving *job = &self->ongoing;
  job->sequence = 0;

  if (as_checkpoint)
    take_snapshot(self, job);
  self->last_saving = elapsed_seconds();
  background_start(&job->call, save_in_background, self);
}

static bool end_saving(recorder *self, failure *why) {
  saving *job = &self->ongoing;
  const bool was_checkpoint = job->call.has_thread && job->sequence;
  background_join(&job->call);
  if (was_checkpoint)
    self->checkpoint_duration = elapsed_seconds() - self->last_checkpoint;
  if (job->has_failed)
    *why = job->why;
  return !job->has_failed;
}

bool recorder_tend(recorder *self, failure *why) {
  if (self->ongoing.call.is_busy)
    return true;
  if (!end_saving(self, why))
    return false;
  /* Work is at risk until the checkpoint after it is complete, so that one begins early. */
  const double share = self->awaits_receipts ? 1 - RECEIPT_DELAY_SHARE : 1;
  const double limit = share * self->rows->options->checkpoint_seconds, now = elapsed_seconds();
  const double interval = fmax(0.9 * limit - 2 * self->checkpoint_duration, limit / 4);
  if (self->state.totals.sequence == 0 || (self->has_news && now - self->last_checkpoint >= interval))
    begin_saving(self, true);
  else if (now - self->last_saving >= (self->has_news ? WRITE_BACK_SECONDS : lock_check_seconds))
    begin_saving(self, false);
  return true;
}

bool recorder_save(recorder *self, failure *why) {
  if (!end_saving(self, why))
    return false;
  if (self->has_news)
    begin_saving(self, true);
  return end_saving(self, why);
}

void recorder_free(recorder *self) {
  failure ignored;
  (void)end_saving(self, &ignored);
  writer_close(self->draft);
  checkpoint_free(&self->state);
  buffer *const owned[] = {&self->journals.changed, &self->journals.finished, &self->ongoing.record,
                           &self->ongoing.journals.changed, &self->ongoing.journals.finished};
  for (size_t i = 0; i < sizeof owned / sizeof(buffer *); i++)
    buffer_free(owned[i]);
}
