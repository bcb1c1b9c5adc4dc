#include "pipeline/master/dispatch.h"

#include "output/files.h"
#include "pipeline/master/large_pairs.h"
#include "pipeline/master/serving_time.h"
#include "pipeline/stop.h"
#include "pipeline/transport/mailbox.h"
#include "pipeline/transport/roll_call.h"
#include "pipeline/transport/world.h"

#include <math.h>
#include <stdlib.h>

enum {
  MOST_QUEUED = 32,
  /* From this many ranks on, a master that assigns rows solves none, so that the disk never holds it up. */
  RANKS_FOR_A_FULL_TIME_MASTER = 32
};

/* A rank has this much work in hand, which outlasts a nap on each side. The master's own solver wakes it. */
static const double worker_queue_seconds = 0.01, own_queue_seconds = 0.002;

/* A chunk does not wait behind one longer than this: another rank may come free first. */
static const double longest_wait_seconds = 0.25;

/* Nor does a lone pair wait, unless the last took less than this, and naps would be much of its time. */
static const double brief_pair_seconds = 0.05;

/* With no messages to look for, only signals and checkpoints need the master awake. */
static const double lone_nap_seconds = 0.005;

/* A master that is busy for more of its time than this needs its whole core for the workers. */
static const double most_busy_share = 0.5, busy_window_seconds = 0.05;

/* How long a run that needs nothing more from a worker waits for it, if it is not asked to stop. */
static const double idle_patience_seconds = 60;

typedef struct {
  int chunks, lone_pairs;
  double work;    /* estimated, of the chunks */
  bool is_asking; /* for an assignment */
  worker_pace pace;
  bool is_in_line;
  int next_in_line;
} load;

typedef struct {
  master *owner;
  load *loads; /* one a rank */
  /* The workers that may want something, first in, first out; MASTER ends the line. One that wants nothing
   * leaves it until it is next heard of, so no step here takes longer with more ranks. */
  int first_in_line, last_in_line;
  serving_time timing;
  double last_lone_pair; /* its seconds */
  double window_start, slept;
  bool is_swamped;
} dispatcher;

static void join_line(dispatcher *self, int rank) {
  load *has = &self->loads[rank];
  if (has->is_in_line)
    return;
  has->is_in_line = true;
  has->next_in_line = MASTER;
  *(self->first_in_line == MASTER ? &self->first_in_line : &self->loads[self->last_in_line].next_in_line) =
      rank;
  self->last_in_line = rank;
}

static int leave_line(dispatcher *self) {
  const int rank = self->first_in_line;
  self->loads[rank].is_in_line = false;
  self->first_in_line = self->loads[rank].next_in_line;
  return rank;
}

static bool wants(const dispatcher *self, int rank, pair_stage stage) {
  const load *has = &self->loads[rank];
  const double seconds = has->work * schedule_slowdown(&self->owner->chunks);
  const double enough = rank == MASTER ? own_queue_seconds : worker_queue_seconds;

  if (has->chunks == 0)
    return true;
  if (has->lone_pairs > 0)
    return has->chunks == 1 && self->last_lone_pair < brief_pair_seconds;
  if (has->chunks == 1 && stage == STAGE_BULK)
    return seconds < longest_wait_seconds;
  return seconds < enough && has->chunks < MOST_QUEUED;
}

static void count_chunk(dispatcher *self, int rank, const chunk *unit, int change) {
  load *has = &self->loads[rank];
  has->chunks += change;

  if (unit->stage == STAGE_BULK)
    has->work += change * unit->estimate;
  else
    has->lone_pairs += change;
}

/* Long pairs go first, so that none is left for the end. On one rank they would only hold up the others. */
static pair_stage next_stage(const dispatcher *self) {
  const schedule *chunks = &self->owner->chunks;
  const bool is_bulk_first = world_size() == 1 && schedule_has(chunks, STAGE_BULK);
  return schedule_has(chunks, STAGE_ALONE) && !is_bulk_first ? STAGE_ALONE : STAGE_BULK;
}

static bool give_chunk(dispatcher *self, int rank, pair_stage stage) {
  if (!wants(self, rank, stage))
    return false;
  failure why;
  message *request = schedule_next(&self->owner->chunks, stage, &why);
  if (!request) {
    master_fail(self->owner, &why);
    return false;
  }
  chunk *unit = (chunk *)request->data;
  unit->is_placed = stage == STAGE_ALONE && self->owner->routes->shares_by_cost &&
                    self->owner->record->state.are_pairs_placed;
  count_chunk(self, rank, unit, 1);
  if (rank == MASTER)
    solver_thread_submit(self->owner->solver, request);
  else
    mailbox_send(request, rank);
  return true;
}

static bool give_assignment(dispatcher *self, int rank) {
  load *has = &self->loads[rank];
  if (!has->is_asking || has->lone_pairs > 0)
    return false;
  const range rows = schedule_assign(&self->owner->chunks, has->pace);
  mailbox_send(message_copy_of(MESSAGE_ASSIGNMENT, &rows, sizeof rows), rank);
  has->is_asking = false;
  return true;
}

/* One chunk or assignment, to the next worker that wants one. */
static bool serve_a_worker(dispatcher *self) {
  const schedule *chunks = &self->owner->chunks;
  const pair_stage stage = next_stage(self);
  while (self->first_in_line != MASTER && schedule_has(chunks, stage) && mailbox_has_room() &&
         !self->owner->has_failed) {
    const int rank = leave_line(self);
    const bool assigns = self->owner->assigns_rows && stage == STAGE_BULK && schedule_can_assign(chunks);
    if (assigns ? give_assignment(self, rank) : give_chunk(self, rank, stage)) {
      join_line(self, rank);
      self->timing.handed_out++;
      return true;
    }
  }
  return false;
}

static bool serve_own_solver(dispatcher *self) {
  const pair_stage stage = next_stage(self);
  const bool only_assigns =
      self->owner->assigns_rows && stage == STAGE_BULK && world_size() >= RANKS_FOR_A_FULL_TIME_MASTER;
  return !self->is_swamped && !only_assigns && schedule_has(&self->owner->chunks, stage) &&
         give_chunk(self, MASTER, stage);
}

static bool take_in(dispatcher *self, message *item) {
  if (!item)
    return false;
  const int rank = item->rank;
  const message_kind kind = item->kind;
  const outcome *result = (const outcome *)item->data;
  const row_request *request = (const row_request *)item->data;
  if (kind == MESSAGE_OUTCOME) {
    count_chunk(self, rank, &result->done, -1);
    if (result->done.stage == STAGE_ALONE)
      self->last_lone_pair = result->seconds;
  } else if (kind == MESSAGE_REQUEST) {
    self->loads[rank].is_asking |= request->returned.begin == request->returned.end;
    self->loads[rank].pace = request->pace;
  }
  master_accept(self->owner, item);
  if (rank != MASTER) {
    join_line(self, rank);
    serving_time_note(&self->timing, self->owner, kind);
  }
  return true;
}

static bool attend_to_workers(dispatcher *self) {
  serving_time_lap(&self->timing, false);
  const bool was_moving = mailbox_is_moving();
  bool was_busy = take_in(self, mailbox_receive());
  was_busy |= serve_a_worker(self);
  serving_time_lap(&self->timing, was_busy || was_moving || mailbox_is_moving());
  return was_busy;
}

static void weigh_own_load(dispatcher *self) {
  const double window = elapsed_seconds() - self->window_start;
  if (window < busy_window_seconds)
    return;
  self->is_swamped = world_size() > 2 && 1 - self->slept / window > most_busy_share;
  self->window_start += window;
  self->slept = 0;
}

static bool has_work(const dispatcher *self) {
  const range_set *waiting = self->owner->record->state.waiting;
  return waiting[STAGE_BULK].size || waiting[STAGE_ALONE].size;
}

static void keep_busy(dispatcher *self) {
  for (int rank = 1; rank < world_size(); rank++)
    join_line(self, rank);
  self->last_lone_pair = brief_pair_seconds;
  double last_mail = self->window_start = elapsed_seconds();
  while (has_work(self) && !stop_requested()) {
    bool was_busy = take_in(self, solver_thread_collect(self->owner->solver));
    const bool had_mail = world_size() > 1 && attend_to_workers(self);
    was_busy |= serve_own_solver(self);
    master_tend(self->owner);
    const double now = elapsed_seconds();
    if (had_mail) {
      last_mail = now;
    } else if (!was_busy) {
      solver_thread_wait(self->owner->solver,
                         world_size() > 1 ? mailbox_nap(now - last_mail) : lone_nap_seconds);
      self->slept += elapsed_seconds() - now;
    }
    weigh_own_load(self);
  }
}

static void announce_end(void) {
  for (int rank = 1; rank < world_size(); rank++)
    mailbox_send(message_create(MESSAGE_END, 0), rank);
}

static double patience_with_workers(const master *self) {
  if (stop_requested())
    return STOP_PATIENCE_SECONDS;
  return self && checkpoint_waiting_rows(&self->record->state) > 0 ? INFINITY : idle_patience_seconds;
}

static void await_ends(master *self) {
  roll_call workers = roll_call_start(world_size());
  while (workers.missing > 0) {
    message *item = mailbox_receive();
    if (!item && !roll_call_wait(&workers, patience_with_workers(self)))
      break;
    if (item && item->kind == MESSAGE_END)
      roll_call_note(&workers, item->rank);
    if (item && self && item->kind != MESSAGE_END)
      master_accept(self, item);
    else
      message_release(item);
  }
  if (roll_call_end(&workers, world_host_of))
    mailbox_flush();
  else
    world_give_up();
}

void dismiss_workers(master *self) {
  if (!world_is_whole())
    return;
  announce_end();
  await_ends(self);
}

void dispatch_chunks(master *self) {
  dispatcher all = {self, calloc((size_t)world_size(), sizeof(load)), .timing = serving_time_start()};
  failure why;
  if (all.loads)
    keep_busy(&all);
  else if (!out_of_memory(&why))
    master_fail(self, &why);
  if (all.loads && !stop_requested() && place_large_pairs(self))
    keep_busy(&all);
  free(all.loads);
  serving_time_print(&all.timing);
  announce_end();
  /* The work is made safe before anything waits for the workers, since a dead one may be why the run stops.
   */
  if (stop_requested()) {
    for (message *item = NULL; (item = solver_thread_collect(self->solver));)
      master_accept(self, item);
    master_save(self);
  }
  await_ends(self);
}
