/* The lower rungs of the default method: a quick descent, and the dense path where it cannot be trusted. */
#include "ladder.h"

#include "dense_path.h"

#include <math.h>

enum {
  /* Ordinary pairs settle in three steps. The others leave the lanes, to fill new ones together. */
  QUICK_STEPS = 3,
  /* Enough to tell a singular value of K near the shift's root from one far above it. */
  PROBE_ITERATIONS = 2
};

/* K is about as well conditioned as N's second singular value says, so above this it needs no probe. */
#define SAFE_SEPARATION 1e-5

/* A step through the Gram matrix sees a direction of K fully if its square is this many shifts. */
#define VISIBLE_SHIFTS 10

void begin_descents(gpgcd_solver *solver, task_list tasks, kernel_operation from) {
  arena_mark mark = solver->scratch.top;
  int steps = solver->max_iterations < QUICK_STEPS ? solver->max_iterations : QUICK_STEPS;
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
  double shift = GRAM_SHIFT * (job->size.m + job->size.n - job->size.d + 3);
  double separation = job->report.sigma2 / job->smaller_norm;
 if (separation * separation < VISIBLE_SHIFTS * shift && job->distance > 0.05 * job->report.sigma2) return true;
return !has_answer(job) || !(job->report.sigma_k * job->report.sigma_k > VISIBLE_SHIFTS * shift) ||
         (!job->fit.converged && job->steps_left > 0);
}

/* The dense start first; then the structured answer, if that is still the nearer one. */
static void solve_densely(gpgcd_solver *solver, task *job) {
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

void try_candidates(gpgcd_solver *solver, task *parent, task_list candidates, int finished) {
  begin_descents(solver, candidates, KERNEL_POLISH);
  task_list_sort_by_distance(candidates);
  task_list nearest = {candidates.items, finished < candidates.count ? finished : candidates.count};
  descend_damped(solver, nearest);
  task_list_sort_by_distance(nearest);
  for (int i = 0; i < candidates.count; i++) {
    task_charge(parent, candidates.items[i]);
    if (i < nearest.count)
      task_adopt_better(parent, candidates.items[i]);
  }
}
