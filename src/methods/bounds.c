/* How far an answer can be from the best one, and how far H moves when the input does. */
#include "dense_path.h"
#include "ladder.h"
#include "methods.h"

#include <float.h>
#include <math.h>

enum {
  /* A singular value is then within a few per cent, even among many that are nearly as small. */
  INVERSE_ITERATIONS = 24,
  /* Each failed proof tries again at 0.7 of the value, down to a few thousandths. */
  PROOF_ATTEMPTS = 16
};

/* The first proof is tried this far below the estimate. */
#define FIRST_PROOF 0.9995

double subresultant_sensitivity(shape size) { return sqrt(higher_degree(size) - size.d + 1); }

static bool has_divisor(const task *job) { return job->size.d > 0 && isfinite(job->distance); }

static task_list split_off_dense(gpgcd_solver *solver, task_list tasks,
                                 void (*densely)(gpgcd_solver *, task *)) {
  task_list solved = task_list_select(&solver->scratch, tasks, has_divisor);
  for (int i = 0; i < solved.count; i++)
    if (is_dense(solved.items[i]))
      densely(solver, solved.items[i]);
  return task_list_select(&solver->scratch, solved, is_structured);
}

void find_conditions(gpgcd_solver *solver, task_list tasks) {
  run_kernels(&solver->kernels, &solver->dense,
              (kernel_request){.operation = KERNEL_CONDITION, .steps = INVERSE_ITERATIONS},
              split_off_dense(solver, tasks, dense_condition));
}

static int subresultant_columns(shape size) { return size.m + size.n - 2 * size.d + 2; }

/* N's norm is at most the sensitivity times that of (F, G), and `sigma1` may be off by a few roundings of it.
 */
static double distance_bound(const task *job, double sigma1) {
  return fmax(0, sigma1 / subresultant_sensitivity(job->size) - 8 * DBL_EPSILON * job->norm);
}

static void bound_densely(gpgcd_solver *solver, task *job) {
  dense_separation(solver, job);
  job->threshold = distance_bound(job, job->report.sigma1);
}

/* Where sigma2 stands clear of the shift and of sigma1, the iteration has converged, and the Gram matrix's
 * rounding errors turn the vector by no more than shift / sigma2^2. Elsewhere the estimate may overshoot. */
static double converged_sigma1(const task *job) {
  const task_report *report = &job->report;
  double shift = GRAM_SHIFT * subresultant_columns(job->size) * job->norm * job->norm;
  bool clear = report->sound_start && report->sigma2 > 4 * report->sigma1 &&
               report->sigma2 * report->sigma2 > 100 * shift;
  return clear ? fmax(0, report->sigma1 * FIRST_PROOF - shift / report->sigma2) : 0;
}

static bool is_unproven(const task *job) { return !job->report.proven; }

void find_lower_bounds(gpgcd_solver *solver, task_list tasks) {
  task_list structured = split_off_dense(solver, tasks, bound_densely);
  run_kernels(&solver->kernels, &solver->dense,
              (kernel_request){.operation = KERNEL_SEPARATION, .steps = INVERSE_ITERATIONS}, structured);
  for (int i = 0; i < structured.count; i++) {
    task *job = structured.items[i];
    job->threshold = converged_sigma1(job);
    job->report.proven = job->threshold > 0;
    if (!job->report.proven)
      job->threshold = job->report.sigma1 * FIRST_PROOF;
  }
  task_list open = task_list_select(&solver->scratch, structured, is_unproven);
  for (int tried = 0; tried < PROOF_ATTEMPTS && open.count > 0; tried++) {
    run_kernels(&solver->kernels, &solver->dense, (kernel_request){.operation = KERNEL_RULE_OUT}, open);
    open = task_list_select(&solver->scratch, open, is_unproven);
    for (int i = 0; i < open.count; i++)
      open.items[i]->threshold *= 0.7;
  }
  for (int i = 0; i < structured.count; i++) {
    task *job = structured.items[i];
    job->threshold = job->report.proven ? distance_bound(job, job->threshold) : 0;
  }
}
