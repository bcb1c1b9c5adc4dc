#include "questions/trials.h"

/* One degree may take such a share of the work that is left, so that every search gets to its end. */
#define PROMISING_SHARE 0.5
#define UNPROMISING_SHARE (1.0 / 16)

static void advance_with_share(solver_core *solver, task_list trials, task_stage stage, double share) {
  double *limits = arena_take(&solver->scratch, (size_t)trials.count, sizeof *limits);
  task_list moving = task_list_reserve(&solver->scratch, trials.count);
  for (int i = 0; limits && i < trials.count; i++) {
    work_meter *meter = trials.items[i]->meter;
    limits[i] = meter->limit;
    meter->limit = meter->spent + share * (meter->limit - meter->spent);
    task_list_add(&moving, trials.items[i]);
  }
  advance_tasks(solver, moving, stage);
  for (int i = 0; limits && i < trials.count; i++)
    trials.items[i]->meter->limit = limits[i];
}

/* One that runs out of the small share, and has come to show promise, goes through the stage again. */
void advance_trials(solver_core *solver, task_list trials, task_stage stage,
                    bool (*is_promising)(const task *)) {
  task_list promising = task_list_reserve(&solver->scratch, trials.count),
            others = task_list_reserve(&solver->scratch, trials.count);
  for (int i = 0; i < trials.count; i++)
    task_list_add(is_promising(trials.items[i]) ? &promising : &others, trials.items[i]);
  advance_with_share(solver, others, stage, UNPROMISING_SHARE);
  for (int i = 0; i < others.count; i++) {
    task *trial = others.items[i];
    if (trial->meter->is_cut_short && is_promising(trial)) {
      trial->stage = stage - 1;
      task_list_add(&promising, trial);
    }
  }
  advance_with_share(solver, promising, stage, PROMISING_SHARE);
}
