#include "methods/local_solve.h"

#include "problem/combination.h"

#include <string.h>

enum {
  /* Ordinary pairs settle in three steps. The others leave the lanes, to fill new ones together. */
  QUICK_STEPS = 3,
  /* Enough to tell a singular value of K near the shift's root from one far above it. */
  PROBE_ITERATIONS = 2,
  /* Ten times what a pair near a well-conditioned divisor takes. */
  CRAWLING_STEPS = 30,
  /* One pair of combinations misses about one minimum in a hundred. */
  COMBINED_STARTS = 3
};

/* K is about as well conditioned as N's second singular value says, so above this it needs no probe. */
#define SAFE_SEPARATION 1e-5

static path_request start_request(const solver_core *solver) {
  return (path_request){.operation = OPERATION_START,
                        .steps = solver->max_iterations < QUICK_STEPS ? solver->max_iterations : QUICK_STEPS,
                        .stop = solver_stopping_gain(solver)};
}

/* Each slow step is an operation of its own, which a journal can keep. */
static bool has_slow_steps(const task *job) {
  return starts_structured(job) && (is_dense(job) || is_very_long(job));
}

static void start_pairs(solver_core *solver, task_list tasks) {
  task_list quick = task_list_reserve(&solver->scratch, tasks.count),
            slow = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; i < tasks.count; i++)
    task_list_add(has_slow_steps(tasks.items[i]) ? &slow : &quick, tasks.items[i]);
  move_tasks(solver, start_request(solver), quick);
  move_tasks(solver, (path_request){.operation = OPERATION_START}, slow);
}

/* The signs that cost nothing to read. At a high degree ordinary pairs often have a hidden sigma2, so there
 * it is left to the probe of K. */
static bool has_broken_down(const task *job) {
  const bool is_unsound = !has_answer(job) || !job->report.sound_start || !job->report.sound_step;
  const bool is_unsure = has_hidden_sigma2(job) &&
                         (job->problem->highest_degree <= CHEAP_DENSE_DEGREE || has_thin_matrices(job));
  return is_structured(job) && !is_final(job) && (is_unsound || is_unsure);
}

static bool has_broken_down_early(const task *job) {
  return has_broken_down(job) && !(is_very_long(job) && has_answer(job));
}

static bool may_be_ill_conditioned(const task *job) {
  const bool is_separated = job->converged && job->report.sigma2 > SAFE_SEPARATION * job->problem->least_norm;
  return is_structured(job) && !is_final(job) && !is_separated;
}

/* A descent that stalls, or crawls so near a common divisor, is held back by the Gram matrix. */
static bool is_ill_conditioned(const task *job) {
  const bool is_near = job->distance < SAFE_SEPARATION * job->problem->norm;
  const bool has_stalled = job->steps_left > 0 && (job->target == 0 || is_near);
  return !is_visible(job, job->report.sigma_k) ||
         (!job->converged && (has_stalled || (has_thin_matrices(job) && job->target == 0) ||
                              (is_near && job->iterations > CRAWLING_STEPS)));
}

static bool awaits_search(const task *job) {
  return job->stage < STAGE_SEARCHED && job->target == 0 && is_crowded(job) &&
         job->steps_left > CRAWLING_STEPS;
}

static bool has_left_crowd(const task *job) { return job->steps_left == 0 && !is_crowded(job); }

/* Among crowded roots a long descent seldom ends at the nearest minimum, and would use up the search's work.
 * So it pauses, and the search ends the descent that is then the best. */
static void descend_until_search(solver_core *solver, task_list tasks) {
  const task_list paused = task_list_select(&solver->scratch, tasks, awaits_search);
  for (int i = 0; i < paused.count; i++)
    paused.items[i]->steps_left = CRAWLING_STEPS;
  descend_damped(solver, tasks);
  const task_list resumed = task_list_select(&solver->scratch, paused, has_left_crowd);
  for (int i = 0; i < resumed.count; i++)
    resumed.items[i]->steps_left = resumed.items[i]->step_limit - CRAWLING_STEPS;
  descend_damped(solver, resumed);
}

/* For structured tasks: from the dense start, and then from the task's answer if that is still the nearer. */
static void descend_densely(solver_core *solver, task_list tasks) {
  const arena_mark mark = solver->scratch.top;
  task_list fresh = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; i < tasks.count; i++) {
    task *job = tasks.items[i];
    restart_descent(job, job->step_limit);
    if (enter_dense(solver, job) && !starts_structured(job))
      task_list_add(&fresh, task_spawn(&solver->scratch, job, job->d, job->step_limit));
  }
  for (int i = 0; i < fresh.count; i++)
    fresh.items[i]->target = fresh.items[i]->parent->target;
  start_pairs(solver, fresh);
  descend_until_search(solver, fresh);
  for (int i = 0; i < fresh.count; i++) {
    task *job = fresh.items[i]->parent;
    task_charge(job, fresh.items[i]);
    job->report.sigma1 = fresh.items[i]->report.sigma1;
    job->report.sigma2 = fresh.items[i]->report.sigma2;
    job->steps_left = job->distance < fresh.items[i]->distance ? job->step_limit : 0;
    task_adopt_better(job, fresh.items[i]);
  }
  descend_until_search(solver, tasks);
  for (int i = 0; i < tasks.count; i++)
    tasks.items[i]->steps_left = 0;
  arena_release(&solver->scratch, mark);
}

/* Most tasks show no sign at all, and are looked at only this once. */
static bool shows_a_sign(const task *job) {
  return !job->converged || has_broken_down(job) || may_be_ill_conditioned(job);
}

void end_descents(solver_core *solver, task_list tasks) {
  arena *memory = &solver->scratch;
  const arena_mark mark = memory->top;
  tasks = task_list_select(memory, tasks, shows_a_sign);
  descend_densely(solver, task_list_select(memory, tasks, has_broken_down_early));
  descend_until_search(solver, tasks);
  descend_densely(solver, task_list_select(memory, tasks, has_broken_down));
  const task_list probed = task_list_select(memory, tasks, may_be_ill_conditioned);
  run_operation(solver, (path_request){.operation = OPERATION_CONDITION, .steps = PROBE_ITERATIONS}, probed);
  descend_densely(solver, task_list_select(memory, probed, is_ill_conditioned));
  arena_release(memory, mark);
}

/* Several polynomials start from pairs of combinations, and a weighted pair whose start would be cubic from
 * itself without the weights. */
static bool starts_from_other_pairs(const task *job) {
  return job->problem->count > 2 || (job->problem->weights && starts_structured(job));
}

static task *spawn_on_other_pair(solver_core *solver, task *job, int draw) {
  const problem *pair =
      draw == 0 ? job->problem->pair : combine_into_pair(&solver->scratch, job->problem, draw);
  if (pair && pair->weights && starts_structured(job)) {
    problem *plain = arena_take(&solver->scratch, 1, sizeof *plain);
    const double norm = polynomial_norm(pair->field, pair->coefficients, pair->length);
    if (plain) {
      *plain = (problem){.field = pair->field,
                         .coefficients = pair->coefficients,
                         .norm = norm,
                         .least_norm = norm,
                         .scale = 1,
                         .pair = plain};
      problem_set_degrees(plain, pair->degrees, 2);
    }
    pair = plain;
  }
  task *other = pair ? task_spawn_on(&solver->scratch, job, pair, job->d,
                                     job->problem->count > 2 ? 2 * rough_steps(job) : job->step_limit)
                     : NULL;
  if (other)
    other->path = first_path(solver, pair);
  return other;
}

static bool is_untried(const task *candidate) { return candidate->stage == STAGE_NONE; }

static void start_from_other_pairs(solver_core *solver, task_list tasks) {
  task_list pairs = task_list_reserve(&solver->scratch, COMBINED_STARTS * tasks.count);
  task_list candidates = task_list_reserve(&solver->scratch, COMBINED_STARTS * tasks.count);
  for (int i = 0; i < tasks.count; i++)
    for (int draw = 0; draw < (tasks.items[i]->problem->count > 2 ? COMBINED_STARTS : 1); draw++)
      task_list_add(&pairs, spawn_on_other_pair(solver, tasks.items[i], draw));
  start_pairs(solver, pairs);
  end_descents(solver, pairs);
  for (int i = 0; i < pairs.count; i++) {
    const task *other = pairs.items[i];
    task *job = other->parent, *candidate = spawn_candidate(solver, job);
    task_charge(job, other);
    if (other->report.sigma2 * pair_share(job->problem) > job->report.sigma2) {
      job->report.sigma1 = other->report.sigma1 * pair_share(job->problem);
      job->report.sigma2 = other->report.sigma2 * pair_share(job->problem);
    }
    if (candidate && has_answer(other)) {
      memcpy(candidate->h, other->h, field_bytes(job->problem->field, (size_t)job->d + 1));
      task_list_add(&candidates, candidate);
    }
  }
  fit_tasks(solver, candidates);
  try_candidates(solver, candidates,
                 (shortlist){1, INFINITY}); /* the others then have its distance to beat */
  try_candidates(solver, task_list_select(&solver->scratch, candidates, is_untried),
                 (shortlist){COMBINED_STARTS, INFINITY});
}

void start_descents(solver_core *solver, task_list tasks) {
  const arena_mark mark = solver->scratch.top;
  task_list own = task_list_reserve(&solver->scratch, tasks.count),
            others = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; i < tasks.count; i++)
    task_list_add(starts_from_other_pairs(tasks.items[i]) ? &others : &own, tasks.items[i]);
  start_pairs(solver, own);
  if (others.count > 0)
    start_from_other_pairs(solver, others);
  arena_release(&solver->scratch, mark);
}
