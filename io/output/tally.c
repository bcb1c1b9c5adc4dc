#include "output/tally.h"

#include <string.h>

void tally_add(tally *total, const tally *part) {
  total->digest += part->digest;
  for (int status = 0; status < MOST_STATUSES; status++)
    total->status_counts[status] += part->status_counts[status];
  for (int kind = 0; kind < WARNING_KINDS; kind++)
    total->warning_counts[kind] += part->warning_counts[kind];
  for (int section = 0; section < SECTIONS; section++)
    total->checksums[section] += part->checksums[section];
  if (part->lacking_bytes > total->lacking_bytes)
    total->lacking_bytes = part->lacking_bytes;
}

void tally_count_column(tally *total, const char *name, const void *rows, size_t count) {
  const uint8_t *cells = rows;
  if (strcmp(name, "status") == 0)
    for (size_t row = 0; row < count; row++)
      total->status_counts[cells[row] % MOST_STATUSES]++;
  if (strcmp(name, "warnings") == 0)
    for (size_t row = 0; row < count; row++)
      for (int kind = 0; cells[row] >> kind; kind++)
        total->warning_counts[kind] += cells[row] >> kind & 1U;
}

size_t statuses_in_use(const uint64_t *counts) {
  size_t used = MOST_STATUSES;
  while (used > FIRST_STATUSES && counts[used - 1] == 0)
    used--;
  return used;
}
