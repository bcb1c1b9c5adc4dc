/* The rungs of the default method. docs/method.md says which sign leads to which. */
#ifndef GPGCD_METHODS_LADDER_H
#define GPGCD_METHODS_LADDER_H

#include "solver.h"

/* Candidates are tried as many at a time as a kernel has lanes. */
enum { CANDIDATES = 8 };

/* The start and, on the structured path, the first undamped steps. KERNEL_SOLVE starts from the subresultant
 * matrix, KERNEL_POLISH from the task's H. */
void begin_descents(gpgcd_solver *solver, task_list tasks, kernel_operation from);

/* Levenberg-Marquardt, on each task's path, for those that have not converged. */
void descend_damped(gpgcd_solver *solver, task_list tasks);

/* Moves the tasks whose structured answer cannot be trusted to the dense path, and finishes them there. */
void resolve_doubts(gpgcd_solver *solver, task_list tasks);

/* Descends from each candidate's H, finishes the nearest `finished` of them, and gives the parent the best.
 */
void try_candidates(gpgcd_solver *solver, task *parent, task_list candidates, int finished);

/* Looks for a nearer answer where more roots are nearly common than the task's degree. */
void choose_among_common_roots(gpgcd_solver *solver, task_list tasks);

/* The starts after the first. `try_starts` descends from each candidate's H and gives the parent the best. */
void try_more_starts(gpgcd_solver *solver, task *parent,
                     void (*try_starts)(gpgcd_solver *, task *, task_list));

/* Nothing can be nearer in double precision: within a few roundings of (F, G). */
static inline bool is_exact(const task *job) { return job->distance <= 2e-15 * job->norm; }

static inline bool is_structured(const task *job) { return job->path == GPGCD_PATH_STRUCTURED; }
static inline bool is_dense(const task *job) { return job->path != GPGCD_PATH_STRUCTURED; }

#endif
