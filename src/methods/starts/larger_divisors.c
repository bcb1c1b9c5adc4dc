/* When a root or two more are nearly common than are asked for, the descent may have taken the wrong ones.
 * The divisors of the next two degrees hold them all, and dropping the roots that cost most gives candidates.
 */
#include "methods/local_solve.h"
#include "methods/neighbours.h"
#include "methods/starts/start.h"

/* A task's answers at one and two degrees more, or NULL where those are out of reach. */
typedef struct {
  task *job, *larger[2];
} ladder;

static bool applies(const task *job, int round) {
  return round == 0 && is_crowded(job) && !has_many_coefficients(job->problem);
}

static bool is_within_reach(const task *larger) {
  return larger && larger->fate == TASK_ACTIVE && larger->distance <= LARGER_REACH * larger->parent->distance;
}

/* A very long pair's start takes no steps and says little, and a step costs a thousandth of that start. */
static bool is_worth_descending(const task *larger) {
  return is_within_reach(larger) ||
         (is_very_long(larger) && has_banded_steps(shape_of_pair(larger->problem->pair, larger->d)));
}

static void solve_rung(solver_core *solver, ladder *ladders, int count, int rung) {
  task_list larger = task_list_reserve(&solver->scratch, count);
  for (ladder *own = ladders; own < ladders + count; own++) {
    task *job = own->job;
    const task *below = rung == 0 ? job : own->larger[0];
    task *next = below && may_have_larger_divisor(below, job->distance)
                     ? task_spawn(&solver->scratch, job, below->d + 1, rough_steps(job))
                     : NULL;
    if (next)
      next->target = isfinite(worthwhile_distance(job)) ? job->target : 0;
    task_list_add(&larger, own->larger[rung] = next);
  }
  start_descents(solver, larger);
  descend_damped(solver, task_list_select(&solver->scratch, larger, is_worth_descending));
}

static void propose(solver_core *solver, task_list tasks, int round, task_list *candidates) {
  ladder *ladders = arena_take(&solver->scratch, (size_t)tasks.count, sizeof *ladders);
  (void)round;
  if (!ladders)
    return;
  for (int i = 0; i < tasks.count; i++)
    ladders[i] = (ladder){.job = tasks.items[i]};
  for (int rung = 0; rung < 2; rung++)
    solve_rung(solver, ladders, tasks.count, rung);
  for (const ladder *own = ladders; own < ladders + tasks.count; own++) {
    own->job->larger_sigma2 = own->larger[0] ? own->larger[0]->report.sigma2 : 0;
    for (int rung = 0; rung < 2 && own->larger[rung]; rung++) {
      task_charge(own->job, own->larger[rung]);
      if (is_within_reach(own->larger[rung]))
        propose_from_neighbour(solver, own->larger[rung], own->job, candidates);
    }
  }
}

const start larger_divisors_start = {.name = "larger_divisors",
                                     .applies = applies,
                                     .propose = propose,
                                     .rule = {8, CANDIDATE_REACH},
                                     .patience = 1};
