/* If p = H U and p' = H V, then U has p's distinct roots, and the residues of V / U are their multiplicities.
 * The solver proposes such multiplicities for each degree of H, from the highest that is not ruled out. What
 * decides is the distance to the nearest polynomial that has them, since p' cannot change apart from p. */
#include "questions/roots/distinct.h"

#include "methods/methods.h"

#include "methods/ruling_out.h"
#include "problem/stored.h"
#include "questions/questions.h"
#include "questions/roots/clusters.h"
#include "questions/roots/refinement.h"
#include "questions/roots/regrouping.h"
#include "questions/roots/simple.h"

enum {
  /* Where so many degrees are near and none gives multiplicities, the roots are a crowd. */
  MOST_TRIALS = 24,
  /* A trial need only come near enough for its residues to be rounded. */
  TRIAL_STEPS = 16
};

/* A trial that has not converged may be this much farther than its roots turn out to be. */
#define UNFINISHED_EXCESS 100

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

static double farthest_distance(const root_finding *found) {
  return found->known.tolerance > 0 ? found->known.tolerance
                                    : fmax(EXACT_TOLERANCE, 8 * rounding_distance(found));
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

/* That of the multiple root which is likeliest to be an accident. */
static double chance_of(const root_set *roots, double distance) {
  double chance = 0;
  for (int i = 0; i < roots->count; i++) {
    const double own = chance_of_root(roots, i, distance);
    chance = own <= chance ? chance : own;
  }
  return chance;
}

static bool adopt(root_finding *found, const fit *best) {
  root_set_copy(&found->roots, &best->roots);
  found->distance = best->distance;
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
static bool fits_far_better(const balanced_polynomial *p, const fit *finer, const fit *than) {
  return count_multiple(&finer->roots) >= count_multiple(&than->roots) &&
         is_far_nearer(finer->distance / than->distance, p->degree - finer->roots.count);
}

static bool is_credible(const root_finding *found, const fit *of) {
  return of->distance <= farthest_distance(found) &&
         of->distance <= rounding_distance(found) * power_of(EXCUSE, found->p.degree - of->roots.count) &&
         chance_of(&of->roots, of->distance) <= FAIR_CHANCE;
}

/* The distance of a fit that the user should hear of, if it is not the answer; else 0. */
static double distance_as_rival(const root_finding *found, const fit *of) {
  const bool is_rare = chance_of(&of->roots, of->distance) <= RARE_CHANCE;
  const bool is_rival =
      of->distance <= farthest_distance(found) && !found->is_settled
          ? of->distance <= rounding_distance(found) || is_rare
          : of->distance <= PRINTED_LIMIT && found->roots.count - of->roots.count > 1 && is_rare;
  return is_rival ? fmax(of->distance, DBL_MIN) : 0;
}

/* Goes on to the multiplicities nearby that fit better, and returns whether any on the way was credible. */
static bool regroup(solver_core *solver, root_finding *found, fit *best) {
  trade_while_nearer(solver, &found->p, best, &found->iterations);
  bool has_credible = is_credible(found, best);
  while (best->distance > rounding_distance(found)) {
    const fit finer = split_roots(solver, &found->p, best, &found->iterations);
    if (!fits_far_better(&found->p, &finer, best))
      break;
    *best = finer;
    has_credible |= is_credible(found, best);
  }
  return has_credible;
}

/* Refines a proposal, and returns whether it has led to the answer. */
static bool judge(solver_core *solver, root_finding *found, root_set *proposed) {
  if (refinement_bytes(&found->p, proposed->count) > (double)solver->dense.memory_limit) {
    found->fate = TASK_TOO_LARGE;
    return false;
  }
  fit best = {*proposed, refine_roots(solver, &found->p, proposed, &found->iterations)};
  if (found->known.tolerance > 0 || !(best.distance <= fmax(PRINTED_LIMIT, farthest_distance(found))))
    return best.distance <= farthest_distance(found) && adopt(found, &best);
  const double as_proposed = distance_as_rival(found, &best);
  if (regroup(solver, found, &best))
    return (!found->is_settled || fits_far_better(&found->p, &best, &(fit){found->roots, found->distance})) &&
           adopt(found, &best);
  if (found->rival_distance == 0)
    found->rival_distance = as_proposed > 0 ? as_proposed : distance_as_rival(found, &best);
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
    s->trials_left = 0;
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
    if (found->fate != TASK_DEFERRED) {
      settle_clusters(solver, found);
      if (found->known.tolerance == 0 && found->roots.count < found->p.degree)
        doubt_multiplicities(solver, found);
    }
}
