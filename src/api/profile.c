#include "api/profile.h"

#include "api/columns.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The least ratio between the ends of a gap. Its middle can then be rounded to one digit. */
#define CLEAR_GAP 10

/* Roots can be dropped from a divisor at no cost: one at a time if it is complex, and two if it is real. */
static void take_from_higher_degrees(gpgcd_field field, double *distances, size_t count) {
  const size_t step = field == GPGCD_COMPLEX ? 1 : 2;
  for (size_t d = count; d-- > step;)
    if (distances[d] < distances[d - step])
      distances[d - step] = distances[d];
}

/* The batch's problem `row`, `copies` times. Its operands are NULL when memory has run out. */
static gpgcd_batch repeat_row(arena *memory, const gpgcd_batch *batch, size_t row, size_t copies) {
  gpgcd_operand *operands = arena_take(memory, batch->operand_count, sizeof *operands);
  for (size_t k = 0; operands && k < batch->operand_count; k++) {
    const gpgcd_operand *from = &batch->operands[k];
    operands[k] =
        (gpgcd_operand){.polynomials = from->polynomials,
                        .width = from->width,
                        .coefficients = from->coefficients + field_doubles(batch->field, row * from->stride),
                        .weights = from->weights ? from->weights + row * from->weight_stride : NULL};
  }
  return (gpgcd_batch){batch->field, copies, operands, batch->operand_count, NULL};
}

/* A row keeps its junk at a degree that is too high without it, so those degrees are left out. */
gpgcd_error find_profile(gpgcd_solver *solver, question asked, const gpgcd_batch *batch, double *distances,
                         size_t count) {
  arena *memory = &solver->core.scratch;
  const arena_mark mark = memory->top;
  gpgcd_batch copies = repeat_row(memory, batch, 0, count);
  int *degrees = arena_take(memory, count, sizeof *degrees);
  uint8_t *warnings = arena_take(memory, count, sizeof *warnings);
  result_sheet sheet;
  if (memory->failed || !sheet_begin(memory, &copies, &sheet))
    return report_error(solver, GPGCD_ERROR_MEMORY);
  for (int d = 0; d < (int)count; d++)
    degrees[d] = d >= asked.min_degree && d <= asked.max_degree ? d : -1;
  copies.degrees = degrees;
  asked.weights.relative |= !batch->operands->weights && asked.source != DEGREE_BY_NOISE;
  asked.source = DEGREE_GIVEN;
  asked.tolerance = 0;
  sheet.columns[RESULT_WEIGHTED_DISTANCE]->rows = distances;
  sheet.columns[RESULT_WARNINGS]->rows = warnings;
  const gpgcd_error error = solve_batch(solver, &asked, &copies, &sheet);
  for (size_t d = (size_t)asked.min_degree + 1; !error && d < count; d++)
    if (warnings[asked.min_degree] & ~warnings[d] & GPGCD_WARNING_JUNK)
      distances[d] = NAN;
  if (!error)
    take_from_higher_degrees(batch->field, distances, count);
  arena_release(memory, mark);
  return error;
}

gpgcd_error gpgcd_profile(gpgcd_solver *solver, const gpgcd_batch *batch, double *distances, size_t count) {
  IN_DEFAULT_ENVIRONMENT;
  if (!solver || !batch || batch->problems != 1 || !batch->operands || !batch->operand_count)
    return refuse_argument(solver, "batch must hold one problem");
  if (!distances || count < 1 || count > GPGCD_MAX_DEGREE + 1)
    return refuse_argument(solver, "distances must have a count from 1 to %d", GPGCD_MAX_DEGREE + 1);
  const gpgcd_batch undecided = {batch->field, 1, batch->operands, batch->operand_count, NULL};
  const finding find = solver->find;
  solver->find = FIND_PROFILE;
  const gpgcd_error error = check_batch(solver, &undecided);
  solver->find = find;
  arena_reset(&solver->core.scratch);
  return error ? error
               : find_profile(solver, pose_question(solver, &undecided), &undecided, distances, count);
}

double rounded_to(double value, int digits) {
  char text[32];
  (void)snprintf(text, sizeof text, "%.*e", digits - 1, value);
  return strtod(text, NULL);
}

/* The degree, from 1, that the widest range of tolerances gives, and a tolerance in the middle of it. */
static void write_widest_gap(const result_sheet *sheet, size_t row, const double *profile, size_t count) {
  /* The least distance at any higher degree. A relative change of 1 makes anything of a polynomial. */
  double above = 1, widest = CLEAR_GAP, tolerance = NAN, degree = -1;
  for (size_t d = count; d-- > 1;) {
    const double below = fmax(profile[d], DBL_EPSILON);
    if (!isnan(profile[d]) && above / below > widest) {
      widest = above / below;
      degree = (double)d;
      tolerance = rounded_to(sqrt(above * below), 1);
    }
    above = fmin(above, profile[d]);
  }
  write_number(sheet, RESULT_GAP_DEGREE, row, degree);
  write_number(sheet, RESULT_GAP_TOLERANCE, row, tolerance);
}

/* The distances are in the measure that the problem's own answer has. */
static gpgcd_error write_profile(gpgcd_solver *solver, const gpgcd_batch *batch, const result_sheet *sheet,
                                 size_t row, size_t count) {
  arena *memory = &solver->core.scratch;
  const gpgcd_batch one = repeat_row(memory, batch, row, 1);
  double *distances = arena_take(memory, count, sizeof *distances);
  result_sheet own;
  if (!one.operands || !distances || !sheet_begin(memory, &one, &own))
    return report_error(solver, GPGCD_ERROR_MEMORY);
  int8_t status = 0;
  uint8_t warnings = 0;
  own.columns[RESULT_STATUS]->rows = &status;
  own.columns[RESULT_WARNINGS]->rows = &warnings;
  question asked = pose_question(solver, batch), first = asked;
  if (asked.source != DEGREE_OF_EXACT) { /* only the status and the junk are wanted */
    first.source = DEGREE_BY_TOLERANCE;
    first.tolerance = EXACT_TOLERANCE;
    first.sigma = 0;
    first.max_degree = asked.min_degree;
  }
  gpgcd_error error = solve_batch(solver, &first, &one, &own);
  asked.weights.componentwise |= (warnings & GPGCD_WARNING_REWEIGHTED) != 0;
  if (error || (error = find_profile(solver, asked, &one, distances, count)))
    return error;
  const result_array *array = sheet->columns[RESULT_PROFILE];
  for (size_t d = 0; d < count; d++) {
    status = (int8_t)(isnan(distances[d]) ? status : GPGCD_STATUS_OK);
    if (array->rows)
      ((double *)array->rows)[row * count + d] = distances[d];
  }
  write_number(sheet, RESULT_STATUS, row, status);
  write_number(sheet, RESULT_WARNINGS, row, warnings & (GPGCD_WARNING_REWEIGHTED | GPGCD_WARNING_JUNK));
  write_widest_gap(sheet, row, distances, count);
  return GPGCD_SUCCESS;
}

gpgcd_error write_profiles(gpgcd_solver *solver, const gpgcd_batch *batch, const result_sheet *sheet) {
  const result_array *array = sheet->columns[RESULT_PROFILE];
  const size_t count = array->rows ? array->width : gpgcd_output_width(solver, batch, "profile", 0);
  const arena_mark mark = solver->core.scratch.top;
  gpgcd_error error = GPGCD_SUCCESS;
  for (size_t row = 0; row < batch->problems && !error; row++) {
    error = write_profile(solver, batch, sheet, row, count);
    arena_release(&solver->core.scratch, mark);
  }
  return error;
}
