/* Scratch memory that is given back in the reverse order of taking, and kept for the next call. */
#ifndef GPGCD_ARENA_H
#define GPGCD_ARENA_H

#include <stdbool.h>
#include <stddef.h>

typedef struct arena_block arena_block;

typedef struct {
  arena_block *block;
  size_t used;
} arena_mark;

typedef struct {
  arena_block *first;
  arena_mark top;
  bool failed; /* stays set, so that deep code may just stop and the caller reports it once */
} arena;

/* Not cleared. NULL when memory has run out. */
void *arena_take(arena *memory, size_t count, size_t size);

void arena_release(arena *memory, arena_mark mark);

/* Gives everything back, and forgets a failure. */
static inline void arena_reset(arena *memory) {
  arena_release(memory, (arena_mark){0});
  memory->failed = false;
}

void arena_free(arena *memory);

#endif
