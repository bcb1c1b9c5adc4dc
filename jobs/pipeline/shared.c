#include "pipeline/shared.h"

#include "pipeline/stop.h"
#include "pipeline/world.h"

#include <math.h>

/* mpirun kills its ranks one second after SIGTERM. */
static const double grace_seconds = 0.5;

static const double nap_seconds = 0.01;

/* Follows the pair that the engine is solving. Only the master, which passes `boss`, keeps what comes of it.
 */
static bool follow(engine *solver, master *boss) {
  for (double give_up = INFINITY; elapsed_seconds() < give_up;) {
    message *item = engine_collect(solver);
    const bool is_last = item && item->kind != MESSAGE_STEPS;
    if (!item)
      engine_wait(solver, nap_seconds);
    else if (boss)
      master_accept(boss, item);
    else
      message_release(item);
    if (is_last)
      return true;
    if (stop_requested() && isinf(give_up))
      give_up = elapsed_seconds() + grace_seconds;
    if (boss && isinf(give_up))
      master_tend(boss);
    else if (boss)
      master_save(boss);
  }
  return false;
}

bool shared_lead(master *self) {
  /* The ranks give up on a step together, so by then the master must have little left to save. */
  if (self && schedule_has(&self->tasks, STAGE_SHARED))
    master_save(self);
  while (self && schedule_has(&self->tasks, STAGE_SHARED) && !stop_requested()) {
    failure why;
    message *request = schedule_next(&self->tasks, STAGE_SHARED, &why);
    if (!request) {
      master_fail(self, &why);
      break;
    }
    world_broadcast(&request->size, sizeof request->size);
    world_broadcast(request->data, request->size);
    engine_submit(self->solver, request);
    if (!follow(self->solver, self))
      return false;
    master_tend(self);
  }
  if (self && stop_requested())
    master_save(self);
  world_broadcast(&(size_t){0}, sizeof(size_t));
  return true;
}

bool shared_serve(engine *solver) {
  for (size_t size = 0; world_broadcast(&size, sizeof size), size > 0;) {
    message *request = message_create(MESSAGE_TASK, size);
    world_broadcast(request->data, size);
    engine_submit(solver, request);
    if (!follow(solver, NULL))
      return false;
  }
  return true;
}
