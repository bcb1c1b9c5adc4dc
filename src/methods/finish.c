#include "methods/finish.h"

#include "methods/descent.h"

enum {
  /* Newton's method gains only a bit or so a step on a multiple root. */
  RESTORING_STEPS = 200,
  /* Each squares the error of H, from 1e-7 at worst. */
  POLISHING_STEPS = 3
};

/* What a held coefficient lacks falls with the square of the penalty, and is far below rounding at the last.
 */
#define PENALTY_GROWTH 0x1p9
#define LAST_PENALTY 0x1p32
#define RESTORING_PENALTY 0x1p40
#define NEGLIGIBLE_VIOLATION 1e-6

static bool has_held_answer(const task *job) { return job->problem->has_held && has_answer(job); }

static bool violates_held(const task *job) {
  return job->report.violation > NEGLIGIBLE_VIOLATION * job->report.rounding_cost &&
         job->penalty < LAST_PENALTY;
}

static bool is_infeasible(const task *job) { return !is_feasible(job); }

static bool may_yet_be_feasible(const task *job) { return !is_feasible(job) && can_afford_step(job); }

/* Where a held polynomial has a multiple root, a step towards it lowers no cost that a penalty can reach. The
 * held coefficients are then met first, whatever else that costs. */
static void restore_feasibility(solver_core *solver, task_list tasks) {
  task_list copies = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; i < tasks.count; i++) {
    task *copy = spawn_candidate(solver, tasks.items[i]);
    if (copy) {
      task_adopt(copy, tasks.items[i]);
      copy->penalty = RESTORING_PENALTY;
    }
    task_list_add(&copies, copy);
  }
  task_list open = copies;
  for (int step = 0; step < RESTORING_STEPS && open.count > 0; step++) {
    open = task_list_select(&solver->scratch, open, may_yet_be_feasible);
    move_tasks(solver, (path_request){.operation = OPERATION_STEP, .steps = 1, .is_unguarded = true}, open);
  }
  for (int i = 0; i < copies.count; i++) {
    task *copy = copies.items[i];
    task_charge(copy->parent, copy);
    copy->converged = is_feasible(copy) && has_answer(copy);
    if (copy->converged)
      task_adopt(copy->parent, copy);
  }
}

/* The distance that is left is without the penalty. */
static void meet_held_coefficients(solver_core *solver, task_list tasks) {
  for (task_list open = tasks; (open = task_list_select(&solver->scratch, open, violates_held)).count > 0;) {
    for (int i = 0; i < open.count; i++) {
      task *job = open.items[i];
      job->penalty *= PENALTY_GROWTH;
      restart_descent(job, solver->max_iterations);
      job->target = 0;
    }
    descend_damped(solver, open);
  }
  restore_feasibility(solver, task_list_select(&solver->scratch, tasks, is_infeasible));
  measure_tasks(solver, tasks);
  for (int i = 0; i < tasks.count; i++) {
    task *job = tasks.items[i];
    /* A descent that stalls with them met has only the rounding of the held coefficients left to gain. */
    const bool converged =
        job->converged || (job->steps_left > 0 && is_feasible(job) && can_afford_step(job));
    job->report.steps = 0;
    task_account(job);
    job->converged = converged;
  }
}

static bool can_be_polished(const task *job) { return job->problem->weights && is_at_rounding(job); }

void finish_descents(solver_core *solver, task_list tasks) {
  const arena_mark mark = solver->scratch.top;
  meet_held_coefficients(solver, task_list_select(&solver->scratch, tasks, has_held_answer));
  const task_list exact = task_list_select(&solver->scratch, tasks, can_be_polished);
  run_operation(solver, (path_request){.operation = OPERATION_POLISH, .steps = POLISHING_STEPS}, exact);
  for (int i = 0; i < exact.count; i++) {
    task *job = exact.items[i];
    const bool converged = job->converged;
    task_account(job);
    job->converged = converged || job->report.settled;
    job->fate = job->fate == TASK_TOO_LARGE ? TASK_ACTIVE : job->fate; /* the answer is good without them */
  }
  for (int i = 0; i < tasks.count; i++)
    tasks.items[i]->converged |=
        tasks.items[i]->distance <= NEGLIGIBLE_DISTANCE * tasks.items[i]->problem->norm;
  arena_release(&solver->scratch, mark);
}
