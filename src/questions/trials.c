#include "questions/trials.h"

/* One degree may take this share of the work that is left, so that every search gets to its end. */
#define TRIAL_SHARE (1.0 / 3)

void advance_trials(solver_core *solver, task_list trials, task_stage stage) {
  double *limits = arena_take(&solver->scratch, (size_t)trials.count, sizeof *limits);
  task_list moving = task_list_reserve(&solver->scratch, trials.count);
  for (int i = 0; limits && i < trials.count; i++) {
    work_meter *meter = trials.items[i]->meter;
    limits[i] = meter->limit;
    meter->limit = meter->spent + TRIAL_SHARE * (meter->limit - meter->spent);
    task_list_add(&moving, trials.items[i]);
  }
  advance_tasks(solver, moving, stage);
  for (int i = 0; limits && i < trials.count; i++)
    trials.items[i]->meter->limit = limits[i];
}
