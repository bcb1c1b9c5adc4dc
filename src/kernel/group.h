/* The tasks that a kernel works on at once, and their way into and out of its layout. */
#ifndef GPGCD_KERNEL_GROUP_H
#define GPGCD_KERNEL_GROUP_H

#include "kernel/kernel.h"
#include "kernel/product.h"

typedef struct {
  task *tasks[PAIRS]; /* spare lanes repeat the last task */
  int count;
} group;

/* The group that begins with tasks[first]. */
INLINE group group_at(task *const *tasks, int first, int count) {
  group lanes = {.count = lesser_of(PAIRS, count - first)};
  for (int lane = 0; lane < PAIRS; lane++)
    lanes.tasks[lane] = tasks[first + lesser_of(lane, lanes.count - 1)];
  return lanes;
}

typedef enum { ARRAY_POLYNOMIALS, ARRAY_DIVISOR, ARRAY_COFACTORS } task_array;

INLINE const double *array_of(const task *job, task_array which) {
  return which == ARRAY_POLYNOMIALS ? job->problem->coefficients
         : which == ARRAY_DIVISOR   ? job->h
                                    : job->cofactors;
}

/* Fills `to` from each task's array, from coefficient `first` on. */
static void pack(series to, const group *lanes, task_array which, int first) {
  const double *from[PAIRS];
  for (int lane = 0; lane < PAIRS; lane++)
    from[lane] = array_of(lanes->tasks[lane], which) + (ptrdiff_t)first * PARTS;
  for (int i = 0; i < to.count; i++) {
    reals re = {0}, im = {0};
    UNROLLED for (int lane = 0; lane < PAIRS; lane++) {
      re[lane] = from[lane][i * PARTS];
      im[lane] = from[lane][i * PARTS + IS_COMPLEX];
    }
    put(to, i, from_parts(re, im));
  }
}

/* The reverse, for H or the cofactors. */
static void unpack(const group *lanes, task_array which, int first, series from) {
  for (int lane = 0; lane < lanes->count; lane++) {
    double *to = (which == ARRAY_DIVISOR ? lanes->tasks[lane]->h : lanes->tasks[lane]->cofactors) +
                 (ptrdiff_t)first * PARTS;
    for (int i = 0; i < from.count; i++, to += PARTS) {
      to[0] = real_at(from, i)[lane];
      if (IS_COMPLEX)
        to[1] = imaginary_at(from, i)[lane];
    }
  }
}

/* A double of each task, named by its offsetof(). */
static reals gather(const group *lanes, size_t member) {
  reals values = {0};
  for (int lane = 0; lane < VECTOR_WIDTH; lane++)
    values[lane] = *(const double *)((const char *)lanes->tasks[lane % PAIRS] + member);
  return values;
}

/* What steps have come to, in each lane. */
typedef struct {
  reals gain, decrease, length, steps;
  mask settled;
} step_record;

INLINE void record_step(step_record *made, mask active, reals gain, reals decrease, reals length,
                        mask settled) {
  made->settled |= active & settled;
  made->gain = choose(active, gain, made->gain);
  made->decrease = choose(active, decrease, made->decrease);
  made->length = choose(active, length, made->length);
  made->steps += choose(active, splat(1), splat(0));
}

static void report_steps(const group *lanes, const step_record *made, mask sound) {
  for (int lane = 0; lane < lanes->count; lane++) {
    task_report *report = &lanes->tasks[lane]->report;
    report->gain = made->gain[lane];
    report->decrease = made->decrease[lane];
    report->length = made->length[lane];
    report->steps = (int)made->steps[lane];
    report->settled = made->settled[lane] != 0;
    report->sound_step = sound[lane] != 0;
  }
}

static void report_singular_values(const group *lanes, reals sigma1, reals sigma2, mask sound) {
  for (int lane = 0; lane < lanes->count; lane++) {
    task_report *report = &lanes->tasks[lane]->report;
    report->sigma1 = sigma1[lane];
    report->sigma2 = sigma2[lane];
    report->sound_start = sound[lane] != 0;
  }
}

#endif
