#include "journal.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

uint64_t journal_digest(uint64_t key, const void *input, size_t bytes) {
  return input ? XXH64(input, bytes, key) : key;
}
