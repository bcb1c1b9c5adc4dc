/* From a row's problem to its finished task. */
#include "methods/descent.h"
#include "questions/questions.h"

/* A real divisor cannot take one of two conjugate roots, so it may do better with one root at 0 fewer. */
static void trade_a_zero_root(solver_core *solver, task_list tasks) {
  task_list trades = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; i < tasks.count; i++) {
    task *job = tasks.items[i];
    const problem *of = job->problem;
    if (of->field == GPGCD_REAL && job->zero_roots > of->units->forced_zeros && job->d < of->lowest_degree &&
        !is_exact(job))
      task_list_add(&trades, task_spawn(&solver->scratch, job, job->d + 1, solver->max_iterations));
  }
  solve_tasks(solver, trades);
  for (int i = 0; i < trades.count; i++) {
    trades.items[i]->zero_roots--;
    task_charge(trades.items[i]->parent, trades.items[i]);
    task_adopt_better(trades.items[i]->parent, trades.items[i]);
  }
}

void solve_answers(solver_core *solver, const question *asked, row_answer *answers, int count) {
  const bool is_searched = asked->tolerance > 0;
  task_list tasks = task_list_reserve(&solver->scratch, count);
  for (int i = 0; i < count; i++)
    if (is_searched || answers[i].job.d > 0)
      task_list_add(&tasks, &answers[i].job);
  if (is_searched) {
    search_degrees(solver, asked->tolerance, tasks);
  } else {
    solve_tasks(solver, tasks);
    trade_a_zero_root(solver, tasks);
  }
  if (solver->method != GPGCD_METHOD_GPGCD)
    return;
  polish_componentwise(solver, asked, answers, count);
  if (asked->exact && is_searched)
    check_componentwise(solver, asked, answers, count);
}
