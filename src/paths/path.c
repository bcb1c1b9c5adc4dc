#include "paths/path.h"

#include "paths/sharing.h"
#include "paths/work.h"

enum { PATH_COUNT = GPGCD_PATH_DENSE + 1, NO_PATH = -1 };

/* So many tasks are given to a kernel between looks for an interruption. */
enum { TASKS_AT_ONCE = 256 };

static void report_nothing(task *job, path_operation operation) {
  job->report = (task_report){.gain = NAN,
                              .sigma1 = NAN,
                              .sigma2 = NAN,
                              .sigma_k = NAN,
                              .first_ruled_out = job->problem->lowest_degree + 1};
  if (operation == OPERATION_START || operation == OPERATION_FIT || operation == OPERATION_MEASURE)
    job->costs[0] = NAN;
}

/* For tasks of one shape. An interruption unwinds the methods as a lack of memory does. */
static void run_kernels(solver_core *solver, gpgcd_path path, const path_request *request, task_list tasks) {
  const size_t bytes = kernel_bytes(&solver->kernels, path, request, tasks.items[0]);
  for (int first = 0, most = bytes ? 1 : TASKS_AT_ONCE; first < tasks.count; first += most) {
    const task_list some = task_list_part(tasks, first, most);
    solver->scratch.failed |= solver->is_interrupted;
    if (!solver->scratch.failed && run_kernel(&solver->kernels, &solver->dense, path, request, some))
      continue;
    solver->scratch.failed |= request->operation == OPERATION_MEASURE;
    for (int i = 0; i < some.count; i++) {
      report_nothing(some.items[i], request->operation);
      /* A structured descent goes on to dense work, which ranks may share. */
      if (path == GPGCD_PATH_DENSE || is_proof(request->operation))
        refuse_task(solver, some.items[i], (double)bytes);
    }
  }
}

bool suits_structured_path(const problem *of) { return of->count == 2 && !of->weights; }

gpgcd_path first_path(const solver_core *solver, const problem *of) {
  const bool is_allowed = solver->method == GPGCD_METHOD_GPGCD && solver->first_path == GPGCD_PATH_STRUCTURED;
  return is_allowed && suits_structured_path(of) ? GPGCD_PATH_STRUCTURED : GPGCD_PATH_DENSE;
}

static bool may_defer(const solver_core *solver, const task *job) {
  return solver->deferral.degree >= 0 && (!solver->deferral.for_sharing || is_shareable(solver, job));
}

bool enter_dense(solver_core *solver, task *job) {
  job->path = solver->dense.backend && is_shareable(solver, job) ? GPGCD_PATH_SCALAPACK : GPGCD_PATH_DENSE;
  if (job->problem->highest_degree >= solver->deferral.degree && may_defer(solver, job))
    job->fate = TASK_DEFERRED;
  if (solver->method != GPGCD_METHOD_GPGCD)
    release_kernel_memory(&solver->kernels, KEPT_KERNEL_BYTES);
  return job->fate == TASK_ACTIVE;
}

void refuse_task(solver_core *solver, task *job, double bytes) {
  if (first_path(solver, job->problem) == GPGCD_PATH_STRUCTURED) {
    const size_t structured = kernel_bytes(&solver->kernels, GPGCD_PATH_STRUCTURED,
                                           &(path_request){.operation = OPERATION_START}, job);
    bytes = structured > solver->dense.memory_limit ? fmin(bytes, (double)structured) : bytes;
  }
  solver->refused_bytes = fmax(solver->refused_bytes, bytes);
  job->fate = may_defer(solver, job) ? TASK_DEFERRED : TASK_TOO_LARGE;
}

bool check_outcome(solver_core *solver, task *job, dense_outcome outcome) {
  if (outcome == DENSE_TOO_LARGE)
    refuse_task(solver, job, solver->dense.refused_bytes);
  solver->dense.refused_bytes = 0;
  return outcome == DENSE_DONE;
}

/* A slow problem would hold up all the others of its call. Its tasks end, up to its first. */
static void defer_if_slow(const solver_core *solver, task *job) {
  const work_meter *meter = job->meter;
  if (solver->deferral.seconds > 0 && meter->spent > WORK_IN_A_SECOND * solver->deferral.seconds)
    for (; job && job->meter == meter && job->fate != TASK_DEFERRED; job = job->parent)
      job->fate = TASK_DEFERRED;
}

/* Bounds and proofs take the path that can see them, whatever the task's own, or none if that is too dear. */
static int choose_path(solver_core *solver, const path_request *request, task *job) {
  const problem *of = job->problem;
  const pair_shape size = shape_of_pair(of->pair, job->d);
  if (request->operation == OPERATION_MEASURE)
    return GPGCD_PATH_DENSE;
  if (moves_factors(request->operation))
    defer_if_slow(solver, job);
  if (job->fate != TASK_ACTIVE)
    return NO_PATH;
  if (request->operation == OPERATION_BOUND || is_proof(request->operation)) {
    const bool is_bound = request->operation == OPERATION_BOUND;
    const bool has_qr = !of->has_free && request->operation != OPERATION_PROVE_SHARPLY &&
                        (is_bound ? has_cheap_dense_bound(size) : has_cheap_dense_proof(size));
    const bool has_gram = suits_structured_path(of) && (is_bound || has_cheap_structured_proof(size));
    return has_gram && !(has_qr && request->prefers_qr) ? GPGCD_PATH_STRUCTURED
           : has_qr                                     ? GPGCD_PATH_DENSE
                                                        : NO_PATH;
  }
  if (is_dense(job) && !enter_dense(solver, job))
    return NO_PATH;
  if (request->operation == OPERATION_START && starts_structured(job))
    return GPGCD_PATH_STRUCTURED;
  return request->operation == OPERATION_POLISH || is_dense(job) ? GPGCD_PATH_DENSE : GPGCD_PATH_STRUCTURED;
}

static void run_on_path(solver_core *solver, gpgcd_path path, const path_request *request, task_list tasks) {
  if (first_of_one_shape(tasks).count < tasks.count)
    sort_by_shape(tasks);
  for (int first = 0; first < tasks.count;) {
    const task_list same = first_of_one_shape(task_list_part(tasks, first, tasks.count));
    charge_operation(solver, path, request, same);
    path_request placed = *request;
    placed.shared =
        path == GPGCD_PATH_DENSE ? shared_staircases(solver, request->operation, same.items[0]) : NULL;
    run_kernels(solver, path, &placed, same);
    first += same.count;
  }
}

void run_operation(solver_core *solver, path_request request, task_list tasks) {
  const arena_mark mark = solver->scratch.top;
  task_list lists[PATH_COUNT];
  for (int path = 0; path < PATH_COUNT; path++)
    lists[path] = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; i < tasks.count; i++) {
    const int path = solver->scratch.failed ? NO_PATH : choose_path(solver, &request, tasks.items[i]);
    if (path == NO_PATH)
      report_nothing(tasks.items[i], request.operation);
    else
      task_list_add(&lists[path], tasks.items[i]);
  }
  for (int path = 0; path < PATH_COUNT; path++)
    if (lists[path].count > 0)
      run_on_path(solver, (gpgcd_path)path, &request, lists[path]);
  arena_release(&solver->scratch, mark);
}
