#include "checking/median.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BITS_A_PASS = 16, SLOTS = 1 << BITS_A_PASS };

static bool keeps_keys(const median_search *self) { return self->candidates <= SLOTS; }

static void begin_pass(median_search *self) {
  self->seen = 0;
  self->next_above = UINT64_MAX;
  memset(self->slots.data, 0, self->slots.size);
}

bool median_begin(median_search *self, uint64_t count) {
  *self = (median_search){.highest = UINT64_MAX,
                          .candidates = count,
                          .ranks = {(count - 1) / 2, count / 2},
                          .unknown_bits = 64,
                          .slots = self->slots};
  if (!buffer_resize(&self->slots, (keeps_keys(self) ? count : SLOTS) * sizeof(uint64_t)))
    return false;
  begin_pass(self);
  return true;
}

void median_add(median_search *self, double value) {
  uint64_t key = 0, *slots = (uint64_t *)self->slots.data;
  memcpy(&key, &(double){fabs(value)}, sizeof key);
  if (key > self->highest && key < self->next_above)
    self->next_above = key;
  if (key < self->lowest || key > self->highest)
    return;
  if (!keeps_keys(self))
    slots[(key - self->lowest) >> (self->unknown_bits - BITS_A_PASS)]++;
  else if (self->seen < self->candidates)
    slots[self->seen++] = key;
}

static int compare_keys(const void *a, const void *b) {
  return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* The slot that counted the candidate of `*rank`, which becomes its rank within the slot; SLOTS if none did.
 */
static uint64_t find_slot(const uint64_t *counts, uint64_t *rank) {
  uint64_t slot = 0;
  for (; slot < SLOTS && *rank >= counts[slot]; slot++)
    *rank -= counts[slot];
  return slot;
}

static uint64_t key_of_rank(const median_search *self, uint64_t rank) {
  const uint64_t *slots = (const uint64_t *)self->slots.data;
  if (rank >= self->candidates)
    return self->next_above;
  return keeps_keys(self) ? slots[rank] : self->lowest + find_slot(slots, &rank);
}

bool median_end_pass(median_search *self) {
  uint64_t *slots = (uint64_t *)self->slots.data;
  if (keeps_keys(self))
    qsort(slots, self->candidates, sizeof *slots, compare_keys);
  if (keeps_keys(self) || self->unknown_bits == BITS_A_PASS) {
    const uint64_t keys[] = {key_of_rank(self, self->ranks[0]), key_of_rank(self, self->ranks[1])};
    memcpy(self->middle, keys, sizeof keys);
    return true;
  }
  const uint64_t gap = self->ranks[1] - self->ranks[0], slot = find_slot(slots, &self->ranks[0]);
  self->ranks[1] = self->ranks[0] + gap;
  self->candidates = slot < SLOTS ? slots[slot] : 0;
  self->unknown_bits -= BITS_A_PASS;
  self->lowest += slot << self->unknown_bits;
  self->highest = self->lowest + (UINT64_C(1) << self->unknown_bits) - 1;
  begin_pass(self);
  return false;
}

void median_free(median_search *self) { buffer_free(&self->slots); }
