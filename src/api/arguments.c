/* What a batch must be like, and which options go together. */
#include "api/solver.h"

/* No more can be addressed, and below it no count of bytes overflows. */
#define MAX_COEFFICIENTS (SIZE_MAX / 256)

/* The kernels count a problem's coefficients, and a few times as many, in 32 bits. */
enum { MAX_PROBLEM_LENGTH = 1 << 28 };

static gpgcd_error check_operand(gpgcd_solver *solver, const gpgcd_batch *batch, size_t k) {
  const gpgcd_operand *operand = &batch->operands[k];
  if (operand->width < 1 || operand->width > GPGCD_MAX_DEGREE + 1)
    return refuse_argument(solver, "the width of operand %zu must be from 1 to %d", k, GPGCD_MAX_DEGREE + 1);
  if (operand->polynomials < 1 || operand->polynomials > GPGCD_MAX_POLYNOMIALS)
    return refuse_argument(solver, "operand %zu must have from 1 to %d polynomials", k,
                           GPGCD_MAX_POLYNOMIALS);
  if (!operand->coefficients && batch->problems > 0)
    return refuse_argument(solver, "the coefficients of operand %zu are NULL", k);
  if (!operand->weights != !batch->operands[0].weights)
    return refuse_argument(solver, "weights must be given for every operand or for none");
  const size_t most = MAX_COEFFICIENTS / (batch->problems ? batch->problems : 1);
  if (operand->polynomials * operand->width > most || operand->stride > most || operand->weight_stride > most)
    return refuse_argument(solver, "problems is more than memory can hold");
  return GPGCD_SUCCESS;
}

static gpgcd_error check_options(gpgcd_solver *solver, bool has_weights, size_t polynomials) {
  const weighting rule = solver->asked.weights;
  if (has_weights && (rule.componentwise || rule.relative))
    return refuse_argument(solver, "weights exclude %s", rule.componentwise ? "componentwise" : "relative");
  if (solver->core.method == GPGCD_METHOD_GPGCD)
    return GPGCD_SUCCESS;
  const char *name = gpgcd_method_name((int)solver->core.method);
  if (has_weights || rule.componentwise || rule.fix)
    return refuse_argument(solver, "method %s does not take %s", name,
                           has_weights ? "weights"
                           : rule.fix  ? "fix"
                                       : "componentwise");
  return polynomials > 2 ? refuse_argument(solver, "method %s takes two polynomials only", name)
                         : GPGCD_SUCCESS;
}

gpgcd_error check_batch(gpgcd_solver *solver, const gpgcd_batch *batch) {
  if (!solver || !batch)
    return refuse_argument(solver, "batch is NULL");
  if (batch->field != GPGCD_REAL && batch->field != GPGCD_COMPLEX)
    return refuse_argument(solver, "field must be GPGCD_REAL or GPGCD_COMPLEX");
  if (!batch->operands || batch->operand_count < 1)
    return refuse_argument(solver, "operands must hold at least one operand");
  if (!batch->degrees && solver->asked.tolerance == 0 && batch->problems > 0)
    return refuse_argument(solver, "degrees is NULL, and no tolerance is set");
  size_t polynomials = 0, length = 0;
  for (size_t k = 0; k < batch->operand_count; k++) {
    const gpgcd_error error = check_operand(solver, batch, k);
    if (error)
      return error;
    polynomials += batch->operands[k].polynomials;
    length += batch->operands[k].polynomials * batch->operands[k].width;
    if (polynomials > GPGCD_MAX_POLYNOMIALS || length > MAX_PROBLEM_LENGTH)
      return refuse_argument(solver, "a problem may have at most %d polynomials and %d coefficients",
                             GPGCD_MAX_POLYNOMIALS, MAX_PROBLEM_LENGTH);
  }
  return check_options(solver, batch->operands[0].weights != NULL, polynomials);
}
