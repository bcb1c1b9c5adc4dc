/* How far an answer can be from the best one, and how far H moves when the input does. Both are found on
 * copies of the tasks, so that a lack of memory here costs no answer. */
#include "methods/descent.h"
#include "methods/ruling_out.h"
#include "problem/shapes.h"
#include "questions/questions.h"

#include <float.h>

enum {
  /* A singular value is then within a few per cent, even among many that are nearly as small. */
  INVERSE_ITERATIONS = 24,
  /* Each failed proof tries again at 0.7 of the value, down to a few thousandths. */
  PROOF_ATTEMPTS = 16
};

/* The first proof is tried this far below the estimate. */
#define FIRST_PROOF 0.9995

static bool has_divisor(const task *job) {
  return job->d > 0 && has_answer(job) && job->fate != TASK_DEFERRED;
}

/* Of those that have a divisor. Each one's parent is the answer's own task. */
static task_list copy_answers(arena *memory, row_answer *answers, int count) {
  task *copies = arena_take(memory, (size_t)count, sizeof *copies);
  task_list tasks = task_list_reserve(memory, count);
  for (int i = 0; copies && i < count; i++) {
    copies[i] = answers[i].job;
    copies[i].parent = &answers[i].job;
    copies[i].fate = TASK_ACTIVE;
    if (has_divisor(&answers[i].job))
      task_list_add(&tasks, &copies[i]);
  }
  return tasks;
}

void find_conditions(solver_core *solver, row_answer *answers, int count) {
  const arena_mark mark = solver->scratch.top;
  const task_list tasks = copy_answers(&solver->scratch, answers, count);
  for (int i = 0; i < count; i++)
    answers[i].condition = 0; /* where H is a power of x */
  run_operation(solver, (path_request){.operation = OPERATION_CONDITION, .steps = INVERSE_ITERATIONS}, tasks);
  for (int i = 0; i < tasks.count; i++) {
    const task *copy = tasks.items[i];
    answer_of(copy->parent)->condition = copy->fate != TASK_ACTIVE  ? NAN
                                         : copy->report.sigma_k > 0 ? 1 / copy->report.sigma_k
                                                                    : INFINITY;
    answer_of(copy->parent)->warnings |= copy->fate == TASK_TOO_LARGE ? GPGCD_WARNING_MEMORY : 0;
    if (copy->fate == TASK_DEFERRED)
      copy->parent->fate = TASK_DEFERRED;
  }
  arena_release(&solver->scratch, mark);
}

static bool may_use_gram_matrix(const task *probe) { return suits_structured_path(probe->problem); }

static bool is_unproven(const task *probe) { return !(probe->report.proven_sigma > 0); }

static bool may_use_qr(const task *probe) {
  return is_unproven(probe) && has_cheap_dense_bound(shape_of_pair(probe->problem, probe->d));
}

/* The Gram matrix proves nothing below the root of its shift. */
static bool may_be_proven_lower(const task *probe) {
  return is_unproven(probe) && !may_use_qr(probe) &&
         is_visible(probe, probe->threshold / probe->problem->norm);
}

/* An estimate is only ever a value to try a proof at. QR, where it is affordable, does better than a retry.
 */
static void prove_by_gram_matrix(solver_core *solver, task_list probes) {
  run_operation(solver, (path_request){.operation = OPERATION_SEPARATION, .steps = INVERSE_ITERATIONS},
                probes);
  for (int i = 0; i < probes.count; i++)
    probes.items[i]->threshold = probes.items[i]->report.sigma1 * FIRST_PROOF;
  for (int tried = 0; tried < PROOF_ATTEMPTS && probes.count > 0; tried++) {
    run_probes(solver, probes, false, false);
    for (int i = 0; i < probes.count; i++)
      probes.items[i]->threshold *= 0.7;
    probes = task_list_select(&solver->scratch, probes, may_be_proven_lower);
  }
}

/* Scaling the polynomials rounded them. Without the roots at 0 that were set aside, a divisor with more of
 * them is not covered, but that costs a whole coefficient. */
static double user_bound(const problem *of, double bound) {
  bound -= 8 * DBL_EPSILON * of->norm;
  bound = user_distance(of, has_roots_set_aside(of) ? fmin(bound, 1) : bound);
  return fmax(0, fmin(bound, DBL_MAX) - DBL_TRUE_MIN); /* a subnormal one may have been rounded up */
}

/* A bound that could not be found for want of memory is NaN. */
static void note_bound(const task *copy, double bound) {
  row_answer *answer = answer_of(copy->parent);
  const problem *of = answer->job.problem;
  if (copy->fate == TASK_ACTIVE) {
    answer->lower_bound = fmax(answer->lower_bound, user_bound(of, bound));
    return;
  }
  answer->lower_bound = NAN;
  answer->warnings |= GPGCD_WARNING_MEMORY;
  if (copy->fate == TASK_DEFERRED)
    answer->job.fate = TASK_DEFERRED;
}

/* From sigma1 alone, for the answers that the proof of being nearest leaves open. */
static void bound_by_sigma1(solver_core *solver, task_list probes) {
  prove_by_gram_matrix(solver, task_list_select(&solver->scratch, probes, may_use_gram_matrix));
  run_probes(solver, task_list_select(&solver->scratch, probes, may_use_qr), false, true);
  for (int i = 0; i < probes.count; i++) {
    const task *probe = probes.items[i];
    note_bound(probe, probe->report.proven_sigma /
                          subresultant_sensitivity(shape_of_pair(probe->problem, probe->d)));
  }
}

/* Of the roots at 0 that all polynomials have, so many are not in H. */
static int unused_zeros(const task *job) { return job->problem->units->common_zeros - job->zero_roots; }

/* With other roots at 0 than those in common, the task's rivals are not all of the user's. */
static bool has_usual_zeros(const task *job) { return unused_zeros(job) == 0; }

/* Storing the factors may add to the distance. */
static unsigned claims_of(const row_answer *answer) {
  const task *job = &answer->job;
  const double stored = sqrt(job->distance * job->distance + 4 * job->report.rounding_cost);
  const bool is_nearest =
      is_at_rounding(job) || answer->lower_bound >= PROVEN_SHARE * user_distance(job->problem, stored);
  return (is_nearest ? PROVEN_NEAREST : 0U) | (job->is_highest ? PROVEN_HIGHEST : 0U);
}

void find_lower_bounds(solver_core *solver, row_answer *answers, int count) {
  arena *memory = &solver->scratch;
  const arena_mark mark = memory->top;
  const task_list copies = copy_answers(memory, answers, count);
  task_list probes = task_list_reserve(memory, count);
  for (int i = 0; i < count; i++)
    answers[i].lower_bound = 0;
  prove_tasks_fully(solver, task_list_select(memory, copies, has_usual_zeros));
  for (int i = 0; i < copies.count; i++) {
    const task *copy = copies.items[i];
    const int d = copy->d - (unused_zeros(copy) > 0 ? unused_zeros(copy) : 0);
    if (has_usual_zeros(copy))
      note_bound(copy, copy->lower_bound);
    const double known = answer_of(copy->parent)->lower_bound;
    if (d > 0 && known < FIRST_PROOF * user_distance(copy->problem, copy->distance))
      task_list_add(&probes, probe_of(solver, copy->parent, d, 0));
  }
  bound_by_sigma1(solver, probes);
  for (int i = 0; i < count; i++)
    answers[i].proven = claims_of(&answers[i]);
  arena_release(memory, mark);
}
