/* A solver's life and options. */
#include "api/solver.h"

#include "matrix/backend.h"

#include <stdlib.h>
#include <string.h>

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
  **solver = (gpgcd_solver){
      .core = {.effort = 1,
               .starts = 1,
               .max_iterations = USUAL_ITERATIONS,
               .deferral.degree = -1,
               .dense = {.is_interrupted = &(*solver)->core.is_interrupted, .memory_limit = SIZE_MAX},
               .kernels.isa = isa},
      .asked.max_degree = GPGCD_MAX_DEGREE,
      .find = FIND_DIVISOR,
      .workers = 1};
  return GPGCD_SUCCESS;
}

gpgcd_error gpgcd_create_for(gpgcd_solver **solver, gpgcd_language language) {
  IN_DEFAULT_ENVIRONMENT;
  if (solver && (unsigned)language > GPGCD_LANGUAGE_JULIA) {
    *solver = NULL;
    return GPGCD_ERROR_ARGUMENT;
  }
  const gpgcd_error error = gpgcd_create(solver);
  if (!error) {
    (*solver)->language = language;
    (*solver)->has_user_defaults = true;
    (*solver)->core.dense.memory_limit = default_memory_limit();
  }
  return error;
}

gpgcd_solver *solver_with_options_of(const gpgcd_solver *model) {
  gpgcd_solver *solver = malloc(sizeof *solver);
  if (!solver)
    return NULL;
  memcpy(solver, model, sizeof *solver);
  solver->core.dense.is_interrupted = &solver->core.is_interrupted;
  solver->core.kernels = (kernel_dispatch){.isa = model->core.kernels.isa};
  solver->core.scratch = (arena){0};
  solver->kept = (kept_results){0};
  return solver;
}

void gpgcd_destroy(gpgcd_solver *solver) {
  if (!solver)
    return;
  release_kernel_memory(&solver->core.kernels, 0);
  arena_free(&solver->core.scratch);
  arena_free(&solver->kept.memory);
  arena_free(&solver->kept.older);
  free(solver);
}

gpgcd_error report_error(gpgcd_solver *solver, gpgcd_error error) {
  (void)refuse_argument(solver, "%s", gpgcd_error_message(error));
  return error;
}

const char *gpgcd_last_error(const gpgcd_solver *solver) {
  return solver ? solver->last_error : "solver is NULL";
}

void gpgcd_interrupt(gpgcd_solver *solver) {
  if (solver)
    solver->core.is_interrupted = true;
}

#define SET_IF(valid, member, value, rule)                                                                   \
  (solver && (valid) ? (solver->member = (value), GPGCD_SUCCESS) : refuse_argument(solver, rule))

gpgcd_error gpgcd_set_method(gpgcd_solver *solver, gpgcd_method method) {
  if (gpgcd_method_name((int)method) && method != GPGCD_METHOD_GPGCD && !lapack_is_available())
    return refuse_argument(solver, "method %s needs LAPACK, which was not found",
                           gpgcd_method_name((int)method));
  return SET_IF(gpgcd_method_name((int)method), core.method, method, "method must be a gpgcd_method");
}

gpgcd_error gpgcd_set_tolerance(gpgcd_solver *solver, double tolerance) {
  return SET_IF(isfinite(tolerance) && tolerance >= 0, asked.tolerance, tolerance,
                "tolerance must be finite and not negative");
}

gpgcd_error gpgcd_set_relative(gpgcd_solver *solver, int relative) {
  return SET_IF(true, asked.weights.relative, relative != 0, "solver is NULL");
}

gpgcd_error gpgcd_set_componentwise(gpgcd_solver *solver, int componentwise) {
  return SET_IF(true, asked.weights.componentwise, componentwise != 0, "solver is NULL");
}

gpgcd_error gpgcd_set_fix(gpgcd_solver *solver, unsigned fix) {
  const unsigned known = GPGCD_FIX_LEADING | GPGCD_FIX_ZEROS | GPGCD_FIX_F | GPGCD_FIX_G;
  return SET_IF((fix & ~known) == 0, asked.weights.fix, fix, "fix must be bits of gpgcd_fix");
}

gpgcd_error gpgcd_set_exact(gpgcd_solver *solver, int exact) {
  return SET_IF(true, asked.exact, exact != 0, "solver is NULL");
}

gpgcd_error gpgcd_set_starts(gpgcd_solver *solver, int starts) {
  return SET_IF(starts >= 1, core.starts, starts, "starts must be at least 1");
}

gpgcd_error gpgcd_set_max_iterations(gpgcd_solver *solver, int iterations) {
  return SET_IF(iterations >= 1, core.max_iterations, iterations, "max_iterations must be at least 1");
}

gpgcd_error gpgcd_set_stop(gpgcd_solver *solver, double threshold) {
  return SET_IF(isfinite(threshold) && threshold >= 0, core.stop, threshold,
                "stop must be finite and not negative");
}

gpgcd_error gpgcd_set_first_path(gpgcd_solver *solver, gpgcd_path path) {
  return SET_IF(path == GPGCD_PATH_STRUCTURED || path == GPGCD_PATH_DENSE, core.first_path, path,
                "path must be structured or dense");
}

gpgcd_error gpgcd_set_save(gpgcd_solver *solver, unsigned save) {
  const unsigned known = GPGCD_SAVE_PERTURBED | GPGCD_SAVE_CONDITION | GPGCD_SAVE_BOUND;
  return SET_IF((save & ~known) == 0, save, save, "save must be bits of gpgcd_save");
}

gpgcd_error gpgcd_set_memory_limit(gpgcd_solver *solver, size_t bytes) {
  return SET_IF(bytes > 0, core.dense.memory_limit, bytes, "memory_limit must be above 0");
}

const char *gpgcd_kernel_name(const gpgcd_solver *solver) {
  return solver ? solver->core.kernels.isa->name : NULL;
}

void solver_speak_as_shell(gpgcd_solver *solver) { solver->language = GPGCD_LANGUAGE_SHELL; }

void solver_take_for_exact(gpgcd_solver *solver) {
  solver->asked.exact = true;
  solver->asked.tolerance = EXACT_TOLERANCE;
}

void solver_defer_dense(gpgcd_solver *solver, dense_deferral deferral) { solver->core.deferral = deferral; }

void solver_set_backend(gpgcd_solver *solver, const dense_backend *backend) {
  if (backend) /* ranks agree on every allocation, so they must start alike */
    release_kernel_memory(&solver->core.kernels, 0);
  solver->core.dense.backend = backend;
}

void solver_set_journal(gpgcd_solver *solver, const journal *log) { solver->core.dense.log = log; }

double solver_refused_bytes(const gpgcd_solver *solver) { return solver->core.refused_bytes; }
