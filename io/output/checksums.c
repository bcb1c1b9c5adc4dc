#include "output/checksums.h"

#include "output/files.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

/* Stays in a core's cache between the read and the sum. */
enum { READ_BYTES = 256 << 10 };

/* Each 32-bit word is multiplied by an odd factor, the next of a Weyl sequence. Checkpoints store these sums.
 */
static const uint32_t factor_step = 0x3c6ef372;

static uint32_t factor_at(uint64_t place) { return (uint32_t)(place / 4) * factor_step + 0x9e3779b9U; }

static uint64_t sum_bytes(const unsigned char *bytes, size_t size, uint64_t place) {
  uint64_t sum = 0;
  for (size_t i = 0; i < size; i++)
    sum += ((uint64_t)bytes[i] << 8 * ((place + i) % 4)) * factor_at(place + i);
  return sum;
}

static uint64_t sum_words(const unsigned char *bytes, size_t count, uint64_t place) {
  uint64_t sum = 0;
  uint32_t factor = factor_at(place);
  for (size_t i = 0; i < count; i++, factor += factor_step) {
    uint32_t word = 0;
    memcpy(&word, bytes + 4 * i, sizeof word);
    sum += (uint64_t)word * factor;
  }
  return sum;
}

static uint64_t sum_at(const unsigned char *bytes, size_t size, uint64_t place) {
  const size_t to_a_word = (4 - place % 4) % 4, head = to_a_word < size ? to_a_word : size;
  const size_t words = (size - head) / 4, tail = head + 4 * words;
  return sum_bytes(bytes, head, place) + sum_words(bytes + head, words, place + head) +
         sum_bytes(bytes + tail, size - tail, place + tail);
}

static uint64_t lesser(uint64_t a, uint64_t b) { return a < b ? a : b; }

static void add_column(uint64_t *sums, uint64_t length, range rows, size_t row_bytes, const void *column) {
  for (uint64_t row = rows.begin, end = 0; row < rows.end; row = end) {
    end = lesser(rows.end, (row / length + 1) * length);
    sums[row / length] += sum_at((const unsigned char *)column + (row - rows.begin) * row_bytes,
                                 (end - row) * row_bytes, row * row_bytes);
  }
}

void checksums_add(uint64_t *sums, uint64_t length, uint64_t first, const result_block *block, range within) {
  for (size_t which = 0; which < block->layout.count; which++) {
    const size_t bytes = column_bytes(&block->layout, which);
    if (!block->layout.columns[which].is_ragged)
      add_column(sums, length, (range){first + within.begin, first + within.end}, bytes,
                 (const char *)block->columns[which] + within.begin * bytes);
  }
}

typedef struct {
  const draft_map *draft;
  int file;
  buffer space;
  tally *found;
} reader;

/* Gives `rows` of one column, of which `offset` is the first's place. */
static bool read_column(reader *self, range rows, size_t row_bytes, uint64_t offset) {
  const size_t size = (rows.end - rows.begin) * row_bytes;
  errno = ENOMEM;
  if (!buffer_resize(&self->space, size) || !read_at(self->file, self->space.data, size, offset))
    return false;
  add_column(self->found->checksums, section_length(self->draft->rows), rows, row_bytes, self->space.data);
  return true;
}

static bool read_rows(reader *self, size_t batch, uint64_t batch_start, range rows) {
  const row_layout layout = output_layout(self->draft->plan, batch);
  for (size_t which = 0; which < layout.count; which++) {
    const size_t bytes = column_bytes(&layout, which);
    for (range piece = {0, rows.begin}; !layout.columns[which].is_ragged && piece.end < rows.end;) {
      piece = (range){piece.end, lesser(rows.end, piece.end + READ_BYTES / bytes + 1)};
      if (!read_column(self, piece, bytes,
                       self->draft->offsets[batch].columns[which] + (piece.begin - batch_start) * bytes))
        return false;
      tally_count_column(self->found, layout.columns[which].name, self->space.data, piece.end - piece.begin);
    }
  }
  return true;
}

bool checksums_read(const draft_map *draft, const range_set *rows, tally *found) {
  reader self = {draft, open(draft->path, O_RDONLY | O_CLOEXEC), .found = found};
  bool was_read = self.file >= 0;
  range batch = {0, 0};
  for (size_t index = 0; index < draft->plan->batch_count && was_read; index++) {
    batch = (range){batch.end, batch.end + draft->plan->batches[index].rows};
    for (range part = ranges_first_within(rows, batch); part.begin < part.end && was_read;
         part = ranges_first_within(rows, (range){part.end, batch.end}))
      was_read = read_rows(&self, index, batch.begin, part);
  }
  buffer_free(&self.space);
  return self.file >= 0 && close_after(self.file, was_read);
}
