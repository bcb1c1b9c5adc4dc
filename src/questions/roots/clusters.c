#include "questions/roots/clusters.h"

#include <stdlib.h>
#include <string.h>

/* Two roots alone merge under a change that, to first order, brings them a half of the way together. */
#define MERGING_SHARE (1.0 / 32)

/* On a ring, no root is more than twice as far from one of them as the last was. */
#define LEAST_GAP 3

double crowding(const root_set *roots, int i) {
  const int j = nearest_root(roots, i);
  return j == i ? 0
                : (roots->sensitivities[i] + roots->sensitivities[j]) /
                      modulus_of(minus(roots->values[i], roots->values[j]));
}

bool may_merge(const root_set *roots, int i, double change) {
  return !(change * crowding(roots, i) <= MERGING_SHARE);
}

double power_of(double base, int exponent) {
  double power = 1;
  for (int k = 0; k < exponent && power > 1e-100 && power < 1e100; k++)
    power *= base;
  return power;
}

typedef struct {
  double gap;
  int root;
} neighbour;

static int compare_neighbours(const void *first, const void *second) {
  const neighbour *a = first, *b = second;
  return a->gap != b->gap ? (a->gap > b->gap) - (a->gap < b->gap) : a->root - b->root;
}

/* Lists root i and its neighbours, nearest first, and returns how many of them make a tight cluster; else 1.
 * The origin counts as a neighbour, so that all the roots together may be one. */
static int gather(const root_set *roots, const bool *is_loose, int i, neighbour *near) {
  const double size = modulus_of(roots->values[i]);
  int count = 0;
  for (int j = 0; j < roots->count; j++) {
    const double gap = j == i ? -1 : modulus_of(minus(roots->values[i], roots->values[j]));
    if (gap < size)
      near[count++] = (neighbour){gap, j};
  }
  qsort(near, (size_t)count, sizeof *near, compare_neighbours);
  for (int members = 2; members <= count && is_loose[near[members - 1].root]; members++) {
    const double width = near[members - 1].gap, room = members < count ? near[members].gap : size;
    if (room >= LEAST_GAP * width && power_of(width / (2 * room), members - 1) <= RARE_CHANCE)
      return members;
  }
  return 1;
}

bool merge_clusters(arena *memory, gpgcd_field field, const root_set *roots, double change,
                    root_set *merged) {
  const int count = roots->count;
  bool *is_loose = arena_take(memory, 2 * (size_t)count, sizeof *is_loose);
  neighbour *near = arena_take(memory, (size_t)count, sizeof *near);
  if (!is_loose || !near || !root_set_begin(memory, 2 * count, merged))
    return false;
  bool *is_taken = memset(is_loose + count, 0, (size_t)count * sizeof *is_loose);
  int missing = merged->count = 0;
  for (int i = 0; i < count; i++) {
    is_loose[i] = may_merge(roots, i, change);
    missing += roots->multiplicities[i];
  }
  for (int i = 0; i < count; i++) {
    if (is_taken[i] || (field == GPGCD_REAL && roots->values[i].im < 0))
      continue;
    const int members = is_loose[i] ? gather(roots, is_loose, i, near) : 1;
    scalar sum = {0, 0};
    bool is_real = false;
    int multiplicity = 0;
    for (int k = 0; k < members; k++) {
      const int j = members > 1 ? near[k].root : i;
      sum = plus(sum, scaled(roots->values[j], roots->multiplicities[j]));
      multiplicity += roots->multiplicities[j];
      is_real |= field == GPGCD_REAL && roots->values[j].im <= 0;
      is_taken[j] = true;
      is_loose[j] = false;
    }
    const scalar centre = {sum.re / multiplicity, is_real ? 0 : sum.im / multiplicity};
    add_root(merged, centre, multiplicity);
    missing -= multiplicity;
    if (field == GPGCD_REAL && !is_real) {
      add_root(merged, conjugate(centre), multiplicity);
      missing -= multiplicity;
    }
  }
  return missing == 0 && merged->count < count;
}
