/* A start is a way to propose divisors for a task whose answer may not be the nearest. */
#ifndef GPGCD_METHODS_STARTS_START_H
#define GPGCD_METHODS_STARTS_START_H

#include "methods/root_choices.h"

typedef struct {
  const char *name;
  /* Asked before each round, which count from 0. */
  bool (*applies)(const task *job, int round);
  /* Adds up to MOST_PROPOSED candidates for each task, with those of one task together. Other work that it
   * does is charged to the task. */
  void (*propose)(solver_core *solver, task_list tasks, int round, task_list *candidates);
  shortlist rule;
  bool is_quick; /* it costs less than a step or two, and is fitted even when the work is used up */
  int patience;  /* it ends after so many rounds in a row that gain nothing */
} start;

enum { MOST_PROPOSED = 2 * MOST_CANDIDATES };

/* A singular value of N within this many distances stands for one more root that is nearly common. */
#define CROWD_REACH 3

/* Scattered roots leave sigma2 at about the norm over the degree. Below this share of that they cluster, and
 * the larger divisor has many minima of its own. */
#define CLUSTERED_SIGMA2 0.05

/* A candidate that begins beyond this many distances is left: descending those too found no more minima. */
#define CANDIDATE_REACH 30

/* Up to the first degree a long search takes milliseconds. Above the second, roots that crowd enough to need
 * one also need the dense path. */
enum { LONG_SEARCH_DEGREE = 64, LONG_STRUCTURED_SEARCH_DEGREE = 32 };

/* N knows nothing of which coefficients are held, and little where some are free. Weights that its balance
 * cannot even out leave its vector far from the cofactors. */
static inline bool has_doubtful_weighting(const task *job) {
  const problem *of = job->problem;
  return of->weights && job->distance * job->distance > job->report.rounding_cost &&
         (of->has_free || of->has_held || !job->converged || is_far_above_sigma1(job));
}

static inline bool has_clustered_roots(const task *job) {
  return job->larger_sigma2 > 0 &&
         job->larger_sigma2 * job->problem->highest_degree < CLUSTERED_SIGMA2 * job->problem->least_norm;
}

/* It may have many rivals, and not only those that the divisor a degree up holds. A search that began far off
 * goes on as it began, unless each start takes many seconds. */
static inline bool is_contested(const task *job) {
  const double distance = is_very_long(job) ? job->distance : job->searched_from;
  const bool is_explained = is_structured(job) && !is_far(job) && !has_clustered_roots(job) &&
                            job->larger_sigma2 > CROWD_REACH * distance;
  const bool is_small_cluster =
      has_clustered_roots(job) && job->problem->highest_degree <= LONG_STRUCTURED_SEARCH_DEGREE;
  return !is_explained && may_have_larger_divisor(job, distance) &&
         (is_small_cluster || has_hidden_sigma2(job) || distance > NEAR_SIGMA2 * job->report.sigma2);
}

/* It has no target, or other roots may yet bring it within that. */
static inline bool may_reach_target(const task *job) { return job->target == 0 || is_near_miss(job); }

/* Under weights even a few roundings may decide a degree. */
static inline bool deserves_long_search(const task *job) {
  const bool may_gain = job->problem->weights ? job->distance * job->distance > 4 * job->report.rounding_cost
                                              : !is_at_rounding(job);
  const int highest = is_dense(job) || is_far(job) ? LONG_SEARCH_DEGREE : LONG_STRUCTURED_SEARCH_DEGREE;
  return is_contested(job) && job->problem->highest_degree <= highest && may_gain && may_reach_target(job);
}

#endif
