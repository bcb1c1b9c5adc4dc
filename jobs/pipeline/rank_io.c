#include "pipeline/rank_io.h"

#include "cli/messages.h"
#include "output/files.h"
#include "output/lock.h"
#include "pipeline/transport/world.h"

#include <stdlib.h>

/* What serving costs a master: so many bytes a second, and this share of the solving time for the chunks'
 * messages. */
static const double served_bytes_a_second = 2.5e9, message_share = 0.0025;

/* From this share of the master's time on, the copying shows. Less than these seconds in all is not worth
 * opening the files on every rank. */
static const double most_serving_share = 0.1, least_serving_seconds = 0.005;

bool rank_io_pays(const plan *rows, int ranks) {
  double seconds = message_share * rows->work;
  for (size_t i = 0; i < rows->output.batch_count; i++) {
    const output_batch *batch = &rows->output.batches[i];
    const input_batch *pairs = &rows->pairs->batches[rows->batches[i].source_batch];
    if (pairs->ragged) /* each rank would read the whole input for its lengths */
      return false;
    const row_layout layout = output_layout(&rows->output, i);
    const size_t bytes =
        layout_bytes(&layout) + (rows->pairs->file ? form_input_bytes(&rows->batches[i].form) : 0);
    seconds += (double)batch->rows * (double)bytes / served_bytes_a_second;
  }
  return ranks > 1 && rows->options->backend != BACKEND_SCALAPACK && seconds > least_serving_seconds &&
         seconds * ranks > most_serving_share * rows->work;
}

/* A host's own disk may hold other files under the same names, so a worker checks that it sees these. */
typedef struct {
  bool is_made, has_warnings;
  uint64_t input_stamp, rows, batches;
  path_text draft, lock;
  lock_owner owner;
  stretch cut;
} offer;

void rank_io_decline(void) { world_broadcast(&(offer){0}, sizeof(offer)); }

bool rank_io_offer(const plan *rows, const partial *folder, const writer *draft, draft_file **shared,
                   failure *why) {
  const int choice = rows->options->io;
  *shared = NULL;
  if (choice == IO_MASTER || (choice == IO_AUTO && !rank_io_pays(rows, world_size()))) {
    rank_io_decline();
    return true;
  }
  offer made = {true,
                rows->output.batch_count == 0 || rows->batches->form.has_warnings,
                rows->pairs->stamp,
                rows->rows,
                rows->output.batch_count,
                .lock = partial_lock_path(folder)};
  (void)snprintf(made.draft.text, sizeof made.draft.text, "%s", partial_draft_path(folder));
  made.cut = rows->cut;
  made.owner = lock_read_owner(made.lock.text);
  world_broadcast(&made, sizeof made);
  failure cause;
  draft_file *opened = draft_file_open(made.draft.text, &cause);
  if (world_agree(opened, &cause)) {
    world_broadcast((void *)writer_offsets(draft), made.batches * sizeof(batch_offsets));
    *shared = opened;
    return true;
  }
  draft_file_close(opened);
  if (choice == IO_RANKS)
    return fail(why, FAILURE_USAGE,
                "--io ranks needs every rank to reach the files: %s Put them on a file system that all hosts "
                "share, or use --io master.",
                cause.message);
  if (!rows->options->quiet)
    print_note("rank 0 reads and writes for all, as under --io master: %s", cause.message);
  return true;
}

static bool open_files(const job_options *options, const offer *made, worker_files *files, failure *why) {
  if (!problem_create_solver(&options->problem, &files->estimator, why) ||
      !source_open(&files->pairs, options, why) ||
      !plan_create(&files->rows, options, &files->pairs, files->estimator, &made->cut, why))
    return false;
  if (files->pairs.stamp != made->input_stamp || files->rows.rows != made->rows ||
      files->rows.output.batch_count != made->batches)
    return fail(why, FAILURE_USAGE, "its input is not the one that rank 0 sees.");
  if (!made->has_warnings)
    plan_omit_warnings(&files->rows);
  source_check_only_on_request(&files->pairs);
  partial *folder = partial_locate(options->output, why);
  if (!folder)
    return false;
  partial_look_anew(folder);
  partial_release(folder);
  const lock_owner owner = lock_read_owner(made->lock.text);
  if (!lock_owners_equal(&owner, &made->owner))
    return fail(why, FAILURE_USAGE, "it does not see the %s that rank 0 writes.", made->draft.text);
  files->offsets = calloc(made->batches + 1, sizeof *files->offsets);
  if (!files->offsets)
    return out_of_memory(why);
  files->draft_path = made->draft;
  files->draft = draft_file_open(made->draft.text, why);
  return files->draft;
}

bool rank_io_accept(const job_options *options, worker_files *files) {
  offer made;
  *files = (worker_files){0};
  world_broadcast(&made, sizeof made);
  if (!made.is_made)
    return false;
  failure cause, why;
  const bool is_open =
      open_files(options, &made, files, &cause) ||
      fail(&why, FAILURE_USAGE, "on rank %d (%s), %s", world_rank(), world_host(), cause.message);
  if (!world_agree(is_open, &why)) {
    worker_files_close(files);
    return false;
  }
  world_broadcast(files->offsets, made.batches * sizeof(batch_offsets));
  return true;
}

void worker_files_close(worker_files *files) {
  draft_file_close(files->draft);
  free(files->offsets);
  plan_free(&files->rows);
  source_close(&files->pairs);
  gpgcd_destroy(files->estimator);
  *files = (worker_files){0};
}
