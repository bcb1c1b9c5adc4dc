/* The inside of a gpgcd_solver. */
#ifndef GPGCD_SOLVER_H
#define GPGCD_SOLVER_H

#include "batch.h"
#include "dense/matrix.h"
#include "structured/dispatch.h"

/* The results of the last gpgcd_solve_batch(). */
typedef struct {
  arena memory, older; /* used in turn */
  pair_rows pairs;     /* only its sizes outlive the call */
  result_rows rows;
  int32_t *counts; /* of each pair's F and G, without padding */
} kept_results;

struct gpgcd_solver {
  gpgcd_method method;
  gpgcd_path first_path;
  double tolerance, stop;
  bool relative;
  int starts, max_iterations;
  unsigned save;
  int deferred_degree; /* negative for none */
  double refused_bytes;
  dense_context dense; /* holds the memory limit and the journal for the structured path too */
  kernel_dispatch kernels;
  arena scratch;
  kept_results kept;
};

static inline bool solver_starts_structured(const gpgcd_solver *solver) {
  return solver->method == GPGCD_METHOD_GPGCD && solver->first_path == GPGCD_PATH_STRUCTURED;
}

static inline bool solver_is_relative(const gpgcd_solver *solver) {
  return solver->relative || solver->tolerance > 0;
}

/* The gain, as a share of the cost, below which the default method stops. The step that it still takes then
 * moves HU and HV by under a thousandth of the distance. */
static inline double solver_stopping_gain(const gpgcd_solver *solver) {
  return solver->stop > 0 ? solver->stop : 1e-6;
}

/* Call before dense work on a task. False if that is for all the ranks to do later. */
bool solver_enter_dense(gpgcd_solver *solver, task *job);

/* Call with the outcome of dense work. True if it was done. */
bool solver_check_dense(gpgcd_solver *solver, task *job, dense_outcome outcome);

#endif
