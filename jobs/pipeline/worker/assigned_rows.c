#include "pipeline/worker/assigned_rows.h"

#include "output/files.h"
#include "pipeline/restart/recorder.h"
#include "pipeline/stop.h"
#include "pipeline/transport/mailbox.h"
#include "pipeline/transport/world.h"

#include <math.h>
#include <string.h>

/* One is being solved while the one before is written and the next is read. */
enum { MOST_CHUNKS_OUT = 2 };

/* A worker asks for rows when it has less than this in hand, which outlasts several naps of the master. */
static const double reserve_seconds = 0.02;

/* Often enough for the progress bar, and for the master's record to stay in few pieces. */
static const double most_sync_interval = 1;

/* A worker that has had no rows for this long is not about to get more. */
static const double idle_seconds = 0.003;

/* The weight that the past keeps with each new chunk. */
static const double memory_of_pace = 0.75;

void assigned_rows_start(assigned_rows *self, solver_thread *solver, const routing *routes) {
  self->solver = solver;
  schedule_start(&self->chunks, &self->files.rows, NULL, 1, longest_chunk_seconds(routes));
  self->last_sync = self->last_write_back = elapsed_seconds();
  while (source_next_warning(&self->files.pairs)) /* the master has the same */
    continue;
}

static worker_pace pace_of(const assigned_rows *self) {
  return (worker_pace){self->measured > 0 ? self->measured / self->planned : 1, self->chunks.shapes};
}

static void send_request(const assigned_rows *self, range returned) {
  const row_request request = {returned, pace_of(self)};
  mailbox_send(message_copy_of(MESSAGE_REQUEST, &request, sizeof request), MASTER);
}

static void give_up(assigned_rows *self, const failure *why) {
  if (!self->has_failed)
    mailbox_send(message_copy_of(MESSAGE_FAILURE, why, sizeof *why), MASTER);
  self->has_failed = true;
}

static void give_up_writing(assigned_rows *self) {
  failure why;
  cannot_write(self->files.draft_path.text, &why);
  give_up(self, &why);
}

static void start_write_back(void *context) {
  draft_file_start_sync(((assigned_rows *)context)->files.draft);
}

static void sync_draft(void *context) {
  assigned_rows *self = context;
  if (!source_vouch_for_reads(&self->files.pairs, &self->doubt) ||
      !(draft_file_sync(self->files.draft) || cannot_write(self->files.draft_path.text, &self->doubt)))
    self->is_in_doubt = true;
}

static void begin_sync(assigned_rows *self) {
  const receipt emptied = self->syncing;
  self->syncing = self->unsynced;
  self->unsynced = emptied;
  self->last_sync = self->last_write_back = elapsed_seconds();
  background_start(&self->disk, sync_draft, self);
}

static void end_sync(assigned_rows *self) {
  background_join(&self->disk);
  if (!receipt_is_whole(&self->syncing))
    self->is_in_doubt = !out_of_memory(&self->doubt);
  if (self->is_in_doubt) {
    give_up(self, &self->doubt);
  } else if (self->syncing.solved.size) {
    message *item = message_create(MESSAGE_RECEIPT, receipt_packed_bytes(&self->syncing));
    receipt_pack(&self->syncing, item->data);
    mailbox_send(item, MASTER);
  }
  receipt_clear(&self->syncing);
}

void assigned_rows_add(assigned_rows *self, range rows) {
  ranges_add(&self->chunks.unsent[STAGE_BULK], rows);
  schedule_start_small(&self->chunks);
  self->is_asking = false;
}

void assigned_rows_hand_back(assigned_rows *self) {
  range_set *held = &self->chunks.unsent[STAGE_BULK];
  for (size_t i = 0; i < ranges_count(held); i++)
    send_request(self, ranges_at(held, i));
  held->size = 0;
}

void assigned_rows_write(assigned_rows *self, outcome *result) {
  const chunk *done = &result->done;
  const plan *rows = &self->files.rows;
  const result_block block = outcome_block(result);
  failure why;
  self->chunks_out--;
  if (self->has_failed)
    return;
  if (!plan_check_outcome(rows, result, &why)) {
    give_up(self, &why);
  } else if (!place_block(draft_file_sink(self->files.draft), &self->files.offsets[done->batch],
                          done->row - rows->batches[done->batch].first_row, &block)) {
    give_up_writing(self);
  } else {
    receipt_add(&self->unsynced, result);
    if (!receipt_is_whole(&self->unsynced) && !out_of_memory(&why))
      give_up(self, &why);
    schedule_learn(&self->chunks, result);
    self->planned =
        memory_of_pace * self->planned + plan_work(rows, (range){done->row, done->row + done->count});
    self->measured = memory_of_pace * self->measured + result->seconds;
    self->last_write = elapsed_seconds();
  }
}

static void feed_solver(assigned_rows *self) {
  while (self->chunks_out < MOST_CHUNKS_OUT && schedule_has(&self->chunks, STAGE_BULK)) {
    failure why;
    message *request = schedule_next(&self->chunks, STAGE_BULK, &why);
    if (!request) {
      give_up(self, &why);
      return;
    }
    ((chunk *)request->data)->is_assigned = true;
    solver_thread_submit(self->solver, request);
    self->chunks_out++;
  }
  for (const char *text = NULL; (text = source_next_warning(&self->files.pairs));)
    mailbox_send(message_copy_of(MESSAGE_WARNING, text, strlen(text) + 1), MASTER);
}

static void adjust_holding(assigned_rows *self) {
  const worker_pace pace = pace_of(self);
  const range surplus = schedule_take_surplus(&self->chunks, pace);
  if (surplus.begin < surplus.end) {
    send_request(self, surplus);
  } else if (!self->is_asking &&
             pace.slowdown * schedule_work_left(&self->chunks, INFINITY) < reserve_seconds) {
    send_request(self, (range){0, 0});
    self->is_asking = true;
  }
}

void assigned_rows_tend(assigned_rows *self) {
  if (!self->has_failed && !stop_requested()) {
    feed_solver(self);
    adjust_holding(self);
  }
  if (self->disk.is_busy)
    return;
  end_sync(self);
  if (!self->unsynced.solved.size)
    return;
  const double now = elapsed_seconds();
  const double interval =
      fmin(most_sync_interval, RECEIPT_DELAY_SHARE * self->files.rows.options->checkpoint_seconds);
  if (now - self->last_sync >= interval ||
      (self->chunks_out == 0 && now - self->last_write >= idle_seconds)) {
    begin_sync(self);
  } else if (now - self->last_write_back >= WRITE_BACK_SECONDS) {
    background_start(&self->disk, start_write_back, self);
    self->last_write_back = now;
  }
}

void assigned_rows_end(assigned_rows *self) {
  end_sync(self);
  if (self->unsynced.solved.size)
    begin_sync(self);
  end_sync(self);
  receipt_free(&self->syncing);
  receipt_free(&self->unsynced);
  schedule_free(&self->chunks);
  draft_file_close(self->files.draft);
  self->files.draft = NULL;
}
