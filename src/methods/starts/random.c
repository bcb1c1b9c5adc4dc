#include "methods/starts/random.h"

#include "base/random.h"
#include "methods/starts/start.h"

#include <math.h>

enum { ROUNDS_WHEN_FREE = 4 };

/* The numbers of one start. They depend on its place among the starts, and on nothing else. */
typedef struct {
  uint64_t start, drawn;
} dice;

static double roll(dice *source) { return random_uniform(source->start, source->drawn++); }
static int roll_below(dice *source, int limit) { return (int)((roll(source) + 1) / 2 * limit); }

typedef struct {
  const scalar *of_pair, *of_divisor; /* F's and then G's; the best H's */
} root_pool;

/* A real H keeps its degree by giving up or taking in a second root where only one side is a pair. */
static void swap_roots(arena *memory, const task *best, root_pool roots, dice *source, task *candidate) {
  pair_shape size = shape_of_pair(best->problem->pair, best->d);
  root_product h = root_product_from(memory, size.field, best->h, size.d, size.d + 4);
  if (!h.coefficients)
    return;
  scalar incoming = roots.of_pair[roll_below(source, size.m + size.n)];
  int room = size.d == 1 ? 1 : degree_of_root(size.field, incoming);
  for (int i = roll_below(source, size.d), tried = 0; h.degree > size.d - room && tried < size.d; tried++) {
    scalar outgoing = roots.of_divisor[(i + tried) % size.d];
    int degree = degree_of_root(size.field, outgoing);
    if (degree <= h.degree)
      divide_by_root(&h, outgoing, degree == 2);
  }
  while (h.degree < size.d) {
    bool as_pair = degree_of_root(size.field, incoming) == 2 && h.degree + 2 <= size.d;
    multiply_by_root(&h, size.field == GPGCD_REAL && !as_pair ? (scalar){incoming.re, 0} : incoming, as_pair);
    incoming = roots.of_pair[roll_below(source, size.m + size.n)];
  }
  root_product_store(&h, size.field, candidate->h);
}

static scalar *roots_of_pair(solver_core *solver, const task *job) {
  arena *memory = &solver->scratch;
  const problem *pair = job->problem->pair;
  pair_shape size = shape_of_pair(pair, job->d);
  scalar *both = arena_take(memory, (size_t)size.m + (size_t)size.n, sizeof *both);
  const scalar *of_f = affordable_roots(solver, job, pair->coefficients, size.m);
  const scalar *of_g = affordable_roots(solver, job, second_polynomial(pair), size.n);
  if (!both || !of_f || !of_g)
    return NULL;
  for (int i = 0; i < size.m + size.n; i++)
    both[i] = i < size.m ? of_f[i] : of_g[i - size.m];
  return both;
}

void draw_starts(solver_core *solver, task *best, int first, int count, task_list *candidates) {
  const pair_shape size = shape_of_pair(best->problem->pair, best->d);
  root_pool roots = {has_answer(best) ? roots_of_pair(solver, best) : NULL, NULL};
  roots.of_divisor = roots.of_pair ? affordable_roots(solver, best, best->h, size.d) : NULL;
  for (int number = first; number < first + count; number++) {
    task *candidate = spawn_candidate(solver, best);
    dice source = {(uint64_t)number + 1, 0};
    if (!candidate)
      break;
    for (size_t i = 0; i < field_doubles(size.field, (size_t)size.d + 1); i++)
      candidate->h[i] = roll(&source);
    if (number % 2 == 1 && roots.of_divisor)
      swap_roots(&solver->scratch, best, roots, &source, candidate);
    task_list_add(candidates, candidate);
  }
}

/* N cannot be formed without every coefficient, so with free ones its start is hardly better than any other.
 */
static bool applies(const task *job, int round) {
  if (job->problem->has_free)
    return round < ROUNDS_WHEN_FREE;
  return round == 0 && is_far(job) && (job->target == 0 || job->distance < 2 * job->target);
}

static void propose(solver_core *solver, task_list tasks, int round, task_list *candidates) {
  for (int i = 0; i < tasks.count; i++)
    draw_starts(solver, tasks.items[i], 1 + round * STARTS_AT_ONCE, STARTS_AT_ONCE, candidates);
}

const start random_start = {.name = "random",
                            .applies = applies,
                            .propose = propose,
                            .rule = {STARTS_AT_ONCE, INFINITY},
                            .patience = ROUNDS_WHEN_FREE};
