#include "paths/path.h"

enum { PATH_COUNT = GPGCD_PATH_SCALAPACK + 1 };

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

/* An interruption unwinds the methods as a lack of memory does. */
static void run_kernels(solver_core *solver, gpgcd_path path, const path_request *request, task_list tasks) {
  if (first_of_one_shape(tasks).count < tasks.count)
    sort_by_shape(tasks);
  for (task_list same; tasks.count > 0; tasks.items += same.count, tasks.count -= same.count) {
    const int most =
        kernel_bytes(&solver->kernels, path, tasks.items[0], request->operation) ? 1 : TASKS_AT_ONCE;
    same = first_of_one_shape((task_list){tasks.items, tasks.count < most ? tasks.count : most});
    solver->scratch.failed |= solver->is_interrupted;
    if (!solver->scratch.failed && run_kernel(&solver->kernels, &solver->dense, path, request, same))
      continue;
    solver->scratch.failed |= request->operation == OPERATION_MEASURE;
    for (int i = 0; i < same.count; i++) {
      report_nothing(same.items[i], request->operation);
      if (path == GPGCD_PATH_DENSE) /* a structured task goes on to dense work, which ranks may share */
        refuse_task(solver, same.items[i],
                    (double)kernel_bytes(&solver->kernels, path, same.items[i], request->operation));
    }
  }
}

static void run_structured(solver_core *solver, const path_request *request, task_list tasks) {
  run_kernels(solver, GPGCD_PATH_STRUCTURED, request, tasks);
}

static void run_dense(solver_core *solver, const path_request *request, task_list tasks) {
  run_kernels(solver, GPGCD_PATH_DENSE, request, tasks);
}

static const path_table structured_path = {{[OPERATION_START] = run_structured,
                                            [OPERATION_FIT] = run_structured,
                                            [OPERATION_STEP] = run_structured,
                                            [OPERATION_BOUND] = run_structured,
                                            [OPERATION_SEPARATION] = run_structured,
                                            [OPERATION_CONDITION] = run_structured}};

static const path_table dense_path = {{[OPERATION_START] = run_dense,
                                       [OPERATION_FIT] = run_dense,
                                       [OPERATION_STEP] = run_dense,
                                       [OPERATION_POLISH] = run_dense,
                                       [OPERATION_MEASURE] = run_dense,
                                       [OPERATION_BOUND] = run_dense,
                                       [OPERATION_SEPARATION] = run_dense,
                                       [OPERATION_CONDITION] = run_dense}};

static const path_table *const PATHS[PATH_COUNT] = {&structured_path, &dense_path, &shared_path};

bool suits_structured_path(const problem *of) { return of->count == 2 && !of->weights; }

gpgcd_path first_path(const solver_core *solver, const problem *of) {
  const bool is_allowed = solver->method == GPGCD_METHOD_GPGCD && solver->first_path == GPGCD_PATH_STRUCTURED;
  return is_allowed && suits_structured_path(of) ? GPGCD_PATH_STRUCTURED : GPGCD_PATH_DENSE;
}

/* ScaLAPACK stores matrices whole and knows no weights, so it gets only pairs whose matrices are not thin. */
static bool is_shareable(const solver_core *solver, const task *job) {
  return solver->method != GPGCD_METHOD_GPGCD ||
         (suits_structured_path(job->problem) && !has_banded_steps(shape_of_pair(job->problem, job->d)));
}

static bool may_defer(const solver_core *solver, const task *job) {
  return solver->deferral.degree >= 0 && (!solver->deferral.for_sharing || is_shareable(solver, job));
}

bool enter_dense(solver_core *solver, task *job) {
  job->path = solver->dense.backend && is_shareable(solver, job) ? GPGCD_PATH_SCALAPACK : GPGCD_PATH_DENSE;
  if (job->problem->highest_degree >= solver->deferral.degree && may_defer(solver, job))
    job->fate = TASK_DEFERRED;
  if (job->path == GPGCD_PATH_SCALAPACK || solver->method != GPGCD_METHOD_GPGCD)
    release_kernel_memory(&solver->kernels, KEPT_KERNEL_BYTES);
  return job->fate == TASK_ACTIVE;
}

void refuse_task(solver_core *solver, task *job, double bytes) {
  if (first_path(solver, job->problem) == GPGCD_PATH_STRUCTURED) {
    const size_t structured = kernel_bytes(&solver->kernels, GPGCD_PATH_STRUCTURED, job, OPERATION_START);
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

void run_operation_on(solver_core *solver, gpgcd_path path, path_request request, task_list tasks) {
  path_function *operate = PATHS[path]->operations[request.operation];
  if (tasks.count > 0)
    (operate ? operate : dense_path.operations[request.operation])(solver, &request, tasks);
}

void run_operation(solver_core *solver, path_request request, task_list tasks) {
  const arena_mark mark = solver->scratch.top;
  task_list lists[PATH_COUNT];
  for (gpgcd_path path = 0; path <= GPGCD_PATH_SCALAPACK; path++)
    lists[path] = task_list_reserve(&solver->scratch, tasks.count);
  for (int i = 0; i < tasks.count; i++) {
    task *job = tasks.items[i];
    if (job->fate == TASK_ACTIVE && (is_structured(job) || enter_dense(solver, job)) &&
        !solver->scratch.failed)
      task_list_add(
          &lists[request.operation == OPERATION_START && starts_structured(job) ? GPGCD_PATH_STRUCTURED
                                                                                : job->path],
          job);
    else
      report_nothing(job, request.operation);
  }
  for (gpgcd_path path = 0; path <= GPGCD_PATH_SCALAPACK; path++)
    run_operation_on(solver, path, request, lists[path]);
  arena_release(&solver->scratch, mark);
}
