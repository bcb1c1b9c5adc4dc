/* Cuts one block of memory into series. Without a block it only counts, so sizes are written once. */
#ifndef GPGCD_KERNEL_WORKSPACE_H
#define GPGCD_KERNEL_WORKSPACE_H

#include "kernel/series.h"
#include "matrix/staircase.h"

/* A product of polynomials keeps this many vectors of sums in registers: enough to hide the latency of two
 * multiply-add units, and few enough for the sixteen registers of AVX2. */
enum { PRODUCT_BLOCK = 8 / PARTS };

/* Products read this far beyond both ends of their second factor, at the widest vector. */
enum { GUARD = PRODUCT_BLOCK * SUM_SPAN - 1 };

typedef struct {
  double *memory;                  /* NULL to count */
  size_t used;                     /* doubles */
  const staircase_backend *shared; /* holds the triangles that are taken from here, unless it is NULL */
} workspace;

INLINE series take_capacity(workspace *space, size_t capacity) {
  enum { CACHE_LINE = 8 }; /* doubles */
  capacity = IS_LONE ? (capacity + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE : capacity;
  series taken = space->memory ? series_at(space->memory + space->used, capacity) : (series){0};
  space->used += capacity * PARTS * PAIRS;
  return taken;
}

INLINE series take(workspace *space, int count) {
  series taken = take_capacity(space, (size_t)count);
  taken.count = count;
  return taken;
}

/* With GUARD zeros on both sides. */
static series take_guarded(workspace *space, int count) {
  series whole = take(space, count + 2 * GUARD);
  if (!space->memory)
    return (series){.count = count};
  clear(head(whole, GUARD));
  clear(tail(whole, GUARD + count));
  return slice(whole, GUARD, count);
}

#endif
