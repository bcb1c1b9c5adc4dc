/* Finds the columns of a batch by listing its group, so that one which is new needs no word here. */
#include "results/results.h"

#include "input/members.h"
#include "results/draft.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Columns that mean something to their readers, and so must have the form that those expect. */
static const char *const numbers[] = {"status",
                                      "index",
                                      "degree",
                                      "distance",
                                      "relative_distance",
                                      "weighted_distance",
                                      "path",
                                      "d",
                                      "condition",
                                      "lower_bound",
                                      "iterations",
                                      "warnings",
                                      "proven",
                                      "other_degree",
                                      "other_distance",
                                      "response_error",
                                      NULL};
static const char *const lists[] = {"roots", "multiplicities", "errors", "cancelled", NULL};
static const char *const polynomials[] = {"H", "U",         "V",         "F_perturbed", "G_perturbed", "F",
                                          "G", "F_weights", "G_weights", "denominator", NULL};
static const char *const sets[] = {"cofactors", "P_perturbed", "P", "P_weights", NULL};

static const char *const factors[] = {"H", "U", "V", "cofactors", NULL};

enum { MOST_ALWAYS_THERE = 8 };
static const char *const always_there[][MOST_ALWAYS_THERE + 1] = {
    [QUESTION_DIVISOR] = {"degree", "distance", "relative_distance", "iterations", "path"},
    [QUESTION_ROOTS] = {"roots", "multiplicities", "errors", "degree", "distance", "iterations", "warnings"},
    [QUESTION_LOWEST_TERMS] = {"numerator", "denominator", "cancelled", "response_error", "degree",
                               "distance", "iterations", "warnings"}};

static bool is_among(const char *name, const char *const *names) {
  while (*names && strcmp(*names, name) != 0)
    names++;
  return *names != NULL;
}

bool results_is_factor(const char *name) { return is_among(name, factors); }

const results_column *results_column_named(const results_batch *batch, const char *name) {
  for (size_t i = 0; i < batch->column_count; i++)
    if (strcmp(batch->columns[i].name, name) == 0)
      return &batch->columns[i];
  return NULL;
}

/* Beside a divisor, such a name is one that a user has added. */
static bool is_list(const results_batch *batch, const char *name) {
  return batch->file->question != QUESTION_DIVISOR && is_among(name, lists);
}

static bool is_known(const results_batch *batch, const char *name) {
  return is_list(batch, name) || is_among(name, numbers) || is_among(name, polynomials) ||
         is_among(name, sets);
}

static variable_use use_of(const results_batch *batch, const char *name) {
  if (is_known(batch, name))
    return is_among(name, numbers) ? USE_LIST : is_among(name, sets) ? USE_SETS : USE_ROWS;
  const hid_t dataset = H5Dopen2(batch->group, name, H5P_DEFAULT), type = H5Dget_type(dataset);
  const int axes = hdf5_rank(dataset) + (H5Tget_class(type) == H5T_VLEN);
  hdf5_close(type);
  hdf5_close(dataset);
  return axes > 2 ? USE_SETS : axes == 2 ? USE_ROWS : USE_LIST;
}

static void close_column(results_column *self) {
  variable_close(&self->stored);
  free(self->lengths);
  free(self->starts);
  free(self->name);
}

static bool describe_column(results_batch *batch, results_column *self) {
  const char *name = self->name;
  reading *context = &batch->file->context;
  const variable_use use = use_of(batch, name);
  variable *stored = &self->stored;
  char label[LABEL_SIZE];
  label_join(label, batch->entry->path, name);
  if (!variable_open(context, batch->group, name, label, use, stored))
    return false;
  if (batch->column_count == 0)
    batch->rows = stored->rows;
  if (stored->rows != batch->rows || stored->rows > INPUT_MAX_PAIRS || stored->width > INPUT_MAX_DEGREE + 1 ||
      stored->depth > INPUT_MAX_POLYNOMIALS ||
      (use == USE_LIST && (stored->is_complex || variable_is_ragged(stored))))
    return refuse(context,
                  "%s does not have the type or the shape that gpgcd wrote. The file has been altered.",
                  label);
  if (!variable_measure(context, stored, &self->lengths))
    return false;
  self->depth = stored->depth;
  self->width = stored->width;
  self->is_complex = stored->is_complex;
  self->has_polynomials = use != USE_LIST;
  self->is_whole_number =
      use == USE_LIST ? H5Tget_class(stored->type) != H5T_FLOAT : strcmp(name, "multiplicities") == 0;
  return true;
}

static bool open_column(results_batch *batch, const char *name) {
  results_column *columns = room_for_one_more(batch->columns, batch->column_count, sizeof *columns);
  if (!columns)
    return reading_out_of_memory(&batch->file->context);
  batch->columns = columns;
  results_column *added = &columns[batch->column_count];
  *added = (results_column){.name = strdup(name)};
  if (!added->name)
    return reading_out_of_memory(&batch->file->context);
  if (!(batch->file->draft ? draft_describe_column(batch, added) : describe_column(batch, added))) {
    close_column(added);
    return false;
  }
  added->is_list = is_list(batch, name);
  added->has_polynomials &= !added->is_list;
  batch->is_complex |= added->is_complex && !added->is_list;
  batch->column_count++;
  return true;
}

/* A group of the same name is another batch. */
static bool has_dataset(const results_batch *batch, const char *name) {
  if (!batch->file->draft)
    return member_kind_of(batch->group, name) == MEMBER_ARRAY;
  const row_layout layout = draft_batch(batch->file->draft, batch->entry).layout;
  return layout_find(&layout, name) < layout.count;
}

bool results_open_column(results_batch *batch, const char *name) {
  hdf5_now_reading(batch->file->context.file);
  return hdf5_end_reading(results_column_named(batch, name) || !has_dataset(batch, name) ||
                          open_column(batch, name));
}

bool results_require(results_batch *batch, const char *name) {
  if (!results_open_column(batch, name))
    return false;
  if (results_column_named(batch, name))
    return true;
  char label[LABEL_SIZE];
  label_join(label, batch->entry->path, name);
  return refuse(&batch->file->context, "%s is missing, so this is not a whole result file.", label);
}

static bool open_required(results_batch *batch) {
  const question_kind question = batch->file->question;
  bool ok = question != QUESTION_DIVISOR || !batch->file->has_factors ||
            (results_require(batch, "H") &&
             (has_dataset(batch, "cofactors") ? results_require(batch, "cofactors")
                                              : results_require(batch, "U") && results_require(batch, "V")));
  for (const char *const *name = always_there[question]; ok && *name; name++)
    ok = results_require(batch, *name);
  return ok && results_require(batch, results_minimised(batch->file));
}

static bool open_others(results_batch *batch) {
  reading *context = &batch->file->context;
  member_list members;
  bool ok = members_list(context, batch->entry->path, batch->group, &members);
  for (size_t i = 0; ok && i < members.count; i++) {
    const char *name = members.items[i].name;
    if (members.items[i].kind != MEMBER_ARRAY || results_column_named(batch, name) ||
        open_column(batch, name))
      continue;
    ok = !is_known(batch, name) && context->why->kind == FAILURE_USAGE;
    buffer_add_string(&batch->strays, name);
  }
  members_free(&members);
  return ok;
}

static bool find_first_index(results_batch *batch) {
  double first = 0;
  row_target target = {.values = &first, .width = 1, .parts = 1};
  reading *context = &batch->file->context;
  if (has_dataset(batch, "index") &&
      (!results_require(batch, "index") ||
       (batch->rows > 0 &&
        !variable_read(context, &results_column_named(batch, "index")->stored, 0, 1, &target))))
    return false;
  uint64_t whole = batch->entry->whole_pairs;
  if (!(first >= 0 && first + (double)batch->rows <= (double)whole) ||
      (!batch->file->is_shard && batch->rows != whole))
    return refuse(context,
                  "the %" PRIu64 " rows of %s do not match the %" PRIu64
                  " pairs that /provenance records. The "
                  "file has been altered.",
                  batch->rows, batch->entry->path, whole);
  batch->first_index = (uint64_t)first;
  return true;
}

/* A shard's first rows may not be solved yet, so its `index` cannot tell where it begins. */
static bool open_draft_batch(results_batch *batch, results_scope scope) {
  const manifest_batch listed = draft_batch(batch->file->draft, batch->entry);
  const char *first_index = strchr(provenance_get(&batch->file->record, "stretch"), ':');
  batch->rows = listed.rows;
  batch->first_index = first_index && batch->entry->place == 0 ? strtoull(first_index + 1, NULL, 10) : 0;
  bool ok = results_require(batch, "status");
  for (size_t which = 0; ok && scope == ALL_COLUMNS && which < listed.layout.count; which++)
    ok = results_require(batch, listed.layout.columns[which].name);
  return ok;
}

bool results_open_batch(results_file *file, const results_entry *entry, results_scope scope,
                        results_batch *batch) {
  *batch = (results_batch){.file = file, .entry = entry, .group = H5I_INVALID_HID};
  if (file->draft)
    return open_draft_batch(batch, scope);
  hdf5_now_reading(file->context.file);
  batch->group = H5Gopen2(file->id, entry->path, H5P_DEFAULT);
  return hdf5_end_reading(results_require(batch, "status") && find_first_index(batch) &&
                          (scope == FEWEST_COLUMNS || (open_required(batch) && open_others(batch))));
}

void results_close_batch(results_batch *batch) {
  for (size_t i = 0; i < batch->column_count; i++)
    close_column(&batch->columns[i]);
  free(batch->columns);
  buffer_free(&batch->strays);
  if (batch->file)
    hdf5_close(batch->group);
  *batch = (results_batch){0};
}
