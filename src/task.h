/* An attempt with all that the solver knows about it. The solver works on lists of tasks, one stage at a
 * time, so that the few which need a later stage fill the kernel's lanes again. */
#ifndef GPGCD_TASK_H
#define GPGCD_TASK_H

#include "arena.h"
#include "attempt.h"

/* Storing H and U in doubles leaves a cost of about this times |H|^2 |U|^2: (1.4 roundings)^2. */
#define ROUNDING_COST 1e-31

/* What the last operations found. A cost is a squared distance; N and K are as in docs/method.md. */
typedef struct {
  double costs[2];       /* of F and of G */
  double gain, decrease; /* the fall in cost that the last step promised, and that it gave */
  double length;         /* its square, as the damping weighs it */
  double sigma1, sigma2; /* N's smallest singular values, from above */
  double sigma_k;
  int steps;
  bool settled;                 /* the last step promised next to nothing */
  bool sound_start, sound_step; /* the factorisations showed no sign of rounding trouble */
  bool proven;
  bool gap_unseen; /* at no higher degree either did sigma2 stand clear of the shift */
} task_report;

typedef enum { TASK_FEASIBLE, TASK_TOO_LARGE, TASK_DEFERRED } task_fate;

/* F and G are scaled to a norm near 1. H, U and V lie one after another. */
typedef struct task {
  struct task *parent; /* of which it is a further try */
  shape size;
  attempt fit;
  task_report report;
  double norm, smaller_norm; /* of (F, G), and of the smaller of the two */
  double input_scale;        /* the power of two that they were multiplied by */
  double distance;           /* infinite while there is no answer */
  double damping, threshold;
  int steps_left;  /* in the current start */
  gpgcd_path path; /* the highest that was tried; from GPGCD_PATH_DENSE up, further work is dense */
  task_fate fate;
} task;

typedef struct {
  task **items;
  int count;
} task_list;

static inline int lower_degree(shape size) { return size.m < size.n ? size.m : size.n; }
static inline int higher_degree(shape size) { return size.m < size.n ? size.n : size.m; }

/* In H, U and V together. */
static inline size_t factor_doubles(shape size) {
  return (size_t)(size.m + size.n - size.d + 3) * (size_t)field_parts(size.field);
}

/* Gives the task room for H, U and V of degree d, and no answer yet. False when memory has run out. */
bool task_begin(arena *memory, task *job, int d, int max_steps);

/* A new try at the parent's pair, or NULL when memory has run out. */
task *task_spawn(arena *memory, task *parent, int d, int max_steps);

/* Charges the child's iterations, path and fate to the parent. */
void task_charge(task *parent, const task *child);

/* Gives the parent the child's answer, of the same degree, if that is the better one. */
void task_adopt_better(task *parent, const task *child);

/* Takes the costs and steps of the last report into `distance` and the counts of iterations. */
void task_account(task *job);

/* An empty list with room for `capacity`; `items` is NULL when memory has run out. */
task_list task_list_reserve(arena *memory, int capacity);

static inline void task_list_add(task_list *list, task *job) {
  if (list->items && job)
    list->items[list->count++] = job;
}

/* The feasible tasks for which `wanted` holds. */
static inline task_list task_list_select(arena *memory, task_list from, bool (*wanted)(const task *)) {
  task_list chosen = task_list_reserve(memory, from.count);
  for (int i = 0; i < from.count; i++)
    if (from.items[i]->fate == TASK_FEASIBLE && wanted(from.items[i]))
      task_list_add(&chosen, from.items[i]);
  return chosen;
}

/* Nearest first. Equals keep their order. */
void task_list_sort_by_distance(task_list list);

#endif
