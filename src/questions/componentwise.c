/* A second, componentwise look at unweighted answers. */
#include "methods/descent.h"
#include "problem/stored.h"
#include "questions/questions.h"

/* Within this share of the norm, a plain answer may be one whose coefficients are exact to rounding. */
#define NEARLY_EXACT 2e-15

/* A componentwise answer is exact if it is within this many times its rounding. */
#define EXACT_COST 100

/* From an H that is right to a few digits, Newton's method needs no more. */
enum { STEPS_TO_ROUNDING = 4 };

/* A task on the componentwise problem, at the answer's degree and with its H. NULL if the roots at 0 leave no
 * room for that degree. */
static task *restate(solver_core *solver, task *job, const task *stored, const problem *weighted) {
  task *other = arena_take(&solver->scratch, 1, sizeof *other);
  if (!other || !stored || !weighted || job->d - weighted->units->common_zeros > weighted->lowest_degree ||
      !begin_task(solver, other, weighted, job->d))
    return NULL;
  other->parent = job;
  if (other->d > 0)
    set_divisor_from_stored(other, stored->h);
  return other;
}

/* The last digits are not worth cubic work at a high degree. */
static bool has_cubic_steps(const task *job) {
  const pair_shape size = shape_of_pair(job->problem->pair, job->d);
  return higher_degree(size) >= LEAST_LONG_DEGREE && !has_banded_steps(size);
}

/* As solve_tasks(), with the H that each task holds as one more start. */
static void solve_from_own_divisors(solver_core *solver, task_list tasks) {
  task_list fresh = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; i < tasks.count; i++)
    task_list_add(&fresh,
                  task_spawn(&solver->scratch, tasks.items[i], tasks.items[i]->d, solver->max_iterations));
  solve_tasks(solver, fresh);
  fit_tasks(solver, tasks);
  descend_damped(solver, tasks);
  finish_tasks(solver, tasks);
  for (int i = 0; i < fresh.count; i++)
    task_offer(fresh.items[i]);
}

static bool has_plain_divisor(const task *job) {
  return !job->problem->weights && job->d > 0 && has_answer(job) && job->fate == TASK_ACTIVE;
}

bool has_root_at_zero(const given_row *row) {
  for (const given_polynomial *p = row->polynomials; p < row->polynomials + row->count; p++)
    if (polynomial_norm(row->field, p->coefficients + field_doubles(row->field, (size_t)p->length - 1), 1) ==
        0)
      return true;
  return false;
}

/* A rounding error in the place of a last 0 may turn an integrator into an unstable pole. */
static bool may_lack_digits(const task *job) {
  return has_plain_divisor(job) && job->distance <= NEARLY_EXACT * job->problem->norm &&
         (!(job->report.sigma2 > POOR_SEPARATION * job->problem->least_norm) ||
          has_root_at_zero(job->problem->units->row));
}

/* Only an answer that is exact to rounding in the plain distance too takes the place of the old one. */
static void adopt_polished(solver_core *solver, const question *asked, task_list polished) {
  task_list stored = task_list_reserve(&solver->scratch, polished.count);
  for (int i = 0; i < polished.count; i++) {
    task *other = polished.items[i];
    if (other->fate == TASK_DEFERRED)
      other->parent->fate = TASK_DEFERRED;
    if (other->distance * other->distance <= EXACT_COST * other->report.rounding_cost)
      task_list_add(&stored, task_as_stored(&solver->scratch, other));
  }
  measure_tasks(solver, stored);
  for (int i = 0; i < stored.count; i++) {
    task *job = stored.items[i]->parent->parent;
    const double distance = minimised_distance(stored.items[i], job->problem);
    if (distance <= NEARLY_EXACT * job->problem->norm &&
        (asked->tolerance == 0 || 4 * distance <= asked->tolerance * job->problem->scale))
      set_factors_from_stored(job, stored.items[i]);
  }
}

void polish_componentwise(solver_core *solver, const question *asked, row_answer *answers, int count) {
  arena *memory = &solver->scratch;
  const arena_mark mark = memory->top;
  task_list tasks = task_list_reserve(memory, count),
            powers = task_list_reserve(memory, count); /* H is x^d */
  for (int i = 0; i < count; i++) {
    task *job = &answers[i].job;
    if (!may_lack_digits(job) || answers[i].row.polynomials->weights)
      continue;
    task *other = restate(solver, job, task_as_stored(memory, job),
                          pose_problem(memory, &answers[i].row, (weighting){.componentwise = true}));
    if (other && other->d == 0) {
      task_list_add(&powers, other);
    } else if (other && !has_cubic_steps(other)) {
      other->steps_left = STEPS_TO_ROUNDING;
      task_list_add(&tasks, other);
    }
  }
  fit_tasks(solver, tasks);
  descend_damped(solver, tasks);
  finish_tasks(solver, tasks);
  adopt_polished(solver, asked, tasks);
  adopt_polished(solver, asked, powers);
  arena_release(memory, mark);
}

static void replace_answer(row_answer *answer, const task *by) {
  const int iterations = answer->job.iterations;
  answer->job = *by;
  answer->job.iterations += iterations;
  answer->warnings |= GPGCD_WARNING_REWEIGHTED;
}

/* Returns the answers as stored and measured under componentwise weights. Each one's `parent` is a task on
 * that problem at degree 0, whose own is the answer's. */
static task_list measure_componentwise(solver_core *solver, row_answer *answers, int count) {
  arena *memory = &solver->scratch;
  task_list stored = task_list_reserve(memory, count);
  for (int i = 0; i < count; i++) {
    if (!has_plain_divisor(&answers[i].job) || answers[i].row.polynomials->weights)
      continue;
    const problem *weighted = pose_problem(memory, &answers[i].row, (weighting){.componentwise = true});
    task *measured = task_as_stored(memory, &answers[i].job), *search = arena_take(memory, 1, sizeof *search);
    if (!weighted || !measured || !search || !weigh_stored(memory, measured, weighted) ||
        !begin_task(solver, search, weighted, weighted->units->common_zeros))
      break;
    answers[i].is_checked = true;
    search->parent = &answers[i].job;
    measured->parent = search;
    task_list_add(&stored, measured);
  }
  measure_tasks(solver, stored);
  return stored;
}

void measure_changes(solver_core *solver, row_answer *answers, int count, double *changes) {
  const arena_mark mark = solver->scratch.top;
  const task_list stored = measure_componentwise(solver, answers, count);
  for (int i = 0; i < count; i++)
    changes[i] = 0;
  for (int i = 0; i < stored.count; i++) {
    const task *search = stored.items[i]->parent;
    changes[answer_of(search->parent) - answers] = minimised_distance(stored.items[i], search->problem);
  }
  arena_release(&solver->scratch, mark);
}

void check_componentwise(solver_core *solver, const question *asked, row_answer *answers, int count) {
  arena *memory = &solver->scratch;
  const task_list stored = measure_componentwise(solver, answers, count);
  task_list again = task_list_reserve(memory, count), searches = task_list_reserve(memory, count);
  for (int i = 0; i < stored.count; i++) {
    task *search = stored.items[i]->parent;
    if (minimised_distance(stored.items[i], search->problem) <= ALLOWED_CHANGE)
      continue;
    task *other = restate(solver, search->parent, stored.items[i], search->problem);
    if (other)
      other->parent = search;
    if (other && other->d == 0)
      replace_answer(answer_of(search->parent), other);
    else
      task_list_add(other ? &again : &searches, other ? other : search);
  }
  solve_from_own_divisors(solver, again);
  for (int i = 0; i < again.count; i++)
    if (again.items[i]->distance <= ALLOWED_CHANGE) {
      row_answer *answer = answer_of(again.items[i]->parent->parent);
      replace_answer(answer, again.items[i]);
      answer->warnings |= answer->job.distance > asked->tolerance ? GPGCD_WARNING_INEXACT : 0;
    } else {
      task_list_add(&searches, again.items[i]->parent);
    }
  degree_request *requests = arena_take(memory, (size_t)searches.count, sizeof *requests);
  if (!requests)
    return;
  for (int i = 0; i < searches.count; i++)
    requests[i] =
        (degree_request){searches.items[i], asked->tolerance, 0, asked->min_degree, asked->max_degree};
  search_degrees(solver, requests, searches.count);
  for (int i = 0; i < searches.count; i++)
    replace_answer(answer_of(searches.items[i]->parent), searches.items[i]);
}
