#include "output/ranges.h"

#include <string.h>

size_t ranges_count(const range_set *set) { return set->size / sizeof(range); }

range ranges_at(const range_set *set, size_t index) { return ((const range *)set->data)[index]; }

uint64_t ranges_rows(const range_set *set) {
  uint64_t rows = 0;
  for (size_t i = 0; i < ranges_count(set); i++)
    rows += ranges_at(set, i).end - ranges_at(set, i).begin;
  return rows;
}

/* The index of the first range whose end is not below `row`. */
static size_t first_reaching(const range_set *set, uint64_t row) {
  size_t low = 0, high = ranges_count(set);
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    if (ranges_at(set, middle).end < row)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* The ranges that overlap or touch `rows`, by their indices. */
static range neighbours(const range_set *set, range rows) {
  const size_t low = first_reaching(set, rows.begin);
  size_t high = low;
  while (high < ranges_count(set) && ranges_at(set, high).begin <= rows.end)
    high++;
  return (range){low, high};
}

range ranges_first_within(const range_set *set, range rows) {
  const size_t index = first_reaching(set, rows.begin + 1);
  if (index == ranges_count(set) || rows.begin >= rows.end || ranges_at(set, index).begin >= rows.end)
    return (range){rows.end, rows.end};
  const range found = ranges_at(set, index);
  return (range){found.begin > rows.begin ? found.begin : rows.begin,
                 found.end < rows.end ? found.end : rows.end};
}

static void splice(range_set *set, range indices, const range *pieces, size_t piece_count) {
  const size_t after = ranges_count(set) - indices.end;
  const size_t size = (indices.begin + piece_count + after) * sizeof(range);
  /* Rows are done from the front, and under --retry very many ranges may follow. */
  if (size < set->size && indices.begin < after) {
    const size_t surplus = set->size - size;
    memmove(set->data + surplus, set->data, indices.begin * sizeof(range));
    buffer_drop_front(set, surplus);
    memcpy((range *)set->data + indices.begin, pieces, piece_count * sizeof(range));
    return;
  }
  if (size > set->size && !buffer_resize(set, size))
    return;
  range *all = (range *)set->data;
  memmove(all + indices.begin + piece_count, all + indices.end, after * sizeof(range));
  memcpy(all + indices.begin, pieces, piece_count * sizeof(range));
  set->size = size;
}

void ranges_add(range_set *set, range rows) {
  if (rows.begin >= rows.end)
    return;
  const range near = neighbours(set, rows);
  if (near.begin < near.end && ranges_at(set, near.begin).begin < rows.begin)
    rows.begin = ranges_at(set, near.begin).begin;
  if (near.begin < near.end && ranges_at(set, near.end - 1).end > rows.end)
    rows.end = ranges_at(set, near.end - 1).end;
  splice(set, near, &rows, 1);
}

range_set ranges_complement(const range_set *set, uint64_t end) {
  range_set rest = {0};
  for (range gap = {0, 0}; gap.begin < end;) {
    const range next = ranges_first_within(set, (range){gap.begin, end});
    gap.end = next.begin;
    if (gap.begin < gap.end)
      buffer_append(&rest, &gap, sizeof gap);
    gap.begin = next.end;
  }
  return rest;
}

void ranges_add_all(range_set *set, const range_set *more) {
  for (size_t i = 0; i < ranges_count(more); i++)
    ranges_add(set, ranges_at(more, i));
}

void ranges_remove(range_set *set, range rows) {
  const range near = neighbours(set, rows);
  if (rows.begin >= rows.end || near.begin == near.end)
    return;
  const uint64_t begin = ranges_at(set, near.begin).begin, end = ranges_at(set, near.end - 1).end;
  range left[2];
  size_t count = 0;
  if (begin < rows.begin)
    left[count++] = (range){begin, rows.begin};
  if (rows.end < end)
    left[count++] = (range){rows.end, end};
  splice(set, near, left, count);
}
