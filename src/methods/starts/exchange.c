/* Exchanges roots: the answer goes a degree or two down or up, descends there, and comes back. So it gives up
 * its costliest roots, and takes the cheapest that its cofactors offer. */
#include "methods/neighbours.h"
#include "methods/starts/start.h"

static const int STEPS[] = {-2, 2, -1, 1};
enum { KINDS_OF_STEP = sizeof STEPS / sizeof *STEPS, ROUNDS = 6 * KINDS_OF_STEP };

/* Crowded roots leave many minima at any degree. One that is far above sigma1 is seldom the nearest. */
static bool is_stranded(const task *job) {
  return is_contested(job) && is_far_above_sigma1(job) && !is_at_rounding(job);
}

/* A pair of combinations does not show a root that only all the polynomials together lift above the noise. */
static bool applies(const task *job, int round) {
  const bool is_suspect = is_stranded(job) || has_many_coefficients(job->problem);
  return round < ROUNDS &&
         (deserves_long_search(job) || (is_suspect && is_crowded(job) && may_reach_target(job)));
}

static void propose(solver_core *solver, task_list tasks, int round, task_list *candidates) {
  task_list homes = task_list_reserve(&solver->scratch, tasks.count),
            away = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; i < tasks.count && !solver->scratch.failed; i++) {
    task *job = tasks.items[i];
    const int d = job->d + STEPS[round % KINDS_OF_STEP];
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
  for (int i = 0; i < away.count; i++) {
    task_charge(homes.items[i], away.items[i]);
    propose_from_neighbour(solver, away.items[i], homes.items[i], candidates);
  }
}

const start exchange_start = {.name = "exchange",
                              .applies = applies,
                              .propose = propose,
                              .rule = {4, INFINITY},
                              .patience = KINDS_OF_STEP};
