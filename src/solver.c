/* A solver's life and options. */
#include "solver.h"

#include <math.h>
#include <stdlib.h>

gpgcd_error gpgcd_create(gpgcd_solver **solver) {
  if (!solver)
    return GPGCD_ERROR_ARGUMENT;
  *solver = NULL;
  const instruction_set *isa = choose_instruction_set(getenv("GPGCD_ISA"));
  if (!isa)
    return GPGCD_ERROR_KERNEL;
  *solver = malloc(sizeof **solver);
  if (!*solver)
    return GPGCD_ERROR_MEMORY;
  **solver = (gpgcd_solver){.starts = 1,
                            .max_iterations = 200,
                            .deferred_degree = -1,
                            .dense.memory_limit = SIZE_MAX,
                            .kernels.isa = isa};
  return GPGCD_SUCCESS;
}

void gpgcd_destroy(gpgcd_solver *solver) {
  if (!solver)
    return;
  release_kernel_memory(&solver->kernels, 0);
  arena_free(&solver->scratch);
  arena_free(&solver->kept.memory);
  arena_free(&solver->kept.older);
  free(solver);
}

#define SET_IF(valid, member, value)                                                                         \
  (solver && (valid) ? (solver->member = (value), GPGCD_SUCCESS) : GPGCD_ERROR_ARGUMENT)

gpgcd_error gpgcd_set_method(gpgcd_solver *solver, gpgcd_method method) {
  return SET_IF(gpgcd_method_name((int)method), method, method);
}

gpgcd_error gpgcd_set_tolerance(gpgcd_solver *solver, double tolerance) {
  return SET_IF(isfinite(tolerance) && tolerance >= 0, tolerance, tolerance);
}

gpgcd_error gpgcd_set_relative(gpgcd_solver *solver, int relative) {
  return SET_IF(true, relative, relative != 0);
}

gpgcd_error gpgcd_set_starts(gpgcd_solver *solver, int starts) { return SET_IF(starts >= 1, starts, starts); }

gpgcd_error gpgcd_set_max_iterations(gpgcd_solver *solver, int iterations) {
  return SET_IF(iterations >= 1, max_iterations, iterations);
}

gpgcd_error gpgcd_set_stop(gpgcd_solver *solver, double threshold) {
  return SET_IF(isfinite(threshold) && threshold >= 0, stop, threshold);
}

gpgcd_error gpgcd_set_first_path(gpgcd_solver *solver, gpgcd_path path) {
  return SET_IF(path == GPGCD_PATH_STRUCTURED || path == GPGCD_PATH_DENSE, first_path, path);
}

gpgcd_error gpgcd_set_save(gpgcd_solver *solver, unsigned save) {
  const unsigned known = GPGCD_SAVE_PERTURBED | GPGCD_SAVE_CONDITION | GPGCD_SAVE_BOUND;
  return SET_IF((save & ~known) == 0, save, save);
}

gpgcd_error gpgcd_set_memory_limit(gpgcd_solver *solver, size_t bytes) {
  return SET_IF(bytes > 0, dense.memory_limit, bytes);
}

const char *gpgcd_kernel_name(const gpgcd_solver *solver) {
  return solver ? solver->kernels.isa->name : NULL;
}

void solver_defer_dense(gpgcd_solver *solver, int degree) { solver->deferred_degree = degree; }

void solver_set_backend(gpgcd_solver *solver, const dense_backend *backend) {
  release_kernel_memory(&solver->kernels, 0); /* ranks agree on every allocation, so they must start alike */
  solver->dense.backend = backend;
}

void solver_set_journal(gpgcd_solver *solver, const journal *log) { solver->dense.log = log; }

double solver_refused_bytes(const gpgcd_solver *solver) { return solver->refused_bytes; }

bool solver_enter_dense(gpgcd_solver *solver, task *job) {
  job->path = solver->dense.backend ? GPGCD_PATH_SCALAPACK : GPGCD_PATH_DENSE;
  if (solver->deferred_degree >= 0 && higher_degree(job->size) >= solver->deferred_degree)
    job->fate = TASK_DEFERRED;
  release_kernel_memory(&solver->kernels, KEPT_KERNEL_BYTES);
  return job->fate == TASK_FEASIBLE;
}

bool solver_check_dense(gpgcd_solver *solver, task *job, dense_outcome outcome) {
  if (outcome == DENSE_TOO_LARGE) {
    double needed = solver->dense.refused_bytes,
           structured = (double)kernel_bytes(&solver->kernels, job->size, KERNEL_SOLVE);
    bool only_for_lack_of_memory =
        solver_starts_structured(solver) && structured > (double)solver->dense.memory_limit;
    solver->refused_bytes =
        fmax(solver->refused_bytes, only_for_lack_of_memory ? fmin(needed, structured) : needed);
    solver->dense.refused_bytes = 0;
    job->fate = solver->deferred_degree >= 0 ? TASK_DEFERRED : TASK_TOO_LARGE;
  }
  return outcome == DENSE_DONE;
}
