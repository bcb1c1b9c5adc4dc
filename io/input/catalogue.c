#include "catalogue.h"

#include "hdf5_base.h"
#include "walk.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
  reading *context;
  const input_options *options;
  catalogue *found;
  batch_names names;
  /* What the likeliest groups hold instead, for when there is no batch. */
  char contents[FAILURE_MESSAGE_SIZE / 2];
  bool has_half_batch, has_results, has_named_list, has_counted_names;
  size_t boxed_batches;      /* MATLAB structs that would be batches but have no path */
  char unread_p[LABEL_SIZE]; /* the first P that was passed, or empty */
} batch_search;

/* Where MATLAB keeps the entries of cell arrays and struct arrays, under names that mean nothing. */
static const char matlab_pool[] = "/#refs#";
static const char unboxing_advice[] = "Structs inside MATLAB's cell arrays and struct arrays are not read. "
                                      "Make each a variable or a field of a "
                                      "struct; or, if each holds one pair, save the struct array [c{:}].";

static bool is_within(const char *path, const char *group) {
  size_t length = strlen(group);
  return strncmp(path, group, length) == 0 && (path[length] == '\0' || path[length] == '/');
}

static bool refuse_too_many(reading *context) {
  return refuse(context,
                "there are more batches than the limit of %d. Put many pairs in each batch, as rows.",
                INPUT_MAX_BATCHES);
}

typedef struct {
  const batch_names *names;
  size_t counts[2];
} name_count;

/* Ends the visit once every name is there too often. */
static herr_t count_name(hid_t file, const char *path, const H5L_info_t *link, void *data) {
  (void)file;
  (void)link;
  name_count *self = data;
  const char *slash = strrchr(path, '/');
  bool are_too_many = !is_within(path, matlab_pool + 1);
  for (size_t i = 0; i < self->names->count && !is_within(path, matlab_pool + 1); i++) {
    self->counts[i] += strcasecmp(slash ? slash + 1 : path, self->names->of[i]) == 0;
    are_too_many &= self->counts[i] > INPUT_MAX_BATCHES;
  }
  return are_too_many;
}

/* Reading the names of a file that seems to have very many batches takes an eighth of recognising them. */
static bool count_names(batch_search *self, hid_t location) {
  if (self->has_counted_names)
    return true;
  self->has_counted_names = true;
  return H5Lvisit_by_name(location, "/", H5_INDEX_NAME, H5_ITER_NATIVE, count_name,
                          &(name_count){.names = &self->names}, H5P_DEFAULT) <= 0 ||
         refuse_too_many(self->context);
}

static bool add_batch(batch_search *self, const listed_group *group, const char *stored_path) {
  reading *context = self->context;
  catalogue *found = self->found;
  if (is_within(group->path, "/provenance"))
    return refuse(context, "the batch %s has a name that results reserve for their provenance. Rename it.",
                  group->path);
  if (found->count == INPUT_MAX_BATCHES)
    return refuse_too_many(context);
  if (found->count == INPUT_MAX_BATCHES / 20 && !count_names(self, group->id))
    return false;
  batch_record *batches = room_for_one_more(found->batches, found->count, sizeof *batches);
  if (!batches)
    return reading_out_of_memory(context);
  found->batches = batches;
  batch_record *record = &batches[found->count++];
  *record = (batch_record){.path = strdup(group->path), .stored_path = strdup(stored_path)};
  record->described.path = record->path;
  if (!record->path || !record->stored_path)
    return reading_out_of_memory(context);
  return batch_recognise(context, self->options, &self->names, group, record);
}

static void note_contents(batch_search *self, const listed_group *group, bool is_half_batch) {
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

static size_t count_present(const batch_search *self, const listed_group *group) {
  size_t count = 0;
  for (size_t i = 0; i < self->names.count; i++)
    count += polynomials_present(self->context, group, self->names.of[i]);
  return count;
}

/* A group that bears the name of the polynomials, and holds R's vectors. */
static bool is_named_list(const batch_search *self, const listed_group *group) {
  if (group->members.count == 0 || strcasecmp(strrchr(group->path, '/') + 1, self->names.of[0]) != 0)
    return false;
  hid_t first = H5Oopen(group->id, group->members.items[0].name, H5P_DEFAULT);
  const bool found = first >= 0 && is_from_r(first);
  hdf5_close(first);
  return found;
}

static bool visit(void *data, const listed_group *group, const char *stored_path) {
  batch_search *self = data;
  const size_t present = count_present(self, group);
  const member *p = self->unread_p[0] ? NULL : members_find_array(&group->members, "P");
  if (p && strcmp(p->name, "P") == 0)
    label_join(self->unread_p, group->path, p->name);
  if (present == self->names.count)
    return add_batch(self, group, stored_path);
  if (present > 0) {
    const bool has_f = polynomials_present(self->context, group, self->names.of[0]);
    reading_warn(self->context, "%s is skipped: it has %s but no %s",
                 group->path[1] ? group->path : "the root group", self->names.of[!has_f],
                 self->names.of[has_f]);
  }
  self->has_results |= strcmp(group->path, "/provenance") == 0;
  self->has_named_list |= is_named_list(self, group);
  note_contents(self, group, present > 0);
  return true;
}

static void note_alias(void *data, const char *path, const char *visited_path) {
  const batch_search *self = data;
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
  batch_search *self = data;
  listed_group group = {.id = H5Gopen2(pool, name, H5P_DEFAULT), .path = matlab_pool};
  bool ok = group.id < 0 || members_list(self->context, group.path, group.id, &group.members);
  if (ok && group.id >= 0 && count_present(self, &group) == self->names.count)
    self->boxed_batches++;
  group_close(&group);
  return ok ? 0 : -1;
}

static bool warn_of_boxed_batches(batch_search *self, hid_t file) {
  if (self->options->group || !hdf5_exists(file, matlab_pool))
    return true;
  if (H5Literate_by_name(file, matlab_pool, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, count_boxed_batch, self,
                         H5P_DEFAULT) < 0)
    return refuse_damaged(self->context, matlab_pool);
  if (self->boxed_batches > 0)
    reading_warn(self->context, "%zu struct%s with %s%s%s %s skipped. %s", self->boxed_batches,
                 self->boxed_batches == 1 ? "" : "s", self->names.of[0],
                 self->names.count == 2 ? " and " : "", self->names.of[1],
                 self->boxed_batches == 1 ? "is" : "are", unboxing_advice);
  return true;
}

static const char *advice_without_batches(const batch_search *self) {
  if (self->has_results)
    return "This is a result file; name the input instead.";
  if (self->has_named_list)
    return "A list from R must have no names, since the file does not keep their order: write unname(x). "
           "Write "
           "a data frame with DataFrameAsCompound = TRUE.";
  if (self->names.count == 1)
    return self->names.is_several ? "Check --p." : "Name the polynomials with --f NAME.";
  return self->context->is_jld2
             ? "Name the polynomials with --f NAME and --g NAME. Those inside a JLD2 variable, "
               "such as a struct or a Dict, are not read: save plain arrays, with jldsave(file; F, G)."
             : "Name the polynomials with --f NAME and --g NAME.";
}

static bool refuse_without_batches(const batch_search *self) {
  const reading *context = self->context;
  if (self->boxed_batches > 0)
    return refuse(self->context, "no batch can be reached. %s", unboxing_advice);
  const char *broken = "";
  for (size_t i = 0; i < context->warning_count && !broken[0]; i++)
    if (strstr(context->warnings[i], "is a link") || strstr(context->warnings[i], "cannot be opened") ||
        strstr(context->warnings[i], "is compressed"))
      broken = context->warnings[i] + strlen(context->file) + 1;
  const bool is_pair = self->names.count == 2;
  return refuse(self->context, "%s %s%s%s%s: %s. %s%s",
                self->options->group ? "the chosen group does not hold" : "no group holds",
                is_pair ? "both " : "", self->names.of[0], is_pair ? " and " : "", self->names.of[1],
                self->contents, advice_without_batches(self), broken);
}

static int compare_batches(const void *a, const void *b) {
  return compare_paths(((const batch_record *)a)->path, ((const batch_record *)b)->path);
}

/* Does nothing once batches have been found. */
static bool look_for(batch_search *self, hid_t file, bool in_frames) {
  if (self->found->count > 0)
    return true;
  self->found->names = self->names;
  const walk_visitor visitor = {visit, note_alias, self, in_frames};
  const char *group = self->options->group;
  H5G_info_t root;
  if (!group && H5Gget_info(file, &root) >= 0 && root.nlinks > INPUT_MAX_BATCHES && !count_names(self, file))
    return false;
  return (group ? walk_to_group(self->context, file, group, &visitor)
                : walk_groups(self->context, file, &visitor)) &&
         warn_of_boxed_batches(self, file);
}

bool catalogue_build(reading *context, const input_options *options, hid_t file, catalogue *found) {
  *found = (catalogue){0};
  const char *f = options->f_name ? options->f_name : "F", *g = options->g_name ? options->g_name : "G";
  const batch_names pair = {{f, options->f_alone ? "" : g}, options->f_alone ? 1 : 2, false};
  const batch_names several = {{options->p_name ? options->p_name : "P", ""}, 1, true};
  const bool wants_p = options->p_name;
  const bool allows_p = !wants_p && !options->f_name && !options->g_name && !options->f_alone;
  batch_search first = {
      .context = context, .options = options, .found = found, .names = wants_p ? several : pair};
  batch_search for_p = first, in_frames = first;
  for_p.names = several;
  /* A data frame with columns f and g may be anything, so it is one pair only where there is nothing else. */
  if (!look_for(&first, file, false) || (allows_p && !look_for(&for_p, file, false)) ||
      (!wants_p && !look_for(&in_frames, file, true)))
    return false;
  if (found->count == 0)
    return refuse_without_batches(for_p.boxed_batches > 0 ? &for_p : &first);
  if (allows_p && !found->names.is_several && first.unread_p[0])
    reading_warn(context, "%s is not read, since the file has F and G. To solve it instead, add --p P.",
                 first.unread_p);
  qsort(found->batches, found->count, sizeof *found->batches, compare_batches);
  return true;
}

void catalogue_free(catalogue *found) {
  for (size_t i = 0; i < found->count; i++)
    batch_record_free(&found->batches[i]);
  free(found->batches);
}
