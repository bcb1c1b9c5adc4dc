/* When more than d roots are nearly common, the descent may have taken the wrong ones. Larger divisors hold
 * them all, and dropping the roots that cost most gives better starts. */
#include "ladder.h"
#include "methods.h"
#include "roots.h"

#include <math.h>
#include <stdlib.h>

/* The sign: the distance exceeds this share of N's second singular value. */
#define CROWDED 0.05

/* A larger divisor is worth taking apart within this many distances, and worth finishing within the second.
 */
#define NEAR atof(getenv("NEAR"))
#define PROMISING atof(getenv("PROM"))

/* Of the candidates, so many are descended to the end. */
enum { FINISHED_CANDIDATES = 3 };

typedef struct {
  scalar z;
  double cost;
  int place;
} priced_root;

static int costliest_first(const void *first, const void *second) {
  const priced_root *a = first, *b = second;
  return a->cost != b->cost ? (a->cost < b->cost) - (a->cost > b->cost) : a->place - b->place;
}

/* The roots of the task's H by what each alone costs F and G. Of a real H, conjugates come once. */
static priced_root *price_roots(arena *memory, const task *job, int *count) {
  shape size = job->size;
  const scalar *roots = find_roots(memory, size.field, job->fit.h, size.d);
  priced_root *priced = arena_take(memory, (size_t)size.d, sizeof *priced);
  *count = 0;
  for (int i = 0; roots && priced && i < size.d; i++) {
    scalar z = {roots[i].re, size.field == GPGCD_REAL && is_real_root(roots[i]) ? 0 : roots[i].im};
    double cost =
        cost_of_root(size.field, job->fit.f, size.m, z) + cost_of_root(size.field, job->fit.g, size.n, z);
    if ((size.field == GPGCD_COMPLEX || z.im >= 0) && !isnan(cost))
      priced[(*count)++] = (priced_root){z, cost, i};
  }
  if (*count > 0)
    qsort(priced, (size_t)*count, sizeof *priced, costliest_first);
  return priced;
}

static int degree_of_root(gpgcd_field field, scalar z) { return field == GPGCD_REAL && z.im != 0 ? 2 : 1; }

typedef struct {
  const task *job;
  const priced_root *roots;
  int count;
} source;

static source source_from(arena *memory, const task *job) {
  source made = {job, NULL, 0};
  made.roots = price_roots(memory, job, &made.count);
  return made;
}

/* Tries the source's H without one root, or one pair of conjugates, in turn. */
static void drop_roots(gpgcd_solver *solver, source from, task *target) {
  arena *memory = &solver->scratch;
  arena_mark mark = memory->top;
  shape size = from.job->size;
  int dropped = size.d - target->size.d;
  task_list candidates = task_list_reserve(memory, CANDIDATES);
  for (int i = 0; i < from.count && candidates.count < CANDIDATES; i++) {
    if (degree_of_root(size.field, from.roots[i].z) != dropped)
      continue;
    task *candidate = task_spawn(memory, target, target->size.d, solver->max_iterations);
    root_product h = root_product_from(memory, size.field, from.job->fit.h, size.d, size.d);
    if (!candidate || !h.coefficients)
      break;
    divide_by_root(&h, from.roots[i].z, dropped == 2);
    root_product_store(&h, size.field, candidate->fit.h);
    task_list_add(&candidates, candidate);
  }
  try_candidates(solver, target, candidates, FINISHED_CANDIDATES);
  arena_release(memory, mark);
}

/* Tries the product of the source's cheapest roots. */
static void keep_roots(gpgcd_solver *solver, source from, task *target) {
  arena *memory = &solver->scratch;
  arena_mark mark = memory->top;
  gpgcd_field field = target->size.field;
  int d = target->size.d, missing = d, kept = 0;
  scalar *roots = arena_take(memory, (size_t)d, sizeof *roots);
  task *candidate = task_spawn(memory, target, d, solver->max_iterations);
  root_product h = root_product_from(memory, GPGCD_REAL, (const double[]){1}, 0, d);
  int reals_left = 0;
  for (int i = 0; i < from.count; i++)
    reals_left += degree_of_root(field, from.roots[i].z) == 1;
  for (int i = from.count - 1; roots && i >= 0; i--) {
    int degree = degree_of_root(field, from.roots[i].z);
    reals_left -= degree == 1;
    bool leaves_odd = (missing - degree) % 2 == 1 && reals_left == 0;
    if (degree <= missing && !leaves_odd) {
      roots[kept++] = from.roots[i].z;
      missing -= degree;
    }
  }
  if (missing == 0 && candidate && h.coefficients) {
    spread_roots(memory, roots, kept);
    for (int i = 0; i < kept; i++)
      multiply_by_root(&h, roots[i], degree_of_root(field, roots[i]) == 2);
    root_product_store(&h, field, candidate->fit.h);
    try_candidates(solver, target, (task_list){&candidate, 1}, 1);
  }
  arena_release(memory, mark);
}

static bool is_crowded(const task *job) {
  return job->size.d < lower_degree(job->size) && isfinite(job->distance) && !is_exact(job) &&
         !(job->distance <= CROWDED * job->report.sigma2);
}

/* The pair's answers at its own degree, and at one and two more where it has those. */
enum { LEVELS = 3 };
typedef struct {
  task *levels[LEVELS];
} tower;

static bool is_near(const tower *pair, const task *larger) {
  return larger && larger->fate == TASK_FEASIBLE && larger->distance <= NEAR * pair->levels[0]->distance;
}

/* Where still more roots are common, no level's start is to be trusted. The largest divisor's start is. */
static void seed_from_summit(gpgcd_solver *solver, const tower *pair) {
  task *job = pair->levels[0], *top = pair->levels[LEVELS - 1];
  int highest = 0;
  top->threshold = NEAR * fmin(job->distance, fmax(top->report.sigma1, top->report.sigma2) * PROMISING);
  bisect_degrees(solver, (task_list){&top, 1}, false, &highest);
  for (int d = highest; d > top->size.d && d > highest - LEVELS; d--) {
    task *summit = task_spawn(&solver->scratch, job, d, solver->max_iterations);
    if (!summit)
      return;
    begin_descents(solver, (task_list){&summit, 1}, KERNEL_SOLVE);
    descend_damped(solver, (task_list){&summit, 1});
    task_charge(job, summit);
    if (is_near(pair, summit)) {
      source from = source_from(&solver->scratch, summit);
      for (int level = 0; level < LEVELS && !is_exact(job); level++)
        keep_roots(solver, from, pair->levels[level]);
      return;
    }
  }
}

static void climb_down(gpgcd_solver *solver, const tower *pair) {
  arena_mark mark = solver->scratch.top;
  task *job = pair->levels[0], *top = pair->levels[LEVELS - 1];
  if (top && top->size.d < lower_degree(top->size) && !(top->report.sigma2 > NEAR * job->distance))
    seed_from_summit(solver, pair);
  for (int level = LEVELS - 1; level > 0 && !is_exact(job); level--) {
    if (!is_near(pair, pair->levels[level]))
      continue;
    source from = source_from(&solver->scratch, pair->levels[level]);
    drop_roots(solver, from, pair->levels[level - 1]);
    if (level >= 2 && job->size.field == GPGCD_REAL)
      drop_roots(solver, from, pair->levels[level - 2]);
  }
  for (int level = 1; level < LEVELS && pair->levels[level]; level++)
    task_charge(job, pair->levels[level]);
  arena_release(&solver->scratch, mark);
}

static void solve_larger_degrees(gpgcd_solver *solver, tower *pairs, task_list crowded) {
  task_list larger = task_list_reserve(&solver->scratch, (LEVELS - 1) * crowded.count);
  for (int i = 0; i < crowded.count; i++) {
    task *job = crowded.items[i];
    pairs[i] = (tower){{job}};
    for (int level = 1; level < LEVELS && job->size.d + level <= lower_degree(job->size); level++) {
      pairs[i].levels[level] = task_spawn(&solver->scratch, job, job->size.d + level, solver->max_iterations);
      task_list_add(&larger, pairs[i].levels[level]);
    }
  }
  begin_descents(solver, larger, KERNEL_SOLVE);
  larger.count = 0;
  for (int i = 0; i < crowded.count; i++)
    for (int level = 1; level < LEVELS && pairs[i].levels[level]; level++)
      if (pairs[i].levels[level]->distance <= PROMISING * crowded.items[i]->distance)
        task_list_add(&larger, pairs[i].levels[level]);
  descend_damped(solver, larger);
}

void choose_among_common_roots(gpgcd_solver *solver, task_list tasks) {
  arena_mark mark = solver->scratch.top;
  task_list crowded = task_list_select(&solver->scratch, tasks, is_crowded);
  tower *pairs = arena_take(&solver->scratch, (size_t)crowded.count, sizeof *pairs);
  if (pairs)
    solve_larger_degrees(solver, pairs, crowded);
  for (int i = 0; i < crowded.count && !solver->scratch.failed; i++)
    climb_down(solver, &pairs[i]);
  arena_release(&solver->scratch, mark);
}
