/* What methods and paths work with: the options of a solve at one degree, the kernels and scratch memory. */
#ifndef GPGCD_PATHS_CORE_H
#define GPGCD_PATHS_CORE_H

#include "kernel/dispatch.h"
#include "matrix/matrix.h"
#include "paths/deferral.h"

#include <stdatomic.h>

/* How a row of the table of starts has fared. Tests leave one out to show that it is needed. */
typedef struct {
  uint64_t tries, wins;
  bool is_left_out;
} start_tally;

enum { MOST_STARTS = 16, USUAL_ITERATIONS = 200 };

typedef struct {
  gpgcd_method method;
  gpgcd_path first_path;
  double stop, effort;
  int starts, max_iterations;
  dense_deferral deferral;
  double refused_bytes;
  dense_context dense; /* holds the memory limit and the journal for the kernels too */
  kernel_dispatch kernels;
  uint64_t operations; /* so far, which numbers them */
  start_tally starts_tried[MOST_STARTS];
  arena scratch;
  atomic_bool is_interrupted;
} solver_core;

/* The gain, as a share of the cost, below which the default method stops. One more step would then
 * move the products by under a thousandth of the distance. */
static inline double solver_stopping_gain(const solver_core *solver) {
  return solver->stop > 0 ? solver->stop : 1e-6;
}

#endif
