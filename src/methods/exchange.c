/* Starts from the divisors of neighbouring degrees, and a local search among minima that is made of them. */
#include "methods/candidates.h"
#include "methods/descent.h"

#include <float.h>

enum {
  FINISHED_CANDIDATES = 3,
  /* A search ends after so many rounds, or the first that gains less than the share below. */
  EXCHANGE_ROUNDS = 6
};

#define WORTHWHILE_GAIN 0.01

/* Up to this degree a search takes milliseconds. Beyond this share of the norm, minima differ little. */
enum { SMALL_DEGREE = 64 };
#define SMALL_DISTANCE 1e-3

/* Storing the factors costs this share of the norm only where they are a million times their products. */
#define HEAVY_CANCELLATION 3e-10

static void propose_from(solver_core *solver, const task *from, task *target, task_list *candidates) {
  if (from->d > target->d) {
    const root_source own = price_divisor(solver, from);
    if (own.count > 0)
      propose_dropping(solver, own, target, candidates);
    return;
  }
  propose_adding(solver, price_cofactors(solver, from), from, target, candidates);
}

void start_from_neighbours(solver_core *solver, task *const *neighbours, task_list tasks) {
  enum { TASKS_AT_ONCE = 32 }; /* bounds the memory of their candidates */
  const arena_mark mark = solver->scratch.top;
  for (int first = 0; first < tasks.count; first += TASKS_AT_ONCE, arena_release(&solver->scratch, mark)) {
    task_list candidates = task_list_reserve(&solver->scratch, MOST_CANDIDATES * TASKS_AT_ONCE);
    for (int i = first; i < tasks.count && i < first + TASKS_AT_ONCE; i++)
      if (has_answer(neighbours[i]))
        propose_from(solver, neighbours[i], tasks.items[i], &candidates);
    try_candidates(solver, candidates, FINISHED_CANDIDATES, INFINITY);
  }
}

/* Takes each task `step` degrees up or down, and back. */
static void go_and_return(solver_core *solver, task_list tasks, int step) {
  const arena_mark mark = solver->scratch.top;
  task_list homes = task_list_reserve(&solver->scratch, tasks.count),
            away = task_list_reserve(&solver->scratch, tasks.count);
  if (!homes.items || !away.items)
    return;
  for (int i = 0; i < tasks.count; i++) {
    task *job = tasks.items[i];
    const int d = job->d + step;
    task *other = d >= 1 && d <= job->problem->lowest_degree
                      ? task_spawn(&solver->scratch, job, d, rough_steps(job))
                      : NULL;
    if (other) {
      other->target = job->target;
      task_list_add(&homes, job);
      task_list_add(&away, other);
    }
  }
  start_from_neighbours(solver, homes.items, away);
  start_from_neighbours(solver, away.items, homes);
  for (int i = 0; i < away.count; i++)
    task_charge(away.items[i]->parent, away.items[i]);
  arena_release(&solver->scratch, mark);
}

/* Roots that crowd into an arc make the cofactors huge and leave many minima, of which the start found any.
 */
static bool cancels_heavily(const task *job) {
  const double rounding = HEAVY_CANCELLATION * job->problem->norm, cost = job->distance * job->distance;
  return job->report.rounding_cost > rounding * rounding && cost < 1e10 * job->report.rounding_cost;
}

/* Among clustered roots the other remedies leave one answer in thirty at a minimum that is needlessly far. */
static bool is_far_above_sigma1(const task *job) {
  return is_dense(job) && job->problem->highest_degree <= SMALL_DEGREE &&
         job->distance < SMALL_DISTANCE * job->problem->norm &&
         job->distance > USUAL_EXCESS * USUAL_EXCESS * job->report.sigma1 &&
         job->distance > 100 * DBL_EPSILON * job->problem->norm;
}

/* A pair of combinations does not show a root that only all the polynomials together lift above the noise. */
static bool may_have_wrong_roots(const task *job) {
  const bool may_reach = job->target == 0 || is_near_miss(job);
  return is_crowded(job) && may_reach &&
         (cancels_heavily(job) || is_far_above_sigma1(job) || has_many_coefficients(job->problem));
}

void exchange_roots(solver_core *solver, task_list tasks) {
  const arena_mark mark = solver->scratch.top;
  tasks = task_list_select(&solver->scratch, tasks, may_have_wrong_roots);
  double *before = arena_take(&solver->scratch, (size_t)tasks.count, sizeof *before);
  for (int round = 0; before && round < EXCHANGE_ROUNDS && tasks.count > 0; round++) {
    const int step = tasks.items[0]->problem->field == GPGCD_REAL ? 2 : 1;
    task_list going = task_list_reserve(&solver->scratch, tasks.count);
    for (int i = 0; i < tasks.count; i++)
      before[i] = tasks.items[i]->distance;
    go_and_return(solver, tasks, -step);
    go_and_return(solver, tasks, step);
    for (int i = 0; i < tasks.count; i++)
      if (tasks.items[i]->distance < (1 - WORTHWHILE_GAIN) * before[i] &&
          tasks.items[i]->distance > tasks.items[i]->target)
        task_list_add(&going, tasks.items[i]);
    tasks = going;
  }
  arena_release(&solver->scratch, mark);
}
