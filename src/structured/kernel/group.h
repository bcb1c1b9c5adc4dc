/* The tasks that a kernel works on at once, and their way into and out of its layout. */
#ifndef GPGCD_KERNEL_GROUP_H
#define GPGCD_KERNEL_GROUP_H

#include "structured/kernel.h"
#include "workspace.h"

/* All guarded. Index 0 belongs to F, index 1 to G. */
typedef struct {
  series h, cofactors[2];
} factors;

typedef struct {
  task *tasks[PAIRS]; /* spare lanes repeat the last task */
  int count;
  shape size;
  series targets[2];
  factors point;
} group;

static factors take_factors(workspace *space, shape size) {
  factors taken;
  taken.h = take_guarded(space, size.d + 1);
  taken.cofactors[0] = take_guarded(space, size.m - size.d + 1);
  taken.cofactors[1] = take_guarded(space, size.n - size.d + 1);
  return taken;
}

static void take_group(group *pairs, workspace *space, shape size) {
  pairs->size = size;
  pairs->targets[0] = take_guarded(space, size.m + 1);
  pairs->targets[1] = take_guarded(space, size.n + 1);
  pairs->point = take_factors(space, size);
}

INLINE void pack(series to, int lane, const double *from) {
  for (int i = 0; i < to.count; i++, from += PARTS) {
    real_at(to, i)[lane] = from[0];
    if (IS_COMPLEX)
      imaginary_at(to, i)[lane] = from[1];
  }
}

INLINE void unpack(double *to, series from, int lane) {
  for (int i = 0; i < from.count; i++, to += PARTS) {
    to[0] = real_at(from, i)[lane];
    if (IS_COMPLEX)
      to[1] = imaginary_at(from, i)[lane];
  }
}

static void pack_targets(const group *pairs) {
  for (int lane = 0; lane < PAIRS; lane++) {
    pack(pairs->targets[0], lane, pairs->tasks[lane]->fit.f);
    pack(pairs->targets[1], lane, pairs->tasks[lane]->fit.g);
  }
}

static void pack_divisor(const group *pairs) {
  for (int lane = 0; lane < PAIRS; lane++)
    pack(pairs->point.h, lane, pairs->tasks[lane]->fit.h);
}

static void pack_point(const group *pairs) {
  pack_divisor(pairs);
  for (int lane = 0; lane < PAIRS; lane++) {
    pack(pairs->point.cofactors[0], lane, pairs->tasks[lane]->fit.u);
    pack(pairs->point.cofactors[1], lane, pairs->tasks[lane]->fit.v);
  }
}

static void unpack_point(const group *pairs) {
  for (int lane = 0; lane < pairs->count; lane++) {
    unpack(pairs->tasks[lane]->fit.h, pairs->point.h, lane);
    unpack(pairs->tasks[lane]->fit.u, pairs->point.cofactors[0], lane);
    unpack(pairs->tasks[lane]->fit.v, pairs->point.cofactors[1], lane);
  }
}

/* A double of each task, named by its offsetof(). */
static reals gather(const group *pairs, size_t member) {
  reals values;
  for (int lane = 0; lane < VECTOR_WIDTH; lane++)
    values[lane] = *(const double *)((const char *)pairs->tasks[lane % PAIRS] + member);
  return values;
}

#endif
