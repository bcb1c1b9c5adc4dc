#include "pipeline/master/run.h"

#include "api/program.h"
#include "cli/messages.h"
#include "output/manifest.h"
#include "pipeline/audit.h"
#include "pipeline/master/dispatch.h"
#include "pipeline/rank_io.h"
#include "pipeline/restart/redo.h"
#include "pipeline/restart/restart.h"
#include "pipeline/restart/retry.h"
#include "pipeline/shared_pairs.h"
#include "pipeline/stop.h"
#include "pipeline/transport/watchdog.h"
#include "pipeline/worker/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>

/* After the checkpoint of a stop, and within the second that mpirun allows. */
static const double last_look_ahead_seconds = 0.25;

typedef struct {
  const job_options *options;
  gpgcd_solver *estimator; /* the solver belongs to another thread */
  source pairs;
  plan rows;
  provenance origin;
  recorder record;
  draft_file *shared_draft; /* NULL unless the ranks write for themselves */
  bool is_resumed, spans_hosts;
} job;

static start_kind open_job(job *self, failure *why) {
  const job_options *options = self->options;
  if (!problem_create_solver(&options->problem, &self->estimator, why) ||
      !source_open(&self->pairs, options, why))
    return START_FAILED;
  if (!options->quiet)
    source_print_summary(&self->pairs, options);
  source_print_first_warnings(&self->pairs);
  stretch cut;
  if (!plan_create(&self->rows, options, &self->pairs, self->estimator,
                   retry_find_stretch(options, &cut) ? &cut : NULL, why))
    return START_FAILED;
  describe_job(&self->rows, &self->origin);
  self->record.rows = &self->rows;
  return restart(&self->record, &self->origin, why);
}

static void close_job(job *self) {
  recorder_free(&self->record);
  partial_release(self->record.folder);
  provenance_free(&self->origin);
  plan_free(&self->rows);
  source_close(&self->pairs);
  gpgcd_destroy(self->estimator);
}

static uint64_t rows_done(const job *self) {
  return self->rows.rows - checkpoint_waiting_rows(&self->record.state);
}

/* The run goes on, since space may be freed, or the file system may compress. */
static void warn_of_space(const job *self) {
  struct statvfs disk;
  const double needed = (double)writer_get_state(self->record.draft).draft_bytes;
  if (statvfs(partial_folder(self->record.folder), &disk) != 0 || disk.f_blocks == 0)
    return;
  const double available = (double)disk.f_bavail * (double)disk.f_frsize;
  if (needed > available)
    print_warning("%s will take %s, and its disk has %s free.", self->options->output,
                  spell_size(needed).text, spell_size(available).text);
}

static int judge_statuses(const job *self) {
  const uint64_t *counts = self->origin.status_counts, pairs = provenance_pairs(&self->origin);
  if (counts[GPGCD_STATUS_OK] == pairs)
    return EXIT_SUCCESS;
  buffer kinds = {0};
  for (int status = GPGCD_STATUS_OK + 1; gpgcd_status_name(status); status++)
    if (counts[status])
      buffer_print(&kinds, "%s%" PRIu64 " %s", kinds.size ? ", " : "", counts[status],
                   gpgcd_status_name(status));
  const uint64_t bad = pairs - counts[GPGCD_STATUS_OK];
  print_warning("%" PRIu64 " of %" PRIu64 " %s%s %s not ok (%s); the dataset 'status' in %s shows which.%s",
                bad, pairs, source_noun(&self->pairs), pairs == 1 ? "" : "s", bad == 1 ? "is" : "are",
                buffer_text(&kinds), self->options->output,
                counts[GPGCD_STATUS_TOO_LARGE] ? " With more memory or ranks, --retry solves those again."
                                               : "");
  buffer_free(&kinds);
  return self->options->strict ? EXIT_NOT_ALL_OK : EXIT_SUCCESS;
}

static uint64_t flagged(const job *self, gpgcd_warning warning) {
  return self->record.state.counted.warning_counts[__builtin_ctz(warning)];
}

static void warn_of_answers(const job *self) {
  const uint64_t lacking = flagged(self, GPGCD_WARNING_MEMORY);
  const bool is_stored = self->rows.output.batch_count > 0 && self->rows.batches->form.has_warnings;
  for (int bit = 0; gpgcd_warning_name(bit); bit++) {
    const gpgcd_warning warning = (gpgcd_warning)(1 << bit);
    gpgcd_remark_kind kind = GPGCD_REMARK_NOTE;
    const char *words = solver_explain(self->estimator, warning, &kind);
    char where[128] = "";
    if (is_stored)
      (void)snprintf(where, sizeof where, " Their rows have the flag %d in the dataset 'warnings'%s.",
                     1 << bit,
                     warning == GPGCD_WARNING_CUT_SHORT ? ", and --retry solves only those again" : "");
    if (flagged(self, warning) && warning != GPGCD_WARNING_MEMORY &&
        (kind != GPGCD_REMARK_NOTE || !self->options->quiet))
      (kind == GPGCD_REMARK_NOTE ? print_note : print_warning)(
          "in %" PRIu64 " of %" PRIu64 " %s%s, %s.%s", flagged(self, warning), self->rows.rows,
          source_noun(&self->pairs), self->rows.rows == 1 ? "" : "s", words, where);
  }
  if (lacking)
    print_warning("for want of memory, %" PRIu64
                  " answer%s a remedy (status not_converged), a condition or a "
                  "lower bound (NaN). That needs at least %s a rank: run again with --retry and a higher "
                  "--memory-per-rank.",
                  lacking, lacking == 1 ? " lacks" : "s lack",
                  spell_size(memory_for_rank((double)self->record.state.counted.lacking_bytes)).text);
}

/* Rows that one process has just written would only be read back from its own cache. */
static bool audit(job *self, failure *why) {
  if (!self->shared_draft && !self->is_resumed)
    return true;
  const audit_order order = {recorder_map(&self->record), self->shared_draft, self->spans_hosts};
  range_set damaged = {0};
  bool is_sound = audit_direct(&order, self->record.state.counted.checksums, &damaged, why);
  if (is_sound && damaged.size)
    is_sound = redo_rows(&self->record, &damaged, why) && recorder_save(&self->record, why) &&
               fail(why, FAILURE_RUNNING,
                    "%s does not hold what was written to it, so %" PRIu64
                    " %ss must be solved again. Another program has "
                    "changed it, or the file system has lost writes, which --io master may avoid.",
                    order.draft.path, ranges_rows(&damaged), source_noun(&self->pairs));
  buffer_free(&damaged);
  return is_sound;
}

/* HDF5 writes next to rows that other hosts wrote, so this host must first forget what it saw there. */
static bool finish_draft(job *self, failure *why) {
  const char *path = partial_draft_path(self->record.folder);
  return partial_is_held(self->record.folder, why) &&
         (!self->spans_hosts || forget_cached_pages(path) || cannot_write(path, why)) &&
         writer_finish(self->record.draft, &self->origin, why) &&
         (!self->spans_hosts || forget_cached_pages(path) || cannot_write(path, why));
}

static bool publish(job *self, failure *why) {
  const checkpoint *state = &self->record.state;
  provenance *origin = &self->origin;
  origin->input_digest = state->counted.digest;
  memcpy(origin->status_counts, state->counted.status_counts, sizeof origin->status_counts);
  buffer_append(&origin->lists[LIST_SECONDS], state->seconds.data, state->seconds.size);
  for (int list = 0; list < RUN_LISTS; list++)
    buffer_append(&origin->lists[list], state->runs[list].data, state->runs[list].size);
  if (!restart_confirm_input(&self->record, why) || !finish_draft(self, why) || !audit(self, why) ||
      !partial_publish(self->record.folder, why))
    return false;
  if (!self->options->quiet)
    print_note("wrote %" PRIu64 " %s%s to %s in %.1f s", self->rows.rows, source_noun(&self->pairs),
               self->rows.rows == 1 ? "" : "s", self->options->output, elapsed_seconds());
  warn_of_answers(self);
  return true;
}

static int report_stop(const job *self, bool has_gained) {
  const char *folder = partial_folder(self->record.folder);
  if (!has_gained && self->options->require_progress) {
    print_error(
        "stopped by %s, having gained nothing: no pair and no step of one was finished. Give the job more "
        "time or more ranks; %s keeps the earlier work.",
        stop_cause(), folder);
    return FAILURE_RUNNING;
  }
  if (self->record.draft)
    print_note("stopped by %s with %" PRIu64 " of %" PRIu64 " %ss done. They are in %s; --resume continues.",
               stop_cause(), rows_done(self), self->rows.rows, source_noun(&self->pairs), folder);
  else
    print_note("stopped by %s while the input was being checked; %s continues.", stop_cause(),
               self->options->retry ? "--retry" : "--resume");
  return EXIT_STOPPED;
}

/* A folder with nothing in it to keep would only stand in the way of the next try. */
static int report_failure(job *self, const failure *why) {
  failure ignored;
  if (!partial_is_held(self->record.folder, &ignored))
    return print_failure(&ignored);
  if (rows_done(self) == 0 && self->record.state.totals.steps == 0) {
    (void)recorder_save(&self->record, &ignored);
    (void)partial_clear(self->record.folder, &ignored);
    return print_failure(why);
  }
  print_error("%s The work up to the last checkpoint is in %s; put this right and run again with --resume.",
              why->message, partial_folder(self->record.folder));
  return (int)why->kind;
}

static int solve_all(job *self, const routing *routes, solver_thread *solver, bool *can_use_mpi) {
  const checkpoint *state = &self->record.state;
  const uint64_t steps_before = state->totals.steps;
  master owner = {routes, solver, &self->record, &self->pairs, .assigns_rows = self->shared_draft};
  master_start(&owner);
  dispatch_chunks(&owner);
  *can_use_mpi = shared_pairs_direct(&owner);
  master_save(&owner);
  if (*can_use_mpi)
    draft_file_close(self->shared_draft);
  const bool is_complete = checkpoint_waiting_rows(state) == 0;
  if (!is_complete && !owner.has_failed && *can_use_mpi) {
    restart_look_ahead(&self->record, last_look_ahead_seconds);
    master_save(&owner);
  }
  master_free(&owner);
  for (const char *warning = NULL; (warning = source_next_warning(&self->pairs));)
    source_print_warning(&self->pairs, warning);
  if (!*can_use_mpi)
    print_note(
        "the ranks drop a ScaLAPACK step and exit from inside MPI, which may complain. Nothing is harmed.");
  if (owner.has_failed || (is_complete && !publish(self, &owner.why)))
    return report_failure(self, &owner.why);
  if (is_complete)
    return judge_statuses(self);
  return report_stop(self,
                     rows_done(self) > self->origin.pairs_resumed || state->totals.steps > steps_before);
}

static void begin_work(job *self, const run_facts *run, start_kind start) {
  describe_run(run, self->record.state.runs);
  self->record.state.totals.input_stamp = self->pairs.stamp;
  self->record.has_news = true;
  self->is_resumed = start != START_AFRESH;
  self->spans_hosts = self->shared_draft &&
                      (strchr(buffer_text(&run->hosts), ',') || draft_file_is_on_nfs(self->shared_draft));
  self->origin.pairs_resumed = rows_done(self);
  retry_describe(&self->record.state, &self->origin);
  /* Only report and verify need it, and they say so if it is missing. */
  (void)manifest_store(self->record.folder, &self->rows.output, writer_offsets(self->record.draft),
                       &self->origin);
  if (start == START_AFRESH)
    warn_of_space(self);
  else if (start == START_RETRY && !self->options->quiet)
    print_note("solving %" PRIu64 " of %" PRIu64 " %ss again", self->rows.rows - rows_done(self),
               self->rows.rows, source_noun(&self->pairs));
  else if (!self->options->quiet)
    print_note("resuming with %" PRIu64 " of %" PRIu64 " %ss done", rows_done(self), self->rows.rows,
               source_noun(&self->pairs));
}

static bool choose_io(job *self, failure *why) {
  if (!rank_io_offer(&self->rows, self->record.folder, self->record.draft, &self->shared_draft, why))
    return false;
  if (self->shared_draft)
    writer_redirect(self->record.draft, draft_file_sink(self->shared_draft));
  provenance_set(&self->origin, "io_used", io_names[self->shared_draft ? IO_RANKS : IO_MASTER]);
  return true;
}

static int end_without_work(job *self, start_kind start, const failure *why) {
  dismiss_workers(NULL);
  (void)shared_pairs_direct(NULL);
  if (start >= START_AFRESH)
    return report_failure(self, why);
  if (start != START_COMPLETE)
    return start == START_STOPPED ? report_stop(self, false) : print_failure(why);
  if (!self->options->quiet)
    print_note("%s is complete; nothing to do", self->options->output);
  return judge_statuses(self);
}

int status_without_gain(const job_options *options) {
  return options->require_progress ? FAILURE_RUNNING : EXIT_STOPPED;
}

int master_run(const job_options *options, const run_facts *run, const routing *routes, solver_thread *solver,
               bool *can_use_mpi) {
  job self = {.options = options};
  failure why;
  const start_kind start = open_job(&self, &why);
  const bool has_started = start >= START_AFRESH;
  watchdog_arm(start == START_FAILED ? (int)why.kind : status_without_gain(options));
  if (!has_started)
    rank_io_decline();
  const bool has_work = has_started && choose_io(&self, &why);
  watchdog_disarm();
  if (has_work)
    begin_work(&self, run, start);
  const int status =
      has_work ? solve_all(&self, routes, solver, can_use_mpi) : end_without_work(&self, start, &why);
  close_job(&self);
  return status;
}
