/* From finished tasks to the user's results. */
#include "problem/envelope.h"
#include "problem/stored.h"
#include "problem/weights.h"
#include "questions/questions.h"

#include <float.h>

/* A cost below this times |U|^2 has fewer than nine good digits in working precision, and is measured again.
 */
#define PLAINLY_MEASURED_COST 1e-14

/* The plain distance is blind to coefficients below this many times the change that it allows. Those above
 * the second share of the norm are ordinary, however large the noise. */
#define BLIND_BELOW 1e3
#define ORDINARY_SHARE 1e-5

/* Within this share, the weighted distance that is stored is the task's own, which no change of units moves.
 */
#define SAME_DISTANCE 1e-9

static bool has_plain_costs(const task *job) {
  const problem *of = job->problem;
  const double *cofactor = job->cofactors;
  if (is_dense(job))
    return false;
  for (int k = 0; k < of->count; k++) {
    const size_t doubles = field_doubles(of->field, (size_t)(of->degrees[k] - job->d) + 1);
    if (is_extreme(&of->units->row->polynomials[k]) ||
        !(job->costs[k] > PLAINLY_MEASURED_COST * quick_squares(cofactor, doubles, 1)))
      return false;
    cofactor += doubles;
  }
  return true;
}

/* Many coefficients are small, and the smallest is lost altogether. */
bool hides_coefficients(const task *job, double tolerance) {
  const problem *of = job->problem;
  const double *p = of->coefficients, allowed = tolerance * of->scale;
  const double change = job->distance > allowed ? job->distance : allowed;
  for (int k = 0; !of->weights && k < of->count; k++) {
    const double norm = of->units->row->polynomials[k].norm * of->units->polynomials[k].factor;
    const int length = of->degrees[k] + 1, small = count_small(of->field, p, length, ORDINARY_SHARE * norm);
    if (small >= 2 && 8 * small >= length &&
        count_small(of->field, p, length, BLIND_BELOW * (change + DBL_EPSILON * norm)))
      return true;
    p += field_doubles(of->field, (size_t)of->degrees[k] + 1);
  }
  return false;
}

/* A task that ran out of memory has not had every remedy that it asked for. */
static int status_of(const task *job) {
  return job->converged && job->fate == TASK_ACTIVE ? GPGCD_STATUS_OK : GPGCD_STATUS_NOT_CONVERGED;
}

static void write_unweighted_distances(const result_sheet *sheet, const row_answer *answer,
                                       const double *costs, const polynomial_unit *units) {
  const double weight = answer->job.problem->units->uniform_weight;
  const double distance = write_distances(sheet, answer, costs, units);
  write_number(sheet, RESULT_WEIGHTED_DISTANCE, answer->row.index, weight > 0 ? weight * distance : distance);
}

/* Returns the stored factors as a task if they have yet to be measured. */
static task *write_answer(solver_core *solver, const question *asked, const result_sheet *sheet,
                          row_answer *answer) {
  task *job = &answer->job, *stored = NULL;
  if (job->fate == TASK_DEFERRED || !has_answer(job)) {
    write_refusal(sheet, answer,
                  job->fate == TASK_DEFERRED             ? STATUS_DEFERRED
                  : job->fate == TASK_TOO_LARGE          ? GPGCD_STATUS_TOO_LARGE
                  : !is_determined(job->problem, job->d) ? GPGCD_STATUS_UNDERDETERMINED
                                                         : GPGCD_STATUS_NOT_FINITE);
    return NULL;
  }
  answer->warnings |= job->fate == TASK_TOO_LARGE ? GPGCD_WARNING_MEMORY : 0;
  answer->warnings |= job->meter->is_cut_short ? GPGCD_WARNING_CUT_SHORT : 0;
  if (whole_degree(job) == 0) {
    if (answer->row.has_nan)
      write_refusal(sheet, answer, GPGCD_STATUS_UNDERDETERMINED);
    else
      write_no_divisor(sheet, answer, status_of(job));
    return NULL;
  }
  if (sheet->columns[RESULT_WARNINGS]->rows && !answer->is_checked && asked->source != DEGREE_BY_NOISE &&
      hides_coefficients(job, asked->tolerance))
    answer->warnings |= GPGCD_WARNING_GRADED;
  const bool is_measured = has_plain_costs(job);
  if (is_measured ? !round_factors(job, job->h) : !(stored = task_as_stored(&solver->scratch, job))) {
    write_refusal(sheet, answer, GPGCD_STATUS_NOT_FINITE);
    return NULL;
  }
  write_factors(sheet, answer, stored ? stored->h : job->h, status_of(job));
  if (is_measured)
    write_unweighted_distances(sheet, answer, job->costs, job->problem->units->polynomials);
  return stored;
}

static void write_weighted_distance(const result_sheet *sheet, const task *stored) {
  const task *job = stored->parent;
  const double measured = minimised_distance(stored, job->problem);
  const double distance =
      fabs(job->distance - measured) <= SAME_DISTANCE * measured ? job->distance : measured;
  write_number(sheet, RESULT_WEIGHTED_DISTANCE, answer_of(stored->parent)->row.index,
               user_distance(job->problem, distance));
  /* Subnormal cofactors cannot meet a held coefficient to a share of its size. */
  if (!is_feasible(has_extreme_polynomial(job->problem->units->row) ? job : stored))
    write_refusal(sheet, answer_of(stored->parent), GPGCD_STATUS_INFEASIBLE);
}

void write_answers(solver_core *solver, const question *asked, const result_sheet *sheet, row_answer *answers,
                   int count) {
  task_list stored = task_list_reserve(&solver->scratch, count),
            weighted = task_list_reserve(&solver->scratch, count);
  for (int i = 0; i < count; i++)
    task_list_add(&stored, write_answer(solver, asked, sheet, &answers[i]));
  measure_tasks(solver, stored);
  for (int i = 0; i < stored.count; i++) {
    task *job = stored.items[i];
    const problem *of = job->parent->problem;
    write_unweighted_distances(sheet, answer_of(job->parent), job->costs, NULL);
    if (of->weights && weigh_stored(&solver->scratch, job, of))
      task_list_add(&weighted, job);
  }
  measure_tasks(solver, weighted);
  for (int i = 0; i < weighted.count; i++)
    write_weighted_distance(sheet, weighted.items[i]);
}
