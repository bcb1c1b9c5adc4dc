#include "kernel/dispatch.h"

#include "base/huge_pages.h"

#include <stdlib.h>
#include <string.h>

/* Beyond these a problem is vectorised along its coefficients: the factors of eight have outgrown the cache.
 * Bits depend on the choice, so it is made by shape alone. */
enum {
  HIGHEST_STRUCTURED_DEGREE_IN_LANES = 192,
  HIGHEST_DENSE_DEGREE_IN_LANES = 64,
  LONGEST_IN_LANES = 2048
};

enum { ALIGNMENT = 64, JOURNAL_SEED = 16 };

bool is_lone(gpgcd_path path, const problem *of, path_operation operation) {
  const bool is_cubic = path == GPGCD_PATH_DENSE && operation != OPERATION_MEASURE;
  return of->length > LONGEST_IN_LANES ||
         of->highest_degree > (is_cubic ? HIGHEST_DENSE_DEGREE_IN_LANES : HIGHEST_STRUCTURED_DEGREE_IN_LANES);
}

/* Ranks share one problem at a time, however small. */
static bool runs_lone(gpgcd_path path, const path_request *request, const problem *of) {
  return request->shared || is_lone(path, of, request->operation);
}

static const kernel *kernel_for(const kernel_dispatch *dispatch, gpgcd_path path, const path_request *request,
                                const problem *of) {
  return dispatch->isa->kernels[path][of->field][runs_lone(path, request, of)];
}

/* Lanes need no more than is kept anyway, and lone kernels pad alike, so the limit means the same everywhere.
 */
size_t kernel_bytes(const kernel_dispatch *dispatch, gpgcd_path path, const path_request *request,
                    const task *job) {
  const bool counts = runs_lone(path, request, job->problem) && request->operation != OPERATION_MEASURE;
  return counts ? kernel_for(dispatch, path, request, job->problem)->workspace_bytes(request, job) : 0;
}

void release_kernel_memory(kernel_dispatch *dispatch, size_t kept_bytes) {
  if (dispatch->bytes <= kept_bytes)
    return;
  free(dispatch->memory);
  dispatch->memory = NULL;
  dispatch->bytes = 0;
}

/* Kernels read spare lanes that they never wrote, so it begins as zeros. */
static void *reserve_workspace(kernel_dispatch *dispatch, const dense_context *context, size_t bytes) {
  if (bytes + ALIGNMENT > dispatch->bytes) {
    free(dispatch->memory);
    dispatch->memory = calloc(1, bytes + ALIGNMENT);
    dispatch->bytes = bytes + ALIGNMENT;
    prefer_huge_pages(dispatch->memory, bytes);
    if (!dense_everywhere(context, dispatch->memory != NULL)) {
      release_kernel_memory(dispatch, 0);
      return NULL;
    }
  }
  return (char *)dispatch->memory + (-(uintptr_t)dispatch->memory & (ALIGNMENT - 1));
}

static uint64_t journal_key(const journal *log, gpgcd_path path, const path_request *request,
                            const task *job) {
  const problem *of = job->problem;
  const double settings[] = {gpgcd_numerics_version(),
                             request->shared ? GPGCD_PATH_SCALAPACK : path,
                             request->operation,
                             request->steps,
                             request->stop,
                             request->by_distance,
                             request->is_unguarded,
                             job->d,
                             job->damping,
                             job->penalty,
                             job->threshold,
                             job->draw};
  uint64_t key = journal_digest(log, JOURNAL_SEED, settings, sizeof settings);
  key = journal_digest(log, key, of->coefficients, field_bytes(of->field, of->length));
  key = journal_digest(log, key, of->weights, of->length * sizeof(double));
  key = journal_digest(log, key, of->caps, of->length * sizeof(double));
  const path_operation operation = request->operation;
  if (uses_subresultant(operation))
    return key;
  const double *end = operation == OPERATION_FIT ? job->cofactors : job->costs;
  return journal_digest(log, key, job->h, (size_t)(end - job->h) * sizeof(double));
}

/* An entry is the answer, where the operation moves it, and the report. It is put together in the workspace.
 */
static void run_journalled(const kernel *body, const journal *log, uint64_t key, const path_request *request,
                           task *job, char *workspace) {
  const size_t answer_bytes = moves_factors(request->operation) ? answer_doubles(job) * sizeof(double) : 0,
               bytes = answer_bytes + sizeof job->report;
  if (log->recall(log->context, key, workspace, bytes)) {
    if (answer_bytes > 0) /* a probe has no H */
      memcpy(job->h, workspace, answer_bytes);
    memcpy(&job->report, workspace + answer_bytes, sizeof job->report);
    return;
  }
  body->run(request, &job, 1, workspace);
  if (answer_bytes > 0)
    memcpy(workspace, job->h, answer_bytes);
  memcpy(workspace + answer_bytes, &job->report, sizeof job->report);
  log->record(log->context, key, workspace, bytes);
}

static int compare_shapes(const void *first, const void *second) {
  const task *a = *(task *const *)first, *b = *(task *const *)second;
  const problem *p = a->problem, *q = b->problem;
  if (p->count != q->count)
    return p->count - q->count;
  for (int k = 0; p != q && k < p->count; k++)
    if (p->degrees[k] != q->degrees[k])
      return p->degrees[k] - q->degrees[k];
  return a->d != b->d ? a->d - b->d : !p->weights - !q->weights;
}

task_list first_of_one_shape(task_list tasks) {
  int same = 1;
  while (same < tasks.count && compare_shapes(tasks.items, tasks.items + same) == 0)
    same++;
  return task_list_part(tasks, 0, same);
}

void sort_by_shape(task_list tasks) {
  qsort(tasks.items, (size_t)tasks.count, sizeof(task *), compare_shapes);
}

bool run_kernel(kernel_dispatch *dispatch, dense_context *context, gpgcd_path path,
                const path_request *request, task_list tasks) {
  const task *first = tasks.items[0];
  const kernel *body = kernel_for(dispatch, path, request, first->problem);
  const size_t counted = kernel_bytes(dispatch, path, request, first);
  void *workspace = counted > context->memory_limit
                        ? NULL
                        : reserve_workspace(dispatch, context, body->workspace_bytes(request, first));
  if (workspace && context->log && counted)
    for (int i = 0; i < tasks.count; i++)
      run_journalled(body, context->log, journal_key(context->log, path, request, tasks.items[i]), request,
                     tasks.items[i], workspace);
  else if (workspace)
    body->run(request, tasks.items, tasks.count, workspace);
  return workspace != NULL;
}
