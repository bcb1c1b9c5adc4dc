#include "problem/task.h"

#include <limits.h>
#include <string.h>

/* Distances within this factor are the same minimum reached twice, as the stopping test leaves them. */
#define SAME_MINIMUM (1 + 1e-6)

static void lay_out(task *job, int d) {
  job->d = d;
  job->cofactors = job->h + field_doubles(job->problem->field, (size_t)d + 1);
  job->costs = job->cofactors + field_doubles(job->problem->field, cofactor_length(job->problem, d));
}

bool task_begin(arena *memory, task *job, int d, int max_steps) {
  const problem *of = job->problem;
  job->h = arena_take(memory, field_doubles(of->field, (size_t)d + 1 + cofactor_length(of, d)) + of->count,
                      sizeof(double));
  if (!job->h)
    return false;
  lay_out(job, d);
  job->stage = STAGE_NONE;
  job->converged = job->is_highest = false;
  job->draw = 0;
  job->distance = job->tried_distance = INFINITY;
  job->lower_bound = 0;
  job->damping = job->threshold = job->target = 0;
  job->step_limit = job->steps_left = max_steps;
  memset(&job->report, 0, sizeof job->report); /* a journal stores its padding too */
  return true;
}

task *task_spawn_on(arena *memory, task *parent, const problem *other, int d, int max_steps) {
  task *child = arena_take(memory, 1, sizeof *child);
  if (!child)
    return NULL;
  child->parent = parent;
  child->problem = other;
  child->meter = parent->meter;
  child->zero_roots = parent->zero_roots;
  child->iterations = 0;
  child->penalty = parent->penalty;
  child->path = parent->path;
  child->fate = parent->fate;
  return task_begin(memory, child, d, max_steps) ? child : NULL;
}

task *task_spawn(arena *memory, task *parent, int d, int max_steps) {
  return task_spawn_on(memory, parent, parent->problem, d, max_steps);
}

void task_charge(task *parent, const task *child) {
  int room = INT_MAX - parent->iterations;
  parent->iterations += child->iterations < room ? child->iterations : room;
  parent->meter->is_cut_short |= child->meter->is_cut_short;
  if (child->path > parent->path)
    parent->path = child->path;
  if (child->fate > parent->fate)
    parent->fate = child->fate;
}

void task_adopt(task *parent, const task *child) {
  const bool is_same_degree = parent->d == child->d && parent->zero_roots == child->zero_roots;
  parent->lower_bound = fmax(child->lower_bound, is_same_degree ? parent->lower_bound : 0);
  parent->tried_distance = child->tried_distance;
  lay_out(parent, child->d);
  memcpy(parent->h, child->h, answer_doubles(child) * sizeof(double));
  parent->zero_roots = child->zero_roots;
  parent->penalty = child->penalty;
  parent->report.rounding_cost = child->report.rounding_cost;
  parent->report.violation = child->report.violation;
  parent->converged = child->converged;
  parent->distance = child->distance;
}

void task_adopt_better(task *parent, const task *child) {
  double handicap = child->converged && !parent->converged ? 1 / SAME_MINIMUM : SAME_MINIMUM;
  if (child->distance * handicap < parent->distance)
    task_adopt(parent, child);
}

void task_offer(const task *child) {
  task_charge(child->parent, child);
  task_adopt_better(child->parent, child);
}

void task_account(task *job) {
  double cost = 0;
  for (int i = 0; i < job->problem->count; i++)
    cost += job->costs[i];
  job->distance = isnan(cost) ? INFINITY : sqrt(cost);
  job->iterations += job->report.steps;
  job->steps_left -= job->report.steps;
  job->converged = job->report.settled && job->damping == 0;
}

task_list task_list_reserve(arena *memory, int capacity) {
  task **items = arena_take(memory, (size_t)capacity, sizeof(task *));
  return (task_list){items, 0, items ? capacity : 0, memory};
}

void task_list_sort_by_distance(task_list list) {
  for (int i = 1; i < list.count; i++) {
    task *moving = list.items[i];
    int place = i;
    for (; place > 0 && list.items[place - 1]->distance > moving->distance; place--)
      list.items[place] = list.items[place - 1];
    list.items[place] = moving;
  }
}
