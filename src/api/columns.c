#include "api/columns.h"

#include <string.h>

static size_t at_least_one(int64_t width) { return width > 1 ? (size_t)width : 1; }

/* A zero polynomial shares the whole of another, so H may be as wide as the widest. */
size_t divisor_width(size_t widest, int highest) {
  return at_least_one(highest < (int64_t)widest ? (int64_t)highest + 1 : (int64_t)widest);
}

size_t cofactor_width(size_t width, int lowest) {
  return at_least_one((int64_t)width - (lowest > 0 ? lowest : 0));
}

result_column column_named(const char *name) {
  result_column column = 0;
  while (column < RESULT_COUNT && !(name && strcmp(name, RESULT_KINDS[column].column.name) == 0))
    column++;
  return column;
}

typedef struct {
  size_t widest;
  int lowest, highest; /* of the degrees that some polynomial is wide enough for */
} batch_extent;

static batch_extent extent_of(const gpgcd_solver *solver, const gpgcd_batch *batch) {
  batch_extent extent = {0, GPGCD_MAX_DEGREE, 0};
  for (size_t k = 0; k < batch->operand_count; k++)
    extent.widest = batch->operands[k].width > extent.widest ? batch->operands[k].width : extent.widest;
  if (pose_question(solver, batch).source != DEGREE_GIVEN || !batch->degrees)
    return (batch_extent){extent.widest, 0, solver->asked.max_degree};
  for (size_t i = 0; i < batch->problems; i++) {
    const int d = batch->degrees[i];
    if (d >= 0 && (size_t)d < extent.widest) {
      extent.lowest = d < extent.lowest ? d : extent.lowest;
      extent.highest = d > extent.highest ? d : extent.highest;
    }
  }
  return extent;
}

static size_t least_width(const gpgcd_batch *batch, batch_extent extent, result_column column,
                          size_t operand) {
  if (column == RESULT_H || column == RESULT_MONIC || column == RESULT_PROFILE)
    return divisor_width(extent.widest, extent.highest);
  if (is_root_list(column))
    return at_least_one((int64_t)batch->operands[batch->operand_count - 1].width - 1);
  if (column == RESULT_NUMERATOR || column == RESULT_DENOMINATOR)
    return batch->operands[column == RESULT_NUMERATOR ? 0 : batch->operand_count - 1].width;
  if (column == RESULT_COFACTORS)
    return cofactor_width(batch->operands[operand].width, extent.lowest);
  return column == RESULT_PERTURBED || column == RESULT_INPUTS ? batch->operands[operand].width : 0;
}

size_t gpgcd_output_width(const gpgcd_solver *solver, const gpgcd_batch *batch, const char *name,
                          size_t operand) {
  if (!solver || !batch || !batch->operands || operand >= batch->operand_count)
    return 0;
  return least_width(batch, extent_of(solver, batch), column_named(name), operand);
}

size_t entry_bytes(gpgcd_type type) {
  return type == GPGCD_TYPE_COMPLEX ? 16 : type == GPGCD_TYPE_DOUBLE ? 8 : type == GPGCD_TYPE_INT32 ? 4 : 1;
}

size_t column_row_bytes(const gpgcd_batch *batch, result_column column, size_t operand, size_t width) {
  const gpgcd_column *kind = &RESULT_KINDS[column].column;
  if (kind->type != GPGCD_TYPE_COEFFICIENT)
    return entry_bytes(kind->type) * (is_root_list(column) || column == RESULT_PROFILE ? width : 1);
  return field_bytes(batch->field, width * polynomials_in(column, batch->operands, operand));
}

size_t output_row_bytes(const gpgcd_batch *batch, const gpgcd_output *output) {
  const result_column column = column_named(output->name);
  return column_row_bytes(batch, column, RESULT_KINDS[column].column.is_per_operand ? output->operand : 0,
                          output->width);
}

bool sheet_begin(arena *memory, const gpgcd_batch *batch, result_sheet *sheet) {
  *sheet = (result_sheet){.operands = batch->operands, .operand_count = batch->operand_count};
  for (result_column column = 0; column < RESULT_COUNT; column++) {
    const size_t arrays = RESULT_KINDS[column].column.is_per_operand ? batch->operand_count : 1;
    if (!(sheet->columns[column] = arena_take(memory, arrays, sizeof(result_array))))
      return false;
    memset(sheet->columns[column], 0, arrays * sizeof(result_array));
  }
  return true;
}

static gpgcd_error add_output(gpgcd_solver *solver, const gpgcd_batch *batch, batch_extent extent,
                              const gpgcd_output *output, size_t index, const result_sheet *sheet) {
  const result_column column = column_named(output->name);
  if (column == RESULT_COUNT || !(RESULT_KINDS[column].given_by & solver->find))
    return refuse_argument(solver, "outputs[%zu].name is not that of a gpgcd_column", index);
  const size_t operand = RESULT_KINDS[column].column.is_per_operand ? output->operand : 0;
  if (operand >= batch->operand_count)
    return refuse_argument(solver, "outputs[%zu].operand must be below %zu", index, batch->operand_count);
  if (!output->rows && batch->problems > 0)
    return refuse_argument(solver, "outputs[%zu].rows is NULL", index);
  const size_t width = least_width(batch, extent, column, operand);
  if (output->width < width)
    return refuse_argument(solver, "outputs[%zu].width must be at least %zu", index, width);
  if (sheet->columns[column][operand].rows)
    return refuse_argument(solver, "outputs[%zu] repeats an earlier one", index);
  sheet->columns[column][operand] = (result_array){output->rows, output->width};
  return GPGCD_SUCCESS;
}

gpgcd_error sheet_of_outputs(gpgcd_solver *solver, const gpgcd_solved *work, result_sheet *sheet) {
  gpgcd_error error = check_batch(solver, work->batch);
  if (error)
    return error;
  arena_reset(&solver->core.scratch);
  if (!sheet_begin(&solver->core.scratch, work->batch, sheet)) {
    (void)report_error(solver, GPGCD_ERROR_MEMORY);
    return GPGCD_ERROR_MEMORY;
  }
  if (!work->outputs)
    return work->output_count ? refuse_argument(solver, "outputs is NULL") : GPGCD_SUCCESS;
  const batch_extent extent = extent_of(solver, work->batch);
  for (size_t i = 0; i < work->output_count && !error; i++)
    error = add_output(solver, work->batch, extent, &work->outputs[i], i, sheet);
  return error;
}
