#include "catalogue.h"

#include "hdf5_base.h"
#include "walk.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  reading *context;
  const input_options *options;
  catalogue *found;
  /* What the likeliest groups hold instead, for when there is no batch. */
  char contents[FAILURE_MESSAGE_SIZE / 2];
  bool has_half_batch, has_results;
  size_t boxed_batches; /* MATLAB structs with F and G that have no path */
} search;

/* Where MATLAB keeps the entries of cell arrays and struct arrays, under names that mean nothing. */
static const char matlab_pool[] = "/#refs#";
static const char unboxing_advice[] = "Structs inside MATLAB's cell arrays and struct arrays are not read. "
                                      "Make each a variable or a field of a "
                                      "struct; or, if each holds one pair, save the struct array [c{:}].";

static bool is_within(const char *path, const char *group) {
  size_t length = strlen(group);
  return strncmp(path, group, length) == 0 && (path[length] == '\0' || path[length] == '/');
}

static bool add_batch(search *self, const listed_group *group, const char *stored_path) {
  reading *context = self->context;
  catalogue *found = self->found;
  if (is_within(group->path, "/provenance"))
    return refuse(context, "the batch %s has a name that results reserve for their provenance. Rename it.",
                  group->path);
  if (found->count == INPUT_MAX_BATCHES)
    return refuse(context,
                  "there are more batches than the limit of %d. Put many pairs in each batch, as rows.",
                  INPUT_MAX_BATCHES);
  batch_layout *batches = room_for_one_more(found->batches, found->count, sizeof *batches);
  if (!batches)
    return reading_out_of_memory(context);
  found->batches = batches;
  batch_layout *layout = &batches[found->count++];
  *layout = (batch_layout){.path = strdup(group->path), .stored_path = strdup(stored_path)};
  layout->described.path = layout->path;
  if (!layout->path || !layout->stored_path)
    return reading_out_of_memory(context);
  return layout_recognise(context, self->options, group, layout);
}

static void note_contents(search *self, const listed_group *group, bool is_half_batch) {
  if (self->has_half_batch || (group->members.count == 0 && self->contents[0]))
    return;
  self->has_half_batch = is_half_batch;
  size_t used = is_half_batch ? 0 : strlen(self->contents);
  if (used > LABEL_SIZE)
    return;
  char held[sizeof self->contents / 2];
  members_in_words(&group->members, held, sizeof held);
  (void)snprintf(self->contents + used, sizeof self->contents - used, "%s%.200s holds %s", used ? "; " : "",
                 group->path[1] ? group->path : "its root", held);
}

static bool visit(void *data, const listed_group *group, const char *stored_path) {
  search *self = data;
  const char *f_name = f_name_of(self->options), *g_name = g_name_of(self->options);
  bool has_f = polynomials_present(self->context, group, f_name);
  bool has_g = polynomials_present(self->context, group, g_name);
  if (has_f && has_g)
    return add_batch(self, group, stored_path);
  if (has_f || has_g)
    reading_warn(self->context, "%s is skipped: it has %s but no %s",
                 group->path[1] ? group->path : "the root group", has_f ? f_name : g_name,
                 has_f ? g_name : f_name);
  self->has_results |= strcmp(group->path, "/provenance") == 0;
  note_contents(self, group, has_f || has_g);
  return true;
}

static void note_alias(void *data, const char *path, const char *visited_path) {
  const search *self = data;
  if (is_within(path, visited_path) || self->context->warning_count == READING_MAX_WARNINGS)
    return;
  for (size_t i = self->found->count; i-- > 0;)
    if (is_within(self->found->batches[i].path, visited_path)) {
      reading_warn(self->context, "%s is another name for %s, which is solved once, under that name", path,
                   visited_path);
      return;
    }
}

static herr_t count_boxed_batch(hid_t pool, const char *name, const H5L_info_t *link, void *data) {
  (void)link;
  search *self = data;
  listed_group group = {.id = H5Gopen2(pool, name, H5P_DEFAULT), .path = matlab_pool};
  bool ok = group.id < 0 || members_list(self->context, group.path, group.id, &group.members);
  if (ok && group.id >= 0 && polynomials_present(self->context, &group, f_name_of(self->options)) &&
      polynomials_present(self->context, &group, g_name_of(self->options)))
    self->boxed_batches++;
  members_free(&group.members);
  hdf5_close(group.id);
  return ok ? 0 : -1;
}

static bool warn_of_boxed_batches(search *self, hid_t file) {
  if (self->options->group || !hdf5_exists(file, matlab_pool))
    return true;
  if (H5Literate_by_name(file, matlab_pool, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, count_boxed_batch, self,
                         H5P_DEFAULT) < 0)
    return refuse_damaged(self->context, matlab_pool);
  if (self->boxed_batches > 0)
    reading_warn(self->context, "%zu struct%s with %s and %s %s skipped. %s", self->boxed_batches,
                 self->boxed_batches == 1 ? "" : "s", f_name_of(self->options), g_name_of(self->options),
                 self->boxed_batches == 1 ? "is" : "are", unboxing_advice);
  return true;
}

static bool refuse_without_batches(const search *self) {
  const reading *context = self->context;
  if (self->boxed_batches > 0)
    return refuse(self->context, "no batch can be reached. %s", unboxing_advice);
  const char *broken = "";
  for (size_t i = 0; i < context->warning_count && !broken[0]; i++)
    if (strstr(context->warnings[i], "is a link") || strstr(context->warnings[i], "cannot be opened"))
      broken = context->warnings[i] + strlen(context->file) + 1;
  return refuse(self->context, "%s both %s and %s: %s. %s%s",
                self->options->group ? "the chosen group does not hold" : "no group holds",
                f_name_of(self->options), g_name_of(self->options), self->contents,
                self->has_results ? "This is a result file; name the input instead."
                                  : "Name the polynomials with --f NAME and --g NAME.",
                broken);
}

static int compare_batches(const void *a, const void *b) {
  return compare_paths(((const batch_layout *)a)->path, ((const batch_layout *)b)->path);
}

bool catalogue_build(reading *context, const input_options *options, hid_t file, catalogue *found) {
  *found = (catalogue){0};
  search self = {.context = context, .options = options, .found = found};
  walk_visitor visitor = {visit, note_alias, &self};
  if (!(options->group ? walk_to_group(context, file, options->group, &visitor)
                       : walk_groups(context, file, &visitor)) ||
      !warn_of_boxed_batches(&self, file))
    return false;
  if (found->count == 0)
    return refuse_without_batches(&self);
  qsort(found->batches, found->count, sizeof *found->batches, compare_batches);
  return true;
}

void catalogue_free(catalogue *found) {
  for (size_t i = 0; i < found->count; i++)
    layout_free(&found->batches[i]);
  free(found->batches);
}
