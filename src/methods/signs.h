/* What a task's figures say about it. Only a task that shows a sign of trouble pays for more work. */
#ifndef GPGCD_METHODS_SIGNS_H
#define GPGCD_METHODS_SIGNS_H

#include "paths/path.h"

/* Held coefficients first weigh only this much more than others, so that a step may cut across their curved
 * constraints. The nearest minimum is then already the same, to a thousandth. */
#define FIRST_PENALTY 32

/* A minimum within this many times N's smallest singular value is as near as such minima usually are. */
#define USUAL_EXCESS 4

/* From this share of sigma2 on, no distance can be proven nearest, and rivals are common. */
#define NEAR_SIGMA2 0.5

/* A divisor of a higher degree is worth taking apart within this many distances. On the paper's real pairs,
 * 3 leaves 0.3% short of the best of many starts and 10 leaves 0.1%; more gains little. */
#define LARGER_REACH 10

/* Other starts may bring a task within its target if it misses by less than this factor. */
#define NEAR_MISS 4

/* No answer can better one within a hundred roundings of the polynomials by more than that. */
#define NEGLIGIBLE_DISTANCE 2e-14

/* Up to here dense work takes milliseconds. */
enum { CHEAP_DENSE_DEGREE = 128 };

/* A problem's distance is about this many times that of its pair. */
static inline double pair_share(const problem *of) { return of->count == 2 ? 1 : sqrt(of->count / 2.0); }

/* The steps for a divisor of another degree, which is wanted only for its roots. */
static inline int rough_steps(const task *job) { return job->step_limit < 8 ? job->step_limit : 8; }

/* A step then takes so long that only the starts which pay best are tried. */
static inline bool has_many_coefficients(const problem *of) { return of->count > 16 && of->length > 8192; }

/* Nothing can be nearer in double precision: within a few roundings of the polynomials. */
static inline bool is_exact(const task *job) {
  return job->distance <= (job->problem->weights ? 3e-16 : 2e-15) * job->problem->norm;
}

/* Where the terms of H times a cofactor cancel, storing them leaves far more than the usual rounding. */
static inline bool is_stored_rounding(const task *job) {
  return job->distance * job->distance <= 4 * job->report.rounding_cost;
}

/* The distance is only the rounding of the polynomials, or of weighted factors. */
static inline bool is_at_rounding(const task *job) {
  return job->distance <= NEGLIGIBLE_DISTANCE * job->problem->norm ||
         (job->problem->weights && is_stored_rounding(job));
}

/* Whether a measured task meets its held coefficients to rounding. */
static inline bool is_feasible(const task *job) {
  return job->report.violation <= FEASIBLE_ROUNDINGS * job->report.rounding_cost;
}

static inline bool has_thin_matrices(const task *job) {
  return has_short_cofactors(shape_of_pair(job->problem->pair, job->d));
}

/* A structured factorisation then takes seconds, and a dense one hours. */
static inline bool is_very_long(const task *job) {
  return job->problem->lowest_degree >= 8192 && !has_thin_matrices(job);
}

/* Nothing that could be afforded would see more. Ordinary very long pairs have a sigma2 that is hidden by the
 * shift, so there it is enough that the descent has settled far below its estimate. */
static inline bool is_final(const task *job) {
  return is_exact(job) || (is_very_long(job) && job->converged && job->distance <= 0.01 * job->report.sigma2);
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

/* A divisor of the next degree may be within reach of that distance: it is seldom nearer than sigma2. */
static inline bool may_have_larger_divisor(const task *job, double distance) {
  return job->d < job->problem->lowest_degree && has_answer(job) &&
         (has_hidden_sigma2(job) || !(LARGER_REACH * distance <= job->report.sigma2));
}

/* More than d roots may be nearly common. */
static inline bool is_crowded(const task *job) { return may_have_larger_divisor(job, job->distance); }

/* This far from a common divisor, N's singular vector says little, and a symmetric pair may sit on a saddle.
 */
static inline bool is_far(const task *job) { return !(job->distance <= 0.05 * job->problem->norm); }

static inline bool is_far_above_sigma1(const task *job) {
  return !(job->distance <= USUAL_EXCESS * job->report.sigma1);
}

static inline bool is_near_miss(const task *job) {
  return job->distance > job->target && job->distance < NEAR_MISS * job->target;
}

/* Where steps are dear, a start that cannot make a task even a near miss is given up. */
static inline double worthwhile_distance(const task *job) {
  return job->target > 0 && job->problem->highest_degree > CHEAP_DENSE_DEGREE ? NEAR_MISS * job->target
                                                                              : INFINITY;
}

/* Ask these only when about to do more work: a refusal counts as cutting the problem short. */
static inline bool is_below_limit(work_meter *meter, double limit) {
  meter->is_cut_short |= meter->spent >= limit;
  return meter->spent < limit;
}

static inline bool can_afford_more(const task *job) { return is_below_limit(job->meter, job->meter->limit); }

/* A descent with no target is not optional. */
static inline bool can_afford_step(const task *job) {
  return is_below_limit(job->meter, job->target > 0 ? job->meter->limit : job->meter->last_limit);
}

#endif
