#include "output/writer.h"

#include "output/datasets.h"
#include "output/files.h"
#include "output/ragged.h"
#include "output/skeleton.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

struct writer {
  const partial *folder;
  const char *path;
  output_plan plan;
  int draft, ragged; /* the second is negative if no batch needs it */
  writer_state state;
  draft_sink sink;
  batch_offsets offsets[];
};

static uint64_t size_of(int file) { return file < 0 ? 0 : (uint64_t)lseek(file, 0, SEEK_END); }

static bool open_files(writer *self) {
  self->draft = open(self->path, O_RDWR | O_CLOEXEC);
  for (size_t batch = 0; batch < self->plan.batch_count && self->draft >= 0; batch++)
    if (self->plan.batches[batch].has_ragged_columns) {
      self->ragged = open(partial_path(self->folder, "ragged").text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
      return self->ragged >= 0;
    }
  return self->draft >= 0;
}

static bool write_plainly(void *file, const void *data, size_t size, uint64_t offset) {
  return write_at(*(int *)file, data, size, offset);
}

static writer *allocate(const partial *folder, const output_plan *plan, failure *why) {
  writer *self = calloc(1, sizeof *self + plan->batch_count * sizeof(batch_offsets));
  if (self)
    *self =
        (writer){folder, partial_draft_path(folder), *plan, -1, -1, {0, 0}, {&self->draft, write_plainly}};
  else
    out_of_memory(why);
  return self;
}

writer *writer_create(const partial *folder, const output_plan *plan, failure *why) {
  writer *self = allocate(folder, plan, why);
  if (self && skeleton_create(self->path, plan, self->offsets, why) &&
      (open_files(self) || cannot_write(self->path, why))) {
    self->state.draft_bytes = size_of(self->draft);
    return self;
  }
  writer_close(self);
  return NULL;
}

static bool reopen(writer *self, writer_state state, failure *why) {
  self->state = state;
  if (!forget_cached_pages(self->path) || !open_files(self))
    return cannot_write(self->path, why);
  if (size_of(self->draft) < state.draft_bytes || size_of(self->ragged) < state.ragged_bytes)
    return fail(why, FAILURE_USAGE, "the results in %s are cut short.", partial_folder(self->folder));
  return skeleton_restore(self->folder, self->draft, state.draft_bytes, why) &&
         skeleton_locate(self->path, &self->plan, self->offsets, why);
}

writer *writer_resume(const partial *folder, const output_plan *plan, writer_state state, failure *why) {
  writer *self = allocate(folder, plan, why);
  if (self && reopen(self, state, why))
    return self;
  writer_close(self);
  return NULL;
}

bool writer_put(writer *self, size_t batch, uint64_t first, const result_block *block, failure *why) {
  for (size_t which = 0; which < block->layout.count; which++)
    if (block->lengths[which] &&
        !ragged_append(self->ragged, &self->state.ragged_bytes, batch, first, block, which))
      return cannot_write(self->path, why);
  return place_block(self->sink, &self->offsets[batch], first, block) || cannot_write(self->path, why);
}

const batch_offsets *writer_offsets(const writer *self) { return self->offsets; }

void writer_redirect(writer *self, draft_sink sink) { self->sink = sink; }

writer_state writer_get_state(const writer *self) { return self->state; }

void writer_start_sync(const writer *self) {
  (void)sync_file_range(self->draft, 0, 0, SYNC_FILE_RANGE_WRITE);
}

bool writer_sync(const writer *self, failure *why) {
  return (fdatasync(self->draft) == 0 && (self->ragged < 0 || fdatasync(self->ragged) == 0)) ||
         cannot_write(self->path, why);
}

bool writer_finish(writer *self, const provenance *origin, failure *why) {
  if (!skeleton_save(self->folder, self->draft, self->state.draft_bytes, &self->plan, self->offsets, why))
    return false;
  const hid_t file = hdf5_reopen_file(self->path);
  const bool finished = file >= 0 &&
                        ragged_replay(self->ragged, self->state.ragged_bytes, &self->plan, file) &&
                        provenance_write(origin, file);
  return (hdf5_close(file) && finished) || hdf5_cannot_write(self->path, why);
}

void writer_close(writer *self) {
  if (self && self->draft >= 0)
    (void)close(self->draft);
  if (self && self->ragged >= 0)
    (void)close(self->ragged);
  free(self);
}
