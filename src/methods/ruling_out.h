/* Proofs that no divisor of some degree is near: N's smallest singular value exceeds a threshold. */
#ifndef GPGCD_METHODS_RULING_OUT_H
#define GPGCD_METHODS_RULING_OUT_H

#include "paths/path.h"

/* A task on the pair of `job`, for a proof at degree d alone. NULL when memory has run out. */
task *probe_of(solver_core *solver, task *job, int d, double threshold);

/* Sets each probe's `first_ruled_out` and `proven_sigma`: from the Gram matrix where the pair has no weights,
 * unless `densely`, and else by QR where that is affordable. */
void run_probes(solver_core *solver, task_list probes, bool by_distance, bool densely);

typedef struct {
  bool by_distance; /* the thresholds are distances, not singular values */
  bool densely;
} ruling;

/* Lowers each highest[i] to the last degree, from task i's own up, that its `threshold` does not rule out. */
void rule_out_degrees(solver_core *solver, task_list tasks, ruling how, int *highest);

#endif
