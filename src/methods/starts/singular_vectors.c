/* Every rival's cofactors lie near the span of N's small singular vectors. These are drawn from it, each
 * vector in inverse proportion to the root of its value squared plus a floor squared. */
#include "methods/starts/start.h"

enum { DRAWS = 8, ROUNDS = 4 };

/* Of the distance. Less draws too near to the answer, and more too far from any. */
#define FLOOR_SHARE 0.3

static bool applies(const task *job, int round) {
  return round < ROUNDS && job->problem->count == 2 && deserves_long_search(job) && !is_far(job);
}

/* Only QR can draw them, but each descends on its parent's path. */
static void propose(solver_core *solver, task_list tasks, int round, task_list *candidates) {
  for (int i = 0; i < tasks.count * DRAWS; i++) {
    task *candidate = spawn_candidate(solver, tasks.items[i / DRAWS]);
    if (!candidate)
      return;
    candidate->path = GPGCD_PATH_DENSE;
    candidate->draw = 1 + round * DRAWS + i % DRAWS;
    candidate->threshold = FLOOR_SHARE * candidate->parent->distance;
    task_list_add(candidates, candidate);
  }
  move_tasks(solver, (path_request){.operation = OPERATION_START, .draws = true}, *candidates);
  for (int i = 0; i < candidates->count; i++)
    candidates->items[i]->path = candidates->items[i]->parent->path;
}

const start singular_vectors_start = {.name = "singular_vectors",
                                      .applies = applies,
                                      .propose = propose,
                                      .rule = {3, INFINITY},
                                      .patience = ROUNDS};
