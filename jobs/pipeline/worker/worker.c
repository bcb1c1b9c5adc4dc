#include "pipeline/worker/worker.h"

#include "cli/messages.h"
#include "pipeline/audit.h"
#include "pipeline/shared_pairs.h"
#include "pipeline/stop.h"
#include "pipeline/transport/mailbox.h"
#include "pipeline/transport/world.h"
#include "pipeline/worker/assigned_rows.h"

/* A master that is to stop tells its workers before it saves. So one that is silent for this long saves
 * nothing. */
static const double unheard_seconds = 30;

static void leave_without_master(void) {
  print_error(
      "rank %d has had no answer from rank 0, which may be frozen or cut off, since it was asked to stop. "
      "--resume continues from the last checkpoint.",
      world_rank());
  world_abort(FAILURE_RUNNING);
}

/* In both, `own` is NULL unless this worker reads and writes. */
static void take_order(message *order, solver_thread *solver, assigned_rows *own) {
  if (own && order->kind == MESSAGE_ASSIGNMENT) {
    assigned_rows_add(own, *(const range *)order->data);
    message_release(order);
    return;
  }
  if (own && ((const chunk *)order->data)->stage != STAGE_BULK)
    assigned_rows_hand_back(own);
  solver_thread_submit(solver, order);
}

/* Whether it went to the master. */
static bool pass_on(message *result, assigned_rows *own) {
  if (!own || result->kind != MESSAGE_OUTCOME || !((const outcome *)result->data)->done.is_assigned) {
    mailbox_send(result, MASTER);
    return true;
  }
  assigned_rows_write(own, (outcome *)result->data);
  message_release(result);
  return false;
}

static void serve(solver_thread *solver, assigned_rows *own) {
  bool has_told = false;
  patience stopping = {0};
  for (double last_mail = elapsed_seconds();;) {
    message *order = mailbox_receive(), *result = solver_thread_collect(solver);
    if ((result && pass_on(result, own)) || order)
      last_mail = elapsed_seconds();
    if (order && order->kind == MESSAGE_END) {
      message_release(order);
      return;
    }
    if (order)
      take_order(order, solver, own);
    if (!has_told && stop_requested()) {
      mailbox_send(message_create(MESSAGE_STOP, 0), MASTER);
      has_told = true;
    }
    if (has_told && !patience_lasts(&stopping, unheard_seconds))
      leave_without_master();
    if (own)
      assigned_rows_tend(own);
    if (!order && !result)
      solver_thread_wait(solver, mailbox_nap(elapsed_seconds() - last_mail));
  }
}

bool worker_serve(const job_options *options, const routing *routes, solver_thread *solver, int *status) {
  assigned_rows own = {0};
  if (rank_io_accept(options, &own.files)) {
    assigned_rows_start(&own, solver, routes);
    serve(solver, &own);
    assigned_rows_end(&own);
  } else {
    serve(solver, NULL);
  }
  mailbox_send(message_create(MESSAGE_END, 0), MASTER);
  mailbox_flush();
  if (!shared_pairs_serve(solver, status))
    return false;
  const worker_files *files = &own.files;
  audit_serve(&(draft_map){files->draft_path.text, &files->rows.output, files->offsets, files->rows.rows});
  worker_files_close(&own.files);
  return true;
}
