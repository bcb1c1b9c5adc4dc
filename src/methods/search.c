#include "methods/search.h"

#include "methods/local_solve.h"
#include "methods/more_starts.h"
#include "methods/proof.h"
#include "methods/starts/table.h"

/* A round wins if it comes this much nearer. A start that has rounds goes on until its patience ends. */
#define WORTHWHILE_GAIN 0.005

static bool may_have_rivals(const task *job) {
  return !is_final(job) && !is_proven(job) && (is_crowded(job) || is_far(job) || has_doubtful_weighting(job));
}

/* Proposes, fits, descends, charges and adopts. */
static void try_round(solver_core *solver, const start *how, int round, task_list tasks) {
  const arena_mark mark = solver->scratch.top;
  for (task_list some; tasks.count > 0; tasks = task_list_part(tasks, some.count, tasks.count)) {
    some = tasks_at_once(tasks);
    task_list candidates = task_list_reserve(&solver->scratch, MOST_PROPOSED * some.count);
    how->propose(solver, some, round, &candidates);
    try_candidates(solver, candidates, how->rule);
    arena_release(&solver->scratch, mark);
  }
}

typedef struct {
  task *job;
  double before; /* the distance before this round */
  int idle_rounds;
} contest;

static void try_start(solver_core *solver, int row, task_list tasks) {
  const start *how = STARTS[row];
  start_tally *tally = &solver->starts_tried[row];
  const arena_mark mark = solver->scratch.top;
  contest *contests = arena_take(&solver->scratch, (size_t)tasks.count, sizeof *contests);
  task_list open = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; contests && i < tasks.count; i++)
    contests[i] = (contest){.job = tasks.items[i]};
  for (int round = 0, count = tasks.count; !solver->scratch.failed && count > 0; round++) {
    int kept = open.count = 0;
    for (const contest *own = contests; own < contests + count; own++) {
      task *job = own->job;
      if (own->idle_rounds < how->patience && job->fate == TASK_ACTIVE && !is_final(job) && !is_proven(job) &&
          how->applies(job, round) && (how->is_quick || can_afford_more(job))) {
        contests[kept++] = (contest){job, job->distance, own->idle_rounds};
        task_list_add(&open, job);
      }
    }
    count = kept;
    try_round(solver, how, round, open);
    for (contest *own = contests; own < contests + count; own++) {
      const bool wins = own->job->distance < (1 - WORTHWHILE_GAIN) * own->before;
      own->idle_rounds = wins ? 0 : own->idle_rounds + 1;
      tally->tries++;
      tally->wins += wins;
    }
    prove_tasks(solver, open);
  }
  arena_release(&solver->scratch, mark);
}

static void try_table(solver_core *solver, task_list tasks) {
  for (int i = 0; i < tasks.count; i++) {
    tasks.items[i]->searched_from = tasks.items[i]->distance;
    tasks.items[i]->larger_sigma2 = 0;
  }
  for (int row = 0; tasks.count > 0 && STARTS[row]; row++)
    if (!solver->starts_tried[row].is_left_out)
      try_start(solver, row, tasks);
}

static bool is_unfinished(const task *job) { return !job->converged && job->target == 0; }

static bool is_unfinished_and_dense(const task *job) { return is_unfinished(job) && is_dense(job); }

static task_list renew_steps(task_list tasks) {
  for (int i = 0; i < tasks.count; i++)
    restart_descent(tasks.items[i], tasks.items[i]->step_limit);
  return tasks;
}

/* The best answer may be one whose descent needs the dense path, paused for the search, or ran out of its
 * work. */
static void end_best_descents(solver_core *solver, task_list tasks) {
  tasks = task_list_select(&solver->scratch, tasks, is_unfinished);
  end_descents(solver, renew_steps(task_list_select(&solver->scratch, tasks, is_structured)));
  descend_damped(solver, renew_steps(task_list_select(&solver->scratch, tasks, is_unfinished_and_dense)));
}

static void descend_from_all(solver_core *solver, task_list candidates) {
  try_candidates(solver, candidates, (shortlist){candidates.count, INFINITY});
}

void search_minima(solver_core *solver, task_list tasks) {
  arena *memory = &solver->scratch;
  const arena_mark mark = memory->top;
  const task_list doubtful = task_list_select(memory, tasks, may_have_rivals);
  prove_tasks(solver, doubtful);
  try_table(solver, task_list_select(memory, doubtful, may_have_rivals));
  end_best_descents(solver, doubtful);
  for (int i = 0; solver->starts > 1 && i < tasks.count; i++)
    try_more_starts(solver, tasks.items[i], descend_from_all);
  arena_release(memory, mark);
}
