/* The proof that a pair's answer is the nearest of all. */
#ifndef GPGCD_METHODS_PROOF_H
#define GPGCD_METHODS_PROOF_H

#include "paths/path.h"

/* An answer is proven nearest if no other can be nearer than this share of its distance. */
#define PROVEN_SHARE 0.999

/* Raises each task's `lower_bound` where the proof holds. It is tried only once for an answer. */
void prove_tasks(solver_core *solver, task_list tasks);

/* The same, and then the sharp proof where that fails. It costs more than a search. */
void prove_tasks_fully(solver_core *solver, task_list tasks);

static inline bool is_proven(const task *job) { return job->lower_bound >= PROVEN_SHARE * job->distance; }

#endif
