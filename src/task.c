#include "task.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* Distances within this factor are the same minimum reached twice, as the stopping test leaves them. */
#define SAME_MINIMUM (1 + 1e-6)

bool task_begin(arena *memory, task *job, int d, int max_steps) {
  size_t parts = (size_t)field_parts(job->size.field);
  job->size.d = d;
  job->fit.h = arena_take(memory, factor_doubles(job->size), sizeof(double));
  if (!job->fit.h)
    return false;
  job->fit.u = job->fit.h + parts * (size_t)(d + 1);
  job->fit.v = job->fit.u + parts * (size_t)(job->size.m - d + 1);
  job->fit.converged = false;
  job->distance = INFINITY;
  job->damping = 0;
  job->threshold = 0;
  job->steps_left = max_steps;
  memset(&job->report, 0, sizeof job->report);
  return true;
}

task *task_spawn(arena *memory, task *parent, int d, int max_steps) {
  task *child = arena_take(memory, 1, sizeof *child);
  if (!child)
    return NULL;
  *child = *parent;
  child->parent = parent;
  child->fit.iterations = 0;
  return task_begin(memory, child, d, max_steps) ? child : NULL;
}

void task_charge(task *parent, const task *child) {
  int room = INT_MAX - parent->fit.iterations;
  parent->fit.iterations += child->fit.iterations < room ? child->fit.iterations : room;
  if (child->path > parent->path)
    parent->path = child->path;
  if (child->fate > parent->fate)
    parent->fate = child->fate;
}

void task_adopt_better(task *parent, const task *child) {
  double handicap = child->fit.converged && !parent->fit.converged ? 1 / SAME_MINIMUM : SAME_MINIMUM;
  if (!(child->distance * handicap < parent->distance))
    return;
  memcpy(parent->fit.h, child->fit.h, factor_doubles(parent->size) * sizeof(double));
  memcpy(parent->report.costs, child->report.costs, sizeof parent->report.costs);
  parent->fit.converged = child->fit.converged;
  parent->distance = child->distance;
}

void task_account(task *job) {
  double cost = job->report.costs[0] + job->report.costs[1];
  job->distance = isnan(cost) ? INFINITY : sqrt(cost);
  job->fit.iterations += job->report.steps;
  job->steps_left -= job->report.steps;
  job->fit.converged = job->report.settled && job->damping == 0;
}

task_list task_list_reserve(arena *memory, int capacity) {
  return (task_list){arena_take(memory, (size_t)capacity, sizeof(task *)), 0};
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
