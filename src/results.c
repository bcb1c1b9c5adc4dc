/* The public way to solve: the solver keeps the results, and functions hand them out. */
#include "dense/polynomial.h"
#include "prepared.h"

#include <math.h>

/* No more can be addressed, and below it no count of bytes overflows. */
#define MAX_COEFFICIENTS (SIZE_MAX / 256)

static bool reserve_results(gpgcd_solver *solver, const pair_rows *pairs, result_widths widths) {
  arena *memory = &solver->kept.memory;
  result_rows *rows = &solver->kept.rows;
  size_t count = pairs->count, column = field_bytes(pairs->field, count);
  *rows = (result_rows){.widths = widths};
  rows->h = arena_take(memory, widths.h, column);
  rows->u = arena_take(memory, widths.u, column);
  rows->v = arena_take(memory, widths.v, column);
  rows->distance = arena_take(memory, count, sizeof(double));
  rows->relative_distance = arena_take(memory, count, sizeof(double));
  rows->degree = arena_take(memory, count, sizeof(int32_t));
  rows->iterations = arena_take(memory, count, sizeof(int32_t));
  rows->status = arena_take(memory, count, sizeof(int8_t));
  rows->path = arena_take(memory, count, sizeof(int8_t));
  if (solver->save & GPGCD_SAVE_PERTURBED) {
    rows->f_perturbed = arena_take(memory, pairs->f_width, column);
    rows->g_perturbed = arena_take(memory, pairs->g_width, column);
  }
  if (solver->save & GPGCD_SAVE_CONDITION)
    rows->condition = arena_take(memory, count, sizeof(double));
  if (solver->save & GPGCD_SAVE_BOUND)
    rows->lower_bound = arena_take(memory, count, sizeof(double));
  solver->kept.counts = arena_take(memory, 2 * count, sizeof(int32_t));
  return !memory->failed;
}

static result_widths widths_of(const gpgcd_solver *solver, const pair_rows *pairs) {
  int32_t lowest = MAX_DEGREE, highest = 0;
  if (solver->tolerance > 0)
    return widths_for(pairs->f_width, pairs->g_width, 0, MAX_DEGREE);
  for (size_t i = 0; i < pairs->count; i++) {
    lowest = pairs->degrees[i] < lowest ? pairs->degrees[i] : lowest;
    highest = pairs->degrees[i] > highest ? pairs->degrees[i] : highest;
  }
  return widths_for(pairs->f_width, pairs->g_width, lowest, highest);
}

static bool is_usable(const gpgcd_solver *solver, const pair_rows *pairs) {
  if ((pairs->field != GPGCD_REAL && pairs->field != GPGCD_COMPLEX) || pairs->f_width < 1 ||
      pairs->g_width < 1 || pairs->f_width > MAX_DEGREE + 1 || pairs->g_width > MAX_DEGREE + 1)
    return false;
  return pairs->count == 0 || (pairs->f && pairs->g && (pairs->degrees || solver->tolerance > 0) &&
                               pairs->count <= MAX_COEFFICIENTS / (pairs->f_width + pairs->g_width));
}

/* The new results go into fresh memory, so the input may be a result of the last call. */
gpgcd_error gpgcd_solve_batch(gpgcd_solver *solver, gpgcd_field field, size_t pairs, const double *f,
                              size_t f_width, const double *g, size_t g_width, const int *degrees) {
  if (!solver)
    return GPGCD_ERROR_ARGUMENT;
  kept_results *kept = &solver->kept;
  const pair_rows rows = {field, pairs, f_width, g_width, f, g, degrees};
  kept->pairs.count = 0;
  if (!is_usable(solver, &rows))
    return GPGCD_ERROR_ARGUMENT;
  arena older = kept->older;
  kept->older = kept->memory;
  kept->memory = (arena){.first = older.first};
  if (!reserve_results(solver, &rows, widths_of(solver, &rows)))
    return GPGCD_ERROR_MEMORY;
  for (size_t i = 0; i < pairs; i++) {
    kept->counts[2 * i] = unpadded_count(field, f + field_doubles(field, i * f_width), f_width);
    kept->counts[2 * i + 1] = unpadded_count(field, g + field_doubles(field, i * g_width), g_width);
  }
  gpgcd_error error = solve_rows(solver, &rows, &kept->rows);
  if (error == GPGCD_SUCCESS)
    kept->pairs = rows;
  return error;
}

gpgcd_error gpgcd_solve(gpgcd_solver *solver, gpgcd_field field, const double *f, size_t f_count,
                        const double *g, size_t g_count, int degree) {
  return gpgcd_solve_batch(solver, field, 1, f, f_count, g, g_count, &degree);
}

#define RESULT_OR(column, otherwise)                                                                         \
  (solver && pair < solver->kept.pairs.count && solver->kept.rows.column ? solver->kept.rows.column[pair]    \
                                                                         : (otherwise))

int gpgcd_get_status(const gpgcd_solver *solver, size_t pair) { return RESULT_OR(status, -1); }
int gpgcd_get_path(const gpgcd_solver *solver, size_t pair) { return RESULT_OR(path, -1); }
int gpgcd_get_degree(const gpgcd_solver *solver, size_t pair) { return RESULT_OR(degree, -1); }
int gpgcd_get_iterations(const gpgcd_solver *solver, size_t pair) { return RESULT_OR(iterations, -1); }
double gpgcd_get_distance(const gpgcd_solver *solver, size_t pair) { return RESULT_OR(distance, NAN); }
double gpgcd_get_relative_distance(const gpgcd_solver *solver, size_t pair) {
  return RESULT_OR(relative_distance, NAN);
}
double gpgcd_get_condition(const gpgcd_solver *solver, size_t pair) { return RESULT_OR(condition, NAN); }
double gpgcd_get_lower_bound(const gpgcd_solver *solver, size_t pair) { return RESULT_OR(lower_bound, NAN); }

const double *gpgcd_get_polynomial(const gpgcd_solver *solver, size_t pair, gpgcd_polynomial which,
                                   size_t *count) {
  int degree = gpgcd_get_degree(solver, pair);
  if (count)
    *count = 0;
  if (degree < 0 || (unsigned)which > GPGCD_G_PERTURBED)
    return NULL;
  const kept_results *kept = &solver->kept;
  const int32_t *counts = kept->counts + 2 * pair;
  const struct {
    const double *rows;
    size_t width;
    int count;
  } all[] = {[GPGCD_H] = {kept->rows.h, kept->rows.widths.h, degree + 1},
             [GPGCD_U] = {kept->rows.u, kept->rows.widths.u, counts[0] - degree},
             [GPGCD_V] = {kept->rows.v, kept->rows.widths.v, counts[1] - degree},
             [GPGCD_F_PERTURBED] = {kept->rows.f_perturbed, kept->pairs.f_width, counts[0]},
             [GPGCD_G_PERTURBED] = {kept->rows.g_perturbed, kept->pairs.g_width, counts[1]}};
  if (!all[which].rows)
    return NULL;
  size_t length = all[which].count > 1 ? (size_t)all[which].count : 1; /* the zero polynomial is one 0 */
  if (count)
    *count = length;
  return all[which].rows + field_doubles(kept->pairs.field, (pair + 1) * all[which].width - length);
}
