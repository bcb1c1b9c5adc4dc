/* Any question, into the caller's arrays. */
#include "api/columns.h"
#include "api/profile.h"

#include <string.h>

static void copy_inputs(const gpgcd_batch *batch, const result_sheet *sheet) {
  for (size_t k = 0; k < batch->operand_count; k++) {
    const gpgcd_operand *from = &batch->operands[k];
    const result_array *to = &sheet->columns[RESULT_INPUTS][k];
    const size_t padding = field_bytes(batch->field, to->width - from->width);
    for (size_t i = 0; to->rows && i < batch->problems * from->polynomials; i++) {
      char *row = (char *)to->rows + field_bytes(batch->field, i * to->width);
      const size_t first = i / from->polynomials * from->stride + i % from->polynomials * from->width;
      memset(row, 0, padding);
      memcpy(row + padding, from->coefficients + field_doubles(batch->field, first),
             field_bytes(batch->field, from->width));
    }
  }
}

gpgcd_error gpgcd_solve_into(gpgcd_solver *solver, const gpgcd_batch *batch, const gpgcd_output *outputs,
                             size_t output_count) {
  IN_DEFAULT_ENVIRONMENT;
  result_sheet sheet;
  gpgcd_error error = sheet_of_outputs(solver, &(gpgcd_solved){batch, outputs, output_count}, &sheet);
  if (error)
    return error;
  if (solver->find == FIND_PROFILE)
    return write_profiles(solver, batch, &sheet);
  const question asked = pose_question(solver, batch);
  error = solve_batch(solver, &asked, batch, &sheet);
  copy_inputs(batch, &sheet);
  return error;
}
