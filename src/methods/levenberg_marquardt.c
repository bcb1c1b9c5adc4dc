/* Levenberg-Marquardt damping, written once for every path. */
#include "methods/descent.h"

#include <math.h>

/* An undamped step that gives this share of its promise is followed by another. */
#define GOOD_AGREEMENT 0.7

/* Damping below this share of the curvature along the step does nothing, and is dropped. */
#define NEGLIGIBLE_DAMPING 1e-2

#define MOST_RELIEF 32

/* A step that gains less than this share of the cost is lost in its rounding. */
#define IDLE_GAIN 1e-12

/* A damped step that promises less than this share of it comes from a gradient that is all rounding. */
#define STATIONARY_GAIN 1e-13

/* So many idle steps in a row have tried every useful damping. */
enum { STALLED_STEPS = 16 };

/* Under a target, a descent that would take more steps than this to reach it is given up. */
enum { PATIENT_STEPS = 30 };
#define LINEAR_AGREEMENT 0.05

/* After every so many steps, a dense descent within this share of the norm tries so many without a guard. */
enum { CRAWLING_ROUNDS = 12, UNGUARDED_STEPS = 8 };
#define NARROW_VALLEY 1e-4

typedef struct {
  task *job;
  double resumed_damping; /* to go on with after an undamped step that was only a test */
  double relief;          /* the most that the damping may be divided by next: doubled by each success */
  int idle_steps;
} descent;

/* Fletcher's rule: the damping with which the model would have had the cost's own curvature along the step.
 * The next step is no shorter than a tenth of this one. */
static double fitted_damping(const task *job, double relief) {
  const task_report *report = &job->report;
  double curvature = report->gain / report->length, agreement = report->decrease / report->gain;
  if (!(curvature > 0 && isfinite(curvature) && isfinite(agreement)))
    return fmax(10 * job->damping,
                job->distance / job->problem->norm); /* always safe: it bounds the second-order term */
  if (job->damping == 0 && agreement > GOOD_AGREEMENT)
    return 0;
  double damping = fmax(job->damping + fmin(1 - agreement, 9) * curvature, job->damping / relief);
  return damping > NEGLIGIBLE_DAMPING * curvature ? damping : 0;
}

/* Only an undamped step can show convergence, so one follows each damped step that settles. */
static void choose_damping(descent *state) {
  task *job = state->job;
  bool failed_test = state->resumed_damping > 0 && !(job->report.decrease > 0);
  if (!failed_test)
    state->relief = job->report.decrease > 0 ? fmin(2 * state->relief, MOST_RELIEF) : 1;
  job->damping = failed_test ? state->resumed_damping : fitted_damping(job, state->relief);
  state->resumed_damping = job->report.settled ? job->damping : 0;
  if (job->report.settled)
    job->damping = 0;
}

static bool goes_on(const task *job) {
  return job->fate == TASK_ACTIVE && !job->converged && job->steps_left > 0 && isfinite(job->distance) &&
         can_afford_step(job);
}

static void take_steps(solver_core *solver, const descent *states, int count, task_list moving) {
  moving.count = 0;
  for (int i = 0; i < count; i++)
    task_list_add(&moving, states[i].job);
  run_operation(solver,
                (path_request){.operation = OPERATION_STEP, .steps = 1, .stop = solver_stopping_gain(solver)},
                moving);
}

/* A minimum at which U and V share a root makes K singular, and no undamped step settles there. It shows as a
 * gradient that has vanished, under no more damping than the curvature that K leaves out can explain. */
static bool is_stationary(const task *job) {
  double cost = job->distance * job->distance;
  return job->damping <= 10 * job->distance / job->problem->norm &&
         fabs(job->report.gain) < STATIONARY_GAIN * cost && job->report.settled;
}

/* At the pace of its last step, which helped, it would take too many more to come within the target. After an
 * undamped step that gave just what it promised, all the rest together give less. */
static bool is_out_of_reach(const task *job, bool was_undamped) {
  const task_report *report = &job->report;
  const double gap = job->distance * job->distance - job->target * job->target;
  const bool is_linear =
      was_undamped && fabs(report->decrease - report->gain) < LINEAR_AGREEMENT * report->gain;
  return job->target > 0 && report->decrease > 0 &&
         gap > (is_linear ? 1 : PATIENT_STEPS) * fmax(report->decrease, report->gain);
}

/* False when the descent is over. */
static bool review_step(const solver_core *solver, descent *state) {
  task *job = state->job;
  const journal *log = solver->dense.log;
  const bool was_undamped = job->damping == 0;
  task_account(job);
  job->converged = job->converged || is_exact(job) || is_stationary(job);
  if (log)
    log->progress(log->context, solver->max_iterations - job->steps_left);
  bool idle = !(job->report.decrease > IDLE_GAIN * job->distance * job->distance);
  state->idle_steps = idle ? state->idle_steps + 1 : 0;

  choose_damping(state);
  return goes_on(job) && state->idle_steps < STALLED_STEPS && !is_out_of_reach(job, was_undamped);
}

/* In a narrow, curved valley every step that follows the floor for long first leaves it, and damping allows
 * only tiny ones. Undamped steps come back to it further on. So a few are tried on a copy, whatever they cost
 * (the watchdog technique of Chamberlain, Powell, Lemarechal and Pedersen), and kept if they end nearer. */
static void try_unguarded_steps(solver_core *solver, descent *states, int count) {
  const arena_mark mark = solver->scratch.top;
  task_list copies = task_list_reserve(&solver->scratch, count);
  for (int i = 0; i < count; i++) {
    task *job = states[i].job;
    const bool qualifies = job->path == GPGCD_PATH_DENSE && job->steps_left > UNGUARDED_STEPS &&
                           job->distance < NARROW_VALLEY * job->problem->norm;
    task *copy = qualifies ? task_spawn(&solver->scratch, job, job->d, UNGUARDED_STEPS) : NULL;
    if (copy)
      task_adopt(copy, job);
    task_list_add(&copies, copy);
  }
  run_operation(solver,
                (path_request){.operation = OPERATION_STEP,
                               .steps = UNGUARDED_STEPS,
                               .stop = solver_stopping_gain(solver),
                               .is_unguarded = true},
                copies);
  for (int i = 0; i < copies.count; i++) {
    task *copy = copies.items[i], *job = copy->parent;
    task_account(copy);
    task_offer(copy);
    job->steps_left -= copy->iterations;
    job->damping = job->converged ? 0 : job->damping;
  }
  arena_release(&solver->scratch, mark);
}

void descend_damped(solver_core *solver, task_list tasks) {
  arena_mark mark = solver->scratch.top;
  task_list moving = task_list_select(&solver->scratch, tasks, goes_on);
  descent *states = arena_take(&solver->scratch, (size_t)moving.count, sizeof *states);
  int count = states ? moving.count : 0;
  for (int i = 0; i < count; i++) {
    task *job = moving.items[i];
    states[i] = (descent){.job = job, .relief = 2};
    job->damping = job->report.steps > 0 ? fitted_damping(job, 1) : 0;
  }
  for (int round = 1; count > 0 && !solver->scratch.failed; round++) {
    take_steps(solver, states, count, moving);
    int kept = 0;
    for (int i = 0; i < count; i++)
      if (review_step(solver, &states[i]))
        states[kept++] = states[i];
    count = kept;
    if (round % CRAWLING_ROUNDS != 0)
      continue;
    try_unguarded_steps(solver, states, count);
    count = 0;
    for (int i = 0; i < kept; i++)
      if (goes_on(states[i].job))
        states[count++] = states[i];
  }
  arena_release(&solver->scratch, mark);
}
