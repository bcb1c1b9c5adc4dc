/* From a row's problem to its finished task. */
#include "methods/descent.h"
#include "problem/junk.h"
#include "problem/weights.h"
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
    task_offer(trades.items[i]);
  }
}

bool begin_search(solver_core *solver, const question *asked, row_answer *answer, weighting rule) {
  const problem *posed = pose_problem(&solver->scratch, &answer->row, rule);
  const int zeros = posed ? posed->units->common_zeros : 0;
  return begin_task(solver, &answer->job, posed, zeros < asked->max_degree ? zeros : asked->max_degree);
}

weighting weighting_for(const question *asked, const given_row *row) {
  weighting rule = asked->weights;
  rule.relative |=
      !row->polynomials->weights && asked->source != DEGREE_GIVEN && asked->source != DEGREE_BY_NOISE;
  return rule;
}

static void search_answers(solver_core *solver, const question *asked, row_answer *answers, int count) {
  degree_request *requests = arena_take(&solver->scratch, (size_t)count, sizeof *requests);
  for (int i = 0; requests && i < count; i++)
    requests[i] = (degree_request){&answers[i].job, asked->tolerance, asked->sigma, asked->min_degree,
                                   asked->max_degree};
  if (requests)
    search_degrees(solver, requests, count);
}

void find_componentwise_degrees(solver_core *solver, const question *asked, row_answer *answers, int count) {
  for (int i = 0; i < count; i++)
    if (!begin_search(solver, asked, &answers[i], (weighting){.componentwise = true}))
      return;
  (asked->tolerance > 0 ? search_answers : decide_degrees)(solver, asked, answers, count);
}

static void solve_at_their_degrees(solver_core *solver, task_list tasks) {
  task_list open = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; i < tasks.count; i++)
    if (tasks.items[i]->d > 0)
      task_list_add(&open, tasks.items[i]);
  solve_tasks(solver, open);
  trade_a_zero_root(solver, open);
}

/* Where no degree in the range will do, the answer is that at its lowest. */
static void raise_to_min_degree(solver_core *solver, const question *asked, row_answer *answers, int count) {
  task_list tasks = task_list_reserve(&solver->scratch, count);
  for (row_answer *answer = answers; answer < answers + count && !solver->scratch.failed; answer++) {
    task *job = &answer->job;
    if (whole_degree(job) >= asked->min_degree || job->fate == TASK_DEFERRED)
      continue;
    weighting rule = weighting_for(asked, &answer->row);
    rule.componentwise |= (answer->warnings & GPGCD_WARNING_REWEIGHTED) != 0;
    const int iterations = job->iterations;
    answer->row.degree = asked->min_degree;
    if (!begin_task(solver, job, pose_problem(&solver->scratch, &answer->row, rule), asked->min_degree))
      return;
    job->iterations = iterations;
    answer->warnings |= GPGCD_WARNING_INEXACT;
    if (is_determined(job->problem, job->d))
      task_list_add(&tasks, job);
  }
  solve_at_their_degrees(solver, tasks);
}

void solve_answers(solver_core *solver, const question *asked, row_answer *answers, int count) {
  if (asked->source == DEGREE_GIVEN) {
    task_list tasks = task_list_reserve(&solver->scratch, count);
    for (int i = 0; i < count; i++)
      task_list_add(&tasks, &answers[i].job);
    solve_at_their_degrees(solver, tasks);
  } else {
    (asked->source == DEGREE_OF_EXACT ? solve_exact_answers : search_answers)(solver, asked, answers, count);
  }
  if (solver->method == GPGCD_METHOD_GPGCD && asked->source != DEGREE_OF_EXACT) {
    polish_componentwise(solver, asked, answers, count);
    if (asked->exact && asked->source == DEGREE_BY_TOLERANCE)
      check_componentwise(solver, asked, answers, count);
  }
  if (asked->source != DEGREE_GIVEN && asked->min_degree > 0)
    raise_to_min_degree(solver, asked, answers, count);
}

void remove_junk(arena *memory, const question *asked, row_answer *answer) {
  if (asked->zeroes_junk && zero_junk(memory, &answer->row, has_single_rounding(asked, &answer->row)))
    answer->warnings |= GPGCD_WARNING_JUNK;
}
