/* A group of pairs in the structured kernel's layout. */
#ifndef GPGCD_STRUCTURED_PAIR_H
#define GPGCD_STRUCTURED_PAIR_H

#include "kernel/group.h"

/* All guarded. Index 0 belongs to F, index 1 to G. */
typedef struct {
  series h, cofactors[2];
} pair_factors;

typedef struct {
  group lanes;
  pair_shape size;
  series targets[2];
  pair_factors point;
} pair_state;

static pair_factors take_factors(workspace *space, pair_shape size) {
  pair_factors taken;
  taken.h = take_guarded(space, size.d + 1);
  taken.cofactors[0] = take_guarded(space, size.m - size.d + 1);
  taken.cofactors[1] = take_guarded(space, size.n - size.d + 1);
  return taken;
}

static void take_pairs(pair_state *pairs, workspace *space, pair_shape size) {
  pairs->size = size;
  pairs->targets[0] = take_guarded(space, size.m + 1);
  pairs->targets[1] = take_guarded(space, size.n + 1);
  pairs->point = take_factors(space, size);
}

static void pack_targets(const pair_state *pairs) {
  pack(pairs->targets[0], &pairs->lanes, ARRAY_POLYNOMIALS, 0);
  pack(pairs->targets[1], &pairs->lanes, ARRAY_POLYNOMIALS, pairs->targets[0].count);
}

static void pack_point(const pair_state *pairs) {
  const series *cofactors = pairs->point.cofactors;
  pack(pairs->point.h, &pairs->lanes, ARRAY_DIVISOR, 0);
  pack(cofactors[0], &pairs->lanes, ARRAY_COFACTORS, 0);
  pack(cofactors[1], &pairs->lanes, ARRAY_COFACTORS, cofactors[0].count);
}

static void normalise_divisor(const pair_factors *point) {
  reals norm = normalise(point->h);
  scale(point->cofactors[0], norm);
  scale(point->cofactors[1], norm);
}

static void unpack_point(const pair_state *pairs) {
  const series *cofactors = pairs->point.cofactors;
  unpack(&pairs->lanes, ARRAY_DIVISOR, 0, pairs->point.h);
  unpack(&pairs->lanes, ARRAY_COFACTORS, 0, cofactors[0]);
  unpack(&pairs->lanes, ARRAY_COFACTORS, cofactors[0].count, cofactors[1]);
}

#endif
