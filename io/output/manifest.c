#include "output/manifest.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char file_name[] = "manifest";
enum { MANIFEST_VERSION = 1 };

/* The file has three parts of the provenance, each with its size in front, and then the batches. */
typedef struct {
  uint64_t rows;
  uint32_t column_count, is_complex;
} batch_entry;

/* Followed by the name. */
typedef struct {
  uint64_t offset;
  uint32_t depth, width;
  uint16_t kind, is_ragged;
  uint32_t name_length;
} column_entry;

static void put_sized(buffer *encoded, const buffer *part) {
  buffer_append(encoded, &(uint64_t){part->size}, sizeof(uint64_t));
  buffer_append(encoded, buffer_text(part), part->size);
  encoded->failed |= part->failed;
}

bool manifest_store(const partial *folder, const output_plan *plan, const batch_offsets *offsets,
                    const provenance *origin) {
  buffer encoded = {0};
  put_sized(&encoded, &origin->texts);
  put_sized(&encoded, &origin->lists[LIST_BATCHES]);
  put_sized(&encoded, &origin->lists[LIST_BATCH_PAIRS]);
  for (size_t batch = 0; batch < plan->batch_count; batch++) {
    const row_layout layout = output_layout(plan, batch);
    const batch_entry head = {plan->batches[batch].rows, (uint32_t)layout.count, layout.is_complex};
    buffer_append(&encoded, &head, sizeof head);
    for (size_t which = 0; which < layout.count; which++) {
      const output_column *each = &layout.columns[which];
      const column_entry entry = {
          offsets[batch].columns[which], (uint32_t)each->depth, (uint32_t)each->width,
          (uint16_t)each->kind,          each->is_ragged,       (uint32_t)strlen(each->name)};
      buffer_append(&encoded, &entry, sizeof entry);
      buffer_append(&encoded, each->name, entry.name_length);
    }
  }
  const bool stored = write_sealed(partial_path(folder, file_name).text, MANIFEST_VERSION, &encoded, 0);
  buffer_free(&encoded);
  return stored;
}

static bool take(const buffer *encoded, size_t *at, void *into, size_t size) {
  if (size > encoded->size - *at)
    return false;
  memcpy(into, encoded->data + *at, size);
  *at += size;
  return true;
}

static bool take_sized(const buffer *encoded, size_t *at, buffer *part) {
  uint64_t size = 0;
  return take(encoded, at, &size, sizeof size) && size <= encoded->size && buffer_resize(part, size) &&
         take(encoded, at, part->data, size);
}

static bool take_batch(const buffer *encoded, size_t *at, manifest_batch *batch) {
  batch_entry head;
  if (!take(encoded, at, &head, sizeof head) || head.column_count > MOST_COLUMNS)
    return false;
  *batch = (manifest_batch){.rows = head.rows,
                            .layout = {.is_complex = head.is_complex, .count = head.column_count}};
  for (size_t which = 0; which < head.column_count; which++) {
    column_entry entry;
    if (!take(encoded, at, &entry, sizeof entry) || entry.name_length >= COLUMN_NAME_SIZE ||
        entry.kind >= CELL_KINDS)
      return false;
    batch->offsets.columns[which] = entry.offset;
    output_column *each = &batch->layout.columns[which];
    *each = (output_column){
        .kind = entry.kind, .depth = entry.depth, .width = entry.width, .is_ragged = entry.is_ragged};
    if (!take(encoded, at, each->name, entry.name_length))
      return false;
  }
  return true;
}

seal_state manifest_load(const partial *folder, manifest *self, provenance *origin) {
  const buffer *encoded = &self->encoded;
  const seal_state state =
      read_sealed(partial_path(folder, file_name).text, &(uint32_t){MANIFEST_VERSION}, &self->encoded);
  if (state != SEAL_INTACT)
    return state;
  size_t at = 0;
  if (!take_sized(encoded, &at, &origin->texts) || !take_sized(encoded, &at, &origin->lists[LIST_BATCHES]) ||
      !take_sized(encoded, &at, &origin->lists[LIST_BATCH_PAIRS]))
    return SEAL_BROKEN;
  self->batch_count = origin->lists[LIST_BATCH_PAIRS].size / sizeof(uint64_t);
  self->starts = calloc(self->batch_count + 1, sizeof *self->starts);
  if (!self->starts) {
    errno = ENOMEM;
    return SEAL_UNREADABLE;
  }
  const char *name = NULL;
  for (size_t i = 0; i < self->batch_count; i++) {
    manifest_batch batch;
    self->starts[i] = at;
    name = buffer_next_string(&origin->lists[LIST_BATCHES], name);
    if (!name || !take_batch(encoded, &at, &batch))
      return SEAL_BROKEN;
  }
  return SEAL_INTACT;
}

manifest_batch manifest_batch_at(const manifest *self, size_t index) {
  manifest_batch batch = {0};
  (void)take_batch(&self->encoded, &(size_t){self->starts[index]}, &batch);
  return batch;
}

void manifest_free(manifest *self) {
  buffer_free(&self->encoded);
  free(self->starts);
  *self = (manifest){0};
}
