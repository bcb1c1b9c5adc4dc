#include "base/arena.h"

#include "base/huge_pages.h"

#include <stdlib.h>

/* Under the address sanitizer, all that is not taken is poisoned, and so is a gap after each piece. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define IS_SANITIZED
#endif
#endif
#if defined(IS_SANITIZED) || defined(__SANITIZE_ADDRESS__)
#include <sanitizer/asan_interface.h>
enum { GAP_DOUBLES = 4 };
#else
#define ASAN_POISON_MEMORY_REGION(start, bytes) ((void)(start), (void)(bytes))
#define ASAN_UNPOISON_MEMORY_REGION(start, bytes) ((void)(start), (void)(bytes))
enum { GAP_DOUBLES = 0 };
#endif

enum { BLOCK_BYTES = 1 << 20 };

struct arena_block {
  arena_block *next;
  size_t capacity;
  double data[];
};

static void free_from(arena_block **link) {
  while (*link) {
    arena_block *next = (*link)->next;
    free(*link);
    *link = next;
  }
}

static bool advance(arena *memory, size_t doubles) {
  arena_block **link = memory->top.block ? &memory->top.block->next : &memory->first;
  if (!*link || (*link)->capacity < doubles) {
    size_t capacity = doubles > BLOCK_BYTES / sizeof(double) ? doubles : BLOCK_BYTES / sizeof(double);
    free_from(link);
    *link = malloc(sizeof **link + capacity * sizeof(double));
    if (!*link)
      return false;
    prefer_huge_pages(*link, capacity * sizeof(double));
    (*link)->next = NULL;
    (*link)->capacity = capacity;
    ASAN_POISON_MEMORY_REGION((*link)->data, capacity * sizeof(double));
  }
  memory->top = (arena_mark){*link, 0};
  return true;
}

void *arena_take(arena *memory, size_t count, size_t size) {
  size_t doubles = (count * size + sizeof(double) - 1) / sizeof(double) + GAP_DOUBLES;
  bool fits = memory->top.block && memory->top.block->capacity - memory->top.used >= doubles;
  if (!fits && !advance(memory, doubles)) {
    memory->failed = true;
    return NULL;
  }
  double *taken = memory->top.block->data + memory->top.used;
  memory->top.used += doubles;
  ASAN_UNPOISON_MEMORY_REGION(taken, count * size);
  return taken;
}

static void poison_from(const arena *memory, arena_mark mark) {
  arena_block *block = mark.block ? mark.block : memory->first;
  for (size_t first = mark.used; block && memory->top.block; block = block->next, first = 0) {
    const bool is_top = block == memory->top.block;
    const size_t end = is_top ? memory->top.used : block->capacity;
    ASAN_POISON_MEMORY_REGION(block->data + first, (end > first ? end - first : 0) * sizeof(double));
    if (is_top)
      break;
  }
}

void arena_release(arena *memory, arena_mark mark) {
  if (GAP_DOUBLES > 0)
    poison_from(memory, mark);
  memory->top = mark;
}

void arena_free(arena *memory) {
  free_from(&memory->first);
  *memory = (arena){0};
}
