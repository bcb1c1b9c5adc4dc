/* The degree from a tolerance, or from the level of the noise.
 *
 * Proofs rule out the high degrees without iterating, and the highest that is left is usually the answer. If
 * it is not, a bisection on solved distances finds a degree within the tolerance. Those grow with d for a
 * complex problem, and in steps of two for a real one, which can be near a divisor of degree d + 2 and far
 * from any of degree d + 1. Last, the divisor that was found is a start for the two degrees above it. */
#include "methods/ruling_out.h"
#include "problem/stored.h"
#include "problem/weights.h"
#include "questions/questions.h"
#include "questions/trials.h"

#include <float.h>

/* So many degrees are tried from the top before the bisection. */
enum { SCANNED_DEGREES = 3, SCANNED_WITHOUT_PROOFS = 16 };

#define FAR_MISS 10

/* Other starts seldom gain more than this factor on a minimum that N's singular value also puts out of reach.
 */
#define HOPELESS_EXCESS 1.5

typedef struct {
  task *job;   /* holds the best answer so far */
  task *trial; /* of this round */
  const degree_request *wanted;
  int floor;     /* no degree up to this one is tried */
  int ceiling;   /* the degrees above it are given up */
  int proven;    /* those above it are ruled out */
  int missed;    /* a degree below the ceiling that missed, while the one above it is tried; or 0 */
  int sought[2]; /* the last degrees at which the method has searched */
  int tries;
  bool has_dense_proof, is_unfinished;
} search;

/* Noise explains a squared distance of up to so many standard deviations above its mean. */
#define EXPLAINED_DEVIATIONS 4

/* At degree d of the request's task, and in its units. At the true degree, (distance / sigma)^2 is
 * chi-squared, with a degree of freedom for each constraint that no free coefficient takes up. A complex one
 * is two real ones of half the variance. */
static double allowed_distance(const degree_request *wanted, int d) {
  const problem *of = wanted->job->problem;
  if (!(wanted->sigma > 0))
    return scaled_limit(of, wanted->tolerance);
  double freedom = (of->count - 1.0) * d;
  for (size_t i = 0; of->has_free && i < of->length; i++)
    freedom -= of->weights[i] == 0;
  freedom = fmax(freedom, 1);
  const double deviation = sqrt(of->field == GPGCD_REAL ? 2 * freedom : freedom);
  return scaled_limit(of, wanted->sigma) * sqrt(freedom + EXPLAINED_DEVIATIONS * deviation);
}

/* Only the degrees above this one are still of interest. */
static int settled_degree(const search *s) { return s->job->d > s->floor ? s->job->d : s->floor; }

static void lower_ceilings(solver_core *solver, search *const *searches, int count, ruling how) {
  task_list tasks = task_list_reserve(&solver->scratch, count);
  int *highest = arena_take(&solver->scratch, (size_t)count, sizeof *highest);
  task *copies = arena_take(&solver->scratch, (size_t)count, sizeof *copies);
  if (!highest || !tasks.items || !copies)
    return;
  for (int i = 0; i < count; i++) {
    highest[i] = searches[i]->ceiling;
    copies[i] = *searches[i]->job;
    copies[i].d = settled_degree(searches[i]);
    copies[i].threshold = allowed_distance(searches[i]->wanted, highest[i]); /* none below allows more */
    task_list_add(&tasks, &copies[i]);
  }
  rule_out_degrees(solver, tasks, how, highest);
  for (int i = 0; i < count; i++) {
    searches[i]->ceiling = highest[i];
    searches[i]->proven = how.by_distance ? highest[i] : searches[i]->proven;
    searches[i]->has_dense_proof |= how.densely || searches[i]->job->problem->weights;
  }
}

/* 0 if the search is over. */
static int next_degree(const search *s) {
  const int settled = settled_degree(s);
  if (s->job->fate == TASK_DEFERRED || s->ceiling <= settled)
    return 0;
  if (s->missed)
    return s->missed + 1;
  /* With free coefficients nothing is ruled out, and a miss says little about the degrees above it. */
  const int scanned = s->job->problem->has_free ? SCANNED_WITHOUT_PROOFS : SCANNED_DEGREES;
  return s->tries < scanned || s->ceiling - settled <= SCANNED_DEGREES ? s->ceiling
                                                                       : (settled + s->ceiling + 1) / 2;
}

static task *spawn_trial(solver_core *solver, const search *s, int d) {
  task *trial = d > 0 ? task_spawn(&solver->scratch, s->job, d, solver->max_iterations) : NULL;
  if (trial) {
    trial->path = first_path(solver, trial->problem);
    trial->penalty = FIRST_PENALTY;
    trial->fate = TASK_ACTIVE;
    trial->target = allowed_distance(s->wanted, d);
  }
  return trial;
}

/* By how much storing the factors may change the distance. */
static double rounding_margin(const task *job) {
  const problem *of = job->problem;
  if (of->weights)
    return 4 * sqrt(job->report.rounding_cost);
  return 2 * DBL_EPSILON * polynomial_norm(of->field, job->h, (size_t)job->d + 1) *
         polynomial_norm(of->field, job->cofactors, cofactor_length(of, job->d));
}

/* Where rounding could tip it, the factors are measured as they would be stored. */
static bool is_within(solver_core *solver, task *job, double target) {
  const double margin = has_answer(job) ? rounding_margin(job) : 0;
  if (!(job->distance - margin <= target) || !is_feasible(job) || !is_determined(job->problem, job->d))
    return false;
  if (job->distance + margin <= target && !has_extreme_polynomial(job->problem->units->row))
    return true;
  const arena_mark mark = solver->scratch.top;
  task *stored = task_as_stored(&solver->scratch, job);
  bool within = stored && (!job->problem->weights || weigh_stored(&solver->scratch, stored, job->problem));
  if (within) {
    measure_tasks(solver, task_alone(&stored));
    within = minimised_distance(stored, job->problem) <= target;
  }
  arena_release(&solver->scratch, mark);
  return within;
}

/* The Gram matrix cannot tell a singular value near the target from 0. */
static bool needs_dense_proof(const search *s) {
  const task *trial = s->trial;
  return trial && !s->has_dense_proof && !(trial->distance <= trial->target) &&
         (!trial->report.sound_start || !is_visible(trial, trial->target / trial->problem->norm));
}

/* Drops the trials that a proof by QR now rules out, and returns the others. */
static task_list prove_densely(solver_core *solver, search *searches, int count) {
  search **unsure = arena_take(&solver->scratch, (size_t)count, sizeof(search *));
  task_list trials = task_list_reserve(&solver->scratch, count);
  int unsure_count = 0;
  for (int i = 0; unsure && i < count; i++)
    if (needs_dense_proof(&searches[i]))
      unsure[unsure_count++] = &searches[i];
  lower_ceilings(solver, unsure, unsure_count, (ruling){.by_distance = true, .densely = true});
  for (search *s = searches; s < searches + count; s++) {
    if (s->trial && s->trial->d > s->ceiling) {
      s->trial = NULL;
      s->missed = 0;
    }
    task_list_add(&trials, s->trial);
  }
  return trials;
}

/* Several polynomials have had three starts by now, and N shows only two combinations of them. */
static bool is_hopeless(const task *trial) {
  const problem *of = trial->problem;
  if (of->has_free || trial->distance <= HOPELESS_EXCESS * trial->target)
    return false;
  return has_many_coefficients(of) ||
         (of->count > 2 && trial->distance > FAR_MISS * FAR_MISS * trial->target) ||
         (trial->report.sigma1 > trial->target && !has_hidden_sigma2(trial));
}

/* A start may be far off for want of steps, where N does not put the degree out of reach. A small problem has
 * work enough for every degree, and would only be warned of for nothing. */
static bool is_promising(const task *trial) {
  enum { SMALL_DEGREE = 32 };
  return trial->problem->highest_degree <= SMALL_DEGREE || !(trial->distance > FAR_MISS * trial->target) ||
         (trial->stage < STAGE_DESCENDED && trial->report.sigma1 < trial->target);
}

/* Finishing takes out rounding errors, which the penalty magnifies in held coefficients. */
static bool may_end_within(const task *trial) {
  const double magnified = trial->problem->has_held ? trial->penalty : 1;
  return trial->distance <= trial->target + 4 * magnified * sqrt(trial->report.rounding_cost);
}

/* A trial that is within the target already is not searched, unless it is the last. */
static void solve_trials(solver_core *solver, search *searches, int count, task_list trials) {
  advance_tasks(solver, trials, STAGE_STARTED);
  trials = prove_densely(solver, searches, count);
  advance_trials(solver, trials, STAGE_DESCENDED, is_promising);
  task_list hopeful = task_list_reserve(&solver->scratch, count);
  for (search *s = searches; s < searches + count; s++)
    if (s->trial && !is_hopeless(s->trial) &&
        !(s->trial->distance <= s->trial->target && s->trial->d < s->ceiling)) {
      task_list_add(&hopeful, s->trial);
      s->sought[1] = s->sought[0];
      s->sought[0] = s->trial->d;
    }
  advance_trials(solver, hopeful, STAGE_SEARCHED, is_promising);
  finish_tasks(solver, task_list_select(&solver->scratch, trials, may_end_within));
}

/* A bound at one degree holds for all above it. */
static void rule_out_by_proof(search *s) {
  const task *trial = s->trial;
  if (trial->d <= s->proven &&
      trial->lower_bound - 8 * DBL_EPSILON * trial->problem->norm > allowed_distance(s->wanted, s->proven)) {
    s->proven = trial->d - 1;
    s->ceiling = s->ceiling < s->proven ? s->ceiling : s->proven;
  }
}

static bool accept_if_within(solver_core *solver, search *s) {
  task_charge(s->job, s->trial);
  rule_out_by_proof(s);
  if (!is_within(solver, s->trial, allowed_distance(s->wanted, s->trial->d)))
    return false;
  task_adopt(s->job, s->trial);
  s->job->report = s->trial->report;
  return true;
}

static void review_trial(solver_core *solver, search *s) {
  const int d = s->trial->d, missed = s->missed;
  s->tries++;
  s->missed = 0;
  if (accept_if_within(solver, s))
    s->is_unfinished = s->trial->stage < STAGE_SEARCHED;
  else if (!missed && d < s->ceiling && s->job->problem->field == GPGCD_REAL)
    s->missed = d;
  else
    s->ceiling = (missed ? missed : d) - 1;
}

/* A distance is seldom far below N's smallest singular value, though a proof has to allow for that. Once the
 * highest degree has missed by far, the search goes on where that value is within the target, and leaves the
 * degrees between to the climb. */
static void skip_unlikely_degrees(solver_core *solver, search *searches, int count, bool densely) {
  search **skipping = arena_take(&solver->scratch, (size_t)count, sizeof(search *));
  int skipping_count = 0;
  for (search *s = searches; skipping && s < searches + count; s++)
    if (s->trial && s->tries == 1 && s->has_dense_proof == densely &&
        s->trial->report.sigma1 > s->trial->target && s->trial->distance > FAR_MISS * s->trial->target)
      skipping[skipping_count++] = s;
  lower_ceilings(solver, skipping, skipping_count, (ruling){.densely = densely});
}

/* False if no search is open. */
static bool try_next_degrees(solver_core *solver, search *searches, int count) {
  const arena_mark mark = solver->scratch.top;
  task_list trials = task_list_reserve(&solver->scratch, count);
  for (search *s = searches; s < searches + count; s++)
    task_list_add(&trials, s->trial = spawn_trial(solver, s, next_degree(s)));
  solve_trials(solver, searches, count, trials);
  for (search *s = searches; s < searches + count; s++)
    if (s->trial)
      review_trial(solver, s);
  skip_unlikely_degrees(solver, searches, count, false);
  skip_unlikely_degrees(solver, searches, count, true);
  arena_release(&solver->scratch, mark);
  return trials.count > 0;
}

/* A near miss gets the method's own start too, and then a search from the nearer of the two. */
static void search_near_misses(solver_core *solver, search *const *open, int count) {
  task_list fresh = task_list_reserve(&solver->scratch, count),
            missed = task_list_reserve(&solver->scratch, count);
  for (int i = 0; i < count; i++) {
    task *trial = open[i]->trial;
    task *other = trial->d != open[i]->sought[0] && trial->d != open[i]->sought[1] && is_near_miss(trial)
                      ? spawn_candidate(solver, trial)
                      : NULL;
    if (other)
      other->target = NEAR_MISS * trial->target;
    task_list_add(&fresh, other);
  }
  advance_trials(solver, fresh, STAGE_DESCENDED, is_promising);
  for (int i = 0; i < fresh.count; i++) {
    task *trial = fresh.items[i]->parent;
    task_offer(fresh.items[i]);
    trial->report.sigma1 = fresh.items[i]->report.sigma1;
    trial->report.sigma2 = fresh.items[i]->report.sigma2;
    trial->stage = STAGE_DESCENDED;
    task_list_add(&missed, trial);
  }
  advance_trials(solver, missed, STAGE_SEARCHED, is_promising);
}

static bool may_climb(const search *s) {
  return s->missed < 2 && s->job->d + s->missed < s->proven && s->job->fate != TASK_DEFERRED &&
         can_afford_more(s->job);
}

/* Tries the degree above each answer, or the one above that if it has missed. Returns how many searches go
 * on, at the front of the list. */
static int climb(solver_core *solver, search **open, int count) {
  const arena_mark mark = solver->scratch.top;
  task_list trials = task_list_reserve(&solver->scratch, count),
            answers = task_list_reserve(&solver->scratch, count);
  for (int i = 0; i < count; i++) {
    task_list_add(&trials,
                  open[i]->trial = spawn_trial(solver, open[i], open[i]->job->d + 1 + open[i]->missed));
    task_list_add(&answers, open[i]->job);
  }
  if (solver->scratch.failed)
    return 0;
  start_from_neighbours(solver, answers.items, trials);
  search_near_misses(solver, open, count);
  finish_tasks(solver, trials);
  int left = 0;
  for (int i = 0; i < count && !solver->scratch.failed; i++) {
    search *s = open[i];
    const bool gains = accept_if_within(solver, s);
    s->missed = gains ? 0 : s->missed + 1;
    s->is_unfinished &= !gains;
    if (may_climb(s))
      open[left++] = s;
  }
  arena_release(&solver->scratch, mark);
  return left;
}

static void improve_answers(solver_core *solver, search *searches, search **open, int count) {
  task_list unfinished = task_list_reserve(&solver->scratch, count);
  int left = 0;
  for (search *s = searches; s < searches + count; s++) {
    s->missed = 0;
    if (s->job->d >= s->floor && s->job->fate == TASK_ACTIVE && may_climb(s))
      open[left++] = s;
  }
  while (left > 0)
    left = climb(solver, open, left);
  for (search *s = searches; s < searches + count; s++) {
    const bool is_open = (s->is_unfinished || !s->job->converged) && !s->job->problem->has_held;
    s->trial = is_open ? spawn_trial(solver, s, s->job->d) : NULL;
    if (s->trial) {
      task_adopt(s->trial, s->job);
      s->trial->report = s->job->report;
      s->trial->path = s->job->path;
      s->trial->stage = s->is_unfinished ? STAGE_DESCENDED : STAGE_SEARCHED;
      s->trial->target = 0;
      task_list_add(&unfinished, s->trial);
    }
  }
  descend_damped(solver, unfinished); /* one that ran out of work */
  advance_tasks(solver, unfinished, STAGE_SEARCHED);
  finish_tasks(solver, unfinished);
  for (search *s = searches; s < searches + count; s++)
    if (s->trial)
      accept_if_within(solver, s);
}

/* Nothing is proven beyond the range, unless it follows from a proof within it. A root at 0 that not all the
 * polynomials have costs a whole coefficient, which the proofs leave out. */
static bool is_proven_highest(const search *s) {
  const task *job = s->job;
  const int possible = job->problem->lowest_degree, highest = s->wanted->highest - job->zero_roots;
  const bool covers_all = highest >= possible || (s->proven < highest && !(s->wanted->sigma > 0));
  return job->d == s->proven && covers_all && job->zero_roots == job->problem->units->common_zeros &&
         !(has_roots_set_aside(job->problem) && allowed_distance(s->wanted, possible) >= 1);
}

void search_degrees(solver_core *solver, const degree_request *requests, int count) {
  search *searches = arena_take(&solver->scratch, (size_t)count, sizeof *searches);
  search **all = arena_take(&solver->scratch, (size_t)count, sizeof(search *));
  if (!searches || !all)
    return;
  for (int i = 0; i < count; i++) {
    task *job = requests[i].job;
    const int highest = requests[i].highest - job->zero_roots, possible = job->problem->lowest_degree;
    searches[i] = (search){.job = job,
                           .wanted = &requests[i],
                           .floor = requests[i].lowest - job->zero_roots - 1,
                           .ceiling = highest < possible ? highest : possible};
    all[i] = &searches[i];
  }
  lower_ceilings(solver, all, count, (ruling){.by_distance = true});
  while (!solver->scratch.failed && try_next_degrees(solver, searches, count))
    ;
  if (solver->method == GPGCD_METHOD_GPGCD && !solver->scratch.failed)
    improve_answers(solver, searches, all, count);
  for (const search *s = searches; s < searches + count; s++) {
    s->job->is_highest = is_proven_highest(s);
    if (s->job->fate == TASK_TOO_LARGE && s->job->d == 0) /* no answer, if a higher one could not be tried */
      s->job->distance = INFINITY;
  }
}
