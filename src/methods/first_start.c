/* Where a descent begins, and how candidates for H become descents. */
#include "methods/candidates.h"
#include "methods/descent.h"
#include "problem/combination.h"

#include <string.h>

enum {
  /* Ordinary pairs settle in three steps. The others leave the lanes, to fill new ones together. */
  QUICK_STEPS = 3,
  /* One pair of combinations misses about one minimum in a hundred. */
  COMBINED_STARTS = 3
};

static void run_and_account(solver_core *solver, path_request request, task_list tasks) {
  const journal *log = solver->dense.log;
  run_operation(solver, request, tasks);
  for (int i = 0; i < tasks.count; i++) {
    task_account(tasks.items[i]);
    if (log && tasks.items[i]->report.steps > 0)
      log->progress(log->context, tasks.items[i]->report.steps);
  }
}

void fit_tasks(solver_core *solver, task_list tasks) {
  run_and_account(solver, (path_request){.operation = OPERATION_FIT}, tasks);
}

static path_request start_request(const solver_core *solver) {
  return (path_request){.operation = OPERATION_START,
                        .steps = solver->max_iterations < QUICK_STEPS ? solver->max_iterations : QUICK_STEPS,
                        .stop = solver_stopping_gain(solver)};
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

/* Of each parent's fitted candidates, those from the `best` nearest up to the `end`, within `reach` times its
 * distance. Each has to beat the parent, or is given up. */
static task_list nearest_candidates(solver_core *solver, task_list candidates, int best, int end,
                                    double reach) {
  task_list nearest = task_list_reserve(&solver->scratch, candidates.count);
  for (int first = 0, count = 0; first < candidates.count; first += count) {
    const task *parent = candidates.items[first]->parent;
    for (count = 1; first + count < candidates.count && candidates.items[first + count]->parent == parent;)
      count++;
    if (best == 0)
      task_list_sort_by_distance(task_list_part(candidates, first, count));
    for (int i = first + best; i < first + count && i < first + end; i++) {
      task *candidate = candidates.items[i];
      candidate->target =
          has_answer(parent) ? fmin(parent->distance, worthwhile_distance(parent)) : parent->target;
      if (!(candidate->distance > reach * parent->distance))
        task_list_add(&nearest, candidate);
    }
  }
  return nearest;
}

static void start_from_other_pairs(solver_core *solver, task_list tasks) {
  task_list pairs = task_list_reserve(&solver->scratch, COMBINED_STARTS * tasks.count);
  task_list ordered = task_list_reserve(&solver->scratch, COMBINED_STARTS * tasks.count),
            candidates = task_list_reserve(&solver->scratch, COMBINED_STARTS * tasks.count);
  for (int i = 0; i < tasks.count; i++)
    for (int draw = 0; draw < (tasks.items[i]->problem->count > 2 ? COMBINED_STARTS : 1); draw++) {
      task *other = spawn_on_other_pair(solver, tasks.items[i], draw);
      task_list_add(&pairs, other);
      task_list_add(&ordered, other);
    }
  start_tasks(solver, pairs);
  descend_to_minimum(solver, pairs);
  for (int i = 0; i < ordered.count; i++) {
    const task *other = ordered.items[i];
    task *job = other->parent, *candidate = task_spawn(&solver->scratch, job, job->d, solver->max_iterations);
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
  adopt_descents(solver, nearest_candidates(solver, candidates, 0, 1, INFINITY));
  adopt_descents(solver, nearest_candidates(solver, candidates, 1, COMBINED_STARTS, INFINITY));
}

void start_tasks(solver_core *solver, task_list tasks) {
  const arena_mark mark = solver->scratch.top;
  task_list quick = task_list_reserve(&solver->scratch, tasks.count),
            slow = task_list_reserve(&solver->scratch, tasks.count),
            others = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; i < tasks.count; i++) {
    task *job = tasks.items[i];
    /* Each slow step is an operation of its own, which a journal can keep. */
    const bool is_slow = starts_structured(job) && (is_dense(job) || is_very_long(job));
    task_list_add(starts_from_other_pairs(job) ? &others : is_slow ? &slow : &quick, job);
  }
  run_and_account(solver, start_request(solver), quick);
  run_and_account(solver, (path_request){.operation = OPERATION_START}, slow);
  if (others.count > 0)
    start_from_other_pairs(solver, others);
  arena_release(&solver->scratch, mark);
}

void adopt_descents(solver_core *solver, task_list starts) {
  descend_damped(solver, starts);
  for (int i = 0; i < starts.count; i++) {
    task_adopt_better(starts.items[i]->parent, starts.items[i]);
    task_charge(starts.items[i]->parent, starts.items[i]);
  }
}

void try_candidates(solver_core *solver, task_list candidates, int finished, double reach) {
  const arena_mark mark = solver->scratch.top;
  fit_tasks(solver, candidates);
  adopt_descents(solver, nearest_candidates(solver, candidates, 0, finished, reach));
  arena_release(&solver->scratch, mark);
}

/* N knows nothing of which coefficients are held, and little where some are free. */
static bool exceeds_sigma1(const task *job) {
  const problem *of = job->problem;
  const bool is_usual = job->converged && job->distance <= USUAL_EXCESS * job->report.sigma1;
  return of->weights && !is_exact(job) && job->distance * job->distance > job->report.rounding_cost &&
         (of->has_free || of->has_held || !is_usual);
}

/* Short cofactors of a long divisor, as high multiplicities give, are found well without weights. */
static void try_plain_cofactors(solver_core *solver, task_list tasks) {
  task_list starts = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; i < tasks.count; i++)
    if (!starts_from_other_pairs(tasks.items[i]))
      task_list_add(&starts,
                    task_spawn(&solver->scratch, tasks.items[i], tasks.items[i]->d, solver->max_iterations));
  path_request request = start_request(solver);
  request.is_unbalanced = true;
  run_and_account(solver, request, starts);
  for (int i = 0; i < starts.count; i++)
    starts.items[i]->target = starts.items[i]->parent->target;
  adopt_descents(solver, starts);
}

/* Best for simple roots. */
static void try_roots(solver_core *solver, task_list tasks) {
  task_list candidates = task_list_reserve(&solver->scratch, PAIR_SOURCES * tasks.count);
  for (int i = 0; i < tasks.count; i++) {
    root_source sources[PAIR_SOURCES];
    find_pair_sources(solver, tasks.items[i], sources);
    for (int k = 0; k < PAIR_SOURCES; k++)
      propose_keeping(solver, sources[k], tasks.items[i], &candidates);
  }
  try_candidates(solver, candidates, 2, INFINITY);
}

void try_weighted_starts(solver_core *solver, task_list tasks) {
  const arena_mark mark = solver->scratch.top;
  tasks = task_list_select(&solver->scratch, tasks, exceeds_sigma1);
  try_plain_cofactors(solver, tasks);
  try_roots(solver, task_list_select(&solver->scratch, tasks, exceeds_sigma1));
  arena_release(&solver->scratch, mark);
}
