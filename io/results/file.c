#include "results/results.h"

#include "hdf5_attributes.h"
#include "results/draft.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool results_switch(const results_file *file, const char *name) {
  return strcmp(provenance_get(&file->record, name), "yes") == 0;
}

bool results_are_weighted(const results_file *file) {
  if (file->question != QUESTION_DIVISOR)
    return false;
  return results_switch(file, "componentwise") || results_switch(file, "weights") ||
         provenance_get(&file->record, "fix")[0];
}

const char *results_minimised(const results_file *file) {
  if (file->question != QUESTION_DIVISOR)
    return "distance";
  return results_are_weighted(file) || results_switch(file, "exact") ? "weighted_distance"
         : results_switch(file, "relative")                          ? "relative_distance"
                                                                     : "distance";
}

bool results_degree_was_sought(const results_file *file) {
  return file->question != QUESTION_DIVISOR || provenance_get(&file->record, "tolerance")[0] ||
         provenance_get(&file->record, "sigma")[0] || results_switch(file, "exact");
}

static int compare_entries(const void *a, const void *b) {
  return strcmp((*(const results_entry *const *)a)->path, (*(const results_entry *const *)b)->path);
}

static bool holds_batch(const results_file *file, const char *path) {
  char *status = path_join(path, "status");
  bool held = status && hdf5_exists(file->id, status);
  free(status);
  return held;
}

static bool list_batches(results_file *file) {
  const buffer *lists = file->record.lists, *names = &lists[LIST_BATCHES];
  size_t listed = lists[LIST_SECONDS].size / sizeof(double);
  file->entries = calloc(listed + 1, sizeof *file->entries);
  file->by_path = calloc(listed + 1, sizeof(results_entry *));
  if (!file->entries || !file->by_path)
    return reading_out_of_memory(&file->context);
  const char *name = NULL;
  uint64_t rows = 0;
  for (size_t i = 0; i < listed; i++) {
    name = buffer_next_string(names, name);
    if (name[0] != '/')
      return refuse(&file->context, "/provenance/batches is damaged: \"%s\" is no batch's path.", name);
    if (!file->draft && file->is_shard && !holds_batch(file, name))
      continue;
    results_entry *entry = &file->entries[file->count];
    *entry = (results_entry){name, ((const uint64_t *)lists[LIST_BATCH_PAIRS].data)[i],
                             ((const double *)lists[LIST_SECONDS].data)[i], i, rows};
    rows += file->draft ? draft_batch(file->draft, entry).rows : 0;
    file->by_path[file->count++] = entry;
  }
  qsort(file->by_path, file->count, sizeof(results_entry *), compare_entries);
  return true;
}

static bool exists_with(const char *path, const char *ending) {
  char *whole = NULL;
  if (asprintf(&whole, "%s%s", path, ending) < 0)
    return false;
  bool found = access(whole, F_OK) == 0;
  free(whole);
  return found;
}

static void begin(const char *path, results_file *file, failure *why) {
  *file =
      (results_file){.id = H5I_INVALID_HID, .context = {.file = path, .parts_by_position = true, .why = why}};
}

static bool take_record(results_file *file) {
  file->is_shard = provenance_get(&file->record, "shard")[0] != '\0';
  file->question = question_named(provenance_get(&file->record, "find"));
  file->has_factors = !results_switch(file, "no_factors");
  file->ascending = results_switch(file, "ascending");
  return list_batches(file);
}

static bool open_finished(const char *path, results_file *file, failure *why) {
  if (!exists_with(path, "") && exists_with(path, ".partial"))
    return fail(
        why, FAILURE_USAGE,
        "%s is not finished: there is only %s.partial. Wait for the run, or continue it with --resume.", path,
        path);
  if (exists_with(path, "/draft.h5"))
    return fail(why, FAILURE_USAGE,
                "%s holds an unfinished run, not results. Wait for the run, or continue it with --resume.",
                path);
  hdf5_now_reading(path);
  file->id = hdf5_open_file(path, why);
  const bool is_open =
      file->id >= 0 && provenance_read(&file->record, file->id, path, why) && take_record(file);
  if (is_open)
    (void)hdf5_get_integer(file->id, "numerics_version", &file->numerics_version);
  return hdf5_end_reading(is_open);
}

bool results_open(const char *path, results_file *file, failure *why) {
  begin(path, file, why);
  return open_finished(path, file, why);
}

/* Sets `output` to OUT if `path` is the folder OUT.partial, and else to `path`. */
static bool names_folder(const char *path, path_text *output) {
  static const char ending[] = ".partial";
  size_t length = strlen(path);
  while (length > 0 && path[length - 1] == '/')
    length--;
  (void)snprintf(output->text, sizeof output->text, "%.*s", (int)length, path);
  const bool is_folder = ends_with(output->text, ending) && exists_with(path, "/");
  (void)snprintf(output->text, sizeof output->text, "%.*s",
                 (int)(is_folder ? length - strlen(ending) : strlen(path)), path);
  return is_folder;
}

bool results_open_even_unfinished(const char *path, results_file *file, failure *why) {
  begin(path, file, why);
  path_text output;
  const bool is_folder = names_folder(path, &output);
  partial *folder = partial_locate(output.text, why);
  if (!folder)
    return false;
  const bool is_finished = !is_folder && exists_with(path, "");
  file->has_successor = is_finished && partial_has_draft(folder);
  const bool ok = is_finished || draft_open(folder, file);
  partial_release(folder);
  return ok && (file->draft ? take_record(file) : open_finished(output.text, file, why));
}

void results_close(results_file *file) {
  draft_close(file->draft);
  free(file->entries);
  free(file->by_path);
  provenance_free(&file->record);
  reading_free(&file->context);
  if (file->context.file)
    hdf5_close(file->id);
  *file = (results_file){0};
}

const results_entry *results_find(const results_file *file, const char *path) {
  const results_entry *key = &(results_entry){.path = path};
  results_entry **found = bsearch(&key, file->by_path, file->count, sizeof(results_entry *), compare_entries);
  return found ? *found : NULL;
}
