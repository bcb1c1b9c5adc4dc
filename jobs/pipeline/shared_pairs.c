#include "pipeline/shared_pairs.h"

#include "pipeline/master/dispatch.h"
#include "pipeline/stop.h"
#include "pipeline/transport/mailbox.h"
#include "pipeline/transport/world.h"

#include <math.h>

/* How long a stop waits for the end of a step. mpirun kills its ranks one second after SIGTERM. */
static const double step_grace_seconds = 0.4;

/* Where MPI lets only one thread in at a time, a worker cannot hear the master, and allows it this long to
 * save. */
static const double unheard_grace_seconds = 30;

static const double nap_seconds = 0.01;

/* Follows the pair that the master's solver thread is solving. */
static bool follow(master *self) {
  for (double give_up = INFINITY;;) {
    message *item = solver_thread_collect(self->solver);
    const bool is_last = item && item->kind != MESSAGE_STEPS;
    if (!item && elapsed_seconds() >= give_up)
      return false;
    if (!item && world_has_free_threads())
      item = mailbox_receive();
    if (item)
      master_accept(self, item);
    else
      solver_thread_wait(self->solver, nap_seconds);
    if (is_last)
      return true;
    if (!stop_requested()) {
      master_tend(self);
    } else if (isinf(give_up)) {
      give_up = elapsed_seconds() + step_grace_seconds;
      master_save(self);
    }
  }
}

static void tell_workers(message_kind kind, const void *data, size_t size) {
  for (int rank = 1; rank < world_size(); rank++)
    mailbox_send(message_copy_of(kind, data, size), rank);
  mailbox_flush();
}

bool shared_pairs_direct(master *self) {
  /* A stop by SIGTERM leaves little time, so by then the master must have little left to save. */
  if (self && schedule_has(&self->chunks, STAGE_SHARED))
    master_save(self);
  while (self && schedule_has(&self->chunks, STAGE_SHARED) && !stop_requested()) {
    failure why;
    message *request = schedule_next(&self->chunks, STAGE_SHARED, &why);
    if (!request) {
      master_fail(self, &why);
      break;
    }
    tell_workers(MESSAGE_SHARED, &request->size, sizeof request->size);
    if (!world_broadcast_unless_stopped(request->data, request->size))
      return false;
    solver_thread_submit(self->solver, request);
    if (!follow(self))
      return false;
    master_tend(self);
  }
  if (self && stop_requested())
    master_save(self);
  dismiss_workers(self);
  return true;
}

void shared_pairs_abandon(int status) {
  if (!world_has_free_threads())
    return;
  tell_workers(MESSAGE_EXIT, &status, sizeof status);
  world_meet_to_exit();
}

typedef struct {
  solver_thread *solver;
  bool is_solving, has_told;
  double give_up;
} participant;

/* The master's next message, once the solver thread is ready for it. NULL if it is time to exit without one.
 */
static message *next_order(participant *self) {
  message *order = NULL;
  for (const double begin = elapsed_seconds(); elapsed_seconds() < self->give_up || !self->is_solving;) {
    message *item = solver_thread_collect(self->solver);
    self->is_solving &= !item || item->kind == MESSAGE_STEPS;
    message_release(item);
    const bool can_talk = !self->is_solving || world_has_free_threads();
    if (!order && can_talk)
      order = mailbox_receive();
    if (order && (!self->is_solving || order->kind == MESSAGE_EXIT))
      return order;
    if (stop_requested() && !can_talk) {
      self->give_up = fmin(self->give_up, elapsed_seconds() + unheard_grace_seconds);
    } else if (stop_requested() && !self->has_told) {
      mailbox_send(message_create(MESSAGE_STOP, 0), MASTER);
      self->has_told = true;
    }
    if (!item)
      solver_thread_wait(self->solver, self->is_solving ? nap_seconds : nap_after(elapsed_seconds() - begin));
  }
  return NULL;
}

bool shared_pairs_serve(solver_thread *solver, int *status) {
  participant self = {solver, .give_up = INFINITY};
  message *order = NULL;
  while ((order = next_order(&self)) && order->kind == MESSAGE_SHARED) {
    message *request = message_create(MESSAGE_CHUNK, *(const size_t *)order->data);
    message_release(order);
    world_broadcast(request->data, request->size);
    solver_thread_submit(solver, request);
    self.is_solving = true;
  }
  if (order && order->kind == MESSAGE_END) {
    mailbox_send(order, MASTER);
    mailbox_flush();
    return true;
  }
  if (order) {
    *status = *(const int *)order->data;
    world_meet_to_exit();
  }
  return false;
}
