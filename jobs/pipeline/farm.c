#include "pipeline/farm.h"

#include "output/files.h"
#include "pipeline/post.h"
#include "pipeline/stop.h"
#include "pipeline/world.h"

#include <stdlib.h>

enum { MOST_QUEUED = 32 };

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

typedef struct {
  int tasks, lone_pairs;
  double work; /* estimated, of the chunks */
} load;

typedef struct {
  master *boss;
  load *loads; /* one a rank */
  int next_rank, tasks_out;
  double last_lone_pair; /* its seconds */
  double window_start, slept;
  bool is_swamped;
} farm;

static bool wants(const farm *self, int rank, pair_stage stage) {
  const load *has = &self->loads[rank];
  const double seconds = has->work * schedule_slowdown(&self->boss->tasks);
  const double enough = rank == MASTER ? own_queue_seconds : worker_queue_seconds;
  if (rank == MASTER ? self->is_swamped : !post_has_room())
    return false;
  if (has->tasks == 0)
    return true;
  if (has->lone_pairs > 0)
    return has->tasks == 1 && self->last_lone_pair < brief_pair_seconds;
  if (has->tasks == 1 && stage == STAGE_CHUNK)
    return seconds < longest_wait_seconds;
  return seconds < enough && has->tasks < MOST_QUEUED;
}

static void count_task(farm *self, int rank, const task *work, int change) {
  load *has = &self->loads[rank];
  has->tasks += change;
  self->tasks_out += change;
  if (work->stage == STAGE_CHUNK)
    has->work += change * work->work;
  else
    has->lone_pairs += change;
}

/* One task, to the next rank in turn that wants one. Long pairs go first, so that none is left for the end.
 */
static bool hand_out(farm *self) {
  schedule *tasks = &self->boss->tasks;
  const pair_stage stage = schedule_has(tasks, STAGE_ALONE) ? STAGE_ALONE : STAGE_CHUNK;
  for (int tried = 0; tried < world_size() && schedule_has(tasks, stage); tried++) {
    const int rank = self->next_rank = (self->next_rank + 1) % world_size();
    if (!wants(self, rank, stage))
      continue;
    failure why;
    message *request = schedule_next(tasks, stage, &why);
    if (!request) {
      master_fail(self->boss, &why);
      return false;
    }
    count_task(self, rank, (const task *)request->data, 1);
    if (rank == MASTER)
      engine_submit(self->boss->solver, request);
    else
      post_send(request, rank);
    return true;
  }
  return false;
}

static bool take_in(farm *self, message *item) {
  if (!item)
    return false;
  if (item->kind == MESSAGE_OUTCOME) {
    const outcome *result = (const outcome *)item->data;
    count_task(self, item->rank, &result->done, -1);
    if (result->done.stage == STAGE_ALONE)
      self->last_lone_pair = result->seconds;
  }
  master_accept(self->boss, item);
  return true;
}

static void weigh_own_load(farm *self) {
  const double window = elapsed_seconds() - self->window_start;
  if (window < busy_window_seconds)
    return;
  self->is_swamped = world_size() > 2 && 1 - self->slept / window > most_busy_share;
  self->window_start += window;
  self->slept = 0;
}

static bool has_work(const farm *self) {
  const schedule *tasks = &self->boss->tasks;
  return self->tasks_out > 0 || schedule_has(tasks, STAGE_CHUNK) || schedule_has(tasks, STAGE_ALONE);
}

static void keep_busy(farm *self) {
  double last_event = self->window_start = elapsed_seconds();
  while (has_work(self) && !stop_requested()) {
    bool was_busy = take_in(self, engine_collect(self->boss->solver));
    was_busy |= world_size() > 1 && take_in(self, post_receive());
    was_busy |= hand_out(self);
    master_tend(self->boss);
    const double now = elapsed_seconds();
    if (was_busy) {
      last_event = now;
    } else {
      engine_wait(self->boss->solver, world_size() > 1 ? post_nap(now - last_event) : lone_nap_seconds);
      self->slept += elapsed_seconds() - now;
    }
    weigh_own_load(self);
  }
}

/* What is still on its way is accepted, if there is a master to do so. */
static void dismiss(master *boss) {
  for (int rank = 1; rank < world_size(); rank++)
    post_send(message_create(MESSAGE_END, 0), rank);
  for (int working = world_size() - 1; working > 0;) {
    message *item = post_receive();
    working -= item && item->kind == MESSAGE_END;
    if (!item)
      sleep_seconds(nap_after(0));
    else if (boss && item->kind != MESSAGE_END)
      master_accept(boss, item);
    else
      message_release(item);
  }
  post_flush();
}

void farm_lead(master *self) {
  farm all = {self, calloc((size_t)world_size(), sizeof(load)), .last_lone_pair = brief_pair_seconds};
  failure why;
  if (all.loads)
    keep_busy(&all);
  else if (!out_of_memory(&why))
    master_fail(self, &why);
  free(all.loads);
  /* The work is made safe before anything waits for the workers, since a dead one may be why the run stops.
   */
  if (stop_requested()) {
    for (message *item = NULL; (item = engine_collect(self->solver));)
      master_accept(self, item);
    master_save(self);
  }
  dismiss(self);
}

void farm_dismiss(void) { dismiss(NULL); }

void farm_serve(engine *solver) {
  bool has_told = false;
  for (double last_event = elapsed_seconds();;) {
    message *request = post_receive(), *result = engine_collect(solver);
    if (result)
      post_send(result, MASTER);
    if (request && request->kind == MESSAGE_END) {
      post_send(request, MASTER);
      post_flush();
      return;
    }
    if (request)
      engine_submit(solver, request);
    if (!has_told && stop_requested()) {
      post_send(message_create(MESSAGE_STOP, 0), MASTER);
      has_told = true;
    }
    if (request || result)
      last_event = elapsed_seconds();
    else
      engine_wait(solver, post_nap(elapsed_seconds() - last_event));
  }
}
