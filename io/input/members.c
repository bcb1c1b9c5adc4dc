#include "members.h"

#include "hdf5_base.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool octave_type_of(hid_t object, char type[OCTAVE_TYPE_SIZE]) {
  if (H5Iget_type(object) != H5I_GROUP || H5Lexists(object, "type", H5P_DEFAULT) <= 0 ||
      H5Aexists(object, "OCTAVE_NEW_FORMAT") <= 0)
    return false;
  hid_t dataset = H5Dopen2(object, "type", H5P_DEFAULT);
  hid_t stored = H5Dget_type(dataset), space = H5Dget_space(dataset);
  memset(type, 0, OCTAVE_TYPE_SIZE);
  bool found = H5Tget_class(stored) == H5T_STRING && H5Tis_variable_str(stored) == 0 &&
               H5Tget_size(stored) < OCTAVE_TYPE_SIZE && H5Sget_simple_extent_npoints(space) == 1 &&
               H5Dread(dataset, stored, H5S_ALL, H5S_ALL, H5P_DEFAULT, type) >= 0;
  hdf5_close(space);
  hdf5_close(stored);
  hdf5_close(dataset);
  return found;
}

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
  if (!octave_type_of(group, type))
    return H5Aexists(group, "MATLAB_sparse") > 0 ? MEMBER_ARRAY : MEMBER_GROUP;
  if (H5Aexists(group, "OCTAVE_EMPTY_MATRIX") > 0)
    return MEMBER_ARRAY;
  if (strcmp(type, "cell") == 0 && H5Literate_by_name(group, "value", H5_INDEX_NAME, H5_ITER_NATIVE, NULL,
                                                      stop_at_struct, NULL, H5P_DEFAULT) > 0)
    return MEMBER_OCTAVE_STRUCT;
  return strstr(type, "struct") ? MEMBER_OCTAVE_STRUCT : MEMBER_ARRAY;
}

member_kind member_kind_of(hid_t group, const char *name) {
  hid_t object = H5Oopen(group, name, H5P_DEFAULT);
  if (object < 0)
    return MEMBER_BROKEN;
  H5I_type_t type = H5Iget_type(object);
  member_kind kind = type == H5I_DATASET ? MEMBER_ARRAY
                     : type == H5I_GROUP ? kind_of_group(object)
                                         : MEMBER_OTHER;
  hdf5_close(object);
  return kind;
}

static herr_t add_member(hid_t group, const char *name, const H5L_info_t *link, void *data) {
  member_list *list = data;
  if (strcmp(name, "#refs#") == 0 || strcmp(name, "#subsystem#") == 0) /* MATLAB's own */
    return 0;
  member *items = room_for_one_more(list->items, list->count, sizeof *items);
  if (!items)
    return -1;
  list->items = items;
  items[list->count] = (member){strdup(name), member_kind_of(group, name), link->type != H5L_TYPE_HARD};
  return items[list->count++].name ? 0 : -1;
}

bool members_list(reading *context, const char *label, hid_t group, member_list *list) {
  *list = (member_list){0};
  return H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, NULL, add_member, list) >= 0 ||
         refuse_damaged(context, label);
}

void members_free(member_list *list) {
  for (size_t i = 0; i < list->count; i++)
    free(list->items[i].name);
  free(list->items);
  *list = (member_list){0};
}

static bool is_array(const member *item) { return item->kind == MEMBER_ARRAY || item->kind == MEMBER_BROKEN; }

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
      if (is_array(item) && (part == PART_NONE ? names_whole(item->name, name, comparisons[pass])
                                               : names_part(item->name, name, part, comparisons[pass])))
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
