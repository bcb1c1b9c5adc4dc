/* The cofactors from N without the weights. That finds the short ones of a long divisor, as roots of high
 * multiplicity give. */
#include "methods/local_solve.h"
#include "methods/starts/start.h"

static bool applies(const task *job, int round) {
  return round == 0 && has_doubtful_weighting(job) && job->problem->count == 2 && !starts_structured(job);
}

static void propose(solver_core *solver, task_list tasks, int round, task_list *candidates) {
  path_request request = start_request(solver);
  (void)round;
  request.is_unbalanced = true;
  for (int i = 0; i < tasks.count; i++)
    task_list_add(candidates, spawn_candidate(solver, tasks.items[i]));
  move_tasks(solver, request, *candidates);
}

const start plain_cofactors_start = {"plain_cofactors", applies, propose, {1, INFINITY}, 1};
