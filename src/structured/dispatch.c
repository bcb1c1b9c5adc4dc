#include "dispatch.h"

#include "dense/polynomial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
  /* Above this degree a pair is vectorised along its coefficients: the factors of eight pairs have outgrown
   * the cache. Bits depend on the choice, so it is made by shape alone. */
  HIGHEST_DEGREE_IN_LANES = 192,
  ALIGNMENT = 64,
  JOURNAL_SEED = 16
};

static bool is_lone(shape size) { return higher_degree(size) > HIGHEST_DEGREE_IN_LANES; }

static const kernel *kernel_for(const kernel_dispatch *dispatch, shape size) {
  return dispatch->isa->kernels[size.field][is_lone(size)];
}

/* Lanes need no more than is kept anyway, and lone kernels pad alike, so the limit means the same everywhere.
 */
size_t kernel_bytes(const kernel_dispatch *dispatch, shape size, kernel_operation operation) {
  bool counts = is_lone(size) && operation != KERNEL_MEASURE;
  return counts ? kernel_for(dispatch, size)->workspace_bytes(size, operation) : 0;
}

void release_kernel_memory(kernel_dispatch *dispatch, size_t kept_bytes) {
  if (dispatch->bytes <= kept_bytes)
    return;
  free(dispatch->memory);
  dispatch->memory = NULL;
  dispatch->bytes = 0;
}

static void *reserve_workspace(kernel_dispatch *dispatch, dense_context *context, shape size,
                               kernel_operation operation) {
  if (kernel_bytes(dispatch, size, operation) > context->memory_limit)
    return NULL;
  size_t bytes = kernel_for(dispatch, size)->workspace_bytes(size, operation) + ALIGNMENT;
  if (bytes > dispatch->bytes) {
    release_kernel_memory(dispatch, 0);
    dense_context unlimited = {.backend = context->backend, .memory_limit = SIZE_MAX};
    dispatch->memory = dense_allocate(&unlimited, bytes / sizeof(double));
    if (!dispatch->memory)
      return NULL;
    dispatch->bytes = bytes;
  }
  return (char *)dispatch->memory + (-(uintptr_t)dispatch->memory & (ALIGNMENT - 1));
}

static uint64_t journal_key(const kernel_request *request, const task *job) {
  shape size = job->size;
  double settings[] = {request->operation, request->steps, request->stop, size.d,
                       job->damping,       job->threshold};
  uint64_t key = journal_digest(JOURNAL_SEED, settings, sizeof settings);
  key = journal_digest(key, job->fit.f, field_bytes(size.field, (size_t)size.m + 1));
  key = journal_digest(key, job->fit.g, field_bytes(size.field, (size_t)size.n + 1));
  if (request->operation == KERNEL_FIT)
    key = journal_digest(key, job->fit.h, field_bytes(size.field, (size_t)size.d + 1));
  if (request->operation == KERNEL_STEP || request->operation == KERNEL_CONDITION)
    key = journal_digest(key, job->fit.h, factor_doubles(size) * sizeof(double));
  return key;
}

/* An entry is H, U and V, where the operation moves them, and the report. It is put together in the
 * workspace. */
static void run_journalled(const kernel *body, const journal *log, const kernel_request *request, task *job,
                           void *workspace) {
  bool moves = request->operation <= KERNEL_STEP;
  size_t point_bytes = moves ? factor_doubles(job->size) * sizeof(double) : 0,
         bytes = point_bytes + sizeof job->report;
  uint64_t key = journal_key(request, job);
  char *entry = workspace;
  if (log->recall(log->context, key, entry, bytes)) {
    memcpy(job->fit.h, entry, point_bytes);
    memcpy(&job->report, entry + point_bytes, sizeof job->report);
    return;
  }
  body->run(request, &job, 1, workspace);
  memcpy(entry, job->fit.h, point_bytes);
  memcpy(entry + point_bytes, &job->report, sizeof job->report);
  log->record(log->context, key, entry, bytes);
}

static int compare_shapes(const void *first, const void *second) {
  shape a = (*(task *const *)first)->size, b = (*(task *const *)second)->size;
  return a.m != b.m ? a.m - b.m : a.n != b.n ? a.n - b.n : a.d - b.d;
}

static int count_same_shape(task *const *tasks, int count) {
  int same = 1;
  while (same < count && compare_shapes(tasks, tasks + same) == 0)
    same++;
  return same;
}

static void run_one_shape(kernel_dispatch *dispatch, dense_context *context, const kernel_request *request,
                          task **tasks, int count) {
  shape size = tasks[0]->size;
  const kernel *body = kernel_for(dispatch, size);
  void *workspace = reserve_workspace(dispatch, context, size, request->operation);
  if (!workspace) {
    for (int i = 0; i < count; i++)
      tasks[i]->report =
          (task_report){.costs = {NAN, NAN}, .gain = NAN, .sigma1 = NAN, .sigma2 = NAN, .sigma_k = NAN};
  } else if (context->log && is_lone(size) && request->operation != KERNEL_MEASURE) {
    for (int i = 0; i < count; i++)
      run_journalled(body, context->log, request, tasks[i], workspace);
  } else {
    body->run(request, tasks, count, workspace);
  }
}

void run_kernels(kernel_dispatch *dispatch, dense_context *context, kernel_request request, task_list tasks) {
  if (tasks.count > 1 && count_same_shape(tasks.items, tasks.count) < tasks.count)
    qsort(tasks.items, (size_t)tasks.count, sizeof(task *), compare_shapes);
  for (int first = 0, same = 0; first < tasks.count; first += same) {
    same = count_same_shape(tasks.items + first, tasks.count - first);
    run_one_shape(dispatch, context, &request, tasks.items + first, same);
  }
}
