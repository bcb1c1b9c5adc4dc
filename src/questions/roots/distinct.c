/* If p = H U and p' = H V, then U has p's distinct roots, and the residues of V / U are their multiplicities.
 * The solver proposes such multiplicities for each degree of H, from the highest that is not ruled out. What
 * decides is the distance to the nearest polynomial that has them, since p' cannot change apart from p. */
#include "questions/roots/distinct.h"

#include "methods/methods.h"

#include "methods/ruling_out.h"
#include "problem/stored.h"
#include "questions/roots/clusters.h"
#include "questions/roots/refinement.h"
#include "questions/roots/simple.h"

enum {
  /* Where so many degrees are near and none gives multiplicities, the roots are a crowd. */
  MOST_TRIALS = 24,
  /* A trial need only come near enough for its residues to be rounded. */
  TRIAL_STEPS = 16,
  /* Splitting a pair of conjugate roots takes two degrees. */
  TRIALS_FOR_A_FINER_FIT = 2
};

/* The most that a program's rounding errors are taken to add up to, in double precision. */
#define EXACT_LIMIT 1e-10

/* A trial that has not converged may be this much farther than its roots turn out to be. */
#define UNFINISHED_EXCESS 100

/* Each equation that multiple roots meet excuses this many times more error. */
#define EXCUSE 30

/* Multiple roots are taken up to this chance of being an accident, with a warning if it is not rare. */
#define FAIR_CHANCE 0.03

/* Up to here, multiple roots that meet several equations are worth a word: eight printed digits leave 1e-7.
 */
#define PRINTED_LIMIT 1e-6

typedef struct {
  root_finding *found;
  task base;   /* of p and p', at degree 0 */
  task *trial; /* of this round */
  int degree;  /* of H, to be tried next; 0 when the search is over */
  int trials_left;
} search;

/* What rounding leaves between p and the polynomial that was meant, if it was computed with care. */
static double rounding_distance(const root_finding *found) {
  return 4 * found->known.rounding * sqrt(found->p.degree + 1.0);
}

static double farthest_distance(const root_finding *found) {
  return found->known.tolerance > 0 ? found->known.tolerance
                                    : fmax(EXACT_LIMIT, 8 * rounding_distance(found));
}

static bool may_any_merge(const root_set *roots, double change) {
  for (int i = 0; i < roots->count; i++)
    if (may_merge(roots, i, change))
      return true;
  return false;
}

/* Leaves the roots as if they were simple, roughly. False if none can be multiple. */
static bool may_have_multiple_roots(solver_core *solver, root_finding *found) {
  arena *memory = &solver->scratch;
  balanced_polynomial *p = &found->p;
  if (!find_envelope(memory, p) || !root_set_begin(memory, p->degree, &found->roots))
    return false;
  const arena_mark mark = memory->top;
  scalar *residues = arena_take(memory, (size_t)p->degree, sizeof *residues);
  const bool may = residues && find_rough_roots(solver, p, found->roots.values) &&
                   find_residues(solver, p, &found->roots, residues) &&
                   may_any_merge(&found->roots, farthest_distance(found));
  arena_release(memory, mark);
  return may;
}

/* p' is weighed by p's envelope and not by its own, since its errors are p's. */
static const problem *pose_with_derivative(arena *memory, const balanced_polynomial *p) {
  const int parts = field_parts(p->field), n = p->degree, lengths[] = {n + 1, n};
  double *derivative = arena_take(memory, (size_t)n, field_bytes(p->field, 1));
  double *weights = arena_take(memory, 2 * (size_t)n + 1, sizeof *weights);
  given_row *row = arena_take(memory, 1, sizeof *row);
  if (!derivative || !weights || !row)
    return NULL;
  for (int k = 0; k < n * parts; k++) {
    const int power = n - k / parts;
    derivative[k] = power * p->coefficients[k];
  }
  for (int i = 0; i <= n; i++)
    weights[i] = 1 / p->envelope[i];
  for (int i = 0; i < n; i++)
    weights[n + 1 + i] = weights[i] / (n - i);
  const gpgcd_operand operands[] = {{1, (size_t)n + 1, p->coefficients, 0, weights, 0},
                                    {1, (size_t)n, derivative, 0, weights + n + 1, 0}};
  const gpgcd_batch batch = {p->field, 1, operands, 2, NULL};
  return read_row(memory, &batch, 0, lengths, 2, 0, row) ? NULL : pose_problem(memory, row, (weighting){0});
}

/* The nearest positive whole numbers to the residues. False if they do not add up to p's degree. */
static bool round_residues(const balanced_polynomial *p, const scalar *residues, root_set *roots) {
  int sum = 0;
  for (int i = 0; i < roots->count; i++) {
    const double residue = p->degree * residues[i].re;
    if (!(residue > 0 && residue < p->degree + 0.5))
      return false;
    roots->multiplicities[i] = p->field == GPGCD_REAL && roots->values[i].im < 0
                                   ? roots->multiplicities[i - 1]
                               : residue < 1 ? 1
                                             : (int)(residue + 0.5);
    if ((sum += roots->multiplicities[i]) > p->degree)
      return false;
  }
  return sum == p->degree;
}

/* The roots and multiplicities that a solved trial stands for, if any. */
static bool read_proposal(solver_core *solver, const balanced_polynomial *p, task *trial, root_set *roots) {
  arena *memory = &solver->scratch;
  const int count = p->degree - trial->d;
  const task *stored = task_as_stored(memory, trial);
  if (!stored || !root_set_begin(memory, count, roots))
    return false;
  scalar *residues = arena_take(memory, (size_t)count, sizeof *residues);
  if (!residues ||
      !find_rough_roots(solver, &(balanced_polynomial){p->field, count, stored->cofactors, NULL, 0},
                        roots->values))
    return false;
  if (p->field == GPGCD_REAL)
    pair_conjugates(roots);
  const balanced_polynomial v = {p->field, count - 1, second_cofactor(stored), NULL, 0};
  const bool ok = order_for_products(memory, p->field, roots) && find_residues(solver, &v, roots, residues);
  return ok && round_residues(p, residues, roots);
}

/* That simple roots, as crowded as these are, would come this near to the likeliest of the multiple ones by
 * accident. The distance goes with the square of their spread. */
static double chance_of(const root_set *roots, double distance) {
  double square = 0;
  for (int i = 0; i < roots->count; i++) {
    const int equations = roots->multiplicities[i] - 1;
    const double own = equations > 0 ? power_of(distance * crowding(roots, i), equations) : 0;
    square = own <= square ? square : own;
  }
  return sqrt(square);
}

static bool adopt(root_finding *found, const root_set *roots, double distance) {
  root_set_copy(&found->roots, roots);
  found->distance = distance;
  found->is_settled = true;
  return true;
}

static int count_multiple(const root_set *roots) {
  int count = 0;
  for (int i = 0; i < roots->count; i++)
    count += roots->multiplicities[i] > 1;
  return count;
}

/* Errors shrink but little when a root is split, as long as a part of it stays multiple. Distinct roots that
 * lay close together vanish from the distance. */
static bool fits_far_better(const root_finding *found, const root_set *roots, double distance) {
  const double share = distance / found->distance;
  return count_multiple(roots) >= count_multiple(&found->roots) && share * EXCUSE <= 1 &&
         power_of(share, found->p.degree - roots->count) <= RARE_CHANCE;
}

/* Refines a proposal, and returns whether that is now the answer. */
static bool judge(solver_core *solver, root_finding *found, root_set *roots) {
  if (refinement_bytes(&found->p, roots->count) > (double)solver->dense.memory_limit) {
    found->fate = TASK_TOO_LARGE;
    return false;
  }
  const double distance = refine_roots(solver, &found->p, roots, &found->iterations);
  const bool is_near = distance <= farthest_distance(found);
  if (found->known.tolerance > 0 || !isfinite(distance))
    return is_near && adopt(found, roots, distance);
  const int equations = found->p.degree - roots->count;
  const double rounding = rounding_distance(found), chance = chance_of(roots, distance);
  if (is_near && distance <= rounding * power_of(EXCUSE, equations) && chance <= FAIR_CHANCE)
    return (!found->is_settled || fits_far_better(found, roots, distance)) && adopt(found, roots, distance);
  const int merged = found->roots.count - roots->count;
  const bool is_rival = is_near && !found->is_settled
                            ? distance <= rounding || chance <= RARE_CHANCE
                            : distance <= PRINTED_LIMIT && merged > 1 && chance <= RARE_CHANCE;
  if (is_rival && found->rival_distance == 0)
    found->rival_distance = fmax(distance, DBL_MIN);
  return false;
}

static void review_trial(solver_core *solver, search *s) {
  root_finding *found = s->found;
  const arena_mark mark = solver->scratch.top;
  task *trial = s->trial;
  root_set roots;
  task_charge(&s->base, trial);
  s->trials_left--;
  if (trial->fate != TASK_DEFERRED && trial->distance <= UNFINISHED_EXCESS * trial->target &&
      read_proposal(solver, &found->p, trial, &roots) && judge(solver, found, &roots))
    s->trials_left = found->known.tolerance == 0 && found->distance > 8 * rounding_distance(found)
                         ? TRIALS_FOR_A_FINER_FIT
                         : 0;
  found->is_cut_short = !found->is_settled && s->trials_left == 0 && s->degree > 1;
  s->degree =
      s->trials_left > 0 && s->base.fate == TASK_ACTIVE && found->fate == TASK_ACTIVE ? s->degree - 1 : 0;
  arena_release(&solver->scratch, mark);
}

/* False if no search is open. */
static bool try_next_degrees(solver_core *solver, search *searches, int count) {
  const arena_mark mark = solver->scratch.top;
  task_list trials = task_list_reserve(&solver->scratch, count);
  for (search *s = searches; s < searches + count; s++) {
    s->trial = s->degree > 0 ? task_spawn(&solver->scratch, &s->base, s->degree, TRIAL_STEPS) : NULL;
    if (s->trial)
      s->trial->target = s->base.threshold;
    task_list_add(&trials, s->trial);
  }
  advance_tasks(solver, trials, STAGE_DESCENDED);
  for (search *s = searches; s < searches + count && !solver->scratch.failed; s++)
    if (s->trial)
      review_trial(solver, s);
  arena_release(&solver->scratch, mark);
  return trials.count > 0;
}

static void search_multiplicities(solver_core *solver, search *searches, int count) {
  task_list tasks = task_list_reserve(&solver->scratch, count);
  int *highest = arena_take(&solver->scratch, (size_t)count, sizeof *highest);
  for (int i = 0; i < count; i++) {
    const balanced_polynomial *p = &searches[i].found->p;
    task *base = &searches[i].base;
    if (!highest || !begin_task(solver, base, pose_with_derivative(&solver->scratch, p), 0))
      return;
    /* p' changes by as much as p. */
    base->threshold = 1.5 * farthest_distance(searches[i].found) * base->problem->scale;
    highest[i] = p->degree - 1;
    task_list_add(&tasks, base);
  }
  rule_out_degrees(solver, tasks, (ruling){.by_distance = true}, highest);
  for (int i = 0; i < count; i++)
    searches[i].degree = highest[i];
  while (!solver->scratch.failed && !solver->is_interrupted && try_next_degrees(solver, searches, count))
    ;
  for (search *s = searches; s < searches + count; s++) {
    s->found->iterations += s->base.iterations;
    s->found->fate = s->base.fate > s->found->fate ? s->base.fate : s->found->fate;
  }
}

static void try_clusters(solver_core *solver, root_finding *found, double change) {
  const arena_mark mark = solver->scratch.top;
  root_set merged;
  if (may_any_merge(&found->roots, change) &&
      merge_clusters(&solver->scratch, found->p.field, &found->roots, change, &merged) &&
      order_for_products(&solver->scratch, found->p.field, &merged))
    judge(solver, found, &merged);
  arena_release(&solver->scratch, mark);
}

/* A crowd of simple roots offers the solver false divisors, which can hide a true one elsewhere. */
static bool settle_without_solver(solver_core *solver, root_finding *found) {
  const bool has_converged = polish_simple_roots(solver, &found->p, &found->roots);
  if (found->p.field == GPGCD_REAL)
    pair_conjugates(&found->roots);
  order_for_products(&solver->scratch, found->p.field, &found->roots);
  try_clusters(solver, found,
               found->known.tolerance > 0 ? found->known.tolerance : EXCUSE * rounding_distance(found));
  return has_converged;
}

/* Errors beyond the distance that was searched leave clusters that the user should hear of. An eigenvalue
 * solver's may be that large for the small roots alone. */
static void settle_clusters(solver_core *solver, root_finding *found) {
  const bool has_converged = found->is_settled || settle_without_solver(solver, found);
  if (found->known.tolerance == 0 && found->rival_distance == 0)
    try_clusters(solver, found, PRINTED_LIMIT);
  found->is_settled |= has_converged;
}

void find_distinct_roots(solver_core *solver, root_finding *findings, int count) {
  search *searches = arena_take(&solver->scratch, (size_t)count, sizeof *searches);
  int open = 0;
  for (root_finding *found = findings; found < findings + count && !solver->scratch.failed; found++) {
    found->is_settled = found->p.degree == 0;
    if (!found->is_settled && may_have_multiple_roots(solver, found))
      searches[open++] = (search){.found = found, .trials_left = MOST_TRIALS};
  }
  const arena_mark mark = solver->scratch.top;
  if (open > 0 && !solver->scratch.failed)
    search_multiplicities(solver, searches, open);
  arena_release(&solver->scratch, mark);
  for (root_finding *found = findings; found < findings + count && !solver->scratch.failed; found++)
    if (found->fate != TASK_DEFERRED)
      settle_clusters(solver, found);
}

/* The distance is that part of the coefficients' errors which the roots could not take up, and so measures
 * them. One equation makes them seem 80 times too small in one case of 125 (Student). Many are surer, but an
 * eigenvalue solver's errors mostly move the roots, where no equation sees them. So may those that a
 * tolerance announces, and rounding is assumed in any case. */
static double likely_noise(const root_finding *found) {
  const double of_one = 80, of_many = 40, of_rounding = 10;
  const int equations = found->p.degree - found->roots.count;
  const double tolerance = found->known.tolerance, rounding = of_rounding * found->known.rounding;
  if (equations == 0)
    return fmax(rounding, tolerance);
  const double measured = (equations == 1 ? of_one : of_many) * found->distance / sqrt(equations);
  const double unseen =
      fmax(rounding * sqrt((found->p.degree + 1.0) / equations),
           found->distance > rounding_distance(found) ? tolerance / power_of(4, equations) : 0);
  return fmax(unseen, tolerance > 0 ? fmin(measured, tolerance) : measured);
}

/* An eigenvalue is only as good as a few roundings of the largest. Roots that are far larger still are taken
 * to have come from elsewhere. */
static double rounding_of_root(const root_set *roots, int i) {
  const double roundings = 5, reach = 100;
  double largest = 0;
  for (const scalar *z = roots->values; z < roots->values + roots->count; z++)
    if (square(*z) > largest && square(*z) <= reach * reach * square(roots->values[i]))
      largest = square(*z);
  return roundings * DBL_EPSILON * sqrt(largest);
}

double root_error(const root_finding *found, int i) {
  return likely_noise(found) * found->roots.sensitivities[i] + rounding_of_root(&found->roots, i);
}

bool are_told_apart(const root_finding *found) {
  const double noise = likely_noise(found);
  for (int i = 0; i < found->roots.count; i++)
    if (!(noise * crowding(&found->roots, i) <= 1))
      return false;
  return found->known.tolerance > 0 ||
         chance_of(&found->roots, fmax(found->distance, found->known.rounding)) <= RARE_CHANCE;
}
