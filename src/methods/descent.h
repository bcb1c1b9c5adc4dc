/* The stages of the default method, and the signs that lead from one to the next. docs/method.md has them in
 * a table. */
#ifndef GPGCD_METHODS_DESCENT_H
#define GPGCD_METHODS_DESCENT_H

#include "paths/path.h"

/* Held coefficients first weigh only this much more than others, so that a step may cut across their curved
 * constraints. The nearest minimum is then already the same, to a thousandth. */
#define FIRST_PENALTY 32

/* A minimum within this many times N's smallest singular value is as near as such minima usually are. */
#define USUAL_EXCESS 10

#define NEAR_MISS 4

/* Up to here dense work takes milliseconds. */
enum { CHEAP_DENSE_DEGREE = 128 };

/* The start from the subresultant matrix, and the first undamped steps. */
void start_tasks(solver_core *solver, task_list tasks);

/* The cofactors for each task's H. */
void fit_tasks(solver_core *solver, task_list tasks);

/* Levenberg-Marquardt, on each task's path, for those that have not converged. */
void descend_damped(solver_core *solver, task_list tasks);

/* From start_tasks() to a minimum, on the dense path where the structured one fails. */
void descend_to_minimum(solver_core *solver, task_list tasks);

/* From a minimum to any nearer one that a sign points to. */
void seek_nearer_minima(solver_core *solver, task_list tasks);

/* Meets the held coefficients, and finds the last digits of a weighted H that is exact to rounding. */
void finish_tasks(solver_core *solver, task_list tasks);

/* Fits cofactors to each candidate's H. Of each parent's candidates, which stand together, the nearest
 * `finished` are descended if they are within `reach` times its distance, and it gets the best. */
void try_candidates(solver_core *solver, task_list candidates, int finished, double reach);

/* Descends from starts that have been fitted, and gives each parent the best. */
void adopt_descents(solver_core *solver, task_list starts);

/* Looks for a nearer answer where more roots are nearly common than the task's degree. */
void choose_among_common_roots(solver_core *solver, task_list tasks);

/* Starts each task from the divisor of its neighbour, whose degree differs by one or two. */
void start_from_neighbours(solver_core *solver, task *const *neighbours, task_list tasks);

/* Where a sign says that H may have the wrong roots, swaps them for others while that brings it nearer. */
void exchange_roots(solver_core *solver, task_list tasks);

/* `count` more starts. `try_starts` descends from each candidate's H and gives the parent the best. */
void try_more_starts(solver_core *solver, task *parent, int count,
                     void (*try_starts)(solver_core *, task_list));

/* Other starts for weighted tasks, of which each finds divisors that the rest miss. */
void try_weighted_starts(solver_core *solver, task_list tasks);

/* A problem's distance is about this many times that of its pair. */
static inline double pair_share(const problem *of) { return of->count == 2 ? 1 : sqrt(of->count / 2.0); }

/* The steps for a divisor of another degree, which is wanted only for its roots. */
static inline int rough_steps(const task *job) { return job->step_limit < 8 ? job->step_limit : 8; }

/* A step then takes so long that only the remedies which pay best are tried. */
static inline bool has_many_coefficients(const problem *of) { return of->count > 16 && of->length > 8192; }

/* Nothing can be nearer in double precision: within a few roundings of the polynomials. */
static inline bool is_exact(const task *job) {
  return job->distance <= (job->problem->weights ? 3e-16 : 2e-15) * job->problem->norm;
}

static inline bool has_thin_matrices(const task *job) {
  return has_short_cofactors(shape_of_pair(job->problem->pair, job->d));
}

/* A structured factorisation then takes seconds, and a dense one hours. */
static inline bool is_very_long(const task *job) {
  return job->problem->lowest_degree >= 8192 && !has_thin_matrices(job);
}

/* Ordinary pairs of that length have a sigma2 that is hidden by the shift. Where the descent has settled far
 * below its estimate, no remedy that could be afforded would see more. */
static inline bool is_beyond_remedy(const task *job) {
  return is_very_long(job) && job->converged && job->distance <= 0.01 * job->report.sigma2;
}

/* A Gram matrix shows a singular value fully if its square is ten shifts. False for NaN. */
static inline bool is_visible(const task *job, double sigma) {
  return sigma * sigma >
         10 * gram_shift_for((double)job->problem->pair->length - job->d + 1, job->problem->lowest_degree);
}

/* Two singular values of N are lost in the shift, and more may be. Then neither they nor the start are sure.
 */
static inline bool has_hidden_sigma2(const task *job) {
  return starts_structured(job) && !is_visible(job, job->report.sigma2 / job->problem->pair->least_norm);
}

/* Other roots may yet bring it within its target. */
static inline bool is_near_miss(const task *job) {
  return job->distance > job->target && job->distance < NEAR_MISS * job->target;
}

/* Where steps are dear, a remedy that cannot make a task even a near miss is given up. */
static inline double worthwhile_distance(const task *job) {
  return job->target > 0 && job->problem->highest_degree > CHEAP_DENSE_DEGREE ? NEAR_MISS * job->target
                                                                              : INFINITY;
}

/* More than d roots may be nearly common: the distance is not small beside N's second singular value. */
static inline bool is_crowded(const task *job) {
  return job->d < job->problem->lowest_degree && has_answer(job) && !is_exact(job) &&
         !is_beyond_remedy(job) && (has_hidden_sigma2(job) || !(job->distance <= 0.05 * job->report.sigma2));
}

#endif
