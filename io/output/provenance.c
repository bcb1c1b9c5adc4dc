#include "output/provenance.h"

#include "hdf5_attributes.h"
#include "output/datasets.h"
#include "output/question.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Far above what the most batches with long names need; a file that claims more is not ours. */
enum { MOST_LIST_BYTES = 1 << 30 };

static const char *const list_names[LIST_COUNT] = {
    "run_command",          "run_hosts", "run_ranks", "run_grid",   "run_kernel", "run_version",
    "run_numerics_version", "seconds",   "batches",   "batch_pairs"};

/* Negative for strings. */
static hid_t number_type(provenance_list list) {
  switch (list) {
  case LIST_RUN_RANKS:
  case LIST_RUN_NUMERICS:
    return H5T_NATIVE_INT32;
  case LIST_SECONDS:
    return H5T_NATIVE_DOUBLE;
  case LIST_BATCH_PAIRS:
    return H5T_NATIVE_INT64;
  default:
    return H5I_INVALID_HID;
  }
}

static const char *next_name(const provenance *self, const char *name) {
  return buffer_next_string(&self->texts, name ? buffer_next_string(&self->texts, name) : NULL);
}

static const char *find_name(const provenance *self, const char *wanted) {
  const char *name = self->texts.failed ? NULL : next_name(self, NULL);
  while (name && strcmp(name, wanted) != 0)
    name = next_name(self, name);
  return name;
}

void provenance_set(provenance *self, const char *name, const char *value) {
  const char *old = find_name(self, name);
  if (old) {
    const char *next = next_name(self, old), *end = self->texts.data + self->texts.size;
    const size_t start = (size_t)(old - self->texts.data), after = next ? (size_t)(end - next) : 0;
    memmove(self->texts.data + start, end - after, after);
    self->texts.size = start + after;
  }
  buffer_add_string(&self->texts, name);
  buffer_add_string(&self->texts, value);
}

const char *provenance_get(const provenance *self, const char *name) {
  const char *found = find_name(self, name);
  return found ? buffer_next_string(&self->texts, found) : "";
}

uint64_t provenance_pairs(const provenance *self) {
  uint64_t pairs = 0;
  for (int status = 0; status < MOST_STATUSES; status++)
    pairs += self->status_counts[status];
  return pairs;
}

void provenance_numerics(const provenance *self, int32_t *lowest, int32_t *highest) {
  const buffer *list = &self->lists[LIST_RUN_NUMERICS];
  *lowest = INT32_MAX;
  *highest = 0;
  for (size_t run = 0; run < list->size / sizeof(int32_t); run++) {
    const int32_t version = ((const int32_t *)list->data)[run];
    *lowest = version < *lowest ? version : *lowest;
    *highest = version > *highest ? version : *highest;
  }
}

static const char *next_line(const char *line) {
  line += strcspn(line, "\n");
  return *line ? line + 1 : line;
}

/* Prints the value of the name with which `line` starts. */
static void print_value(const char *job, const char *line, buffer *text) {
  const size_t name_length = strcspn(line, "=") + 1;
  while (*job && strncmp(job, line, name_length) != 0)
    job = next_line(job);
  if (*job)
    buffer_print(text, "%.*s", (int)strcspn(job + name_length, "\n"), job + name_length);
  else
    buffer_print(text, "not given");
}

static const char *first_line_missing(const char *job, const char *other) {
  for (; *job; job = next_line(job)) {
    const char *line = other;
    while (*line && strncmp(line, job, (size_t)(next_line(job) - job)) != 0)
      line = next_line(line);
    if (!*line)
      return job;
  }
  return NULL;
}

bool jobs_differ(const char *there, const char *here, buffer *difference) {
  static const char shapes[] = "shapes=";
  const char *line = first_line_missing(here, there), *dropped = first_line_missing(there, here);
  /* The shapes follow from several options, which say more. */
  if (dropped && (!line || strncmp(line, shapes, strlen(shapes)) == 0))
    line = dropped;
  if (!line)
    return false;
  if (strncmp(line, shapes, strlen(shapes)) == 0) {
    buffer_print(difference, "the input has other batches or shapes");
    return true;
  }
  buffer_print(difference, "%.*s is ", (int)strcspn(line, "="), line);
  print_value(there, line, difference);
  buffer_print(difference, " there and ");
  print_value(here, line, difference);
  buffer_print(difference, " here");
  return true;
}

static bool write_array(hid_t group, const char *name, hid_t type, const buffer *values) {
  const size_t count = values->size / H5Tget_size(type);
  const hid_t dataset = values->failed ? H5I_INVALID_HID : hdf5_create_rows(group, name, type, count, 0);
  const bool written = dataset >= 0 && hdf5_write_rows(dataset, type, 0, count, values->data);
  return hdf5_close(dataset) && written;
}

static bool write_strings(hid_t group, const char *name, const buffer *list) {
  size_t size = 1;
  for (const char *text = buffer_next_string(list, NULL); text; text = buffer_next_string(list, text))
    size = strlen(text) >= size ? strlen(text) + 1 : size;
  buffer padded = {.failed = list->failed};
  for (const char *text = buffer_next_string(list, NULL); text; text = buffer_next_string(list, text))
    if (buffer_resize(&padded, padded.size + size))
      (void)strncpy(padded.data + padded.size - size, text, size);
  const hid_t type = hdf5_string_type(size);
  const bool written = write_array(group, name, type, &padded);
  hdf5_close(type);
  buffer_free(&padded);
  return written;
}

static bool write_group(const provenance *self, hid_t group) {
  char digest[17];
  (void)snprintf(digest, sizeof digest, "%016" PRIx64, self->input_digest);
  bool written = !self->texts.failed;
  for (const char *name = next_name(self, NULL); name && written; name = next_name(self, name))
    written = hdf5_set_string(group, name, buffer_next_string(&self->texts, name));
  for (provenance_list list = 0; list < LIST_COUNT && written; list++)
    written = number_type(list) < 0
                  ? write_strings(group, list_names[list], &self->lists[list])
                  : write_array(group, list_names[list], number_type(list), &self->lists[list]);
  return written && hdf5_set_string(group, "input_digest", digest) &&
         hdf5_set_integer(group, "pairs", (int64_t)provenance_pairs(self)) &&
         hdf5_set_integer(group, "pairs_resumed", (int64_t)self->pairs_resumed) &&
         hdf5_set_values(group, "status_counts", H5T_NATIVE_INT64, statuses_in_use(self->status_counts),
                         self->status_counts);
}

static int32_t format_version(const provenance *self) {
  if (question_named(provenance_get(self, "find")) != QUESTION_DIVISOR)
    return 3;
  return self->needs_format_2 || statuses_in_use(self->status_counts) > FIRST_STATUSES ? 2 : 1;
}

bool provenance_write(const provenance *self, hid_t file) {
  int32_t lowest = 0, highest = 0;
  provenance_numerics(self, &lowest, &highest);
  const hid_t group = hdf5_require_group(file, "provenance");
  const bool written =
      group >= 0 && write_group(self, group) &&
      hdf5_set_values(file, "format_version", H5T_NATIVE_INT32, 0, &(int32_t){format_version(self)}) &&
      hdf5_set_values(file, "numerics_version", H5T_NATIVE_INT32, 0, &highest);
  return hdf5_close(group) && written;
}

static herr_t keep_text(hid_t group, const char *name, const H5A_info_t *about, void *self) {
  (void)about;
  char *value = hdf5_get_string(group, name);
  if (value)
    provenance_set(self, name, value);
  free(value);
  return 0;
}

static bool read_array(hid_t dataset, hid_t type, buffer *values) {
  const hid_t space = H5Dget_space(dataset);
  const hssize_t count = H5Sget_simple_extent_npoints(space);
  hdf5_close(space);
  const size_t size = H5Tget_size(type);
  return count >= 0 && size > 0 && (size_t)count <= MOST_LIST_BYTES / size &&
         buffer_resize(values, (size_t)count * size) &&
         (count == 0 || H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values->data) >= 0);
}

static bool read_strings(hid_t dataset, buffer *list) {
  const hid_t type = H5Dget_type(dataset);
  const size_t size = H5Tget_size(type);
  buffer padded = {0};
  const bool found =
      H5Tget_class(type) == H5T_STRING && H5Tis_variable_str(type) == 0 && read_array(dataset, type, &padded);
  for (size_t at = 0; found && at < padded.size; at += size) {
    buffer_append(list, padded.data + at, strnlen(padded.data + at, size));
    buffer_add_string(list, "");
  }
  buffer_free(&padded);
  hdf5_close(type);
  return found && !list->failed;
}

static bool read_status_counts(provenance *self, hid_t group) {
  const hid_t attribute = H5Aopen(group, "status_counts", H5P_DEFAULT), space = H5Aget_space(attribute);
  const hssize_t count = H5Sget_simple_extent_npoints(space);
  const bool found = count >= FIRST_STATUSES && count <= MOST_STATUSES &&
                     H5Aread(attribute, H5T_NATIVE_UINT64, self->status_counts) >= 0;
  hdf5_close(space);
  hdf5_close(attribute);
  return found;
}

static bool read_group(provenance *self, hid_t group) {
  int64_t resumed = 0;
  bool found = H5Aiterate2(group, H5_INDEX_NAME, H5_ITER_INC, NULL, keep_text, self) >= 0 &&
               hdf5_get_integer(group, "pairs_resumed", &resumed) && read_status_counts(self, group);
  self->pairs_resumed = (uint64_t)resumed;
  self->input_digest = strtoull(provenance_get(self, "input_digest"), NULL, 16);
  for (provenance_list list = 0; list < LIST_COUNT && found; list++) {
    const hid_t dataset = H5Dopen2(group, list_names[list], H5P_DEFAULT);
    found =
        dataset >= 0 && (number_type(list) < 0 ? read_strings(dataset, &self->lists[list])
                                               : read_array(dataset, number_type(list), &self->lists[list]));
    hdf5_close(dataset);
  }
  size_t batches = 0;
  const buffer *names = &self->lists[LIST_BATCHES];
  for (const char *name = buffer_next_string(names, NULL); name; name = buffer_next_string(names, name))
    batches++;
  return found && self->lists[LIST_SECONDS].size == batches * sizeof(double) &&
         self->lists[LIST_BATCH_PAIRS].size == batches * sizeof(int64_t);
}

bool provenance_read(provenance *self, hid_t file, const char *path, failure *why) {
  int64_t version = 0;
  if (!hdf5_get_integer(file, "format_version", &version))
    return fail(why, FAILURE_USAGE, "%s is not a result file of gpgcd.", path);
  if (version > NEWEST_FORMAT_VERSION)
    return fail(why, FAILURE_USAGE,
                "%s has format version %" PRId64 ", from a newer gpgcd. Use that release.", path, version);
  self->needs_format_2 = version >= 2;
  const hid_t group = H5Gopen2(file, "provenance", H5P_DEFAULT);
  const bool found = group >= 0 && read_group(self, group);
  hdf5_close(group);
  return found || fail(why, FAILURE_USAGE,
                       "%s is not a whole result file: its /provenance is missing or damaged.", path);
}

bool provenance_load(provenance *self, const char *path, failure *why) {
  hdf5_now_reading(path);
  const hid_t file = hdf5_open_file(path, why);
  const bool found = file >= 0 && provenance_read(self, file, path, why);
  hdf5_close(file);
  return hdf5_end_reading(found);
}

void provenance_free(provenance *self) {
  buffer_free(&self->texts);
  for (provenance_list list = 0; list < LIST_COUNT; list++)
    buffer_free(&self->lists[list]);
}
