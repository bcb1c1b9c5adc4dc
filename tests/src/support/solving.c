#include "solving.h"

#include "api/solver.h"

gpgcd_solver *new_solver(void) {
  gpgcd_solver *solver = NULL;
  assert_int_equal(gpgcd_create(&solver), GPGCD_SUCCESS);
  return solver;
}

gpgcd_solver *new_solver_on(const char *name) {
  const instruction_set *isa = choose_instruction_set(name);
  gpgcd_solver *solver = isa ? new_solver() : NULL;
  if (solver)
    solver->core.kernels.isa = isa;
  return solver;
}

int set_up_solver(void **state) {
  *state = new_solver();
  return 0;
}

int tear_down_solver(void **state) {
  gpgcd_destroy(*state);
  return 0;
}

void solve_planted(gpgcd_solver *solver, planted pairs) {
  assert_int_equal(gpgcd_solve_batch(solver, pairs.size.field, pairs.count, pairs.f, (size_t)pairs.size.m + 1,
                                     pairs.g, (size_t)pairs.size.n + 1, pairs.degrees),
                   GPGCD_SUCCESS);
}

uint64_t digest_of_result(const gpgcd_solver *solver, size_t pair, gpgcd_field field) {
  const double figures[] = {gpgcd_get_status(solver, pair),    gpgcd_get_path(solver, pair),
                            gpgcd_get_degree(solver, pair),    gpgcd_get_iterations(solver, pair),
                            gpgcd_get_distance(solver, pair),  gpgcd_get_relative_distance(solver, pair),
                            gpgcd_get_condition(solver, pair), gpgcd_get_lower_bound(solver, pair)};
  uint64_t digest = digest_more(0, figures, sizeof figures);
  for (gpgcd_polynomial which = GPGCD_H; which <= GPGCD_G_PERTURBED; which++) {
    size_t count = 0;
    const double *p = gpgcd_get_polynomial(solver, pair, which, &count);
    digest = p ? digest_more(digest, p, field_bytes(field, count)) : digest;
  }
  return digest;
}
