#include "results/draft.h"

#include "output/checkpoint.h"
#include "output/ragged.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/vfs.h>
#include <time.h>
#include <unistd.h>

/* A run that starts, resumes or finishes changes its folder for a moment. */
enum { MOST_TRIES = 10, NANOSECONDS_BETWEEN_TRIES = 50000000 };

typedef struct {
  ragged_head head;
  uint64_t offset; /* of what follows the head */
} log_entry;

struct results_draft {
  int file, log;
  manifest contents;
  range_set rows[PROGRESS_KINDS];
  uint64_t log_bytes;
  buffer log_entries; /* listed when the first ragged column is opened */
  buffer cells;
};

/* On NFS, reading must go past this host's cache. A rank on this host keeps the cache from being refreshed,
 * and would send the pages that we had read back to the server, over the newer results of other hosts. */
static int open_uncached(const partial *folder, const char *path) {
  struct statfs mount;
  const bool is_nfs = statfs(partial_folder(folder), &mount) == 0 && mount.f_type == NFS_SUPER_MAGIC;
  return open(path, O_RDONLY | O_CLOEXEC | (is_nfs ? O_DIRECT : 0));
}

/* By opening it, since NFS answers stat() from a cache. */
static bool is_still_the_draft(const partial *folder, int file) {
  const int again = open_uncached(folder, partial_draft_path(folder));
  struct stat then, now;
  return again >= 0 &&
         close_after(again, fstat(file, &then) == 0 && fstat(again, &now) == 0 && then.st_ino == now.st_ino);
}

static bool take_checkpoint(results_file *file, const checkpoint *state) {
  results_draft *self = file->draft;
  provenance *record = &file->record;
  range all = {0, 0};
  for (size_t i = 0; i < self->contents.batch_count; i++)
    all.end += manifest_batch_at(&self->contents, i).rows;
  bool fits = true;
  for (results_progress reached = 0; reached < PROGRESS_KINDS; reached++) {
    ranges_add(&self->rows[reached], all);
    for (pair_stage stage = 0; stage < (reached == ROWS_SOLVED ? STAGE_COUNT : STAGE_BULK + 1); stage++)
      for (size_t i = 0; i < ranges_count(&state->waiting[stage]); i++)
        ranges_remove(&self->rows[reached], ranges_at(&state->waiting[stage], i));
    fits &= !self->rows[reached].failed;
  }
  file->unsolved = checkpoint_waiting_rows(state);
  file->planned = all.end;
  self->log_bytes = state->totals.writer.ragged_bytes;
  record->input_digest = state->counted.digest;
  buffer_append(&record->lists[LIST_SECONDS], state->seconds.data, state->seconds.size);
  return (fits && !record->lists[LIST_SECONDS].failed) || reading_out_of_memory(&file->context);
}

static bool cannot_read(results_file *file, const char *path) {
  return fail(file->context.why, FAILURE_USAGE, "cannot read %s: %s.", path, strerror(errno));
}

/* A run that starts afresh removes the draft first, and makes it first. So what is read while one draft has
 * the name belongs to that draft. */
static bool read_folder(const partial *folder, results_file *file, checkpoint *state) {
  results_draft *self = file->draft;
  reading *context = &file->context;
  bool found = false;
  if (!checkpoint_load(folder, state, &found, context->why))
    return false;
  if (!found)
    return refuse(context, "the run has saved nothing yet. Wait for it, or continue it with --resume.");
  const seal_state listed = manifest_load(folder, &self->contents, &file->record);
  if (listed == SEAL_UNREADABLE)
    return cannot_read(file, partial_folder(folder));
  if (listed == SEAL_NEWER)
    return refuse(context, "the run is unfinished, and is that of a newer gpgcd. Use that release.");
  if (listed != SEAL_INTACT || state->seconds.size != self->contents.batch_count * sizeof(double))
    return refuse(context, "the run is unfinished and has no manifest, as those of release 1.1 have none. To "
                           "get one, continue it with --resume, if only for a moment.");
  const path_text log = partial_path(folder, "ragged");
  if (state->totals.writer.ragged_bytes > 0 && (self->log = open_uncached(folder, log.text)) < 0)
    return cannot_read(file, log.text);
  if (!is_still_the_draft(folder, self->file))
    return refuse(context, "the run has just finished or started afresh. Try again.");
  return take_checkpoint(file, state);
}

static bool try_to_open(const partial *folder, results_file *file) {
  const int opened = open_uncached(folder, partial_draft_path(folder));
  if (opened < 0)
    return errno == ENOENT || errno == ENOTDIR || cannot_read(file, partial_draft_path(folder));
  file->draft = malloc(sizeof *file->draft);
  if (!file->draft)
    return close_after(opened, reading_out_of_memory(&file->context));
  *file->draft = (results_draft){.file = opened, .log = -1};
  checkpoint state = {0};
  const bool ok = read_folder(folder, file, &state);
  checkpoint_free(&state);
  return ok;
}

bool draft_open(const partial *folder, results_file *file) {
  for (int tries = 1; !try_to_open(folder, file); tries++) {
    draft_close(file->draft);
    provenance_free(&file->record);
    file->draft = NULL;
    file->record = (provenance){0};
    if (tries == MOST_TRIES)
      return false;
    (void)nanosleep(&(struct timespec){0, NANOSECONDS_BETWEEN_TRIES}, NULL);
  }
  return true;
}

void draft_close(results_draft *self) {
  if (!self)
    return;
  (void)close(self->file);
  if (self->log >= 0)
    (void)close(self->log);
  manifest_free(&self->contents);
  for (results_progress reached = 0; reached < PROGRESS_KINDS; reached++)
    buffer_free(&self->rows[reached]);
  buffer_free(&self->log_entries);
  buffer_free(&self->cells);
  free(self);
}

manifest_batch draft_batch(const results_draft *self, const results_entry *entry) {
  return manifest_batch_at(&self->contents, entry->place);
}

const range_set *draft_rows(const results_draft *self, results_progress reached) {
  return &self->rows[reached];
}

static bool read_bytes(results_file *file, int from, void *into, size_t size, uint64_t offset) {
  return read_at(from, into, size, offset) ||
         refuse(&file->context, "cannot read the unfinished results: %s.",
                errno == ESTALE    ? "the run has finished or started afresh meanwhile. Try again"
                : errno == ENODATA ? "they are cut short"
                                   : strerror(errno));
}

static bool refuse_log(results_file *file) {
  return refuse(&file->context, "the unfinished results of variable length are damaged.");
}

static bool list_log(results_file *file) {
  results_draft *self = file->draft;
  for (uint64_t offset = 0; offset < self->log_bytes;) {
    log_entry entry = {.offset = offset + sizeof entry.head};
    if (!read_bytes(file, self->log, &entry.head, sizeof entry.head, offset))
      return false;
    if (entry.head.count > self->log_bytes || entry.head.coefficient_bytes > self->log_bytes)
      return refuse_log(file);
    buffer_append(&self->log_entries, &entry, sizeof entry);
    offset = entry.offset + entry.head.count * sizeof(uint32_t) + entry.head.coefficient_bytes;
  }
  return !self->log_entries.failed || reading_out_of_memory(&file->context);
}

static size_t bytes_of_cell(const results_column *column) {
  return cell_bytes(&(row_layout){.is_complex = column->is_complex, .columns = {{.kind = column->kind}}}, 0);
}

static bool locate_entry(const results_batch *batch, const log_entry *entry, results_column *column) {
  const ragged_head *head = &entry->head;
  if (head->count > batch->rows || head->first > batch->rows - head->count)
    return refuse_log(batch->file);
  const size_t length_bytes = head->count * sizeof(uint32_t), cell = bytes_of_cell(column);
  if (!read_bytes(batch->file, batch->file->draft->log, column->lengths + head->first, length_bytes,
                  entry->offset))
    return false;
  uint64_t used = 0;
  for (uint64_t row = head->first; row < head->first + head->count; row++) {
    column->starts[row] = entry->offset + length_bytes + used;
    used += column->lengths[row] * cell;
  }
  return used == head->coefficient_bytes || refuse_log(batch->file);
}

/* A later entry replaces an earlier one. */
static bool locate_ragged_rows(const results_batch *batch, const row_layout *layout, size_t which,
                               results_column *column) {
  results_draft *self = batch->file->draft;
  column->lengths = calloc(batch->rows + 1, sizeof *column->lengths);
  column->starts = calloc(batch->rows + 1, sizeof *column->starts);
  if (!column->lengths || !column->starts)
    return reading_out_of_memory(&batch->file->context);
  bool ok = self->log_entries.size > 0 || list_log(batch->file);
  const log_entry *entries = (const log_entry *)self->log_entries.data;
  for (size_t i = 0; ok && i < self->log_entries.size / sizeof *entries; i++)
    if (entries[i].head.batch == batch->entry->place &&
        ragged_find_column(layout, entries[i].head.column) == which)
      ok = locate_entry(batch, &entries[i], column);
  return ok;
}

bool draft_describe_column(const results_batch *batch, results_column *column) {
  const manifest_batch listed = draft_batch(batch->file->draft, batch->entry);
  const size_t which = layout_find(&listed.layout, column->name);
  const output_column *shape = &listed.layout.columns[which];
  *column = (results_column){.name = column->name,
                             .depth = shape->depth ? shape->depth : 1,
                             .width = shape->width ? shape->width : 1,
                             .is_complex = cell_is_complex(&listed.layout, which),
                             .has_polynomials = shape->width > 0,
                             .is_whole_number = shape->kind != CELL_COEFFICIENT &&
                                                shape->kind != CELL_DOUBLE && shape->kind != CELL_COMPLEX,
                             .kind = shape->kind,
                             .offset = listed.offsets.columns[which]};
  return !shape->is_ragged || locate_ragged_rows(batch, &listed.layout, which, column);
}

static double number_at(const void *cells, cell_kind kind, size_t index) {
  switch (kind) {
  case CELL_INT64:
    return (double)((const int64_t *)cells)[index];
  case CELL_INT32:
    return ((const int32_t *)cells)[index];
  case CELL_BITS:
    return ((const uint8_t *)cells)[index];
  case CELL_INT8:
    return ((const int8_t *)cells)[index];
  default:
    return ((const double *)cells)[index];
  }
}

static void place_cells(const void *cells, cell_kind kind, size_t length, const row_target *target,
                        size_t place) {
  double *start = target->values + ((place + 1) * target->width - length) * target->parts;
  for (size_t i = 0; i < length; i++)
    for (size_t part = 0; part < target->parts; part++)
      start[(target->reverse ? length - 1 - i : i) * target->parts + part] =
          number_at(cells, kind, i * target->parts + part);
}

bool draft_read_column(const results_batch *batch, const results_column *column, uint64_t first, size_t count,
                       const row_target *target) {
  results_draft *self = batch->file->draft;
  const size_t cell = bytes_of_cell(column);
  const uint32_t *lengths = column->lengths;
  /* Each turn reads rows that lie side by side. */
  for (uint64_t row = first, end = first; row < first + count; row = end) {
    const uint64_t offset =
        lengths ? column->starts[row] : column->offset + row * column->depth * column->width * cell;
    size_t size = 0;
    for (; end < first + count && (!lengths || column->starts[end] == offset + size); end++)
      size += (lengths ? lengths[end] : column->depth * column->width) * cell;
    if (!buffer_resize(&self->cells, size))
      return reading_out_of_memory(&batch->file->context);
    if (!read_bytes(batch->file, lengths ? self->log : self->file, self->cells.data, size, offset))
      return false;
    const char *next = self->cells.data;
    for (size_t place = (row - first) * column->depth; place < (end - first) * column->depth; place++) {
      const size_t length = lengths ? lengths[first + place] : column->width;
      place_cells(next, column->kind, length, target, place);
      next += length * cell;
    }
  }
  return true;
}
