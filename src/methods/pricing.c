#include "methods/pricing.h"

#include "paths/work.h"
#include "problem/scalar.h"

#include <stdlib.h>
#include <string.h>

/* Of many cofactors, so many have their roots found. */
enum { SAMPLED_COFACTORS = 16 };

static int costliest_first(const void *first, const void *second) {
  const priced_root *a = first, *b = second;
  return a->cost != b->cost ? (a->cost < b->cost) - (a->cost > b->cost) : a->place - b->place;
}

const scalar *affordable_roots(solver_core *solver, const task *job, const double *p, int degree) {
  solver->scratch.failed |= solver->is_interrupted;
  if (solver->scratch.failed || !has_affordable_roots(shape_of_pair(job->problem->pair, job->d), degree))
    return NULL;
  charge_roots(job, degree);
  return find_roots(solver->kernels.isa, &solver->scratch, job->problem->field, p, degree);
}

/* A real polynomial's roots below the axis are left out, and those on it made real. */
static int list_distinct(gpgcd_field field, const scalar *roots, int count, priced_root *list) {
  int distinct = 0;
  for (int i = 0; i < count; i++) {
    const int degree = degree_of_root(field, roots[i]);
    const bool is_real = field == GPGCD_REAL && degree == 1;
    if (degree == 1 || roots[i].im > 0)
      list[distinct++] = (priced_root){{roots[i].re, is_real ? 0 : roots[i].im}, degree, 0, i};
  }
  return distinct;
}

static void sort_by_cost(priced_root *list, int count) {
  for (int i = 0; i < count; i++)
    list[i].cost = isnan(list[i].cost) ? INFINITY : list[i].cost;
  qsort(list, (size_t)count, sizeof *list, costliest_first);
}

/* `uncertainties` has room for the longest polynomial. */
static void add_costs(const root_kernel *kernel_of_roots, const task *job, root_arrays roots,
                      double *uncertainties, double *costs) {
  const problem *of = job->problem;
  size_t at = 0;
  for (int k = 0; k < of->count; at += (size_t)of->degrees[k++] + 1) {
    for (int i = 0; of->weights && i <= of->degrees[k]; i++) {
      const double weight = of->weights[at + (size_t)i];
      uncertainties[i] = 1 / (weight < 0 ? -weight * job->penalty : weight);
    }
    kernel_of_roots->add_costs(of->field, of->coefficients + field_doubles(of->field, at),
                               of->weights ? uncertainties : NULL, of->degrees[k], roots, costs);
  }
}

root_source price_roots(solver_core *solver, const task *job, const double *p, int degree,
                        const scalar *roots) {
  priced_root *priced = arena_take(&solver->scratch, (size_t)degree, sizeof *priced);
  double *costs = arena_take(&solver->scratch, 3 * (size_t)degree + (size_t)job->problem->highest_degree + 1,
                             sizeof *costs);
  if (!roots || !priced || !costs)
    return (root_source){0};
  const root_arrays distinct = {costs + degree, costs + 2 * degree,
                                list_distinct(job->problem->field, roots, degree, priced)};
  for (int i = 0; i < distinct.count; i++) {
    costs[i] = 0;
    distinct.re[i] = priced[i].z.re;
    distinct.im[i] = priced[i].z.im;
  }
  add_costs(solver->kernels.isa->roots, job, distinct, costs + 3 * degree, costs);
  for (int i = 0; i < distinct.count; i++)
    priced[i].cost = costs[i];
  sort_by_cost(priced, distinct.count);
  return (root_source){p, degree, distinct.count, priced};
}

root_source price_divisor(solver_core *solver, const task *job) {
  return price_roots(solver, job, job->h, job->d, affordable_roots(solver, job, job->h, job->d));
}

root_source price_cofactors(solver_core *solver, const task *job) {
  const problem *of = job->problem;
  const int stride = (of->count + SAMPLED_COFACTORS - 1) / SAMPLED_COFACTORS;
  scalar *all =
      arena_take(&solver->scratch,
                 (size_t)((of->count - 1) / stride + 1) * (size_t)(of->highest_degree - job->d), sizeof *all);
  const double *cofactor = job->cofactors;
  int count = 0;
  for (int k = 0; all && k < of->count; k++) {
    const int degree = of->degrees[k] - job->d;
    const scalar *roots = k % stride == 0 ? affordable_roots(solver, job, cofactor, degree) : NULL;
    for (int i = 0; roots && i < degree; i++)
      all[count++] = roots[i];
    cofactor += field_doubles(of->field, (size_t)degree + 1);
  }
  return price_roots(solver, job, NULL, count, all);
}

/* Sets the root's cost to its squared relative gap from the nearest of the others, and returns which that is.
 */
static int find_nearest(priced_root *root, const scalar *others, int count) {
  int nearest = 0;
  root->cost = INFINITY;
  for (int j = 0; j < count; j++) {
    const double gap = square(minus(root->z, others[j])),
                 size = square(root->z) + square(others[j]) + DBL_MIN;
    if (gap < root->cost * size) {
      root->cost = gap / size;
      nearest = j;
    }
  }
  return nearest;
}

/* Priced by their relative gaps. Where rounding alone makes every root cheap, only those tell which are
 * common.
 */
static root_source match_roots(arena *memory, pair_shape size, const scalar *of_f, const scalar *of_g) {
  priced_root *matched = arena_take(memory, (size_t)size.m, sizeof *matched);
  scalar *unmatched = arena_take(memory, (size_t)size.n, sizeof *unmatched);
  if (!of_f || !of_g || !matched || !unmatched)
    return (root_source){0};
  const int count = list_distinct(size.field, of_f, size.m, matched);
  for (int i = 0; i < count; i++)
    find_nearest(&matched[i], of_g, size.n);
  sort_by_cost(matched, count);
  memcpy(unmatched, of_g, (size_t)size.n * sizeof *unmatched);
  for (int i = count - 1, left = size.n; i >= 0; i--) {
    priced_root *root = &matched[i];
    const int nearest = find_nearest(root, unmatched, left);
    if (left == 0)
      continue;
    const scalar mean = scaled(plus(root->z, unmatched[nearest]), 0.5);
    root->z = size.field == GPGCD_REAL && degree_of_root(size.field, mean) != root->degree ? root->z : mean;
    root->z.im = size.field == GPGCD_REAL && root->degree == 1 ? 0 : root->z.im;
    unmatched[nearest] = unmatched[--left];
  }
  sort_by_cost(matched, count);
  return (root_source){NULL, size.m, count, matched};
}

void find_pair_sources(solver_core *solver, const task *job, root_source sources[PAIR_SOURCES]) {
  const problem *pair = job->problem->pair;
  const pair_shape size = shape_of_pair(pair, job->d);
  const scalar *of_f = affordable_roots(solver, job, pair->coefficients, size.m);
  const scalar *of_g = affordable_roots(solver, job, second_polynomial(pair), size.n);
  sources[0] = price_roots(solver, job, NULL, size.m, of_f);
  sources[1] = price_roots(solver, job, NULL, size.n, of_g);
  sources[2] = match_roots(&solver->scratch, size, of_f, of_g);
}

root_source order_by_spread(arena *memory, gpgcd_field field, root_source from) {
  scalar *roots = arena_take(memory, (size_t)from.count, sizeof *roots);
  priced_root *ordered = arena_take(memory, (size_t)from.count, sizeof *ordered);
  if (!roots || !ordered)
    return (root_source){0};
  for (int i = 0; i < from.count; i++)
    roots[i] = from.roots[i].z;
  spread_roots(memory, field, roots, from.count);
  for (int i = 0; i < from.count; i++)
    ordered[from.count - 1 - i] = (priced_root){.z = roots[i], .degree = degree_of_root(field, roots[i])};
  from.roots = ordered;
  return from;
}
