/* If p = H U and p' = H V, then U has p's distinct roots, and the residues of V / U are their multiplicities.
 * The solver proposes such multiplicities for each degree of H, from the highest that is not ruled out. What
 * decides is the distance to the nearest polynomial that has them, since p' cannot change apart from p. */
#include "questions/roots/distinct.h"

#include "methods/methods.h"
#include "methods/roots.h"
#include "methods/ruling_out.h"
#include "problem/stored.h"
#include "questions/roots/refinement.h"
#include "questions/roots/simple.h"

#include <string.h>

enum {
  /* Where so many degrees are near and none gives multiplicities, the roots are a crowd. */
  MOST_TRIALS = 24,
  /* Splitting a pair of conjugate roots takes two degrees. */
  TRIALS_FOR_A_FINER_FIT = 2
};

/* The most that a program's rounding errors are taken to add up to, in double precision. */
#define EXACT_LIMIT 1e-10

/* A change that is this share of what would move a root to its neighbour makes no root multiple. For two
 * roots alone the share is a quarter. */
#define ISOLATING_SHARE (1.0 / 32)

/* Each equation that multiple roots meet excuses this many times more error. */
#define EXCUSE 30

/* Roots that are simple seldom come nearer to multiple ones by chance than this. */
#define RARE_CHANCE 1e-3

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

/* The share of the way to its nearest neighbour that a componentwise change of 1 brings them together. */
static double crowding(const root_set *roots, int i) {
  const int j = nearest_root(roots, i);
  return j == i ? 0
                : (roots->sensitivities[i] + roots->sensitivities[j]) /
                      modulus_of(minus(roots->values[i], roots->values[j]));
}

static bool are_isolated(const root_set *roots, double change, double share) {
  for (int i = 0; i < roots->count; i++)
    if (!(change * crowding(roots, i) <= share))
      return false;
  return true;
}

/* Leaves the roots as if they were simple, roughly. False if none can be multiple. */
static bool may_have_multiple_roots(solver_core *solver, root_finding *found) {
  arena *memory = &solver->scratch;
  balanced_polynomial *p = &found->p;
  if (!find_envelope(memory, p) || !root_set_begin(memory, p->degree, &found->roots))
    return false;
  const arena_mark mark = memory->top;
  scalar *rough = find_roots(solver->kernels.isa, memory, p->field, p->coefficients, p->degree);
  if (!rough)
    return false;
  memcpy(found->roots.values, rough, (size_t)p->degree * sizeof *rough);
  const bool may = find_residues(solver, p, &found->roots, rough) &&
                   !are_isolated(&found->roots, farthest_distance(found), ISOLATING_SHARE);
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
  scalar *found = find_roots(solver->kernels.isa, memory, p->field, stored->cofactors, count);
  if (!found)
    return false;
  memcpy(roots->values, found, (size_t)count * sizeof *found);
  if (p->field == GPGCD_REAL)
    pair_conjugates(roots);
  const balanced_polynomial v = {p->field, count - 1, second_cofactor(stored), NULL, 0};
  const bool ok = order_for_products(memory, p->field, roots) && find_residues(solver, &v, roots, found);
  return ok && round_residues(p, found, roots);
}

static double power_of(double base, int exponent) {
  double power = 1;
  for (int k = 0; k < exponent && power > DBL_MIN && power < 1e100; k++)
    power *= base;
  return power;
}

/* The chance that simple roots, as crowded as these are, would come this near to the least likely of them. */
static double chance_of(const root_set *roots, double distance) {
  double chance = 0;
  for (int i = 0; i < roots->count; i++) {
    const double own = roots->multiplicities[i] > 1
                           ? power_of(distance * crowding(roots, i), roots->multiplicities[i] - 1)
                           : 0;
    chance = own <= chance ? chance : own;
  }
  return chance;
}

static void adopt(root_finding *found, const root_set *roots, double distance) {
  root_set_copy(&found->roots, roots);
  found->distance = distance;
  found->is_settled = true;
}

/* Errors shrink but little when a root is split. Distinct roots that lay close together vanish from the
 * distance. */
static bool fits_far_better(const root_finding *found, const root_set *roots, double distance) {
  const double share = distance / found->distance;
  return share * EXCUSE <= 1 && power_of(share, found->p.degree - roots->count) <= RARE_CHANCE;
}

static void judge_exact(search *s, const root_set *roots, double distance) {
  root_finding *found = s->found;
  const double rounding = rounding_distance(found);
  const bool is_shown = distance <= rounding * power_of(EXCUSE, found->p.degree - roots->count) &&
                        chance_of(roots, distance) <= RARE_CHANCE;
  if (is_shown && (!found->is_settled || fits_far_better(found, roots, distance))) {
    adopt(found, roots, distance);
    s->trials_left = distance > EXCUSE * rounding ? TRIALS_FOR_A_FINER_FIT : 0;
  } else if (!found->is_settled && (distance <= rounding || chance_of(roots, distance) <= RARE_CHANCE)) {
    found->rival_distance = found->rival_distance > 0 ? found->rival_distance : fmax(distance, DBL_MIN);
  }
}

static void review_trial(solver_core *solver, search *s) {
  root_finding *found = s->found;
  const balanced_polynomial *p = &found->p;
  const double farthest = farthest_distance(found);
  const arena_mark mark = solver->scratch.top;
  root_set roots;
  task_charge(&s->base, s->trial);
  s->trials_left--;
  if (s->trial->fate != TASK_DEFERRED && s->trial->distance <= 16 * s->trial->target + 1e-12 &&
      read_proposal(solver, p, s->trial, &roots)) {
    const bool fits = refinement_bytes(p, roots.count) <= (double)solver->dense.memory_limit;
    const double distance = fits ? refine_roots(solver, p, &roots, &s->base.iterations) : INFINITY;
    s->base.fate = fits ? s->base.fate : TASK_TOO_LARGE;
    if (distance <= farthest && found->known.tolerance > 0) {
      adopt(found, &roots, distance);
      s->trials_left = 0;
    } else if (distance <= farthest) {
      judge_exact(s, &roots, distance);
    }
  }
  found->is_cut_short = !found->is_settled && s->trials_left == 0 && s->degree > 1;
  s->degree = s->trials_left > 0 && s->base.fate == TASK_ACTIVE ? s->degree - 1 : 0;
  arena_release(&solver->scratch, mark);
}

/* False if no search is open. */
static bool try_next_degrees(solver_core *solver, search *searches, int count) {
  const arena_mark mark = solver->scratch.top;
  task_list trials = task_list_reserve(&solver->scratch, count);
  for (search *s = searches; s < searches + count; s++) {
    s->trial =
        s->degree > 0 ? task_spawn(&solver->scratch, &s->base, s->degree, solver->max_iterations) : NULL;
    if (s->trial)
      s->trial->target = s->base.threshold;
    task_list_add(&trials, s->trial);
  }
  solve_tasks(solver, trials);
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
    s->found->iterations = s->base.iterations;
    s->found->fate = s->base.fate;
  }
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
    if (!found->is_settled) {
      found->is_settled = polish_simple_roots(solver, &found->p, &found->roots);
      if (found->p.field == GPGCD_REAL)
        pair_conjugates(&found->roots);
    }
}

/* The distance is that part of the coefficients' errors which the roots could not take up, and so measures
 * them: the fewer the equations, the less surely. The factors are Student's, for one miss in 200. */
static double likely_noise(const root_finding *found) {
  static const double STUDENT[] = {127, 14, 7.5, 5.6, 4.8, 4.3, 4};
  const int equations = found->p.degree - found->roots.count, last = sizeof STUDENT / sizeof *STUDENT;
  const double rounding = rounding_distance(found);
  if (equations == 0)
    return found->known.tolerance > 0 ? fmax(found->known.tolerance, found->known.rounding)
                                      : 4 * found->known.rounding;
  const double measured =
      STUDENT[(equations < last ? equations : last) - 1] * found->distance / sqrt(equations);
  return fmax(rounding,
              fmin(2 * measured, found->known.tolerance > 0 ? found->known.tolerance : 16 * found->distance));
}

double root_error(const root_finding *found, int i) {
  return likely_noise(found) * found->roots.sensitivities[i] +
         DBL_EPSILON * modulus_of(found->roots.values[i]);
}

bool are_told_apart(const root_finding *found) {
  return are_isolated(&found->roots, likely_noise(found), 0.25);
}
