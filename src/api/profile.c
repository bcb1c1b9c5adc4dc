/* The least distance at every degree. */
#include "api/solver.h"

#include <stdlib.h>

/* Most degrees are far from any divisor, where more steps only creep in the third digit. */
enum { PROFILE_ITERATIONS = 32 };

/* Roots can be dropped from a divisor at no cost: one at a time if it is complex, and two if it is real. */
static void take_from_higher_degrees(gpgcd_field field, double *distances, size_t count) {
  const size_t step = field == GPGCD_COMPLEX ? 1 : 2;
  for (size_t d = count; d-- > step;)
    if (distances[d] < distances[d - step])
      distances[d - step] = distances[d];
}

gpgcd_error gpgcd_profile(gpgcd_solver *solver, const gpgcd_batch *batch, double *distances, size_t count) {
  IN_DEFAULT_ENVIRONMENT;
  if (!solver || !batch || batch->problems != 1 || !batch->operands || !batch->operand_count)
    return refuse_argument(solver, "batch must hold one problem");
  if (!distances || count < 1 || count > GPGCD_MAX_DEGREE + 1)
    return refuse_argument(solver, "distances must have a count from 1 to %d", GPGCD_MAX_DEGREE + 1);
  gpgcd_operand *operands = calloc(batch->operand_count, sizeof *operands);
  int *degrees = calloc(count, sizeof *degrees);
  gpgcd_error error = operands && degrees ? GPGCD_SUCCESS : report_error(solver, GPGCD_ERROR_MEMORY);
  if (operands && degrees) {
    for (size_t k = 0; k < batch->operand_count; k++) {
      operands[k] = batch->operands[k];
      operands[k].stride = operands[k].weight_stride = 0;
    }
    for (size_t d = 0; d < count; d++)
      degrees[d] = (int)d;
    const double tolerance = solver->asked.tolerance;
    const bool relative = solver->asked.weights.relative;
    const int iterations = solver->core.max_iterations;
    solver->core.max_iterations = iterations < PROFILE_ITERATIONS ? iterations : PROFILE_ITERATIONS;
    solver->asked.tolerance = 0;
    solver->asked.weights.relative |= !operands->weights;
    error =
        gpgcd_solve_into(solver, &(gpgcd_batch){batch->field, count, operands, batch->operand_count, degrees},
                         &(gpgcd_output){.name = "weighted_distance", .rows = distances}, 1);
    solver->asked.tolerance = tolerance;
    solver->core.max_iterations = iterations;
    solver->asked.weights.relative = relative;
  }
  if (!error)
    take_from_higher_degrees(batch->field, distances, count);
  free(operands);
  free(degrees);
  return error;
}
