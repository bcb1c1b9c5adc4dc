/* Ranks stand idle behind the pairs that are much larger than the rest, and behind the last ones. So the
 * plans that are tried share all pairs above some cost, and all from some place in the order on. */
#include "pipeline/plan/placement.h"

#include <math.h>
#include <stdlib.h>

/* A plan must end this much sooner than a simpler one. The costs are no better known, and a pair that is not
 * shared has the same bits on every machine. */
static const double worthwhile_share = 0.97;

typedef struct {
  double cost_limit; /* of a pair that is left to one rank */
  size_t tail;       /* the first of the last pairs */
  double end;
} placement;

static bool gains(const large_pair *pair) { return pair->cost.shared < pair->cost.alone; }

static bool is_above(const large_pair *pair, double limit) { return gains(pair) && pair->cost.alone > limit; }

/* Gives work to the rank that is free first, in a heap of their times. Returns when it ends. */
static double hand_out(double *free_at, size_t ranks, double work) {
  const double end = free_at[0] + work;
  size_t place = 0;
  for (size_t child = 1; child < ranks; place = child, child = 2 * child + 1) {
    child += child + 1 < ranks && free_at[child + 1] < free_at[child];
    if (free_at[child] >= end)
      break;
    free_at[place] = free_at[child];
  }
  free_at[place] = end;
  return end;
}

/* Tries every tail in one pass: the pairs before it are handed out, and all others are shared. */
static placement best_tail(const large_pair *pairs, size_t count, double limit, double *free_at, size_t ranks,
                           double *without_tail) {
  double shared = 0, alone = 0;
  for (size_t i = 0; i < count; i++)
    shared += pairs[i].cost.shared;
  for (size_t rank = 0; rank < ranks; rank++)
    free_at[rank] = 0;
  placement best = {limit, 0, shared};
  for (size_t i = 0; i < count; i++) {
    if (!is_above(&pairs[i], limit)) {
      shared -= pairs[i].cost.shared;
      alone = fmax(alone, hand_out(free_at, ranks, pairs[i].cost.alone));
    }
    /* One that gains nothing is never in the tail. */
    if (alone + shared <= best.end || !gains(&pairs[i]))
      best = (placement){limit, i + 1, alone + shared};
  }
  *without_tail = alone + shared;
  return best;
}

static double largest_up_to(const large_pair *pairs, size_t count, double limit) {
  double largest = 0;
  for (size_t i = 0; i < count; i++)
    largest = pairs[i].cost.alone <= limit ? fmax(largest, pairs[i].cost.alone) : largest;
  return largest;
}

bool place_pairs(large_pair *pairs, size_t count, int ranks) {
  double *free_at = calloc((size_t)ranks, sizeof *free_at);
  if (!free_at)
    return false;
  placement best = {INFINITY, count, INFINITY};
  /* From a limit that shares nothing, down by at least a fifth each time. */
  double limit = largest_up_to(pairs, count, INFINITY);
  while (limit > 0) {
    placement plain = {limit, count, 0};
    const placement with_tail = best_tail(pairs, count, limit, free_at, (size_t)ranks, &plain.end);
    best = plain.end < worthwhile_share * best.end ? plain : best;
    best = with_tail.end < worthwhile_share * best.end ? with_tail : best;
    limit = largest_up_to(pairs, count, 0.8 * limit);
  }
  for (size_t i = 0; i < count; i++)
    pairs[i].is_shared = i >= best.tail || is_above(&pairs[i], best.cost_limit);
  free(free_at);
  return true;
}
