/* A user's program, written against commit 1bde2ba. It uses all that this header adds to that of
 * ../version_1, and is never brought up to date. */
#include "gpgcd.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define EXPECT(condition) failures += !(condition) && printf("line %d: %s\n", __LINE__, #condition)
#define SUCCEEDS(call) EXPECT((call) == GPGCD_SUCCESS)

static int failures;

/* Nearly (x - 1)(x - 2), and (x - 1)(x + 3). */
static const double F[] = {1, -3, 2.001}, G[] = {1, 2, -3};
static const int ONE[] = {1, 1, 1, 1};

static double root_found(const gpgcd_solver *solver) {
  size_t count = 0;
  const double *h = gpgcd_get_polynomial(solver, 0, GPGCD_H, &count);
  return h && count == 2 ? -h[1] / h[0] : NAN;
}

static void held_coefficients(gpgcd_solver *solver) {
  SUCCEEDS(gpgcd_set_fix(solver, GPGCD_FIX_G));
  SUCCEEDS(gpgcd_solve(solver, GPGCD_REAL, F, 3, G, 3, 1));
  EXPECT(fabs(root_found(solver) - 1) < 1e-12);
  EXPECT(fabs(gpgcd_get_weighted_distance(solver, 0) - 1e-3 / sqrt(3)) < 1e-9);
  SUCCEEDS(gpgcd_set_fix(solver, GPGCD_FIX_F | GPGCD_FIX_G));
  SUCCEEDS(gpgcd_solve(solver, GPGCD_REAL, F, 3, G, 3, 1));
  EXPECT(gpgcd_get_status(solver, 0) == GPGCD_STATUS_INFEASIBLE);
  SUCCEEDS(gpgcd_set_fix(solver, GPGCD_FIX_LEADING | GPGCD_FIX_ZEROS));
  SUCCEEDS(gpgcd_solve(solver, GPGCD_REAL, F, 3, G, 3, 1));
  EXPECT(fabs(root_found(solver) - 1) < 1e-3);
}

/* (x + 1e6)(x + 2e6)(x + 3e6) and (x + 1e6)(x + 5e6)(x + 7e6) */
static void physical_units(gpgcd_solver *solver) {
  const double f[] = {1, 6e6, 11e12, 6e18}, g[] = {1, 13e6, 47e12, 35e18};
  SUCCEEDS(gpgcd_solve(solver, GPGCD_REAL, f, 4, g, 4, 2));
  EXPECT(gpgcd_get_warnings(solver, 0) & GPGCD_WARNING_GRADED);
  SUCCEEDS(gpgcd_set_tolerance(solver, 1e-10));
  SUCCEEDS(gpgcd_set_exact(solver, 1));
  SUCCEEDS(gpgcd_solve(solver, GPGCD_REAL, f, 4, g, 4, 0));
  EXPECT(fabs(root_found(solver) + 1e6) < 1e-3);
  EXPECT(gpgcd_get_warnings(solver, 0) & GPGCD_WARNING_REWEIGHTED);
  SUCCEEDS(gpgcd_set_exact(solver, 0));
  SUCCEEDS(gpgcd_set_componentwise(solver, 1));
  SUCCEEDS(gpgcd_solve(solver, GPGCD_REAL, f, 4, g, 4, 0));
  EXPECT(fabs(root_found(solver) + 1e6) < 1e-3);
  EXPECT(!(gpgcd_get_warnings(solver, 0) & (GPGCD_WARNING_MEMORY | GPGCD_WARNING_INEXACT)));
}

static void several_into_own_arrays(gpgcd_solver *solver) {
  const double p[] = {1, -3, 2.001, 1, 2, -3, 0, 1, -1};
  const gpgcd_operand all = {3, 3, p, 0, NULL, 0};
  const gpgcd_batch batch = {GPGCD_REAL, 2, &all, 1, ONE};
  double h[2][2], cofactors[2][3][2], distance[2];
  int32_t degree[2];
  int8_t warnings[2] = {-1, -1};
  const gpgcd_output outputs[] = {{"H", h, 2, 0},
                                  {"cofactors", cofactors, 2, 0},
                                  {"distance", distance, 0, 0},
                                  {"degree", degree, 0, 0},
                                  {"warnings", warnings, 0, 0}};
  EXPECT(gpgcd_output_width(solver, &batch, "H", 0) == 2);
  SUCCEEDS(gpgcd_solve_into(solver, &batch, outputs, 5));
  EXPECT(degree[1] == 1 && fabs(h[1][1] / h[1][0] + 1) < 1e-3 && distance[1] < 1e-3 && warnings[1] == 0);
  EXPECT(cofactors[1][2][0] == 0 && fabs(cofactors[1][2][1] * h[1][0] - 1) < 1e-3);
  EXPECT(gpgcd_solve_into(solver, &batch, &(gpgcd_output){"unknown", h, 2, 0}, 1) == GPGCD_ERROR_ARGUMENT);
  EXPECT(strstr(gpgcd_last_error(solver), "output") != NULL);
}

static void weights(gpgcd_solver *solver) {
  const double of_f[] = {1, 1, 0, 1, -1, 1, 0, 0, 0}, of_g[] = {1, 1, 1, 1, 1, 1, 0, 0, 0};
  const gpgcd_operand operands[] = {{1, 3, F, 0, of_f, 3}, {1, 3, G, 0, of_g, 3}};
  double distance[3];
  int8_t status[3];
  const gpgcd_output outputs[] = {{"weighted_distance", distance, 0, 0}, {"status", status, 0, 0}};
  SUCCEEDS(gpgcd_solve_into(solver, &(gpgcd_batch){GPGCD_REAL, 3, operands, 2, ONE}, outputs, 2));
  EXPECT(status[0] == GPGCD_STATUS_OK && distance[0] < 1e-12);
  EXPECT(status[1] == GPGCD_STATUS_BAD_WEIGHT && status[2] == GPGCD_STATUS_UNDERDETERMINED);
}

static void profile_and_interruption(gpgcd_solver *solver) {
  const gpgcd_operand operands[] = {{1, 3, F, 3, NULL, 0}, {1, 3, G, 3, NULL, 0}};
  double distances[3];
  gpgcd_interrupt(solver);
  EXPECT(gpgcd_solve(solver, GPGCD_REAL, F, 3, G, 3, 1) == GPGCD_ERROR_INTERRUPTED);
  SUCCEEDS(gpgcd_profile(solver, &(gpgcd_batch){GPGCD_REAL, 1, operands, 2, NULL}, distances, 3));
  EXPECT(distances[0] == 0 && distances[1] > 1e-4 && distances[1] < 2e-4 && distances[2] > 0.1);
}

static int has_column(const char *name, gpgcd_type type, int is_per_operand) {
  const gpgcd_column *column = NULL;
  for (size_t i = 0; (column = gpgcd_column_at(i)); i++)
    if (strcmp(column->name, name) == 0)
      return column->type == type && !column->is_per_operand == !is_per_operand;
  return 0;
}

static void names(gpgcd_solver *solver) {
  const char *const numbers[] = {"distance", "relative_distance", "weighted_distance", "condition",
                                 "lower_bound"};
  const char *const statuses[] = {"bad_weight", "underdetermined", "infeasible"};
  for (int i = 0; i < 5; i++)
    EXPECT(has_column(numbers[i], GPGCD_TYPE_DOUBLE, 0));
  EXPECT(has_column("H", GPGCD_TYPE_COEFFICIENT, 0) && has_column("cofactors", GPGCD_TYPE_COEFFICIENT, 1) &&
         has_column("perturbed", GPGCD_TYPE_COEFFICIENT, 1));
  EXPECT(has_column("degree", GPGCD_TYPE_INT32, 0) && has_column("iterations", GPGCD_TYPE_INT32, 0));
  EXPECT(has_column("status", GPGCD_TYPE_INT8, 0) && has_column("path", GPGCD_TYPE_INT8, 0) &&
         has_column("warnings", GPGCD_TYPE_INT8, 0));
  for (int i = 0; i < 3; i++)
    EXPECT(strcmp(gpgcd_status_name(6 + i), statuses[i]) == 0);
  EXPECT(gpgcd_solve(solver, GPGCD_REAL, F, GPGCD_MAX_DEGREE + 2, G, 3, 1) == GPGCD_ERROR_ARGUMENT);
  EXPECT(GPGCD_MAX_POLYNOMIALS >= 100000 && gpgcd_numerics_version() >= 2);
}

int main(void) {
  void (*const parts[])(gpgcd_solver *) = {
      held_coefficients, physical_units, several_into_own_arrays, weights, profile_and_interruption, names};
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
    gpgcd_solver *solver = NULL;
    SUCCEEDS(gpgcd_create(&solver));
    parts[i](solver);
    gpgcd_destroy(solver);
  }
  return failures > 0;
}
