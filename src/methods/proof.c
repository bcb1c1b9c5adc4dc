#include "methods/proof.h"

#include "methods/signs.h"

/* Below these shares of the norm, sigma2 and the distance are lost in the structured proof's rounding. */
#define LEAST_GRAM_SIGMA2 1e-5
#define LEAST_GRAM_DISTANCE 1e-9

/* The proof multiplies up to four weights, and nothing may underflow. */
#define WEIGHT_RANGE 0x1p150

static bool has_provable_weights(const problem *of) {
  for (size_t i = 0; of->weights && i < of->length; i++)
    if (!(of->weights[i] >= 1 / WEIGHT_RANGE && of->weights[i] <= WEIGHT_RANGE))
      return false;
  return true;
}

/* The proof takes twice the distance times S from sigma2, and without weights S is known. */
static bool is_beyond_proof(const task *job) {
  const problem *of = job->problem;
  const double least_s = of->weights ? 1 : sqrt(of->lowest_degree - job->d + 1);
  return job->report.sigma2 > 0 && job->distance * least_s > NEAR_SIGMA2 * job->report.sigma2;
}

static bool is_open(const task *job) {
  return job->problem->count == 2 && job->d > 0 && !is_proven(job) && !is_exact(job);
}

static bool may_be_proven(const task *job) {
  return is_open(job) && job->distance < job->tried_distance && !is_beyond_proof(job) &&
         has_provable_weights(job->problem);
}

static bool needs_qr(const task *job) {
  return !(job->report.sigma2 > LEAST_GRAM_SIGMA2 * job->problem->least_norm) ||
         job->distance < LEAST_GRAM_DISTANCE * job->problem->norm;
}

static bool may_be_proven_by_gram(const task *job) { return may_be_proven(job) && !needs_qr(job); }

static bool may_be_proven_sharply(const task *job) {
  return is_open(job) && !job->problem->weights && job->d < job->problem->lowest_degree && !needs_qr(job);
}

static void run_proofs(solver_core *solver, path_request request, task_list tasks,
                       bool (*wanted)(const task *)) {
  const arena_mark mark = solver->scratch.top;
  tasks = task_list_select(&solver->scratch, tasks, wanted);
  task *copies = arena_take(&solver->scratch, (size_t)tasks.count, sizeof *copies);
  task_list copied = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; copies && i < tasks.count; i++) { /* an operation that is not done blanks the report */
    copies[i] = *tasks.items[i];
    task_list_add(&copied, &copies[i]);
  }
  run_operation(solver, request, copied);
  for (int i = 0; copies && i < tasks.count; i++) {
    task *job = tasks.items[i];
    job->lower_bound = fmax(job->lower_bound, copies[i].report.proven_distance);
    job->tried_distance = job->distance;
    job->fate = copies[i].fate;
  }
  arena_release(&solver->scratch, mark);
}

void prove_tasks(solver_core *solver, task_list tasks) {
  run_proofs(solver, (path_request){.operation = OPERATION_PROVE}, tasks, may_be_proven_by_gram);
  run_proofs(solver, (path_request){.operation = OPERATION_PROVE, .prefers_qr = true}, tasks, may_be_proven);
}

void prove_tasks_fully(solver_core *solver, task_list tasks) {
  prove_tasks(solver, tasks);
  run_proofs(solver, (path_request){.operation = OPERATION_PROVE_SHARPLY}, tasks, may_be_proven_sharply);
}
