#include "methods/starts/table.h"

/* The cheapest come first. Each row has a file of its name. */
/* clang-format off */
#define ROWS(X) \
  X(pair_roots) \
  X(larger_divisors) \
  X(largest_divisor) \
  X(singular_vectors) \
  X(exchange) \
  X(random)
/* clang-format on */

#define DECLARATION(name) extern const start name##_start;
#define ADDRESS(name) &name##_start,

ROWS(DECLARATION)
const start *const STARTS[MOST_STARTS] = {ROWS(ADDRESS) NULL};
