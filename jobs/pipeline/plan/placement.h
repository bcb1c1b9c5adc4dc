/* Which of the large pairs that wait for dense work are shared, so that the last of them ends soonest. */
#ifndef GPGCD_PIPELINE_PLAN_PLACEMENT_H
#define GPGCD_PIPELINE_PLAN_PLACEMENT_H

#include "scalapack/cost.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint64_t row;
  dense_cost cost;
  bool is_shared;
} large_pair;

/* Sets `is_shared`. The others go, in their order, each to the next rank that comes free, and the shared ones
 * follow. False if memory ran out. */
bool place_pairs(large_pair *pairs, size_t count, int ranks);

#endif
