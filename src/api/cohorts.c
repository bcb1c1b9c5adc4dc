/* Takes rows through the solver: grouped by shape, a cohort of bounded size at a time. */
#include "api/solver.h"
#include "problem/weights.h"
#include "questions/fractions/fractions.h"
#include "questions/roots/roots.h"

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

int given_length(const gpgcd_solver *solver, gpgcd_field field, const gpgcd_operand *operand, size_t row,
                 size_t place) {
  const size_t first = place * operand->width;
  const int length = unpadded_count(
      field, operand->coefficients + field_doubles(field, row * operand->stride + first), operand->width);
  for (int i = 0; solver->is_lone && operand->weights && length > 0 && i < (int)operand->width - length; i++)
    if (operand->weights[row * operand->weight_stride + first + (size_t)i] == 0)
      return (int)operand->width - i;
  return length;
}

static row_shape *order_by_shape(gpgcd_solver *solver, const question *asked, const gpgcd_batch *batch) {
  const gpgcd_operand *end = batch->operands + batch->operand_count;
  size_t slots = 0;
  for (const gpgcd_operand *operand = batch->operands; operand < end; operand++)
    slots += operand->polynomials;
  row_shape *order = arena_take(&solver->core.scratch, batch->problems, sizeof *order);
  int *lengths = arena_take(&solver->core.scratch, batch->problems * slots, sizeof *lengths);
  bool sorted = true;
  for (size_t i = 0; order && lengths && i < batch->problems; i++) {
    order[i] = (row_shape){lengths, (int)slots, asked->source == DEGREE_GIVEN ? batch->degrees[i] : 0, i};
    for (const gpgcd_operand *operand = batch->operands; operand < end; operand++)
      for (size_t k = 0; k < operand->polynomials; k++)
        *lengths++ = given_length(solver, batch->field, operand, i, k);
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

/* The highest degree that a divisor can have: a polynomial alone is its own. */
static int highest_possible(const given_row *row) {
  int shortest = row->polynomials->length;
  for (int k = 1; k < row->count; k++)
    shortest = row->polynomials[k].length < shortest ? row->polynomials[k].length : shortest;
  return shortest - 1;
}

/* Reads the row, without its junk. */
static gpgcd_status prepare_row(arena *memory, const question *asked, const gpgcd_batch *batch,
                                row_shape shape, row_answer *answer) {
  given_row *row = &answer->row;
  const gpgcd_status status =
      read_row(memory, batch, shape.index, shape.lengths, shape.slots, shape.degree, row);
  if (status)
    return status;
  remove_junk(memory, asked, answer);
  const bool is_out_of_range = highest_possible(row) < asked->min_degree ||
                               (row->count == 1 && highest_possible(row) > asked->max_degree);
  return asked->source != DEGREE_GIVEN && is_out_of_range ? GPGCD_STATUS_BAD_DEGREE : GPGCD_STATUS_OK;
}

static void begin_answer(const gpgcd_solver *solver, row_answer *answer) {
  answer->job.iterations = 0;
  answer->job.path = solver->core.method == GPGCD_METHOD_GPGCD ? solver->core.first_path : GPGCD_PATH_DENSE;
  answer->condition = answer->lower_bound = NAN;
  answer->warnings = answer->proven = 0;
  answer->other_degree = -1;
  answer->is_checked = false;
}

/* Only a tolerance or a noise level says which distance a higher degree would have to be within. */
static unsigned possible_claims(const question *asked) {
  const bool has_limit = asked->source == DEGREE_BY_TOLERANCE || asked->source == DEGREE_BY_NOISE;
  return PROVEN_NEAREST | (has_limit && asked->max_degree == GPGCD_MAX_DEGREE ? PROVEN_HIGHEST : 0U);
}

/* Writes the results of a row that needs no iteration, or else makes it a task and returns true. */
static bool begin_row(gpgcd_solver *solver, const question *asked, const gpgcd_batch *batch,
                      const result_sheet *sheet, row_shape shape, row_answer *answer) {
  const given_row *row = &answer->row;
  task *job = &answer->job;
  begin_answer(solver, answer);
  const gpgcd_status status = prepare_row(&solver->core.scratch, asked, batch, shape, answer);
  if (solver->core.scratch.failed)
    return false;
  const bool is_searched = asked->source != DEGREE_GIVEN;
  const bool is_trivial = row->count < 2 || has_constant(row) || (row->degree == 0 && !is_searched);
  if (!status && !is_trivial) {
    const weighting rule = weighting_for(asked, row);
    if (is_searched)
      return begin_search(&solver->core, asked, answer, rule);
    if (!begin_task(&solver->core, job, pose_problem(&solver->core.scratch, row, rule), row->degree))
      return false;
    if (is_determined(job->problem, job->d))
      return true;
  }
  answer->proven = possible_claims(asked);
  if (status || !is_trivial || row->has_nan)
    write_refusal(sheet, answer, (int)(status ? status : GPGCD_STATUS_UNDERDETERMINED));
  else if (row->count == 1 && (row->degree > 0 || is_searched))
    write_whole_polynomial(&solver->core.scratch, sheet, answer);
  else
    write_no_divisor(sheet, answer, GPGCD_STATUS_OK);
  return false;
}

static void solve_cohort(gpgcd_solver *solver, const question *asked, const gpgcd_batch *batch,
                         const result_sheet *sheet, const row_shape *rows, int count) {
  row_answer *answers = arena_take(&solver->core.scratch, (size_t)count, sizeof *answers);
  int open = 0;
  for (int i = 0; i < count && !solver->core.scratch.failed; i++)
    open += begin_row(solver, asked, batch, sheet, rows[i], &answers[open]);
  if (!solver->core.scratch.failed)
    solve_answers(&solver->core, asked, answers, open);
  if (sheet->columns[RESULT_CONDITION]->rows && !solver->core.scratch.failed)
    find_conditions(&solver->core, answers, open);
  if ((sheet->columns[RESULT_LOWER_BOUND]->rows || sheet->columns[RESULT_PROVEN]->rows) &&
      !solver->core.scratch.failed)
    find_lower_bounds(&solver->core, answers, open);
  for (int i = 0; i < open; i++)
    answers[i].proven &= possible_claims(asked);
  if (!solver->core.scratch.failed)
    write_answers(&solver->core, asked, sheet, answers, open);
}

/* Roots, or lowest terms. */
static void factor_cohort(gpgcd_solver *solver, const question *asked, const gpgcd_batch *batch,
                          const result_sheet *sheet, const row_shape *rows, int count) {
  arena *memory = &solver->core.scratch;
  row_answer *answers = arena_take(memory, (size_t)count, sizeof *answers);
  int open = 0;
  for (int i = 0; i < count && !memory->failed; i++) {
    row_answer *answer = &answers[open];
    begin_answer(solver, answer);
    gpgcd_status status =
        read_row(memory, batch, rows[i].index, rows[i].lengths, rows[i].slots, 0, &answer->row);
    if (solver->find == FIND_LOWEST_TERMS && rows[i].lengths[rows[i].slots - 1] == 0)
      status = GPGCD_STATUS_ZERO_DENOMINATOR;
    if (status)
      write_refusal(sheet, answer, (int)status);
    open += !status;
  }
  if (!memory->failed)
    (solver->find == FIND_ROOTS ? answer_roots : answer_fractions)(&solver->core, asked, sheet, answers,
                                                                   open);
}

gpgcd_error solve_batch(gpgcd_solver *solver, const question *asked, const gpgcd_batch *batch,
                        const result_sheet *sheet) {
  solver->core.refused_bytes = 0;
  const row_shape *order = order_by_shape(solver, asked, batch);
  const arena_mark mark = solver->core.scratch.top;
  for (size_t first = 0;
       first < batch->problems && !solver->core.scratch.failed && !solver->core.is_interrupted;) {
    int count = cohort_size(order + first, batch->problems - first);
    (solver->find & FIND_FACTORS ? factor_cohort : solve_cohort)(solver, asked, batch, sheet, order + first,
                                                                 count);
    arena_release(&solver->core.scratch, mark);
    first += (size_t)count;
  }
  release_kernel_memory(&solver->core.kernels, KEPT_KERNEL_BYTES);
  if (atomic_exchange(&solver->core.is_interrupted, false))
    return report_error(solver, GPGCD_ERROR_INTERRUPTED);
  return solver->core.scratch.failed ? report_error(solver, GPGCD_ERROR_MEMORY) : GPGCD_SUCCESS;
}
