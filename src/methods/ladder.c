/* The lower rungs of the default method: a quick descent, and the dense path where it cannot be trusted. */
#include "ladder.h"

#include "dense_path.h"

#include <math.h>

enum {
  /* Ordinary pairs settle in three steps. The others leave the lanes, to fill new ones together. */
  QUICK_STEPS = 3,
  /* Enough to tell a singular value of K near the shift's root from one far above it. */
  PROBE_ITERATIONS = 2,
  /* Up to here a blurred start is rare and dense work takes milliseconds. Above, ordinary pairs have one
     often, and the larger divisors are asked first. */
  CHEAP_DENSE_DEGREE = 128
};

/* K is about as well conditioned as N's second singular value says, so above this it needs no probe. */
#define SAFE_SEPARATION 1e-5

void begin_descents(gpgcd_solver *solver, task_list tasks, kernel_operation from) {
  arena_mark mark = solver->scratch.top;
  int steps = from == KERNEL_FIT                     ? 0
              : solver->max_iterations < QUICK_STEPS ? solver->max_iterations
                                                     : QUICK_STEPS;

  run_kernels(&solver->kernels, &solver->dense, (kernel_request){from, steps, solver_stopping_gain(solver)},
              task_list_select(&solver->scratch, tasks, is_structured));
  for (int i = 0; i < tasks.count; i++) {
    task *job = tasks.items[i];
    if (is_dense(job))
      (from == KERNEL_SOLVE ? dense_start : dense_fit_cofactors)(solver, job);
    task_account(job);
  }
  arena_release(&solver->scratch, mark);
}

static bool is_suspect(const task *job) {
  const task_report *report = &job->report;
  bool reassuring = job->fit.converged && report->sound_start && report->sound_step &&
                    report->sigma2 > SAFE_SEPARATION * job->smaller_norm;
  return is_structured(job) && !reassuring && !is_exact(job);
}

static bool has_answer(const task *job) { return isfinite(job->distance); }

static bool is_doubtful(const task *job) {
  const task_report *report = &job->report;
  bool broke_down = !has_answer(job) || !report->sound_start || !report->sound_step;
  bool stalled = !job->fit.converged && job->steps_left > 0;
  bool unsure_start = is_blurred(job) && higher_degree(job->size) <= CHEAP_DENSE_DEGREE;
  return broke_down || stalled || unsure_start || !is_visible(job, report->sigma_k);
}

void solve_densely(gpgcd_solver *solver, task *job) {
  arena_mark mark = solver->scratch.top;
  job->fit.converged = false;
  task *fresh = solver_enter_dense(solver, job)
                    ? task_spawn(&solver->scratch, job, job->size.d, solver->max_iterations)
                    : NULL;
  if (fresh) {
    begin_descents(solver, (task_list){&fresh, 1}, KERNEL_SOLVE);
    descend_damped(solver, (task_list){&fresh, 1});
    task_charge(job, fresh);
    job->report.sigma1 = fresh->report.sigma1;
    job->report.sigma2 = fresh->report.sigma2;
    job->steps_left = job->distance < fresh->distance ? solver->max_iterations : 0;
    task_adopt_better(job, fresh);
    job->report.steps = 0;
    descend_damped(solver, (task_list){&job, 1});
  }
  arena_release(&solver->scratch, mark);
}

void resolve_doubts(gpgcd_solver *solver, task_list tasks) {
  arena_mark mark = solver->scratch.top;
  task_list suspects = task_list_select(&solver->scratch, tasks, is_suspect);
  run_kernels(&solver->kernels, &solver->dense,
              (kernel_request){.operation = KERNEL_CONDITION, .steps = PROBE_ITERATIONS},
              task_list_select(&solver->scratch, suspects, has_answer));
  for (int i = 0; i < suspects.count; i++)
    if (is_doubtful(suspects.items[i]))
      solve_densely(solver, suspects.items[i]);
  arena_release(&solver->scratch, mark);
}

void try_candidates(gpgcd_solver *solver, task_list candidates, int finished, double reach) {
  arena_mark mark = solver->scratch.top;
  task_list nearest = task_list_reserve(&solver->scratch, candidates.count);
  begin_descents(solver, candidates, KERNEL_FIT);
  for (int first = 0, end = 0; first < candidates.count; first = end) {
    while (end < candidates.count && candidates.items[end]->parent == candidates.items[first]->parent)
      end++;
    task_list_sort_by_distance((task_list){candidates.items + first, end - first});
    for (int i = first; i < end && i - first < finished; i++)
      if (!(candidates.items[i]->distance > reach * candidates.items[i]->parent->distance))
        task_list_add(&nearest, candidates.items[i]);
  }
  descend_damped(solver, nearest);
  for (int i = 0; i < nearest.count; i++)
    task_adopt_better(nearest.items[i]->parent, nearest.items[i]);
  for (int i = 0; i < candidates.count; i++)
    task_charge(candidates.items[i]->parent, candidates.items[i]);
  arena_release(&solver->scratch, mark);
}
