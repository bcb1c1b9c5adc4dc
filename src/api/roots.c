#include "methods/roots.h"
#include "api/solver.h"

bool solver_find_roots(gpgcd_solver *solver, gpgcd_field field, const double *p, int degree, double *roots) {
  arena_reset(&solver->core.scratch);
  const scalar *found = find_roots(solver->core.kernels.isa, &solver->core.scratch, field, p, degree);
  for (int i = 0; found && i < degree; i++) {
    roots[2 * i] = found[i].re;
    roots[2 * i + 1] = field == GPGCD_REAL && degree_of_root(field, found[i]) == 1 ? 0 : found[i].im;
  }
  return found != NULL;
}
