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

void find_conditions(solver_core *solver, row_answer *answers, int count) {
  const arena_mark mark = solver->scratch.top;
  task *copies = arena_take(&solver->scratch, (size_t)count, sizeof *copies);
  task_list tasks = task_list_reserve(&solver->scratch, count);
  for (int i = 0; copies && i < count; i++) {
    copies[i] = answers[i].job;
    copies[i].parent = &answers[i].job;
    copies[i].fate = TASK_ACTIVE;
    answers[i].condition = 0; /* where H is a power of x */
    if (has_divisor(&answers[i].job))
      task_list_add(&tasks, &copies[i]);
  }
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
static double distance_bound(const task *probe) {
  const problem *of = probe->parent->problem;
  const double bound =
      probe->report.proven_sigma / subresultant_sensitivity(shape_of_pair(probe->problem, probe->d)) -
      8 * DBL_EPSILON * of->norm;
  size_t given = 0;
  for (int k = 0; k < of->count; k++)
    given += (size_t)of->units->row->polynomials[k].length;
  return fmax(0, given > of->length ? fmin(bound, 1) : bound) / of->scale;
}

void find_lower_bounds(solver_core *solver, row_answer *answers, int count) {
  arena *memory = &solver->scratch;
  const arena_mark mark = memory->top;
  task_list probes = task_list_reserve(memory, count);
  for (int i = 0; i < count; i++) {
    task *job = &answers[i].job;
    const int unused_zeros = job->problem->units->common_zeros - job->zero_roots;
    answers[i].lower_bound = 0;
    if (has_divisor(job) && job->d > unused_zeros)
      task_list_add(&probes, probe_of(solver, job, unused_zeros > 0 ? job->d - unused_zeros : job->d, 0));
  }
  prove_by_gram_matrix(solver, task_list_select(memory, probes, may_use_gram_matrix));
  run_probes(solver, task_list_select(memory, probes, may_use_qr), false, true);
  for (int i = 0; i < probes.count; i++) {
    const task *probe = probes.items[i];
    answer_of(probe->parent)->lower_bound = probe->fate == TASK_ACTIVE ? distance_bound(probe) : NAN;
    answer_of(probe->parent)->warnings |= probe->fate == TASK_ACTIVE ? 0 : GPGCD_WARNING_MEMORY;
    if (probe->fate == TASK_DEFERRED && !solver->deferral.for_sharing)
      probe->parent->fate = TASK_DEFERRED;
  }
  arena_release(memory, mark);
}
