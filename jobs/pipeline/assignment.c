#include "pipeline/assignment.h"

#include <string.h>

/* Followed by the solved rows, and then by the deferred ones. */
typedef struct {
  tally counted;
  size_t solved_bytes;
} packed_head;

void receipt_add(receipt *self, outcome *result) {
  const chunk *done = &result->done;
  const result_block block = outcome_block(result);
  const int8_t *status = block_column(&block, "status");
  for (size_t i = 0, run = 0; i < done->count; i += run) {
    for (run = 1; i + run < done->count && status[i + run] == status[i];)
      run++;
    if (status[i] == STATUS_DEFERRED)
      ranges_add(&self->deferred, (range){done->row + i, done->row + i + run});
    else
      self->counted.status_counts[status[i]] += run;
  }
  self->counted.digest += result->digest;
  for (int kind = 0; kind < WARNING_KINDS; kind++)
    self->counted.warning_counts[kind] += result->warning_counts[kind];
  for (int section = 0; section < SECTIONS; section++)
    self->counted.checksums[section] += result->checksums[section];
  const bool lacks_memory = result->warning_counts[__builtin_ctz(GPGCD_WARNING_MEMORY)] > 0;
  if (lacks_memory && result->refused_bytes > (double)self->counted.lacking_bytes)
    self->counted.lacking_bytes = (uint64_t)result->refused_bytes;
  const solved_rows next = {{done->row, done->row + done->count}, done->batch, result->seconds};
  solved_rows *last = self->solved.size ? receipt_at(self, receipt_count(self) - 1) : NULL;
  if (last && last->batch == next.batch && last->rows.end == next.rows.begin) {
    last->rows.end = next.rows.end;
    last->seconds += next.seconds;
  } else {
    buffer_append(&self->solved, &next, sizeof next);
  }
}

size_t receipt_packed_bytes(const receipt *self) {
  return sizeof(packed_head) + self->solved.size + self->deferred.size;
}

void receipt_pack(const receipt *self, char *into) {
  const packed_head head = {self->counted, self->solved.size};
  memcpy(into, &head, sizeof head);
  memcpy(into + sizeof head, buffer_text(&self->solved), head.solved_bytes);
  memcpy(into + sizeof head + head.solved_bytes, buffer_text(&self->deferred), self->deferred.size);
}

void receipt_unpack(receipt *self, const char *from, size_t size) {
  packed_head head;
  memcpy(&head, from, sizeof head);
  receipt_clear(self);
  self->counted = head.counted;
  buffer_append(&self->solved, from + sizeof head, head.solved_bytes);
  buffer_append(&self->deferred, from + sizeof head + head.solved_bytes,
                size - sizeof head - head.solved_bytes);
}

void receipt_clear(receipt *self) {
  self->counted = (tally){0};
  self->solved.size = self->deferred.size = 0;
}

void receipt_free(receipt *self) {
  buffer_free(&self->solved);
  buffer_free(&self->deferred);
}
