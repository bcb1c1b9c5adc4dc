/* What a batch must be like, and which options go together. */
#include "api/factors.h"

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

static degree_source source_of_degrees(const gpgcd_solver *solver, const gpgcd_batch *batch) {
  const question *asked = &solver->asked;
  if (asked->sigma > 0)
    return DEGREE_BY_NOISE;
  if (asked->tolerance > 0)
    return asked->exact && asked->tolerance == EXACT_TOLERANCE ? DEGREE_OF_EXACT : DEGREE_BY_TOLERANCE;
  return solver->has_user_defaults && batch && !batch->degrees ? DEGREE_OF_EXACT : DEGREE_GIVEN;
}

question pose_question(const gpgcd_solver *solver, const gpgcd_batch *batch) {
  if (solver->find & FIND_FACTORS)
    return pose_factors(solver);
  question asked = solver->asked;
  asked.source = source_of_degrees(solver, batch);
  if (asked.source == DEGREE_OF_EXACT)
    asked.tolerance = EXACT_TOLERANCE;
  const bool is_exact =
      asked.source == DEGREE_OF_EXACT || (asked.exact && asked.source == DEGREE_BY_TOLERANCE);
  asked.zeroes_junk = (is_exact || asked.weights.componentwise) && !asked.keeps_tiny &&
                      !(batch && batch->operands->weights) && solver->core.method == GPGCD_METHOD_GPGCD;
  return asked;
}

static gpgcd_error check_degree_options(gpgcd_solver *solver, bool has_degrees) {
  const question *asked = &solver->asked;
  const char *search = asked->sigma > 0 ? "sigma" : asked->tolerance > 0 ? "tolerance" : NULL;
  if (asked->sigma > 0 && asked->tolerance > 0)
    return refuse_argument(solver,
                           "{tolerance} and {sigma} exclude each other: give one to find the degree with");
  if (has_degrees && search)
    return refuse_argument(solver,
                           "{degree} and {%s} exclude each other: give the degree, or a %s to find it with",
                           search, asked->sigma > 0 ? "noise level" : "tolerance");
  if (has_degrees && (asked->min_degree > 0 || asked->max_degree < GPGCD_MAX_DEGREE))
    return refuse_argument(solver, "{degree} and {%s} exclude each other: a range only bounds a search",
                           asked->min_degree > 0 ? "min_degree" : "max_degree");
  if (asked->min_degree > asked->max_degree)
    return refuse_argument(solver, "{min_degree=%d} is above {max_degree=%d}", asked->min_degree,
                           asked->max_degree);
  return GPGCD_SUCCESS;
}

gpgcd_error solver_check_options(gpgcd_solver *solver, bool has_degrees, bool has_weights,
                                 size_t polynomials) {
  if (solver->find & FIND_FACTORS)
    return check_factor_options(solver, has_degrees, has_weights);
  if (solver->asked.is_sampled)
    return refuse_sampled(solver);
  const weighting rule = solver->asked.weights;
  const gpgcd_error error = check_degree_options(solver, has_degrees);
  if (error)
    return error;
  if (has_weights && (rule.componentwise || rule.relative))
    return refuse_argument(
        solver,
        solver->language == GPGCD_LANGUAGE_SHELL
            ? "{weights} and {%s} exclude each other: both say how much each coefficient counts"
            : "{weights} exclude {%s}: both say how much each coefficient counts",
        rule.componentwise ? "componentwise" : "relative");
  if (solver->core.method == GPGCD_METHOD_GPGCD)
    return GPGCD_SUCCESS;
  const char *name = gpgcd_method_name((int)solver->core.method);
  if (has_weights || rule.componentwise || rule.fix)
    return refuse_argument(
        solver,
        "{method} %s does not take {%s}: the published methods know only the plain distance; "
        "use {method=gpgcd}",
        name,
        has_weights          ? "weights"
        : rule.componentwise ? "componentwise"
                             : "fix");
  return polynomials > 2
             ? refuse_argument(solver, "{method} %s takes two polynomials only; use {method=gpgcd}", name)
             : GPGCD_SUCCESS;
}

gpgcd_error check_batch(gpgcd_solver *solver, const gpgcd_batch *batch) {
  if (!solver || !batch)
    return refuse_argument(solver, "batch is NULL");
  if (batch->field != GPGCD_REAL && batch->field != GPGCD_COMPLEX)
    return refuse_argument(solver, "field must be GPGCD_REAL or GPGCD_COMPLEX");
  if (!batch->operands || batch->operand_count < 1)
    return refuse_argument(solver, "operands must hold at least one operand");
  const bool is_searched = source_of_degrees(solver, batch) != DEGREE_GIVEN;
  if (!batch->degrees && !is_searched && solver->find == FIND_DIVISOR && batch->problems > 0)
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
  if (solver->find & FIND_FACTORS && check_factor_operands(solver, batch))
    return GPGCD_ERROR_ARGUMENT;
  /* Without the users' defaults, degrees beside a tolerance are not read. */
  const bool has_degrees = batch->degrees && (solver->has_user_defaults || !is_searched);
  return solver_check_options(solver, has_degrees, batch->operands[0].weights != NULL, polynomials);
}
