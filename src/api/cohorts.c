/* Takes rows through the solver: grouped by shape, a cohort of bounded size at a time. */
#include "api/solver.h"
#include "problem/weights.h"

#include <stdlib.h>

enum {
  /* Enough problems that the few which need more work still fill lanes, and few enough for the cache. */
  COHORT_COEFFICIENTS = 1 << 19,
  COHORT_PROBLEMS = 1024
};

/* A row's polynomials' counts of coefficients without padding, and the degree asked for. */
typedef struct {
  const int *lengths;
  int slots, degree;
  size_t index;
} row_shape;

static int compare_shapes(const row_shape *a, const row_shape *b) {
  for (int k = 0; k < a->slots; k++)
    if (a->lengths[k] != b->lengths[k])
      return a->lengths[k] - b->lengths[k];
  return (a->degree > b->degree) - (a->degree < b->degree);
}

static int compare_rows(const void *first, const void *second) {
  const row_shape *a = first, *b = second;
  int by_shape = compare_shapes(a, b);
  return by_shape ? by_shape : (a->index > b->index) - (a->index < b->index);
}

static row_shape *order_by_shape(gpgcd_solver *solver, const gpgcd_batch *batch) {
  const gpgcd_operand *end = batch->operands + batch->operand_count;
  size_t slots = 0;
  for (const gpgcd_operand *operand = batch->operands; operand < end; operand++)
    slots += operand->polynomials;
  row_shape *order = arena_take(&solver->core.scratch, batch->problems, sizeof *order);
  int *lengths = arena_take(&solver->core.scratch, batch->problems * slots, sizeof *lengths);
  bool sorted = true;
  for (size_t i = 0; order && lengths && i < batch->problems; i++) {
    order[i] = (row_shape){lengths, (int)slots, solver->asked.tolerance > 0 ? 0 : batch->degrees[i], i};
    for (const gpgcd_operand *operand = batch->operands; operand < end; operand++)
      for (size_t k = 0; k < operand->polynomials; k++)
        *lengths++ = unpadded_count(batch->field,
                                    operand->coefficients +
                                        field_doubles(batch->field, i * operand->stride + k * operand->width),
                                    operand->width);
    sorted = sorted && (i == 0 || compare_shapes(&order[i - 1], &order[i]) <= 0);
  }
  if (!sorted)
    qsort(order, batch->problems, sizeof *order, compare_rows);
  return order;
}

/* A cohort that is cut short by its size ends on a multiple of eight, if it has as many. */
static int cohort_size(const row_shape *rows, size_t left) {
  int count = 0;
  for (size_t coefficients = 0; (size_t)count < left && count < COHORT_PROBLEMS; count++) {
    for (int k = 0; k < rows[count].slots; k++)
      coefficients += (size_t)rows[count].lengths[k];
    if (count > 0 && coefficients > COHORT_COEFFICIENTS)
      return count < 8 ? count : count / 8 * 8;
  }
  return count;
}

static bool has_constant(const given_row *row) {
  for (int k = 0; k < row->count; k++)
    if (row->polynomials[k].length == 1)
      return true;
  return false;
}

/* Writes the results of a row that needs no iteration, or else makes it a task and returns true. */
static bool begin_row(gpgcd_solver *solver, const gpgcd_batch *batch, const result_sheet *sheet,
                      row_shape shape, row_answer *answer) {
  const given_row *row = &answer->row;
  task *job = &answer->job;
  job->iterations = 0;
  job->path = solver->core.method == GPGCD_METHOD_GPGCD ? solver->core.first_path : GPGCD_PATH_DENSE;
  answer->condition = answer->lower_bound = NAN;
  answer->warnings = 0;
  answer->is_checked = false;
  gpgcd_status status = read_row(&solver->core.scratch, batch, shape.index, shape.lengths, shape.slots,
                                 shape.degree, &answer->row);
  if (solver->core.scratch.failed)
    return false;
  const bool is_searched = solver->asked.tolerance > 0;
  const bool is_trivial = row->count < 2 || has_constant(row) || (row->degree == 0 && !is_searched);
  if (!status && !is_trivial) {
    weighting rule = solver->asked.weights;
    rule.relative |= is_searched && !row->polynomials->weights;
    const problem *posed = pose_problem(&solver->core.scratch, row, rule);
    if (!begin_task(&solver->core, job, posed,
                    posed && is_searched ? posed->units->common_zeros : row->degree))
      return false;
    if (is_searched || is_determined(job->problem, job->d))
      return true;
  }
  if (status || !is_trivial || row->has_nan)
    write_refusal(sheet, answer, (int)(status ? status : GPGCD_STATUS_UNDERDETERMINED));
  else if (row->count == 1 && (row->degree > 0 || is_searched))
    write_whole_polynomial(&solver->core.scratch, sheet, answer);
  else
    write_no_divisor(sheet, answer, GPGCD_STATUS_OK);
  return false;
}

static void solve_cohort(gpgcd_solver *solver, const gpgcd_batch *batch, const result_sheet *sheet,
                         const row_shape *rows, int count) {
  row_answer *answers = arena_take(&solver->core.scratch, (size_t)count, sizeof *answers);
  int open = 0;
  for (int i = 0; i < count && !solver->core.scratch.failed; i++)
    open += begin_row(solver, batch, sheet, rows[i], &answers[open]);
  if (!solver->core.scratch.failed)
    solve_answers(&solver->core, &solver->asked, answers, open);
  if (sheet->columns[RESULT_CONDITION]->rows && !solver->core.scratch.failed)
    find_conditions(&solver->core, answers, open);
  if (sheet->columns[RESULT_LOWER_BOUND]->rows && !solver->core.scratch.failed)
    find_lower_bounds(&solver->core, answers, open);
  if (!solver->core.scratch.failed)
    write_answers(&solver->core, &solver->asked, sheet, answers, open);
}

gpgcd_error solve_batch(gpgcd_solver *solver, const gpgcd_batch *batch, const result_sheet *sheet) {
  solver->core.refused_bytes = 0;
  const row_shape *order = order_by_shape(solver, batch);
  const arena_mark mark = solver->core.scratch.top;
  for (size_t first = 0;
       first < batch->problems && !solver->core.scratch.failed && !solver->core.is_interrupted;) {
    int count = cohort_size(order + first, batch->problems - first);
    solve_cohort(solver, batch, sheet, order + first, count);
    arena_release(&solver->core.scratch, mark);
    first += (size_t)count;
  }
  release_kernel_memory(&solver->core.kernels, KEPT_KERNEL_BYTES);
  if (atomic_exchange(&solver->core.is_interrupted, false))
    return report_error(solver, GPGCD_ERROR_INTERRUPTED);
  return solver->core.scratch.failed ? report_error(solver, GPGCD_ERROR_MEMORY) : GPGCD_SUCCESS;
}
