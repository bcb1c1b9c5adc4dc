/* A task is one try at one problem for one degree. The solver works on lists of tasks, one stage at a time,
 * so that the few which need a later stage fill the kernels' lanes again. */
#ifndef GPGCD_PROBLEM_TASK_H
#define GPGCD_PROBLEM_TASK_H

#include "base/arena.h"
#include "problem/problem.h"

#include <assert.h>
#include <math.h>

/* Storing H and U in doubles leaves a cost of about this times |H|^2 |U|^2: (1.4 roundings)^2. */
#define ROUNDING_COST 1e-31

/* Held coefficients are met if their violation is within this many times that cost. */
#define FEASIBLE_ROUNDINGS 16

/* What the last operations found. A cost is a squared distance; N and K are as in docs/method.md. */
typedef struct {
  double gain, decrease;  /* the fall in cost that the last step promised, and that it gave */
  double length;          /* its square, as the damping weighs it */
  double rounding_cost;   /* that storing the factors leaves; 0 on the structured path */
  double violation;       /* the cost of the held coefficients beyond their rounding, without the penalty */
  double sigma1, sigma2;  /* N's smallest singular values, from above */
  double sigma_k;         /* K's smallest singular value, its null vector aside */
  double proven_sigma;    /* below sigma1 for certain */
  double proven_distance; /* no answer of this degree is nearer; 0 if the proof failed */
  int first_ruled_out;    /* the lowest degree at which sigma1 is proven to exceed the task's threshold */
  int steps;
  bool settled;                 /* the last step promised next to nothing */
  bool sound_start, sound_step; /* the factorisations showed no sign of rounding trouble */
} task_report;

/* From the second on, the task is worked on no further. It keeps any answer that it has. */
typedef enum { TASK_ACTIVE, TASK_TOO_LARGE, TASK_DEFERRED } task_fate;

/* How far a task has been taken: to a guess, to a local minimum, or to the nearest that a search finds. */
typedef enum { STAGE_NONE, STAGE_STARTED, STAGE_DESCENDED, STAGE_SEARCHED } task_stage;

/* The work of all the tasks of one problem; see paths/work.h. */
typedef struct {
  double spent;
  double limit, last_limit; /* of what is optional; and of the descents without which there is no answer */
  bool is_cut_short;        /* something was left undone for the limit's sake */
  uint64_t operation;       /* the last that was charged for, and the lanes that it had filled before */
  int lanes;
} work_meter;

typedef struct task {
  struct task *parent; /* of which it is a further try */
  const problem *problem;
  work_meter *meter;
  int d;
  int zero_roots;                /* of the user's divisor, beside the d of H */
  double *h, *cofactors, *costs; /* one after another; a cofactor and a cost for each polynomial */
  double distance;               /* infinite while there is no answer */
  double lower_bound;            /* proven, for every answer of this degree */
  double tried_distance;         /* at which that proof was last tried */
  double searched_from;          /* the distance at which its search began */
  double larger_sigma2;          /* of the divisor a degree up, where the search has solved it; else 0 */
  task_stage stage;
  bool converged;
  bool is_highest; /* proofs put every higher degree beyond the distance that a search allowed */
  int draw;        /* numbers the arbitrary values of a start that is drawn */
  int iterations;
  int step_limit, steps_left; /* of each start, and what the current one has left */
  task_report report;
  double damping;   /* of the next step */
  double penalty;   /* the factor on the weights of held coefficients */
  double threshold; /* of the next proof */
  double target;    /* a distance without which the task is of no use, or 0 */
  gpgcd_path path;  /* the highest that was tried, and that of further work */
  task_fate fate;
} task;

typedef struct {
  task **items;
  int count, capacity;
  arena *memory; /* that fails if the capacity is exceeded; NULL for a part of another list */
} task_list;

static inline task_list task_alone(task **job) { return (task_list){job, 1, 1, NULL}; }

/* Up to `count` of the list's tasks, from `first` on. */
static inline task_list task_list_part(task_list list, int first, int count) {
  const int kept = count < list.count - first ? count : list.count - first;
  return (task_list){list.items + first, kept, kept, NULL};
}

static inline bool has_answer(const task *job) { return isfinite(job->distance); }

/* Of the user's divisor. */
static inline int whole_degree(const task *job) { return job->d + job->zero_roots; }

/* V, where `cofactors` is U. */
static inline double *second_cofactor(const task *job) {
  return job->cofactors + field_doubles(job->problem->field, (size_t)(job->problem->degrees[0] - job->d) + 1);
}

/* In H, the cofactors and the costs together. */
static inline size_t answer_doubles(const task *job) {
  return (size_t)(job->costs - job->h) + (size_t)job->problem->count;
}

/* Gives the task room for an answer of degree d, and none yet. False when memory has run out. */
bool task_begin(arena *memory, task *job, int d, int max_steps);

/* A new try at the parent's problem, or NULL when memory has run out. */
task *task_spawn(arena *memory, task *parent, int d, int max_steps);

/* The same at another problem, that the parent's leads to. */
task *task_spawn_on(arena *memory, task *parent, const problem *other, int d, int max_steps);

/* Charges the child's iterations, path and fate to the parent. */
void task_charge(task *parent, const task *child);

/* Gives the parent the child's answer and degree. The parent has room for them. */
void task_adopt(task *parent, const task *child);

/* The same if the child's, for a divisor of the same degree, is the better one. */
void task_adopt_better(task *parent, const task *child);

/* Charges a task to its parent, which adopts the answer if it is better. */
void task_offer(const task *child);

/* Takes the costs and steps of the last operation into `distance` and the counts of iterations. */
void task_account(task *job);

/* An empty list with room for `capacity`; `items` is NULL when memory has run out. */
task_list task_list_reserve(arena *memory, int capacity);

/* NULL is not added. A list that is full fails the solve, as a lack of memory does. */
static inline void task_list_add(task_list *list, task *job) {
  assert(!list->items || !job || list->count < list->capacity);
  if (job && list->count < list->capacity)
    list->items[list->count++] = job;
  else if (job && list->memory)
    list->memory->failed = true;
}

/* The active tasks for which `wanted` holds. */
static inline task_list task_list_select(arena *memory, task_list from, bool (*wanted)(const task *)) {
  task_list chosen = task_list_reserve(memory, from.count);
  for (int i = 0; i < from.count; i++)
    if (from.items[i]->fate == TASK_ACTIVE && wanted(from.items[i]))
      task_list_add(&chosen, from.items[i]);
  return chosen;
}

/* Nearest first. Equals keep their order. */
void task_list_sort_by_distance(task_list list);

#endif
