#include "output/checkpoint.h"

#include "output/files.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

/* Room for a record to grow into on a full disk: a thousand ranges more. */
enum { SPARE_BYTES = 1 << 14 };

enum { FIRST_PARTS = 2 + STAGE_COUNT + RUN_LISTS, PART_COUNT = FIRST_PARTS + 2 };

/* A record is the totals, the digest, the counts of statuses and of warnings, and then each of these. The
 * counts and the parts have their sizes in front. Last come the lacking bytes, the checksums and
 * `are_pairs_placed`. Before version 3 there were only the FIRST_PARTS, and then the lacking bytes unless
 * they were 0. */
static buffer *part(checkpoint *self, int index) {
  if (index < STAGE_COUNT)
    return &self->waiting[index];
  if (index < STAGE_COUNT + RUN_LISTS)
    return &self->runs[index - STAGE_COUNT];
  buffer *const rest[] = {&self->seconds, &self->job, &self->first_job, &self->retries};
  return rest[index - STAGE_COUNT - RUN_LISTS];
}

uint64_t checkpoint_waiting_rows(const checkpoint *self) {
  uint64_t rows = 0;
  for (pair_stage stage = 0; stage < STAGE_COUNT; stage++)
    rows += ranges_rows(&self->waiting[stage]);
  return rows;
}

static void put_sized(buffer *record, const void *data, size_t size) {
  buffer_append(record, &(uint64_t){size}, sizeof(uint64_t));
  buffer_append(record, data, size);
}

void checkpoint_encode(checkpoint *self, buffer *record) {
  const tally *counted = &self->counted;
  record->size = 0;
  buffer_append(record, &self->totals, sizeof self->totals);
  buffer_append(record, &counted->digest, sizeof counted->digest);
  put_sized(record, counted->status_counts, statuses_in_use(counted->status_counts) * sizeof(uint64_t));
  put_sized(record, counted->warning_counts, sizeof counted->warning_counts);
  for (int i = 0; i < PART_COUNT; i++) {
    put_sized(record, part(self, i)->data, part(self, i)->size);
    record->failed |= part(self, i)->failed;
  }
  buffer_append(record, &counted->lacking_bytes, sizeof counted->lacking_bytes);
  buffer_append(record, counted->checksums, sizeof counted->checksums);
  buffer_append(record, &self->are_pairs_placed, sizeof self->are_pairs_placed);
}

typedef struct {
  const char *next;
  size_t left;
} cursor;

static bool take(cursor *from, void *into, size_t size) {
  if (size > from->left)
    return false;
  memcpy(into, from->next, size);
  *from = (cursor){from->next + size, from->left - size};
  return true;
}

static bool take_counts(cursor *from, uint64_t *counts, size_t most) {
  uint64_t size = 0;
  return take(from, &size, sizeof size) && size <= most * sizeof *counts && take(from, counts, size);
}

static bool take_head(cursor *from, checkpoint *self) {
  return take(from, &self->totals, sizeof self->totals) &&
         take(from, &self->counted.digest, sizeof(uint64_t)) &&
         take_counts(from, self->counted.status_counts, MOST_STATUSES) &&
         take_counts(from, self->counted.warning_counts, WARNING_KINDS);
}

/* Version 1 has the digest and six counts of statuses in the middle of the totals, and no warnings. */
static bool take_head_of_version_1(cursor *from, checkpoint *self) {
  return take(from, &self->totals.sequence, sizeof(uint64_t)) &&
         take(from, &self->totals.writer, sizeof(writer_state)) &&
         take(from, &self->counted.digest, sizeof(uint64_t)) &&
         take(from, self->counted.status_counts, FIRST_STATUSES * sizeof(uint64_t)) &&
         take(from, &self->totals.steps, sizeof(uint64_t)) &&
         take(from, &self->totals.input_stamp, sizeof(uint64_t)) &&
         take(from, &self->totals.ahead, sizeof(range)) &&
         take(from, &self->totals.ahead_digest, sizeof(uint64_t));
}

static bool decode(const buffer *record, uint32_t version, checkpoint *self) {
  cursor from = {record->data, record->size};
  bool is_whole = version == 1 ? take_head_of_version_1(&from, self) : take_head(&from, self);
  self->lacks_checksums = version < 3;
  for (int i = 0; i < (version < 3 ? FIRST_PARTS : PART_COUNT) && is_whole; i++) {
    uint64_t size = 0;
    is_whole = take(&from, &size, sizeof size) && size <= from.left && buffer_resize(part(self, i), size) &&
               take(&from, part(self, i)->data, size);
  }
  return is_whole && (from.left == 0 || take(&from, &self->counted.lacking_bytes, sizeof(uint64_t))) &&
         (self->lacks_checksums || take(&from, self->counted.checksums, sizeof self->counted.checksums)) &&
         (version < 3 || take(&from, &self->are_pairs_placed, sizeof self->are_pairs_placed));
}

static path_text slot_path(const partial *folder, uint64_t sequence) {
  return partial_path(folder, sequence % 2 ? "checkpoint.1" : "checkpoint.0");
}

bool checkpoint_store(const partial *folder, uint64_t sequence, const buffer *record, failure *why) {
  /* The first record goes into both files, which takes their space while there is some. */
  const bool is_first = sequence == 1;
  for (uint64_t slot = sequence; slot <= sequence + is_first; slot++) {
    const path_text path = slot_path(folder, slot);
    if (!write_sealed(path.text, CHECKPOINT_VERSION, record, is_first ? record->size + SPARE_BYTES : 0))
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
    uint32_t version = CHECKPOINT_VERSION;
    const seal_state state = read_sealed(path.text, &version, &record);
    checkpoint candidate = {0};
    if (state == SEAL_NEWER) {
      usable = fail(why, FAILURE_USAGE,
                    "%s was written by a newer gpgcd. Resume with that release, or give --overwrite without "
                    "--resume to start afresh.",
                    path.text);
    } else if (state == SEAL_UNREADABLE) {
      usable = fail(why, FAILURE_RUNNING, "cannot read %s: %s.", path.text, strerror(errno));
    } else if (state == SEAL_INTACT && decode(&record, version, &candidate) &&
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
