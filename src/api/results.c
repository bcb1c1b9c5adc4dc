/* Pairs whose results the solver keeps, and the functions that hand them out. */
#include "api/columns.h"

static bool is_saved(unsigned save, result_column column) {
  return gpgcd_column_at(column) && RESULT_KINDS[column].given_by & FIND_DIVISOR &&
         !(RESULT_KINDS[column].save & ~save);
}

static bool reserve_results(gpgcd_solver *solver, const gpgcd_batch *batch) {
  kept_results *kept = &solver->kept;
  if (!sheet_begin(&kept->memory, batch, &kept->sheet))
    return false;
  for (result_column column = 0; column < RESULT_COUNT; column++) {
    const gpgcd_column *kind = &RESULT_KINDS[column].column;
    for (size_t k = 0; is_saved(solver->save, column) && k < (kind->is_per_operand ? 2U : 1U); k++) {
      result_array *array = &kept->sheet.columns[column][k];
      array->width =
          kind->type == GPGCD_TYPE_COEFFICIENT ? gpgcd_output_width(solver, batch, kind->name, k) : 0;
      array->rows =
          arena_take(&kept->memory, batch->problems, column_row_bytes(batch, column, k, array->width));
    }
  }
  kept->counts = arena_take(&kept->memory, 2 * batch->problems, sizeof *kept->counts);
  return !kept->memory.failed;
}

/* The new results go into fresh memory, so the input may be a result of the last call. */
gpgcd_error gpgcd_solve_batch(gpgcd_solver *solver, gpgcd_field field, size_t pairs, const double *f,
                              size_t f_width, const double *g, size_t g_width, const int *degrees) {
  IN_DEFAULT_ENVIRONMENT;
  if (!solver)
    return GPGCD_ERROR_ARGUMENT;
  kept_results *kept = &solver->kept;
  const gpgcd_operand operands[] = {{1, f_width, f, f_width, NULL, 0}, {1, g_width, g, g_width, NULL, 0}};
  const gpgcd_batch batch = {field, pairs, operands, 2, degrees};
  kept->pairs = 0;
  if (pairs > 0 && (!f || !g))
    return refuse_argument(solver, "%s is NULL", f ? "g" : "f");
  gpgcd_error error = check_batch(solver, &batch);
  if (error)
    return error;
  const arena older = kept->older;
  kept->older = kept->memory;
  kept->memory = (arena){.first = older.first};
  if (!reserve_results(solver, &batch))
    return report_error(solver, GPGCD_ERROR_MEMORY);
  for (size_t i = 0; i < pairs; i++) {
    kept->counts[2 * i] = unpadded_count(field, f + field_doubles(field, i * f_width), f_width);
    kept->counts[2 * i + 1] = unpadded_count(field, g + field_doubles(field, i * g_width), g_width);
  }
  arena_reset(&solver->core.scratch);
  const question asked = pose_question(solver, &batch);
  error = solve_batch(solver, &asked, &batch, &kept->sheet);
  kept->sheet.operands = NULL;
  kept->field = field;
  kept->pairs = error ? 0 : pairs;
  return error;
}

gpgcd_error gpgcd_solve(gpgcd_solver *solver, gpgcd_field field, const double *f, size_t f_count,
                        const double *g, size_t g_count, int degree) {
  return gpgcd_solve_batch(solver, field, 1, f, f_count, g, g_count, &degree);
}

/* NULL if the pair has no entry there. */
static const void *rows_of(const gpgcd_solver *solver, size_t pair, result_column column) {
  return solver && pair < solver->kept.pairs ? solver->kept.sheet.columns[column]->rows : NULL;
}

static double get_double(const gpgcd_solver *solver, size_t pair, result_column column) {
  const double *rows = rows_of(solver, pair, column);
  return rows ? rows[pair] : NAN;
}

static int get_integer(const gpgcd_solver *solver, size_t pair, result_column column) {
  const void *rows = rows_of(solver, pair, column);
  if (!rows)
    return -1;
  return gpgcd_column_at(column)->type == GPGCD_TYPE_INT32 ? ((const int32_t *)rows)[pair]
                                                           : ((const int8_t *)rows)[pair];
}

int gpgcd_get_status(const gpgcd_solver *solver, size_t pair) {
  return get_integer(solver, pair, RESULT_STATUS);
}
int gpgcd_get_path(const gpgcd_solver *solver, size_t pair) { return get_integer(solver, pair, RESULT_PATH); }
int gpgcd_get_warnings(const gpgcd_solver *solver, size_t pair) {
  return get_integer(solver, pair, RESULT_WARNINGS);
}
int gpgcd_get_degree(const gpgcd_solver *solver, size_t pair) {
  return get_integer(solver, pair, RESULT_DEGREE);
}
int gpgcd_get_iterations(const gpgcd_solver *solver, size_t pair) {
  return get_integer(solver, pair, RESULT_ITERATIONS);
}
double gpgcd_get_distance(const gpgcd_solver *solver, size_t pair) {
  return get_double(solver, pair, RESULT_DISTANCE);
}
double gpgcd_get_relative_distance(const gpgcd_solver *solver, size_t pair) {
  return get_double(solver, pair, RESULT_RELATIVE_DISTANCE);
}
double gpgcd_get_weighted_distance(const gpgcd_solver *solver, size_t pair) {
  return get_double(solver, pair, RESULT_WEIGHTED_DISTANCE);
}
double gpgcd_get_condition(const gpgcd_solver *solver, size_t pair) {
  return get_double(solver, pair, RESULT_CONDITION);
}
double gpgcd_get_lower_bound(const gpgcd_solver *solver, size_t pair) {
  return get_double(solver, pair, RESULT_LOWER_BOUND);
}

const double *gpgcd_get_polynomial(const gpgcd_solver *solver, size_t pair, gpgcd_polynomial which,
                                   size_t *count) {
  const int degree = gpgcd_get_degree(solver, pair);
  if (count)
    *count = 0;
  if (degree < 0 || (unsigned)which > GPGCD_G_PERTURBED)
    return NULL;
  const kept_results *kept = &solver->kept;
  const size_t operand = which == GPGCD_V || which == GPGCD_G_PERTURBED;
  const result_column column = which == GPGCD_H   ? RESULT_H
                               : which <= GPGCD_V ? RESULT_COFACTORS
                                                  : RESULT_PERTURBED;
  const result_array *array = &kept->sheet.columns[column][operand];
  if (!array->rows)
    return NULL;
  const int given = kept->counts[2 * pair + operand];
  const int found = column == RESULT_H ? degree + 1 : column == RESULT_COFACTORS ? given - degree : given;
  const size_t length = found > 1 ? (size_t)found : 1; /* the zero polynomial is one 0 */
  if (count)
    *count = length;
  return (const double *)array->rows + field_doubles(kept->field, (pair + 1) * array->width - length);
}
