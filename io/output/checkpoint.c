#include "output/checkpoint.h"

#include "output/files.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

/* Room for a record to grow into on a full disk: a thousand ranges more. */
enum { SPARE_BYTES = 1 << 14 };

enum { PART_COUNT = 2 + STAGE_COUNT + RUN_LISTS };

/* A record is the totals, then each of these with its size in front. */
static buffer *part(checkpoint *self, int index) {
  if (index < STAGE_COUNT)
    return &self->waiting[index];
  if (index < STAGE_COUNT + RUN_LISTS)
    return &self->runs[index - STAGE_COUNT];
  return index == PART_COUNT - 1 ? &self->job : &self->seconds;
}

uint64_t checkpoint_waiting_rows(const checkpoint *self) {
  uint64_t rows = 0;
  for (pair_stage stage = 0; stage < STAGE_COUNT; stage++)
    rows += ranges_rows(&self->waiting[stage]);
  return rows;
}

void checkpoint_encode(checkpoint *self, buffer *record) {
  record->size = 0;
  buffer_append(record, &self->totals, sizeof self->totals);
  for (int i = 0; i < PART_COUNT; i++) {
    const buffer *next = part(self, i);
    buffer_append(record, &(uint64_t){next->size}, sizeof(uint64_t));
    buffer_append(record, next->data, next->size);
    record->failed |= next->failed;
  }
}

static bool decode(const buffer *record, checkpoint *self) {
  size_t at = sizeof self->totals;
  if (record->size < at)
    return false;
  memcpy(&self->totals, record->data, at);
  for (int i = 0; i < PART_COUNT; i++) {
    uint64_t size = 0;
    if (record->size - at < sizeof size)
      return false;
    memcpy(&size, record->data + at, sizeof size);
    at += sizeof size;
    if (record->size - at < size || !buffer_resize(part(self, i), size))
      return false;
    memcpy(part(self, i)->data, record->data + at, size);
    at += size;
  }
  return true;
}

static path_text slot_path(const partial *folder, uint64_t sequence) {
  return partial_path(folder, sequence % 2 ? "checkpoint.1" : "checkpoint.0");
}

bool checkpoint_store(const partial *folder, uint64_t sequence, const buffer *record, failure *why) {
  /* The first record goes into both files, which takes their space while there is some. */
  const bool is_first = sequence == 1;
  for (uint64_t slot = sequence; slot <= sequence + is_first; slot++) {
    const path_text path = slot_path(folder, slot);
    if (!write_sealed(path.text, record, is_first ? record->size + SPARE_BYTES : 0))
      return cannot_write(path.text, why);
  }
  return !is_first || sync_path(partial_folder(folder)) || cannot_write(partial_folder(folder), why);
}

bool checkpoint_load(const partial *folder, checkpoint *self, bool *found, failure *why) {
  buffer record = {0};
  bool usable = true;
  *found = false;
  for (uint64_t slot = 0; slot < 2 && usable; slot++) {
    const path_text path = slot_path(folder, slot);
    const seal_state state = read_sealed(path.text, &record);
    checkpoint candidate = {0};
    if (state == SEAL_NEWER) {
      usable = fail(why, FAILURE_USAGE,
                    "%s was written by a newer gpgcd. Resume with that release, or give --overwrite without "
                    "--resume to start afresh.",
                    path.text);
    } else if (state == SEAL_UNREADABLE) {
      usable = fail(why, FAILURE_RUNNING, "cannot read %s: %s.", path.text, strerror(errno));
    } else if (state == SEAL_INTACT && decode(&record, &candidate) &&
               candidate.totals.sequence > self->totals.sequence) {
      const checkpoint older = *self;
      *self = candidate;
      candidate = older;
      *found = true;
    }
    checkpoint_free(&candidate);
  }
  buffer_free(&record);
  return usable;
}

path_text journal_path(const partial *folder, uint64_t row) {
  char name[32];
  (void)snprintf(name, sizeof name, "journal.%" PRIu64, row);
  return partial_path(folder, name);
}

void checkpoint_free(checkpoint *self) {
  for (int i = 0; i < PART_COUNT; i++)
    buffer_free(part(self, i));
  *self = (checkpoint){0};
}
