#include "pandas_columns.h"

#include "hdf5_attributes.h"
#include "hdf5_base.h"
#include "input/storage.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_SIZE = 300 };

/* A list of labels alone. */
typedef frame_columns labels;

static bool add_label(labels *list, const char *text) {
  return frame_columns_add(list, text, "", NO_MEMBER, 0);
}

static int compare_labels(const void *a, const void *b) {
  return strcmp(((const frame_column *)a)->label, ((const frame_column *)b)->label);
}

static bool is_in_order(const labels *order, const frame_columns *stored) {
  for (size_t i = 0; i < order->count; i++)
    if (compare_labels(&order->items[i], &stored->items[i]) != 0)
      return false;
  return true;
}

/* Gives each label of `order` the place of the stored column that bears it. False if that is not clear. */
static bool match_labels(labels *order, frame_columns *stored) {
  if (order->count != stored->count)
    return false;
  const bool in_order = is_in_order(order, stored);
  if (!in_order) {
    qsort(stored->items, stored->count, sizeof *stored->items, compare_labels);
    for (size_t i = 1; i < stored->count; i++)
      if (compare_labels(&stored->items[i - 1], &stored->items[i]) == 0)
        return false;
  }
  for (size_t i = 0; i < order->count; i++) {
    frame_column *column = &order->items[i];
    const frame_column *found =
        in_order ? &stored->items[i]
                 : bsearch(column, stored->items, stored->count, sizeof *column, compare_labels);
    if (!found)
      return false;
    char *label = column->label;
    *column = *found;
    column->label = label;
  }
  return true;
}

static bool refuse_order(reading *context, const char *label) {
  return refuse(context,
                "the order of the columns of %s cannot be told: their labels repeat, or are pickles of "
                "objects, which gpgcd never opens. Label them all with text or all with whole numbers.",
                label);
}

/* Appends each entry of one dataset, as text, to the label in its place. */
static bool append_level(hid_t dataset, labels *list) {
  hid_t stored = H5Dget_type(dataset), space = H5Dget_space(dataset);
  const bool is_text = H5Tget_class(stored) == H5T_STRING && H5Tis_variable_str(stored) == 0;
  const size_t size = is_text ? H5Tget_size(stored) : sizeof(double);
  const size_t count = (size_t)H5Sget_simple_extent_npoints(space);
  const bool is_first = list->count == 0;
  /* Labels are never compressed much, so a count beyond the file's bytes is damage. */
  const bool is_sound = (is_first || count == list->count) && count / 1024 <= H5Dget_storage_size(dataset);
  char *values = is_sound ? calloc(count + 1, size) : NULL;
  bool ok = values && H5Dread(dataset, is_text ? stored : H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT,
                              values) >= 0;
  for (size_t i = 0; ok && i < count; i++) {
    char *text = NULL;
    double number = 0;
    memcpy(&number, values + i * size, is_text ? 0 : sizeof number);
    const char *before = is_first ? "" : list->items[i].label, *comma = is_first ? "" : ",";
    if ((is_text ? asprintf(&text, "%s%s%.*s", before, comma, (int)size, values + i * size)
                 : asprintf(&text, "%s%s%.17g", before, comma, number)) < 0) {
      ok = false;
    } else if (is_first) {
      ok = add_label(list, text);
      free(text);
    } else {
      free(list->items[i].label);
      list->items[i].label = text;
    }
  }
  free(values);
  hdf5_close(space);
  hdf5_close(stored);
  return ok;
}

/* An index of the fixed format is one dataset or, with several levels, the codes of each. */
static bool read_index(hid_t group, const char *key, labels *list) {
  char name[NAME_SIZE];
  int64_t levels = 0;
  (void)snprintf(name, sizeof name, "%s_nlevels", key);
  const bool has_levels = hdf5_get_integer(group, name, &levels);
  bool ok = true;
  for (int level = 0; ok && level < (has_levels ? levels : 1); level++) {
    (void)snprintf(name, sizeof name, "%s_label%d", key, level);
    hid_t dataset = H5Dopen2(group, has_levels ? name : key, H5P_DEFAULT);
    /* An empty array is stored as one number, with its true shape as an attribute. */
    ok = dataset >= 0 && (H5Aexists(dataset, "shape") > 0 || append_level(dataset, list));
    hdf5_close(dataset);
  }
  return ok;
}

static bool add_block(frame_columns *stored, const labels *items, const char *dataset, int member) {
  for (size_t i = 0; i < items->count; i++)
    if (!frame_columns_add(stored, items->items[i].label, dataset, member, i))
      return false;
  return true;
}

static bool fixed_columns(hid_t group, frame_columns *columns) {
  int64_t blocks = 0;
  frame_columns stored = {0};
  bool ok = hdf5_get_integer(group, "nblocks", &blocks) && read_index(group, "axis0", columns);
  for (int block = 0; ok && block < blocks; block++) {
    char key[FRAME_DATASET_NAME_SIZE], dataset[FRAME_DATASET_NAME_SIZE];
    (void)snprintf(key, sizeof key, "block%d_items", block);
    (void)snprintf(dataset, sizeof dataset, "block%d_values", block);
    labels items = {0};
    ok = read_index(group, key, &items) && add_block(&stored, &items, dataset, NO_MEMBER);
    frame_columns_free(&items);
  }
  ok = ok && match_labels(columns, &stored);
  frame_columns_free(&stored);
  return ok;
}

/* The table format lists labels in attributes, as pickles of protocol 0: text with one number or string a
 * line, among one-letter marks for lists. Those lines are picked out as text. Nothing is unpickled, and any
 * other mark ends the scan. */
static bool scan_labels(hid_t object, const char *attribute, labels *list) {
  char *text = hdf5_get_string(object, attribute), *at = text;
  bool ok = text != NULL;
  while (ok && *(at += strspn(at, "(lta")) != '.') {
    char *end = strchr(at, '\n');
    ok = end && strchr("pILFVS", *at);
    if (!ok)
      break;
    *end = '\0';
    ok = *at == 'p' || add_label(list, at + 1);
    at = end + 1;
  }
  free(text);
  return ok;
}

static void remove_label(labels *list, size_t index) {
  free(list->items[index].label);
  memmove(list->items + index, list->items + index + 1, (--list->count - index) * sizeof *list->items);
}

/* The levels of an index with several are stored as columns too. */
static void remove_index_levels(hid_t group, frame_columns *columns) {
  labels levels = {0};
  (void)scan_labels(group, "levels", &levels);
  for (size_t level = 0; level < levels.count; level++)
    for (size_t i = 0; i < columns->count; i++)
      if (compare_labels(&levels.items[level], &columns->items[i]) == 0) {
        remove_label(columns, i);
        break;
      }
  frame_columns_free(&levels);
}

/* Member 0 is the index. */
static bool labelled_members(hid_t group, hid_t table, hid_t type, frame_columns *columns) {
  frame_columns stored = {0};
  bool ok = scan_labels(group, "non_index_axes", columns) && columns->count > 0;
  if (ok)
    remove_label(columns, 0); /* the number of the axis */
  for (int member = 1; ok && member < H5Tget_nmembers(type); member++) {
    char attribute[NAME_SIZE], *name = H5Tget_member_name(type, (unsigned)member);
    (void)snprintf(attribute, sizeof attribute, "%s_kind", name ? name : "");
    (void)H5free_memory(name);
    labels items = {0};
    ok = scan_labels(table, attribute, &items) && add_block(&stored, &items, "table", member);
    frame_columns_free(&items);
  }
  ok = ok && match_labels(columns, &stored);
  frame_columns_free(&stored);
  if (ok)
    remove_index_levels(group, columns);
  return ok;
}

/* The numbers that one row has in all members but the index. */
static size_t count_values(hid_t type) {
  size_t count = 0;
  for (int member = 1; member < H5Tget_nmembers(type); member++) {
    hid_t stored = H5Tget_member_type(type, (unsigned)member);
    hsize_t length = 1;
    if (H5Tget_class(stored) == H5T_ARRAY && H5Tget_array_ndims(stored) == 1)
      (void)H5Tget_array_dims2(stored, &length);
    count += length;
    hdf5_close(stored);
  }
  return count;
}

static bool table_columns(hid_t group, frame_columns *columns) {
  hid_t table = H5Dopen2(group, "table", H5P_DEFAULT), type = H5Dget_type(table);
  const size_t count = count_values(type);
  bool ok = count > 0 && labelled_members(group, table, type, columns);
  /* One block has its columns in order, whatever their labels are. A tuple is scanned as several. */
  if (H5Tget_nmembers(type) == 2 && (!ok || columns->count != count)) {
    frame_columns_free(columns);
    ok = true;
    for (size_t i = 0; ok && i < count; i++)
      ok = frame_columns_add(columns, "?", "table", 1, i);
  }
  hdf5_close(type);
  hdf5_close(table);
  return ok && columns->count <= count;
}

/* With axes=[1], a row of the table is a column of the frame. */
static bool is_stored_by_columns(hid_t group) {
  labels axes = {0};
  (void)scan_labels(group, "non_index_axes", &axes);
  const bool by_columns = axes.count > 0 && strcmp(axes.items[0].label, "0") == 0;
  frame_columns_free(&axes);
  return by_columns;
}

bool pandas_check_filters(reading *context, const char *label, hid_t group) {
  const hid_t dataset = H5Dopen2(group, hdf5_exists(group, "axis0") ? "axis0" : "axis0_label0", H5P_DEFAULT);
  const bool ok = dataset < 0 || storage_check_filters(context, label, dataset);
  hdf5_close(dataset);
  return ok;
}

bool pandas_columns(reading *context, const char *label, hid_t group, frame_columns *columns) {
  *columns = (frame_columns){0};
  char *stored = hdf5_get_string(group, "pandas_type");
  const char *type = stored ? stored : "";
  bool ok;
  if (strcmp(type, "series") == 0)
    ok = frame_columns_add(columns, "values", "values", NO_MEMBER, 0) || reading_out_of_memory(context);
  else if (strcmp(type, "frame") == 0)
    ok = fixed_columns(group, columns) ||
         (pandas_check_filters(context, label, group) && refuse_order(context, label));
  else if (strcmp(type, "frame_table") != 0 && strcmp(type, "series_table") != 0)
    ok = refuse(context, "%s has the pandas type \"%.40s\". Store a DataFrame or a Series.", label, type);
  else if (is_stored_by_columns(group))
    ok = refuse(context, "%s is a pandas table that was stored by columns. Store it without `axes`.", label);
  else
    ok = table_columns(group, columns) || refuse_order(context, label);
  free(stored);
  return ok;
}
