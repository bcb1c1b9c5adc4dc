#include "pipeline/restart/redo.h"

#include "output/files.h"

#include <errno.h>
#include <string.h>

/* Of the rows that are not in `left_out`. */
static bool count_draft(const recorder *record, const range_set *left_out, tally *found, failure *why) {
  const draft_map draft = recorder_map(record);
  range_set rows = ranges_complement(left_out, draft.rows);
  errno = ENOMEM;
  const bool counted = (!rows.failed && !left_out->failed && checksums_read(&draft, &rows, found)) ||
                       fail(why, FAILURE_RUNNING, "cannot read %s: %s.", draft.path, strerror(errno));
  buffer_free(&rows);
  return counted;
}

bool redo_rows(recorder *record, const range_set *rows, failure *why) {
  checkpoint *state = &record->state;
  uint64_t digest = 0;
  for (size_t i = 0; i < ranges_count(rows); i++)
    for (range rest = ranges_at(rows, i); rest.begin < rest.end;)
      if (!plan_digest_some(record->rows, &rest, &digest, why))
        return false;
  tally kept = {.digest = state->counted.digest - digest, .lacking_bytes = state->counted.lacking_bytes};
  if (!count_draft(record, rows, &kept, why))
    return false;
  state->counted = kept;
  ranges_add_all(&state->waiting[STAGE_BULK], rows);
  record->has_news = true;
  return !state->waiting[STAGE_BULK].failed || out_of_memory(why);
}

bool redo_checksums(recorder *record, failure *why) {
  range_set waiting = {0};
  tally found = {0};
  for (pair_stage stage = 0; stage < STAGE_COUNT; stage++)
    ranges_add_all(&waiting, &record->state.waiting[stage]);
  const bool counted = count_draft(record, &waiting, &found, why);
  memcpy(record->state.counted.checksums, found.checksums, sizeof found.checksums);
  buffer_free(&waiting);
  return counted;
}
