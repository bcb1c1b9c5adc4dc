#include "methods/root_choices.h"

#include "problem/scalar.h"

enum {
  DROPPED_ALONE = 24,  /* the costliest so many roots are each dropped */
  DROPPED_IN_TWOS = 5, /* and every two of so many */
  MERGED_PAIRS = 2,
  ADDED_ALONE = 16, /* the cheapest so many are each added */
  ADDED_IN_TWOS = 5
};

/* Within this share of its size, a root of another cofactor stands for the same common one. */
#define SAME_ROOT 0.02

static void propose(solver_core *solver, const root_product *h, task *target, task_list *candidates) {
  task *candidate = spawn_candidate(solver, target);
  if (candidate)
    root_product_store(h, target->problem->field, candidate->h);
  task_list_add(candidates, candidate);
}

typedef struct {
  solver_core *solver;
  root_source from;
  task *target;
  task_list *candidates;
} dropping;

/* `second` and `added` may be NULL. */
static void propose_without(const dropping *job, const priced_root *first, const priced_root *second,
                            const double *added) {
  root_product h = root_product_from(&job->solver->scratch, job->target->problem->field, job->from.p,
                                     job->from.degree, job->from.degree + 2);
  if (!h.coefficients)
    return;
  divide_by_root(&h, first->z, first->degree == 2);
  if (second)
    divide_by_root(&h, second->z, false);
  if (added)
    multiply_by_root(&h, (scalar){*added, 0}, false);
  propose(job->solver, &h, job->target, job->candidates);
}

/* The costliest roots of one degree. */
static int pick(root_source from, int degree, int most, const priced_root **picked) {
  int count = 0;
  for (int i = 0; i < from.count && count < most; i++)
    if (from.roots[i].degree == degree)
      picked[count++] = &from.roots[i];
  return count;
}

/* Conjugates near the axis are a double root pushed off it. One real root can sit on either side of that. */
static void propose_merging(const dropping *job) {
  const priced_root *pairs[MERGED_PAIRS];
  int count = pick(job->from, 2, MERGED_PAIRS, pairs);
  for (int i = 0; i < count; i++)
    for (int side = -1; side <= 1 && pairs[i]->z.im < fabs(pairs[i]->z.re); side += 2)
      propose_without(job, pairs[i], NULL, &(double){pairs[i]->z.re + side * pairs[i]->z.im});
}

void propose_dropping(solver_core *solver, root_source from, task *target, task_list *candidates) {
  const dropping job = {solver, from, target, candidates};
  const priced_root *picked[DROPPED_ALONE];
  int excess = from.degree - target->d, count = pick(from, excess, DROPPED_ALONE, picked);
  for (int i = 0; i < count; i++)
    propose_without(&job, picked[i], NULL, NULL);
  if (excess == 1) {
    propose_merging(&job);
    return;
  }
  count = pick(from, 1, DROPPED_IN_TWOS, picked);
  for (int i = 0; i < count; i++)
    for (int j = 0; j < i; j++)
      propose_without(&job, picked[j], picked[i], NULL);
}

void propose_keeping(solver_core *solver, root_source from, task *target, task_list *candidates) {
  gpgcd_field field = target->problem->field;
  int missing = target->d, kept = 0, single_roots_left = 0;
  scalar *roots = arena_take(&solver->scratch, (size_t)missing, sizeof *roots);
  root_product h = root_product_from(&solver->scratch, GPGCD_REAL, (const double[]){1}, 0, missing);
  if (!roots || !h.coefficients)
    return;
  for (int i = 0; i < from.count; i++)
    single_roots_left += from.roots[i].degree == 1;
  for (int i = from.count - 1; i >= 0; i--) {
    int degree = from.roots[i].degree;
    single_roots_left -= degree == 1;
    bool leaves_a_gap = (missing - degree) % 2 == 1 && single_roots_left == 0;
    if (degree <= missing && !leaves_a_gap) {
      roots[kept++] = from.roots[i].z;
      missing -= degree;
    }
  }
  if (missing > 0)
    return;
  spread_roots(&solver->scratch, field, roots, kept);
  for (int i = 0; i < kept; i++)
    multiply_by_root(&h, roots[i], degree_of_root(field, roots[i]) == 2);
  propose(solver, &h, target, candidates);
}

/* `second` may be NULL. */
static void propose_with(solver_core *solver, const task *smaller, const priced_root *first,
                         const priced_root *second, task *target, task_list *candidates) {
  root_product h =
      root_product_from(&solver->scratch, target->problem->field, smaller->h, smaller->d, target->d);
  if (!h.coefficients)
    return;
  multiply_by_root(&h, first->z, first->degree == 2);
  if (second)
    multiply_by_root(&h, second->z, false);
  propose(solver, &h, target, candidates);
}

/* The cheapest roots of one degree, without those that repeat a cheaper one. */
static int pick_distinct(root_source from, int degree, int most, const priced_root **picked) {
  int count = 0;
  for (int i = from.count - 1; i >= 0 && count < most; i--) {
    const priced_root *root = &from.roots[i];
    bool is_new = root->degree == degree;
    for (int k = 0; k < count && is_new; k++)
      is_new = square(minus(root->z, picked[k]->z)) > SAME_ROOT * SAME_ROOT * square(root->z);
    if (is_new)
      picked[count++] = root;
  }
  return count;
}

void propose_adding(solver_core *solver, root_source from, const task *smaller, task *target,
                    task_list *candidates) {
  const priced_root *picked[ADDED_ALONE];
  const int missing = target->d - smaller->d;
  int count = pick_distinct(from, missing, ADDED_ALONE, picked);
  for (int i = 0; i < count; i++)
    propose_with(solver, smaller, picked[i], NULL, target, candidates);
  count = missing == 2 ? pick_distinct(from, 1, ADDED_IN_TWOS, picked) : 0;
  for (int i = 0; i < count; i++)
    for (int j = 0; j < i; j++)
      propose_with(solver, smaller, picked[j], picked[i], target, candidates);
}
