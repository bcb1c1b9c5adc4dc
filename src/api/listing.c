/* Describes the results to a binding, which then need know none of them. */
#include "api/columns.h"

#include <string.h>

static gpgcd_type type_for(result_column column, gpgcd_field field) {
  const gpgcd_type type = RESULT_KINDS[column].column.type;
  if (type == GPGCD_TYPE_COEFFICIENT)
    return field == GPGCD_COMPLEX ? GPGCD_TYPE_COMPLEX : GPGCD_TYPE_DOUBLE;
  return column == RESULT_WARNINGS || column == RESULT_PROVEN ? GPGCD_TYPE_UINT8 : type;
}

gpgcd_error gpgcd_list_results(gpgcd_solver *solver, const gpgcd_batch *batch, gpgcd_result *results,
                               size_t room, size_t *count) {
  IN_DEFAULT_ENVIRONMENT;
  const gpgcd_error error = check_batch(solver, batch);
  if (error)
    return error;
  if (!count || (!results && room > 0))
    return refuse_argument(solver, "%s is NULL", count ? "results" : "count");
  *count = 0;
  for (result_column column = 0; column < RESULT_COUNT; column++) {
    const result_kind *kind = &RESULT_KINDS[column];
    const char *name = kind->column.name;
    if (!(kind->given_by & solver->find) || kind->save & ~solver->save)
      continue;
    for (size_t k = 0; k < (kind->column.is_per_operand ? batch->operand_count : 1); k++, ++*count)
      if (*count < room)
        results[*count] = (gpgcd_result){.name = name,
                                         .attribute = column == RESULT_H ? "divisor" : name,
                                         .width = gpgcd_output_width(solver, batch, name, k),
                                         .operand = k,
                                         .type = type_for(column, batch->field),
                                         .is_per_operand = kind->column.is_per_operand};
  }
  return GPGCD_SUCCESS;
}

const gpgcd_output *output_of(const gpgcd_solved *solved, result_column column) {
  for (size_t i = 0; solved->outputs && i < solved->output_count; i++) {
    const char *name = solved->outputs[i].name, *wanted = RESULT_KINDS[column].column.name;
    if (name && *name == *wanted && strcmp(name, wanted) == 0 && solved->outputs[i].rows)
      return &solved->outputs[i];
  }
  return NULL;
}

/* The zero polynomial is one 0. Junk in front was dropped as padding. */
static size_t cofactor_count(const gpgcd_solver *solver, const gpgcd_solved *solved,
                             const gpgcd_output *output, int degree) {
  const gpgcd_batch *batch = solved->batch;
  const gpgcd_output *warnings = output_of(solved, RESULT_WARNINGS);
  const int count =
      warnings && *(const uint8_t *)warnings->rows & GPGCD_WARNING_JUNK
          ? unpadded_count(batch->field, output->rows, output->width)
          : given_length(solver, batch->field, &batch->operands[output->operand], 0, 0) - degree;
  return count > 1 ? (size_t)count : 1;
}

/* Up to the highest degree that the range allows and the polynomials can share. */
static size_t profile_count(const gpgcd_solver *solver, const gpgcd_batch *batch, size_t width) {
  for (const gpgcd_operand *operand = batch->operands; operand < batch->operands + batch->operand_count;
       operand++)
    for (size_t place = 0; place < operand->polynomials; place++) {
      const size_t length = (size_t)given_length(solver, batch->field, operand, 0, place);
      width = length > 0 && length < width ? length : width;
    }
  return width;
}

static size_t count_listed(const gpgcd_output *output, result_column column) {
  const gpgcd_type type = RESULT_KINDS[column].column.type;
  size_t count = 0;
  while (count < output->width &&
         (type == GPGCD_TYPE_INT32
              ? ((const int32_t *)output->rows)[count] != 0
              : !isnan(((const double *)output->rows)[count * (type == GPGCD_TYPE_COMPLEX ? 2 : 1)])))
    count++;
  return count;
}

gpgcd_error gpgcd_find_spans(gpgcd_solver *solver, const gpgcd_solved *solved, size_t *spans) {
  IN_DEFAULT_ENVIRONMENT;
  if (!solver || !solved || !solved->batch || solved->batch->problems != 1 || !solved->outputs || !spans)
    return refuse_argument(solver, "solved must hold one problem, and spans must not be NULL");
  const gpgcd_output *degrees = output_of(solved, RESULT_DEGREE);
  const int degree = degrees ? *(const int32_t *)degrees->rows : -1;
  for (size_t i = 0; i < solved->output_count; i++) {
    const gpgcd_output *output = &solved->outputs[i];
    const result_column column = output->width ? column_named(output->name) : RESULT_COUNT;
    size_t first = 0, end = output->width;
    if (degree >= 0 && (column == RESULT_H || column == RESULT_MONIC))
      first = end - (size_t)degree - 1;
    else if (degree >= 0 && column == RESULT_COFACTORS)
      first = end - cofactor_count(solver, solved, output, degree);
    else if (is_root_list(column))
      end = count_listed(output, column);
    else if (column == RESULT_NUMERATOR && solved->batch->operands->polynomials > 1)
      end *= solved->batch->operands->polynomials;
    else if (column == RESULT_NUMERATOR || column == RESULT_DENOMINATOR)
      first = end - (size_t)fmax(unpadded_count(solved->batch->field, output->rows, end), 1);
    else if (column == RESULT_PROFILE)
      end = profile_count(solver, solved->batch, end);
    spans[2 * i] = first;
    spans[2 * i + 1] = end;
  }
  return GPGCD_SUCCESS;
}
