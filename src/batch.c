/* Takes rows through the solver: grouped by shape, a cohort of bounded size at a time. */
#include "answer.h"
#include "dense/polynomial.h"
#include "methods/methods.h"

#include <stdlib.h>

enum {
  /* Coefficients of F and G in a cohort: enough pairs that the few which need more work still fill lanes.
   */
  COHORT_COEFFICIENTS = 1 << 19,
  COHORT_PAIRS = 1024
};

static int compare_shapes(const row_shape *a, const row_shape *b) {
  if (a->f_count != b->f_count)
    return a->f_count - b->f_count;
  return a->g_count != b->g_count ? a->g_count - b->g_count
                                  : (a->degree > b->degree) - (a->degree < b->degree);
}

static int compare_rows(const void *first, const void *second) {
  const row_shape *a = first, *b = second;
  int by_shape = compare_shapes(a, b);
  return by_shape ? by_shape : (a->row > b->row) - (a->row < b->row);
}

static row_shape *order_by_shape(gpgcd_solver *solver, const pair_rows *pairs) {
  row_shape *order = arena_take(&solver->scratch, pairs->count, sizeof *order);
  bool sorted = true;
  for (size_t row = 0; order && row < pairs->count; row++) {
    gpgcd_field field = pairs->field;
    order[row] = (row_shape){
        unpadded_count(field, pairs->f + field_doubles(field, row * pairs->f_width), pairs->f_width),
        unpadded_count(field, pairs->g + field_doubles(field, row * pairs->g_width), pairs->g_width),
        solver->tolerance > 0 ? 0 : pairs->degrees[row], row};
    sorted = sorted && (row == 0 || compare_shapes(&order[row - 1], &order[row]) <= 0);
  }
  if (!sorted)
    qsort(order, pairs->count, sizeof *order, compare_rows);
  return order;
}

/* A cohort that is cut short by its size ends on a multiple of eight, if it has as many. */
static int cohort_size(const row_shape *rows, size_t left) {
  int count = 0;
  for (size_t coefficients = 0; (size_t)count < left && count < COHORT_PAIRS; count++) {
    coefficients += (size_t)rows[count].f_count + (size_t)rows[count].g_count;
    if (count > 0 && coefficients > COHORT_COEFFICIENTS)
      return count < 8 ? count : count / 8 * 8;
  }
  return count;
}

static void solve_cohort(gpgcd_solver *solver, const answer_sheet *sheet, const row_shape *rows, int count) {
  prepared_pair *pairs = arena_take(&solver->scratch, (size_t)count, sizeof *pairs);
  task_list tasks = task_list_reserve(&solver->scratch, count);
  for (int i = 0; i < count && !solver->scratch.failed; i++) {
    prepared_pair *pair = &pairs[tasks.count];
    gpgcd_status status = prepare_pair(solver, sheet->pairs, rows[i], pair);
    if (status != GPGCD_STATUS_OK)
      write_refusal(sheet, pair, (int)status);
    else if (lower_degree(pair->job.size) < 1 || (pair->job.size.d == 0 && solver->tolerance == 0))
      write_exact_answer(solver, sheet, pair);
    else
      task_list_add(&tasks, &pair->job);
  }
  if (solver->scratch.failed)
    return;
  if (solver->tolerance > 0)
    search_degrees(solver, tasks);
  else
    solve_tasks(solver, tasks);
  if (sheet->results->condition)
    find_conditions(solver, tasks);
  if (sheet->results->lower_bound)
    find_lower_bounds(solver, tasks);
  if (!solver->scratch.failed)
    write_answers(solver, sheet, pairs, tasks.count);
}

gpgcd_error solve_rows(gpgcd_solver *solver, const pair_rows *pairs, const result_rows *results) {
  if (pairs->f_width > MAX_DEGREE + 1 || pairs->g_width > MAX_DEGREE + 1)
    return GPGCD_ERROR_ARGUMENT;
  const answer_sheet sheet = {pairs, results};
  solver->refused_bytes = 0;
  solver->scratch.failed = false;
  arena_release(&solver->scratch, (arena_mark){0});
  const row_shape *order = order_by_shape(solver, pairs);
  arena_mark mark = solver->scratch.top;
  for (size_t first = 0; first < pairs->count && !solver->scratch.failed;) {
    int count = cohort_size(order + first, pairs->count - first);
    solve_cohort(solver, &sheet, order + first, count);
    arena_release(&solver->scratch, mark);
    first += (size_t)count;
  }
  release_kernel_memory(&solver->kernels, KEPT_KERNEL_BYTES);
  return solver->scratch.failed ? GPGCD_ERROR_MEMORY : GPGCD_SUCCESS;
}

static size_t at_least_one(int64_t width) { return width > 1 ? (size_t)width : 1; }

/* A zero polynomial shares the whole of the other, so H may be as wide as the wider of F and G. */
result_widths widths_for(size_t f_width, size_t g_width, int32_t lowest, int32_t highest) {
  int64_t widest = (int64_t)(f_width > g_width ? f_width : g_width), low = lowest > 0 ? lowest : 0;
  return (result_widths){at_least_one(highest < widest ? (int64_t)highest + 1 : widest),
                         at_least_one((int64_t)f_width - low), at_least_one((int64_t)g_width - low)};
}
