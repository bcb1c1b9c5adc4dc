/* The one place that chooses a method. */
#include "methods/methods.h"

#include "methods/finish.h"
#include "methods/local_solve.h"
#include "methods/published/tasks.h"
#include "methods/search.h"

typedef void stage_function(solver_core *solver, task_list tasks);

/* NULL where there is nothing to do. */
typedef struct {
  stage_function *stages[STAGE_SEARCHED + 1], *finish;
} method_table;

static const method_table *method_of(const solver_core *solver) {
  static const method_table gpgcd = {
      {[STAGE_STARTED] = start_descents, [STAGE_DESCENDED] = end_descents, [STAGE_SEARCHED] = search_minima},
      finish_descents};
  static const method_table published = {{[STAGE_STARTED] = solve_as_published}, NULL};
  return solver->method == GPGCD_METHOD_GPGCD ? &gpgcd : &published;
}

void advance_tasks(solver_core *solver, task_list tasks, task_stage stage) {
  const arena_mark mark = solver->scratch.top;
  task_list behind = task_list_reserve(&solver->scratch, tasks.count);
  for (task_stage next = STAGE_STARTED; next <= stage; next++) {
    behind.count = 0;
    for (int i = 0; i < tasks.count; i++)
      if (tasks.items[i]->stage < next) {
        tasks.items[i]->stage = next;
        task_list_add(&behind, tasks.items[i]);
      }
    if (behind.count > 0 && method_of(solver)->stages[next])
      method_of(solver)->stages[next](solver, behind);
  }
  arena_release(&solver->scratch, mark);
}

void finish_tasks(solver_core *solver, task_list tasks) {
  if (method_of(solver)->finish)
    method_of(solver)->finish(solver, tasks);
}

void solve_tasks(solver_core *solver, task_list tasks) {
  advance_tasks(solver, tasks, STAGE_SEARCHED);
  finish_tasks(solver, tasks);
}
