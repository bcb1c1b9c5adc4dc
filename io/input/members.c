#include "members.h"

#include "hdf5_base.h"
#include "layouts/pandas_columns.h"
#include "sources.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static herr_t stop_at_struct(hid_t cells, const char *name, const H5L_info_t *link, void *data) {
  (void)link;
  (void)data;
  char type[OCTAVE_TYPE_SIZE];
  hid_t cell = H5Oopen(cells, name, H5P_DEFAULT);
  bool is_struct = cell >= 0 && octave_type_of(cell, type) && strstr(type, "struct");
  hdf5_close(cell);
  return is_struct;
}

static member_kind kind_of_group(hid_t group) {
  char type[OCTAVE_TYPE_SIZE];
  if (is_pandas_object(group))
    return MEMBER_FRAME;
  if (!octave_type_of(group, type))
    return H5Aexists(group, "MATLAB_sparse") > 0 ? MEMBER_ARRAY
           : is_r_list(group)                    ? MEMBER_LIST
                                                 : MEMBER_GROUP;
  if (H5Aexists(group, "OCTAVE_EMPTY_MATRIX") > 0)
    return MEMBER_ARRAY;
  if (strcmp(type, "cell") == 0 && H5Literate_by_name(group, "value", H5_INDEX_NAME, H5_ITER_NATIVE, NULL,
                                                      stop_at_struct, NULL, H5P_DEFAULT) > 0)
    return MEMBER_OCTAVE_STRUCT;
  return strstr(type, "struct") ? MEMBER_OCTAVE_STRUCT : MEMBER_ARRAY;
}

static member_kind kind_of_dataset(hid_t dataset) {
  hid_t type = H5Dget_type(dataset);
  member_kind kind = is_netcdf_dimension(dataset) ? MEMBER_OTHER : MEMBER_ARRAY;
  if (H5Tget_class(type) == H5T_COMPOUND && hdf5_rank(dataset) == 1 &&
      (H5Tget_nmembers(type) != 2 || !has_complex_members(type))) {
    kind = MEMBER_FRAME;
    for (int i = 0; i < H5Tget_nmembers(type); i++) {
      const H5T_class_t class = H5Tget_member_class(type, (unsigned)i);
      if (class == H5T_ARRAY || class == H5T_VLEN || class == H5T_REFERENCE)
        kind = MEMBER_TABLE;
    }
  }
  hdf5_close(type);
  return kind;
}

member_kind member_kind_of(hid_t group, const char *name) {
  hid_t object = H5Oopen(group, name, H5P_DEFAULT);
  if (object < 0)
    return MEMBER_BROKEN;
  H5I_type_t type = H5Iget_type(object);
  member_kind kind = type == H5I_DATASET ? kind_of_dataset(object)
                     : type == H5I_GROUP ? kind_of_group(object)
                                         : MEMBER_OTHER;
  hdf5_close(object);
  return kind;
}

static bool add_member(member_list *list, const char *name, member_kind kind, bool is_link) {
  member *items = room_for_one_more(list->items, list->count, sizeof *items);
  if (!items)
    return false;
  list->items = items;
  items[list->count] = (member){strdup(name), kind, is_link};
  return items[list->count++].name != NULL;
}

static herr_t add_link(hid_t group, const char *name, const H5L_info_t *link, void *data) {
  if (strcmp(name, "#refs#") == 0 || strcmp(name, "#subsystem#") == 0) /* MATLAB's own */
    return 0;
  return add_member(data, name, member_kind_of(group, name), link->type != H5L_TYPE_HARD) ? 0 : -1;
}

static bool list_table(hid_t table, member_list *list) {
  hid_t type = H5Dget_type(table);
  bool ok = true;
  for (int i = 0; ok && i < H5Tget_nmembers(type); i++) {
    char *name = H5Tget_member_name(type, (unsigned)i);
    ok = name && add_member(list, name, MEMBER_ARRAY, false);
    (void)H5free_memory(name);
  }
  hdf5_close(type);
  return ok;
}

/* A frame whose labels cannot be read has no column of the names that are sought. */
static bool list_pandas(reading *context, const char *label, hid_t group, member_list *list) {
  frame_columns columns;
  const bool is_readable = pandas_columns(context, label, group, &columns);
  if (!is_readable && !pandas_check_filters(context, label, group))
    reading_warn(context, "%s", context->why->message + strlen(context->file) + strlen(": "));
  bool ok = true;
  for (size_t i = 0; ok && is_readable && i < columns.count; i++)
    ok = add_member(list, columns.items[i].label, MEMBER_ARRAY, false);
  frame_columns_free(&columns);
  return ok;
}

bool members_list(reading *context, const char *label, hid_t group, member_list *list) {
  *list = (member_list){0};
  if (H5Iget_type(group) == H5I_DATASET)
    return list_table(group, list) || reading_out_of_memory(context);
  if (is_pandas_object(group))
    return list_pandas(context, label, group, list) || reading_out_of_memory(context);
  return H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, NULL, add_link, list) >= 0 ||
         refuse_damaged(context, label);
}

bool group_open(reading *context, hid_t file, const char *stored_path, const char *path,
                listed_group *group) {
  *group = (listed_group){.id = H5I_INVALID_HID, .path = path};
  if (!source_check_links(context, path, file, stored_path))
    return false;
  group->id = H5Oopen(file, stored_path, H5P_DEFAULT);
  if (group->id < 0)
    return refuse_damaged(context, path);
  return H5Iget_type(group->id) != H5I_DATASET ||
         storage_reopen_table(context, path, file, stored_path, &group->id);
}

void group_close(listed_group *group) {
  members_free(&group->members);
  hdf5_close(group->id);
}

void members_free(member_list *list) {
  for (size_t i = 0; i < list->count; i++)
    free(list->items[i].name);
  free(list->items);
  *list = (member_list){0};
}

static bool is_array(const member *item) {
  return item->kind != MEMBER_GROUP && item->kind != MEMBER_OCTAVE_STRUCT && item->kind != MEMBER_OTHER;
}

/* netCDF puts this before the name of a variable if a dimension has that name too. */
static const char *shown_name(const member *item) {
  static const char prefix[] = "_nc4_non_coord_";
  return item->name + (strncmp(item->name, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0);
}

typedef int name_comparison(const char *, const char *, size_t);

static bool names_whole(const char *text, const char *name, name_comparison *compare) {
  return compare(text, name, strlen(name) + 1) == 0;
}

static bool names_part(const char *text, const char *name, complex_part part, name_comparison *compare) {
  size_t length = strlen(name);
  if (strlen(text) <= length)
    return false;
  size_t rest = strlen(text) - length;
  return (compare(text, name, length) == 0 && part_named(text + length, rest) == part) ||
         (rest > 1 && compare(text + rest, name, length) == 0 && part_named(text, rest) == part);
}

const member *members_find_part(const member_list *list, const char *name, complex_part part) {
  name_comparison *const comparisons[] = {strncmp, strncasecmp};
  for (size_t pass = 0; pass < 2; pass++)
    for (size_t i = 0; i < list->count; i++) {
      const member *item = &list->items[i];
      if (is_array(item) && (part == PART_NONE ? names_whole(shown_name(item), name, comparisons[pass])
                                               : names_part(shown_name(item), name, part, comparisons[pass])))
        return item;
    }
  return NULL;
}

const member *members_find_array(const member_list *list, const char *name) {
  return members_find_part(list, name, PART_NONE);
}

void members_in_words(const member_list *list, char *text, size_t size) {
  enum { LISTED = 16 };
  (void)snprintf(text, size, "%s", list->count ? "" : "nothing");
  for (size_t i = 0; i < list->count && i <= LISTED; i++) {
    size_t used = strlen(text);
    const member *item = &list->items[i];
    if (i == LISTED)
      (void)snprintf(text + used, size - used, " and %zu more", list->count - LISTED);
    else
      (void)snprintf(text + used, size - used, "%s%.60s%s", i ? ", " : "", item->name,
                     member_holds_groups(item->kind) ? "/" : "");
  }
}

void member_fault_in_words(hid_t group, const char *name, char *text, size_t size) {
  H5L_info_t link = {.type = H5L_TYPE_HARD};
  char value[4 * LABEL_SIZE] = "";
  const char *file = NULL, *target = NULL;
  if (H5Lget_info(group, name, &link, H5P_DEFAULT) >= 0 && link.type != H5L_TYPE_HARD)
    (void)H5Lget_val(group, name, value, sizeof value - 2, H5P_DEFAULT);
  if (link.type == H5L_TYPE_SOFT) {
    (void)snprintf(text, size, "is a link to %s, which leads nowhere. Mend or remove the link.", value);
  } else if (link.type == H5L_TYPE_EXTERNAL &&
             H5Lunpack_elink_val(value, sizeof value, NULL, &file, &target) >= 0) {
    (void)snprintf(
        text, size,
        "is a link to %s in the file %s, which is missing or lacks it. Put that file beside this one.",
        target, file);
  } else {
    hdf5_close(H5Oopen(group, name, H5P_DEFAULT));
    const char *cause = hdf5_error();
    (void)snprintf(text, size, "cannot be opened (%s). %s", cause,
                   strstr(cause, "datatype")
                       ? "It seems to have a type from HDF5 2.0, such as its native complex numbers, "
                         "which HDF5 1.x cannot read. Store complex numbers as the compound {r, i}."
                       : "The file is damaged or from a newer HDF5: copy or write it again.");
  }
}
