#include "pipeline/restart/retry.h"

#include "output/files.h"
#include "pipeline/restart/redo.h"
#include "pipeline/stop.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The memory is no part of a job in any case. */
static bool may_change(const char *line) {
  static const char *const options[] = {"--effort=", "--starts=", "--max-iterations="};
  for (size_t i = 0; i < sizeof options / sizeof *options; i++)
    if (strncmp(line, options[i], strlen(options[i])) == 0)
      return true;
  return false;
}

void retry_spell_job(const char *job, buffer *rest) {
  for (size_t length = 0; *job; job += length) {
    length = strcspn(job, "\n");
    length += job[length] == '\n';
    if (!may_change(job))
      buffer_append(rest, job, length);
  }
}

static bool takes_up_output(const job_options *options) {
  failure ignored;
  checkpoint state = {0};
  bool is_unfinished = false;
  partial *folder = partial_locate(options->output, &ignored);
  if (folder && partial_has_draft(folder) && (options->resume || !options->overwrite))
    (void)checkpoint_load(folder, &state, &is_unfinished, &ignored);
  const bool is_retry = state.first_job.size > 0;
  checkpoint_free(&state);
  partial_release(folder);
  return is_unfinished ? is_retry : options->retry || (options->resume && !options->overwrite);
}

static const char *read_position(const char *text, position *place) {
  char *rest = NULL;
  place->batch = strtoull(text, &rest, 10);
  place->index = *rest == ':' ? strtoull(rest + 1, &rest, 10) : UINT64_MAX;
  return rest;
}

bool retry_find_stretch(const job_options *options, stretch *cut) {
  provenance first = {0};
  failure ignored;
  const bool found =
      options->shard.count && takes_up_output(options) &&
      provenance_load(&first, options->output, &ignored) &&
      !*read_position(read_position(provenance_get(&first, "stretch"), &cut->begin), &cut->end);
  provenance_free(&first);
  return found;
}

/* Each range that is added in the middle of a set moves the rest, so the two are merged in order. */
static void add_in_order(range_set *rows, const range_set *first, const range_set *second) {
  for (size_t i = 0, j = 0; i < ranges_count(first) || j < ranges_count(second);) {
    const bool takes_first =
        j == ranges_count(second) ||
        (i < ranges_count(first) && ranges_at(first, i).begin < ranges_at(second, j).begin);
    ranges_add(rows, takes_first ? ranges_at(first, i++) : ranges_at(second, j++));
  }
}

bool retry_find_rows(const earlier_results *results, range_set *rows, failure *why) {
  range_set failed = {0}, cut_short = {0};
  const bool found =
      earlier_find(results, "status", UINT8_MAX, &failed, why) &&
      (!earlier_has(results, "warnings") ||
       earlier_find(results, "warnings", GPGCD_WARNING_CUT_SHORT | GPGCD_WARNING_MEMORY, &cut_short, why));
  add_in_order(rows, &failed, &cut_short);
  buffer_free(&failed);
  buffer_free(&cut_short);
  return found && (!rows->failed || out_of_memory(why));
}

static bool copy_rows(recorder *record, const earlier_results *results, failure *why) {
  for (size_t batch = 0; batch < results->plan->batch_count; batch++)
    for (range rest = {0, results->plan->batches[batch].rows}; rest.begin < rest.end;) {
      if (stop_requested())
        return fail(why, FAILURE_RUNNING, "stopped while %s was being copied.", results->path);
      if (!earlier_copy_some(results, batch, &rest, record->draft, why))
        return false;
    }
  return true;
}

static void inherit(checkpoint *state, const provenance *first, uint64_t rows) {
  state->counted.digest = first->input_digest;
  state->waiting[STAGE_BULK].size = 0;
  if (first->lists[LIST_SECONDS].size == state->seconds.size)
    memcpy(state->seconds.data, buffer_text(&first->lists[LIST_SECONDS]), state->seconds.size);
  for (int list = 0; list < RUN_LISTS; list++)
    buffer_append(&state->runs[list], first->lists[list].data, first->lists[list].size);
  buffer_print(&state->first_job, "%s", provenance_get(first, "job"));
  buffer_print(&state->retries, "%s%" PRIu64 " solved again after: %s\n", provenance_get(first, "retries"),
               rows, provenance_get(first, "repeat"));
}

bool retry_begin(recorder *record, const earlier_results *results, const provenance *first,
                 const range_set *rows, failure *why) {
  inherit(&record->state, first, ranges_rows(rows));
  return copy_rows(record, results, why) && redo_rows(record, rows, why);
}

/* The job stays that of the first run, so that the file still merges with shards that needed no retry. */
void retry_describe(const checkpoint *state, provenance *origin) {
  provenance_set(origin, "retries", buffer_text(&state->retries));
  if (state->first_job.size)
    provenance_set(origin, "job", buffer_text(&state->first_job));
}
