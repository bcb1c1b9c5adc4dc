/* The cheapest roots of F, those of G, and the means of the roots of F and G that lie nearest to each other.
 * They need no singular vector, and are best for simple roots. */
#include "methods/starts/start.h"

static bool applies(const task *job, int round) {
  return round == 0 &&
         (has_doubtful_weighting(job) || (is_contested(job) && !has_many_coefficients(job->problem)));
}

static void propose(solver_core *solver, task_list tasks, int round, task_list *candidates) {
  (void)round;
  for (int i = 0; i < tasks.count; i++) {
    root_source sources[PAIR_SOURCES];
    find_pair_sources(solver, tasks.items[i], sources);
    for (int k = 0; k < PAIR_SOURCES; k++)
      propose_keeping(solver, sources[k], tasks.items[i], candidates);
  }
}

const start pair_roots_start = {.name = "pair_roots",
                                .applies = applies,
                                .propose = propose,
                                .rule = {PAIR_SOURCES, INFINITY},
                                .is_quick = true,
                                .patience = 1};
