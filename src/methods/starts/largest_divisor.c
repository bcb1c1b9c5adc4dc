/* Where many more roots are common than are asked for, the divisor that has them all is well determined. Its
 * cheapest roots are one candidate, and the best spread of them another. */
#include "methods/local_solve.h"
#include "methods/ruling_out.h"
#include "methods/starts/start.h"

static bool applies(const task *job, int round) {
  return round == 0 && is_contested(job) && !has_many_coefficients(job->problem);
}

/* Of the highest degree that N allows. NULL if that is not within reach. */
static const task *find_largest_divisor(solver_core *solver, task *job) {
  int highest = job->problem->lowest_degree;
  job->threshold =
      CROWD_REACH * fmin(job->distance, LARGER_REACH * job->report.sigma2) / pair_share(job->problem);
  rule_out_degrees(solver, task_alone(&job), (ruling){.densely = is_dense(job)}, &highest);
  task *largest =
      highest >= job->d + 3 ? task_spawn(&solver->scratch, job, highest, 2 * rough_steps(job)) : NULL;
  if (!largest)
    return NULL;
  largest->target = LARGER_REACH * job->distance;
  start_descents(solver, task_alone(&largest));
  descend_damped(solver, task_alone(&largest));
  task_charge(job, largest);
  return largest->fate == TASK_ACTIVE && largest->distance <= largest->target ? largest : NULL;
}

static void propose(solver_core *solver, task_list tasks, int round, task_list *candidates) {
  (void)round;
  for (int i = 0; i < tasks.count; i++) {
    task *job = tasks.items[i];
    const task *largest = find_largest_divisor(solver, job);
    if (!largest)
      continue;
    const root_source common = price_divisor(solver, largest);
    propose_keeping(solver, common, job, candidates);
    propose_keeping(solver, order_by_spread(&solver->scratch, job->problem->field, common), job, candidates);
  }
}

const start largest_divisor_start = {.name = "largest_divisor",
                                     .applies = applies,
                                     .propose = propose,
                                     .rule = {2, CANDIDATE_REACH},
                                     .patience = 1};
