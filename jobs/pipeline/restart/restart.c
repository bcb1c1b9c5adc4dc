#include "pipeline/restart/restart.h"

#include "cli/messages.h"
#include "output/files.h"
#include "output/skeleton.h"
#include "pipeline/restart/redo.h"
#include "pipeline/restart/retry.h"
#include "pipeline/stop.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/* A file with the same size and time is read again only up to this much: a few seconds of a job. */
static const double most_bytes_rechecked = 4e9;

void restart_look_ahead(recorder *record, double seconds) {
  const range_set *waiting = &record->state.waiting[STAGE_BULK];
  if (!record->rows->pairs->file || !waiting->size)
    return;
  range *ahead = &record->state.totals.ahead;
  const uint64_t first = ranges_at(waiting, 0).begin;
  if (ahead->end <= first) {
    *ahead = (range){first, first};
    record->state.totals.ahead_digest = 0;
  }
  const double until = elapsed_seconds() + seconds;
  range rest = {ahead->end, record->rows->rows};
  failure ignored; /* the run reports it when it gets there */
  while (rest.begin < rest.end && elapsed_seconds() < until &&
         plan_digest_some(record->rows, &rest, &record->state.totals.ahead_digest, &ignored))
    record->has_news = true;
  ahead->end = rest.begin;
}

bool restart_confirm_input(recorder *record, failure *why) {
  const plan *all = record->rows;
  if (!source_check_unchanged(all->pairs, why))
    return false;
  if (!all->pairs->file || !input_was_touched(all->pairs->file))
    return true;
  uint64_t digest = 0;
  for (range rest = {0, all->rows}; rest.begin < rest.end;)
    if (!plan_digest_some(all, &rest, &digest, why))
      return false;
  if (digest == record->state.counted.digest)
    return true;
  record->state.totals.input_stamp = 0; /* so that no later run trusts the file's time */
  record->has_news = true;
  return recorder_save(record, why) &&
         fail(why, FAILURE_RUNNING,
              "%s has changed while it was in use: it has other numbers, under the same size and time.",
              all->options->input);
}

typedef enum { INPUT_SAME, INPUT_DIFFERENT, INPUT_UNREADABLE, INPUT_INTERRUPTED } input_verdict;

static input_verdict check_rows(const plan *all, const range *ranges, size_t count, uint64_t expected,
                                failure *why) {
  uint64_t digest = 0;
  if (!all->pairs->file)
    return INPUT_SAME;
  for (size_t i = 0; i < count; i++)
    for (range rest = ranges[i]; rest.begin < rest.end;) {
      if (stop_requested())
        return INPUT_INTERRUPTED;
      if (!plan_digest_some(all, &rest, &digest, why))
        return INPUT_UNREADABLE;
    }
  return digest == expected ? INPUT_SAME : INPUT_DIFFERENT;
}

static input_verdict check_input(recorder *record, failure *why) {
  const plan *all = record->rows;
  const checkpoint *state = &record->state;
  const range_set *waiting = &state->waiting[STAGE_BULK];
  const bool is_untouched = state->totals.input_stamp == all->pairs->stamp;
  const double done_share = 1 - (double)ranges_rows(waiting) / fmax((double)all->rows, 1);
  if (is_untouched &&
      done_share * (double)(state->totals.writer.draft_bytes + state->totals.writer.ragged_bytes) >
          most_bytes_rechecked)
    return INPUT_SAME;
  range_set done = ranges_complement(waiting, all->rows);
  input_verdict verdict =
      check_rows(all, (const range *)done.data, ranges_count(&done), state->counted.digest, why);
  if (verdict == INPUT_SAME)
    verdict = check_rows(all, &state->totals.ahead, 1, state->totals.ahead_digest, why);
  ranges_add(&done, state->totals.ahead);
  if (verdict == INPUT_SAME && !is_untouched && ranges_rows(&done) < all->rows)
    print_warning(
        "%s was copied or changed since the last run. The pairs that were read then are the same; the "
        "other %" PRIu64 " are solved as they are now.",
        all->options->input, all->rows - ranges_rows(&done));
  buffer_free(&done);
  return verdict;
}

static void spell_job(const provenance *origin, buffer *job) {
  const char *shard = provenance_get(origin, "shard");
  buffer_print(job, "%s%s%s%s", provenance_get(origin, "job"), *shard ? "--shard=" : "", shard,
               *shard ? "\n" : "");
}

/* A later release may cut shards elsewhere, and the rows of a checkpoint are numbered from the cut. */
static void spell_run(const provenance *origin, buffer *job) {
  spell_job(origin, job);
  if (*provenance_get(origin, "stretch"))
    buffer_print(job, "the shard's stretch=%s\n", provenance_get(origin, "stretch"));
}

static void warn_of_numerics(const char *path, const buffer *versions) {
  const provenance runs = {.lists[LIST_RUN_NUMERICS] = *versions};
  int32_t lowest = 0, highest = 0;
  provenance_numerics(&runs, &lowest, &highest);
  const int now = gpgcd_numerics_version();
  if (lowest != now || highest != now)
    print_warning(
        "%s holds work done under numerics version %d, and this gpgcd has version %d. It is kept, but "
        "its bits may differ from those of a new run.",
        path, lowest != now ? lowest : highest, now);
}

static start_kind start_afresh(recorder *record, const provenance *origin, failure *why) {
  checkpoint *state = &record->state;
  const size_t second_bytes = record->rows->output.batch_count * sizeof(double);
  checkpoint_free(state);
  spell_run(origin, &state->job);
  ranges_add(&state->waiting[STAGE_BULK], (range){0, record->rows->rows});
  if (state->waiting[STAGE_BULK].failed || !buffer_resize(&state->seconds, second_bytes)) {
    out_of_memory(why);
    return START_FAILED;
  }
  memset(state->seconds.data, 0, second_bytes);
  if (!partial_clear(record->folder, why))
    return START_FAILED;
  record->draft = writer_create(record->folder, &record->rows->output, why);
  failure ignored;
  if (!record->draft)
    (void)partial_clear(record->folder, &ignored);
  return record->draft ? START_AFRESH : START_FAILED;
}

static const char *other_numbers(const plan *all) {
  return all->options->problem.weights ? "the input has other coefficients, weights or degrees"
                                       : "the input has other coefficients or degrees";
}

static bool is_other_job(const provenance *earlier, const provenance *origin, bool is_retry,
                         buffer *difference) {
  buffer jobs[2] = {{0}, {0}}, fixed[2] = {{0}, {0}};
  spell_job(earlier, &jobs[0]);
  spell_job(origin, &jobs[1]);
  for (size_t i = 0; i < 2; i++)
    retry_spell_job(buffer_text(&jobs[i]), &fixed[i]);
  const buffer *compared = is_retry ? fixed : jobs;
  const bool differs = jobs_differ(buffer_text(&compared[0]), buffer_text(&compared[1]), difference);
  for (size_t i = 0; i < 2; i++) {
    buffer_free(&jobs[i]);
    buffer_free(&fixed[i]);
  }
  return differs;
}

/* Whether OUT is this job's result. If not, `why` says so, with `advice`. */
static input_verdict check_output(const plan *all, provenance *origin, provenance *earlier,
                                  const char *advice, failure *why) {
  const job_options *options = all->options;
  buffer difference = {0};
  input_verdict verdict = INPUT_DIFFERENT;
  if (!provenance_load(earlier, options->output, why))
    buffer_print(&difference, "it cannot be read as a result of this gpgcd");
  else if (!is_other_job(earlier, origin,
                         options->retry || (*provenance_get(earlier, "retries") && !options->overwrite),
                         &difference))
    verdict = check_rows(all, &(range){0, all->rows}, 1, earlier->input_digest, why);
  if (verdict == INPUT_SAME) {
    memcpy(origin->status_counts, earlier->status_counts, sizeof earlier->status_counts);
    warn_of_numerics(options->output, &earlier->lists[LIST_RUN_NUMERICS]);
  } else if (verdict == INPUT_DIFFERENT) {
    failure_set(why, FAILURE_USAGE, "%s exists and is not this job's result: %s. %s", options->output,
                difference.size ? difference.data : other_numbers(all), advice);
  }
  buffer_free(&difference);
  return verdict;
}

static start_kind start_complete(recorder *record, failure *why) {
  return partial_clear(record->folder, why) ? START_COMPLETE : START_FAILED;
}

static start_kind start_from_copy(recorder *record, const provenance *origin, const provenance *earlier,
                                  const earlier_results *results, failure *why) {
  range_set rows = {0};
  if (!earlier_has(results, "warnings"))
    plan_omit_warnings(record->rows);
  start_kind start = START_FAILED;
  if (retry_find_rows(results, &rows, why))
    start = rows.size ? start_afresh(record, origin, why) : start_complete(record, why);
  if (start == START_AFRESH && retry_begin(record, results, earlier, &rows, why)) {
    start = START_RETRY;
  } else if (start == START_AFRESH) {
    failure ignored;
    writer_close(record->draft);
    record->draft = NULL;
    (void)partial_clear(record->folder, &ignored);
    start = stop_requested() ? START_STOPPED : START_FAILED;
  }
  buffer_free(&rows);
  return start;
}

static start_kind start_retry(recorder *record, provenance *origin, failure *why) {
  provenance earlier = {0};
  earlier_results results = {record->rows->options->output, H5I_INVALID_HID, &record->rows->output};
  const input_verdict verdict = check_output(
      record->rows, origin, &earlier,
      "--retry needs the first run's input and options, but for the memory, --effort, --starts and "
      "--max-iterations.",
      why);
  start_kind start = verdict == INPUT_INTERRUPTED ? START_STOPPED : START_FAILED;
  if (verdict == INPUT_SAME && (results.file = hdf5_open_file(results.path, why)) >= 0)
    start = start_from_copy(record, origin, &earlier, &results, why);
  hdf5_close(results.file);
  provenance_free(&earlier);
  return start;
}

static bool has_output(const job_options *options) { return access(options->output, F_OK) == 0; }

/* In place of a draft that is of no use. */
static start_kind start_again(recorder *record, provenance *origin, failure *why) {
  const job_options *options = record->rows->options;
  return options->retry && has_output(options) ? start_retry(record, origin, why)
                                               : start_afresh(record, origin, why);
}

static start_kind refuse_unfinished(const recorder *record, failure *why) {
  failure_set(why, FAILURE_USAGE,
              "%s holds an unfinished run. Give --resume to continue it, or --overwrite to start afresh.",
              partial_folder(record->folder));
  return START_FAILED;
}

static start_kind resume(recorder *record, provenance *origin, failure *why) {
  const char *folder = partial_folder(record->folder);
  bool found = false;
  if (!checkpoint_load(record->folder, &record->state, &found, why))
    return START_FAILED;
  if (!found) {
    print_warning("%s has no intact checkpoint. Starting afresh.", folder);
    return start_again(record, origin, why);
  }
  if (!record->rows->options->resume && !record->state.first_job.size)
    return refuse_unfinished(record, why);
  buffer job = {0}, difference = {0};
  spell_run(origin, &job);
  const input_verdict verdict = jobs_differ(buffer_text(&record->state.job), buffer_text(&job), &difference)
                                    ? INPUT_DIFFERENT
                                    : check_input(record, why);
  if (verdict == INPUT_DIFFERENT)
    failure_set(
        why, FAILURE_USAGE,
        "cannot resume %s, which belongs to another job: %s. Run it as before, or give --overwrite without "
        "--resume to start afresh.",
        folder, difference.size ? difference.data : other_numbers(record->rows));
  buffer_free(&job);
  buffer_free(&difference);
  if (verdict != INPUT_SAME)
    return verdict == INPUT_INTERRUPTED ? START_STOPPED : START_FAILED;
  record->draft = writer_resume(record->folder, &record->rows->output, record->state.totals.writer, why);
  if (!record->draft && why->kind != FAILURE_USAGE &&
      skeleton_lacks(partial_draft_path(record->folder), &record->rows->output, "warnings")) {
    plan_omit_warnings(record->rows);
    record->draft = writer_resume(record->folder, &record->rows->output, record->state.totals.writer, why);
  }
  if (record->draft) {
    warn_of_numerics(folder, &record->state.runs[LIST_RUN_NUMERICS]);
    return !record->state.lacks_checksums || redo_checksums(record, why) ? START_RESUMED : START_FAILED;
  }
  if (why->kind != FAILURE_USAGE)
    return START_FAILED;
  print_warning("%s Starting afresh.", why->message);
  return start_again(record, origin, why);
}

static start_kind resume_finished(recorder *record, provenance *origin, failure *why) {
  provenance earlier = {0};
  const input_verdict verdict = check_output(record->rows, origin, &earlier,
                                             "Give --overwrite to replace it, or -o another name.", why);
  provenance_free(&earlier);
  if (verdict == INPUT_DIFFERENT && record->rows->options->overwrite)
    return start_afresh(record, origin, why);
  if (verdict == INPUT_SAME)
    return start_complete(record, why);
  return verdict == INPUT_INTERRUPTED ? START_STOPPED : START_FAILED;
}

start_kind restart(recorder *record, provenance *origin, failure *why) {
  const job_options *options = record->rows->options;
  if (!output_check_target(options->output, options->input, true, why))
    return START_FAILED;
  record->folder = partial_claim(options->output, why);
  if (!record->folder)
    return START_FAILED;
  const bool has_draft = partial_has_draft(record->folder);
  if (has_draft && (options->resume || (options->retry && !options->overwrite && has_output(options))))
    return resume(record, origin, why);
  if (has_draft && !options->overwrite)
    return refuse_unfinished(record, why);
  if ((options->retry || options->resume) && has_output(options))
    return options->retry ? start_retry(record, origin, why) : resume_finished(record, origin, why);
  if (options->retry && !options->resume) {
    failure_set(why, FAILURE_USAGE, "there is no %s to retry. Leave --retry out for a first run.",
                options->output);
    return START_FAILED;
  }
  if (!output_check_target(options->output, NULL, options->overwrite, why))
    return START_FAILED;
  return start_afresh(record, origin, why);
}
