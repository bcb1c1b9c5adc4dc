#define _DEFAULT_SOURCE // NOLINT: the C library's own switch, for madvise()
#include "base/huge_pages.h"

#include <stdint.h>
#include <sys/mman.h>

#ifdef MADV_HUGEPAGE

enum { HUGE_PAGE = 2 << 20 };

void prefer_huge_pages(void *memory, size_t bytes) {
  const size_t skipped = -(uintptr_t)memory & (HUGE_PAGE - 1);
  if (memory && bytes >= (size_t)2 * HUGE_PAGE)
    (void)madvise((char *)memory + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
}

#else

void prefer_huge_pages(void *memory, size_t bytes) {
  (void)memory;
  (void)bytes;
}

#endif
