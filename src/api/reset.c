#include "api/solver.h"

#include <stdlib.h>
#include <string.h>

/* The defaults are those of a new solver, so that they are written once. */
gpgcd_error gpgcd_reset_options(gpgcd_solver *solver) {
  if (!solver)
    return GPGCD_ERROR_ARGUMENT;
  gpgcd_solver *fresh = NULL;
  const gpgcd_error error =
      solver->has_user_defaults ? gpgcd_create_for(&fresh, solver->language) : gpgcd_create(&fresh);
  if (error)
    return report_error(solver, error);
  fresh->core.dense.is_interrupted = &solver->core.is_interrupted;
  fresh->core.kernels = solver->core.kernels;
  fresh->core.scratch = solver->core.scratch;
  fresh->kept = solver->kept;
  memcpy(solver, fresh, sizeof *solver);
  free(fresh);
  return GPGCD_SUCCESS;
}
