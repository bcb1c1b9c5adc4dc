#include "methods/starts/table.h"

/* Those that win most for their cost come first. Each row has a file of its name. */
/* clang-format off */
#define ROWS(X) \
  X(larger_divisors) \
  X(largest_divisor) \
  X(pair_roots) \
  X(singular_vectors) \
  X(exchange) \
  X(random)
/* clang-format on */

#define DECLARATION(name) extern const start name##_start;
#define ADDRESS(name) &name##_start,

ROWS(DECLARATION)
const start *const STARTS[MOST_STARTS] = {ROWS(ADDRESS) NULL};
