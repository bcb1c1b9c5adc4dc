/* Levenberg-Marquardt damping, written once for the structured and the dense path. */
#include "dense_path.h"
#include "ladder.h"

#include <math.h>

/* A step's second-order error is below the residual where the damping is above the relative distance. The
 * first damping is a tenth of that; far below it, damping does nothing and is dropped. */
#define FIRST_DAMPING 0.1
#define NEGLIGIBLE_DAMPING 1e-16

/* So many steps in a row that gain nothing have tried every useful damping. */
enum { STALLED_STEPS = 16 };

typedef struct {
  task *job;
  double resumed_damping; /* to go on with, if an undamped step fails */
  int idle_steps;
} descent;

static void choose_damping(descent *state) {
  task *job = state->job;
  const task_report *report = &job->report;
  double relative_distance = job->distance / job->norm, agreement = report->decrease / report->gain;
  bool helped = report->decrease > 0;
  if (job->damping == 0) {
    if (!helped || agreement < 0.25)
      job->damping = state->resumed_damping > 0 ? state->resumed_damping : FIRST_DAMPING * relative_distance;
  } else if (report->settled) { /* only an undamped step can show convergence */
    state->resumed_damping = job->damping / 100;
    job->damping = 0;
  } else {
    job->damping *= !helped ? 8 : agreement < 0.25 ? 2 : agreement > 0.75 ? 0.1 : 1;
    state->resumed_damping = job->damping;
    if (job->damping < NEGLIGIBLE_DAMPING * relative_distance)
      job->damping = 0;
  }
}

static bool goes_on(const task *job) {
  return job->fate == TASK_FEASIBLE && !job->fit.converged && job->steps_left > 0 && isfinite(job->distance);
}

static void take_steps(gpgcd_solver *solver, const descent *states, int count, task_list structured) {
  for (int i = 0; i < count; i++) {
    if (is_structured(states[i].job))
      task_list_add(&structured, states[i].job);
    else
      dense_step(solver, states[i].job);
  }
  run_kernels(&solver->kernels, &solver->dense,
              (kernel_request){KERNEL_DESCEND, 1, solver_stopping_gain(solver)}, structured);
}

/* False when the descent is over. */
static bool review_step(const gpgcd_solver *solver, descent *state) {
  task *job = state->job;
  const journal *log = solver->dense.log;
  task_account(job);
  job->fit.converged = job->fit.converged || is_exact(job);
  if (log)
    log->progress(log->context, solver->max_iterations - job->steps_left);
  bool idle = !(job->report.decrease > 0.01 * solver_stopping_gain(solver) * job->distance * job->distance);
  state->idle_steps = idle ? state->idle_steps + 1 : 0;
  choose_damping(state);
  return goes_on(job) && state->idle_steps < STALLED_STEPS;
}

void descend_damped(gpgcd_solver *solver, task_list tasks) {
  arena_mark mark = solver->scratch.top;
  task_list moving = task_list_select(&solver->scratch, tasks, goes_on);
  descent *states = arena_take(&solver->scratch, (size_t)moving.count, sizeof *states);
  int count = states ? moving.count : 0;
  for (int i = 0; i < count; i++) {
    task *job = moving.items[i];
    states[i] = (descent){.job = job};
    job->damping = job->report.decrease > 0 ? 0 : FIRST_DAMPING * job->distance / job->norm;
  }
  while (count > 0 && !solver->scratch.failed) {
    take_steps(solver, states, count, (task_list){moving.items, 0});
    int kept = 0;
    for (int i = 0; i < count; i++)
      if (review_step(solver, &states[i]))
        states[kept++] = states[i];
    count = kept;
  }
  arena_release(&solver->scratch, mark);
}
