/* Fits and descends candidates. The descent itself is in levenberg_marquardt.c. */
#include "methods/descent.h"

void move_tasks(solver_core *solver, path_request request, task_list tasks) {
  const journal *log = solver->dense.log;
  run_operation(solver, request, tasks);
  for (int i = 0; i < tasks.count; i++) {
    task_account(tasks.items[i]);
    if (log && tasks.items[i]->report.steps > 0)
      log->progress(log->context, tasks.items[i]->report.steps);
  }
}

void fit_tasks(solver_core *solver, task_list tasks) {
  move_tasks(solver, (path_request){.operation = OPERATION_FIT}, tasks);
}

static bool lacks_cofactors(const task *candidate) { return !has_answer(candidate); }

/* Each has to beat its parent, or is given up. */
static task_list make_shortlist(solver_core *solver, task_list candidates, shortlist rule) {
  task_list nearest = task_list_reserve(&solver->scratch, candidates.count);
  for (int first = 0, count = 0; first < candidates.count; first += count) {
    const task *parent = candidates.items[first]->parent;
    for (count = 1; first + count < candidates.count && candidates.items[first + count]->parent == parent;)
      count++;
    task_list_sort_by_distance(task_list_part(candidates, first, count));
    for (int i = first; i < first + count && i < first + rule.descended; i++) {
      task *candidate = candidates.items[i];
      candidate->stage = STAGE_DESCENDED;
      candidate->target =
          has_answer(parent) ? fmin(parent->distance, worthwhile_distance(parent)) : parent->target;
      if (!(candidate->distance > rule.reach * parent->distance))
        task_list_add(&nearest, candidate);
    }
  }
  return nearest;
}

void try_candidates(solver_core *solver, task_list candidates, shortlist rule) {
  const arena_mark mark = solver->scratch.top;
  fit_tasks(solver, task_list_select(&solver->scratch, candidates, lacks_cofactors));
  const task_list nearest = make_shortlist(solver, candidates, rule);
  descend_damped(solver, nearest);
  for (int i = 0; i < nearest.count; i++)
    task_offer(nearest.items[i]);
  arena_release(&solver->scratch, mark);
}

task_list tasks_at_once(task_list tasks) {
  enum { MOST_TASKS = 64, MOST_COEFFICIENTS = 1 << 14 };
  int count = 1;
  for (size_t length = tasks.items[0]->problem->length; count < tasks.count && count < MOST_TASKS; count++)
    if ((length += tasks.items[count]->problem->length) > MOST_COEFFICIENTS)
      break;
  return task_list_part(tasks, 0, count);
}
