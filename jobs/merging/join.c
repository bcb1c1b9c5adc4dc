#include "merging/join.h"

#include "input/members.h"
#include "output/datasets.h"
#include "results/results.h"

#include <string.h>

enum { MOST_BLOCK_BYTES = 4 << 20 };

typedef struct {
  const char *path;
  hid_t file;
  provenance *whole;
  buffer rows;
  failure *why;
} joiner;

static herr_t copy_attribute(hid_t from, const char *name, const H5A_info_t *about, void *to) {
  const hid_t attribute = H5Aopen(from, name, H5P_DEFAULT);
  const hid_t type = H5Aget_type(attribute), space = H5Aget_space(attribute);
  const size_t count = H5Sget_simple_extent_ndims(space) ? (size_t)H5Sget_simple_extent_npoints(space) : 0;
  buffer values = {0};
  const bool copied = buffer_resize(&values, about->data_size) &&
                      H5Aread(attribute, type, values.data) >= 0 &&
                      hdf5_set_values(*(hid_t *)to, name, type, count, values.data);
  if (copied)
    (void)H5Dvlen_reclaim(type, space, H5P_DEFAULT, values.data);
  buffer_free(&values);
  hdf5_close(space);
  hdf5_close(type);
  hdf5_close(attribute);
  return copied ? 0 : -1;
}

static bool copy_attributes(hid_t from, hid_t to) {
  return to >= 0 && H5Aiterate2(from, H5_INDEX_NAME, H5_ITER_INC, NULL, copy_attribute, &to) >= 0;
}

/* As hdf5_create_sets() takes it. */
typedef struct {
  uint64_t rows;
  size_t depth, width;
} dataset_shape;

static dataset_shape shape_of(hid_t dataset) {
  const hid_t space = H5Dget_space(dataset);
  hsize_t extent[H5S_MAX_RANK] = {0};
  const bool has_sets = H5Sget_simple_extent_dims(space, extent, NULL) > 2;
  hdf5_close(space);
  return (dataset_shape){extent[0], has_sets ? extent[1] : 0, extent[has_sets ? 2 : 1]};
}

static bool refuse_unlike(const results_batch *batch) {
  return refuse(&batch->file->context, "%s has other datasets or widths than in the other shards.",
                batch->entry->path);
}

static bool copy_rows(joiner *self, const results_batch *batch, hid_t from, hid_t to, hid_t type) {
  const dataset_shape shape = shape_of(from), whole = shape_of(to);
  const size_t row_bytes =
      H5Tget_size(type) * (shape.depth ? shape.depth : 1) * (shape.width ? shape.width : 1);
  if (shape.rows != batch->rows || shape.depth != whole.depth || shape.width != whole.width)
    return refuse_unlike(batch);
  for (uint64_t first = 0, count = 0; first < batch->rows; first += count) {
    count = results_block_rows(batch, first, batch->rows - first);
    count = count * row_bytes > MOST_BLOCK_BYTES ? MOST_BLOCK_BYTES / row_bytes + 1 : count;
    if (!buffer_resize(&self->rows, count * row_bytes))
      return reading_out_of_memory(&batch->file->context);
    if (!hdf5_read_rows(from, type, first, count, self->rows.data))
      return refuse_damaged(&batch->file->context, batch->entry->path);
    const bool written = hdf5_write_rows(to, type, batch->first_index + first, count, self->rows.data);
    for (size_t row = 0; row < count && H5Tget_class(type) == H5T_VLEN; row++)
      (void)H5free_memory(((hvl_t *)self->rows.data)[row].p);
    if (!written)
      return hdf5_cannot_write(self->path, self->why);
  }
  return true;
}

static bool copy_column(joiner *self, const results_batch *batch, const char *name, hid_t from_group,
                        hid_t to_group) {
  const hid_t from = H5Dopen2(from_group, name, H5P_DEFAULT), type = H5Dget_type(from);
  const bool is_new = batch->first_index == 0;
  const dataset_shape shape = shape_of(from);
  const hid_t to =
      is_new ? hdf5_create_sets(to_group, name, type, batch->entry->whole_pairs, shape.depth, shape.width)
             : H5Dopen2(to_group, name, H5P_DEFAULT);
  const bool copied =
      ((is_new ? copy_attributes(from, to) : to >= 0) || hdf5_cannot_write(self->path, self->why)) &&
      copy_rows(self, batch, from, to, type);
  hdf5_close(type);
  hdf5_close(from);
  return hdf5_close(to) ? copied : hdf5_cannot_write(self->path, self->why);
}

/* A group among them is another batch, or /provenance. */
static herr_t note_column(hid_t group, const char *name, const H5L_info_t *about, void *names) {
  (void)about;
  if (strcmp(name, "index") != 0 && strcmp(name, "warnings") != 0 && strcmp(name, "proven") != 0 &&
      member_kind_of(group, name) == MEMBER_ARRAY)
    buffer_add_string(names, name);
  return 0;
}

static bool list_columns(hid_t group, buffer *names) {
  return H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, NULL, note_column, names) >= 0 && !names->failed;
}

/* Shards of a release without this dataset cannot say what their rows would have had, so the whole has none.
 */
static bool copy_recent(joiner *self, const results_batch *batch, const char *name, hid_t from, hid_t to) {
  const bool is_here = member_kind_of(from, name) == MEMBER_ARRAY,
             is_there = member_kind_of(to, name) == MEMBER_ARRAY;
  if (is_here && (is_there || batch->first_index == 0))
    return copy_column(self, batch, name, from, to);
  return !is_there || H5Ldelete(to, name, H5P_DEFAULT) >= 0 || hdf5_cannot_write(self->path, self->why);
}

static bool copy_columns(joiner *self, const results_batch *batch, hid_t from, hid_t to) {
  buffer names = {0}, earlier = {0};
  bool copied = (list_columns(from, &names) && list_columns(to, &earlier)) ||
                refuse_damaged(&batch->file->context, batch->entry->path);
  if (copied && batch->first_index > 0 &&
      (names.size != earlier.size || memcmp(buffer_text(&names), buffer_text(&earlier), names.size) != 0))
    copied = refuse_unlike(batch);
  for (const char *name = NULL; copied && (name = buffer_next_string(&names, name));)
    copied = copy_column(self, batch, name, from, to);
  buffer_free(&names);
  buffer_free(&earlier);
  return copied && copy_recent(self, batch, "warnings", from, to) &&
         copy_recent(self, batch, "proven", from, to);
}

static bool copy_batch(joiner *self, const results_batch *batch) {
  const hid_t from = H5Gopen2(batch->file->id, batch->entry->path, H5P_DEFAULT);
  const hid_t to = hdf5_require_group(self->file, batch->entry->path);
  /* The root's attributes are written with the provenance. */
  const bool has_attributes = batch->first_index == 0 && strcmp(batch->entry->path, "/") != 0;
  const bool copied =
      ((has_attributes ? copy_attributes(from, to) : to >= 0) || hdf5_cannot_write(self->path, self->why)) &&
      copy_columns(self, batch, from, to);
  hdf5_close(from);
  hdf5_close(to);
  return copied;
}

static void note_batch(provenance *whole, const results_batch *batch) {
  buffer *seconds = &whole->lists[LIST_SECONDS];
  if (batch->first_index > 0 && seconds->size > 0) {
    ((double *)(seconds->data + seconds->size))[-1] += batch->entry->seconds;
    return;
  }
  buffer_add_string(&whole->lists[LIST_BATCHES], batch->entry->path);
  buffer_append(&whole->lists[LIST_BATCH_PAIRS], &batch->entry->whole_pairs, sizeof(uint64_t));
  buffer_append(seconds, &batch->entry->seconds, sizeof(double));
}

/* The attributes are the first shard's, without what made it one. */
static void adopt_attributes(provenance *whole, const provenance *part) {
  buffer_append(&whole->texts, part->texts.data, part->texts.size);
  const char *repeat = provenance_get(part, "repeat"), *end = repeat + strlen(repeat);
  const size_t shard_bytes = strlen(" --shard ") + strlen(provenance_get(part, "shard"));
  buffer shorter = {0};
  buffer_append(&shorter, repeat,
                (size_t)(end - repeat) > shard_bytes ? (size_t)(end - repeat) - shard_bytes : 0);
  provenance_set(whole, "repeat", buffer_text(&shorter));
  provenance_set(whole, "shard", "");
  provenance_set(whole, "stretch", "");
  buffer_free(&shorter);
}

static void add_retries(provenance *whole, const provenance *part) {
  buffer lines = {0};
  buffer_print(&lines, "%s%s", provenance_get(whole, "retries"), provenance_get(part, "retries"));
  provenance_set(whole, "retries", buffer_text(&lines));
  buffer_free(&lines);
}

static void note_shard(provenance *whole, const provenance *part) {
  if (whole->texts.size == 0)
    adopt_attributes(whole, part);
  else
    add_retries(whole, part);
  for (int list = 0; list < RUN_LISTS; list++)
    buffer_append(&whole->lists[list], part->lists[list].data, part->lists[list].size);
  for (int status = 0; status < MOST_STATUSES; status++)
    whole->status_counts[status] += part->status_counts[status];
  whole->needs_format_2 |= part->needs_format_2;
  whole->input_digest += part->input_digest;
  whole->pairs_resumed += part->pairs_resumed;
}

static bool add_shard(joiner *self, const char *path) {
  results_file file;
  uint64_t rows = 0;
  bool added = results_open(path, &file, self->why);
  for (size_t i = 0; added && i < file.count; i++) {
    results_batch batch;
    added = results_open_batch(&file, &file.entries[i], ALL_COLUMNS, &batch) && copy_batch(self, &batch);
    note_batch(self->whole, &batch);
    rows += batch.rows;
    results_close_batch(&batch);
  }
  added = added && (rows == provenance_pairs(&file.record) ||
                    refuse(&file.context, "some of its results are missing. The file has been altered."));
  note_shard(self->whole, &file.record);
  results_close(&file);
  return added;
}

bool shards_join(char *const *paths, size_t count, const char *output, provenance *whole, failure *why) {
  joiner self = {output, hdf5_create_file(output), whole, .why = why};
  bool joined = self.file >= 0 || hdf5_cannot_write(output, why);
  for (size_t i = 0; i < count && joined; i++)
    joined = add_shard(&self, paths[i]);
  joined = joined && (provenance_write(whole, self.file) || hdf5_cannot_write(output, why));
  buffer_free(&self.rows);
  if (!hdf5_close(self.file) && joined)
    return hdf5_cannot_write(output, why);
  return joined;
}
