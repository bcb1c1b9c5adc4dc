/* The default method: a quick descent, and dearer remedies for the problems that show a sign of needing them.
 */
#include "methods/descent.h"
#include "methods/methods.h"

enum {
  /* Enough to tell a singular value of K near the shift's root from one far above it. */
  PROBE_ITERATIONS = 2,
  /* Ten times what a pair near a well-conditioned divisor takes. */
  CRAWLING_STEPS = 30,
  /* One vector's worth. */
  STARTS_WHEN_FAR = 8,
  /* N cannot be formed without every coefficient, so its start is then hardly better than any other. */
  STARTS_WHEN_FREE = 32
};

/* K is about as well conditioned as N's second singular value says, so above this it needs no probe. */
#define SAFE_SEPARATION 1e-5

/* This far from a common divisor, N's singular vector says little, and a symmetric pair may sit on a saddle.
 */
#define FAR_DISTANCE 0.05

/* The signs that cost nothing to read. At a high degree ordinary pairs often have a hidden sigma2, and the
 * larger divisors are asked first. */
static bool has_broken_down(const task *job) {
  const bool is_unsound = !has_answer(job) || !job->report.sound_start || !job->report.sound_step;
  const bool is_unsure = has_hidden_sigma2(job) &&
                         (job->problem->highest_degree <= CHEAP_DENSE_DEGREE || has_thin_matrices(job));
  return is_structured(job) && !is_exact(job) && !is_beyond_remedy(job) && (is_unsound || is_unsure);
}

static bool has_broken_down_early(const task *job) {
  return has_broken_down(job) && !(is_very_long(job) && has_answer(job));
}

static bool may_be_ill_conditioned(const task *job) {
  const bool is_separated = job->converged && job->report.sigma2 > SAFE_SEPARATION * job->problem->least_norm;
  return is_structured(job) && !is_exact(job) && !is_beyond_remedy(job) && !is_separated;
}

/* A descent that stalls, or crawls so near a common divisor, is held back by the Gram matrix. */
static bool is_ill_conditioned(const task *job) {
  const bool is_near = job->distance < SAFE_SEPARATION * job->problem->norm;
  const bool has_stalled = job->steps_left > 0 && (job->target == 0 || is_near);
  return !is_visible(job, job->report.sigma_k) ||
         (!job->converged && (has_stalled || (has_thin_matrices(job) && job->target == 0) ||
                              (is_near && job->iterations > CRAWLING_STEPS)));
}

static bool has_no_gap(const task *job) { return job->report.gap_unseen && !is_exact(job); }

/* From the dense start, and then from the task's answer if that is still the nearer one. */
static void solve_densely(solver_core *solver, task_list tasks) {
  const arena_mark mark = solver->scratch.top;
  task_list fresh = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; i < tasks.count; i++) {
    task *job = tasks.items[i];
    job->converged = false;
    job->steps_left = job->step_limit;
    job->report.steps = 0;
    if (enter_dense(solver, job) && !starts_structured(job))
      task_list_add(&fresh, task_spawn(&solver->scratch, job, job->d, job->step_limit));
  }
  for (int i = 0; i < fresh.count; i++)
    fresh.items[i]->target = fresh.items[i]->parent->target;
  start_tasks(solver, fresh);
  descend_damped(solver, fresh);
  for (int i = 0; i < fresh.count; i++) {
    task *job = fresh.items[i]->parent;
    task_charge(job, fresh.items[i]);
    job->report.sigma1 = fresh.items[i]->report.sigma1;
    job->report.sigma2 = fresh.items[i]->report.sigma2;
    job->steps_left = job->distance < fresh.items[i]->distance ? job->step_limit : 0;
    task_adopt_better(job, fresh.items[i]);
  }
  descend_damped(solver, tasks);
  for (int i = 0; i < tasks.count; i++)
    tasks.items[i]->steps_left = 0;
  arena_release(&solver->scratch, mark);
}

void descend_to_minimum(solver_core *solver, task_list tasks) {
  arena *memory = &solver->scratch;
  const arena_mark mark = memory->top;
  solve_densely(solver, task_list_select(memory, tasks, has_broken_down_early));
  descend_damped(solver, tasks);
  solve_densely(solver, task_list_select(memory, tasks, has_broken_down));
  const task_list probed = task_list_select(memory, tasks, may_be_ill_conditioned);
  run_operation(solver, (path_request){.operation = OPERATION_CONDITION, .steps = PROBE_ITERATIONS}, probed);
  solve_densely(solver, task_list_select(memory, probed, is_ill_conditioned));
  arena_release(memory, mark);
}

static void start_from_candidates(solver_core *solver, task_list candidates) {
  try_candidates(solver, candidates, candidates.count, INFINITY);
}

/* A degree that misses its target twice over is not worth the starts. */
static bool needs_more_starts(const task *job) {
  const bool is_far = !(job->distance <= FAR_DISTANCE * job->problem->norm);
  return (is_far || job->problem->has_free) &&
         (job->target == 0 || job->distance < 2 * job->target || job->problem->has_free);
}

void seek_nearer_minima(solver_core *solver, task_list tasks) {
  const arena_mark mark = solver->scratch.top;
  try_weighted_starts(solver, tasks);
  choose_among_common_roots(solver, tasks);
  const task_list unsure = task_list_select(&solver->scratch, tasks, has_no_gap);
  solve_densely(solver, unsure);
  choose_among_common_roots(solver, unsure);
  exchange_roots(solver, tasks);
  for (int i = 0; i < tasks.count; i++) {
    const int asked = solver->starts - 1;
    const int usual = tasks.items[i]->problem->has_free ? STARTS_WHEN_FREE : STARTS_WHEN_FAR;
    const int more = asked < usual && needs_more_starts(tasks.items[i]) ? usual : asked;
    if (more > 0)
      try_more_starts(solver, tasks.items[i], more, start_from_candidates);
  }
  arena_release(&solver->scratch, mark);
}

/* Most problems show no sign at all, and are looked at only this once. */
static bool shows_a_sign(const task *job) {
  return is_dense(job) || has_broken_down(job) || may_be_ill_conditioned(job) || !job->converged ||
         is_crowded(job) || needs_more_starts(job);
}

void solve_tasks(solver_core *solver, task_list tasks) {
  if (solver->method != GPGCD_METHOD_GPGCD) {
    solve_as_published(solver, tasks);
    return;
  }
  start_tasks(solver, tasks);
  tasks = solver->starts > 1 ? tasks : task_list_select(&solver->scratch, tasks, shows_a_sign);
  descend_to_minimum(solver, tasks);
  seek_nearer_minima(solver, tasks);
  finish_tasks(solver, tasks);
}
