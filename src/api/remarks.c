/* The words of statuses and warnings, for every language. */
#include "api/columns.h"
#include "api/factors.h"
#include "api/profile.h"

#include <stdio.h>
#include <string.h>

/* What is known of a lone answer, for words that are more exact than a batch's. */
typedef struct {
  int degree, other_degree;
  double other_distance;
} lone_answer;

static const char *explain_undecided(gpgcd_solver *solver, char *text, const lone_answer *lone) {
  if (!lone || lone->other_degree < 0)
    return spell(
        solver, text,
        "the data do not decide the degree, and the answer is the one that cancels less; other_degree "
        "has the other candidate, and {min_degree} with that value gives it");
  return spell(
      solver, text,
      "the data do not decide the degree: it is %d here, but the errors of a conversion could hide a "
      "divisor of degree %d; {min_degree=%d} gives that one",
      lone->degree, lone->other_degree, lone->other_degree);
}

static const char *explain_inexact(gpgcd_solver *solver, char *text) {
  const question *asked = &solver->asked;
  if (asked->min_degree == 0)
    return spell(solver, text,
                 "the divisor changes the coefficients by far more than rounding, as a poor conversion may "
                 "have done; if they are right to the last digit, {componentwise=} with {tolerance=1e-14} "
                 "allows no more than rounding");
  return spell(solver, text,
               "no divisor of {min_degree=%d} or above is within %s, so this is the nearest of that degree",
               asked->min_degree,
               asked->sigma > 0                        ? "what the noise explains"
               : asked->tolerance > 0 && !asked->exact ? "the tolerance"
                                                       : "rounding");
}

/* `lone` is NULL for a batch. */
static const char *explain_warning(gpgcd_solver *solver, char *text, gpgcd_warning warning,
                                   const lone_answer *lone) {
  if (solver->find & FIND_FACTORS &&
      explain_factor_warning(solver, text, warning, lone ? lone->other_distance : INFINITY))
    return text;
  switch (warning) {
  case GPGCD_WARNING_GRADED:
    return spell(
        solver, text,
        "the coefficients differ so much in size that the plain distance ignores many of them, and the "
        "answer may mean little; if the small ones are as accurate as the large ones, as in physical "
        "units, use {componentwise=}%s",
        solver->core.method == GPGCD_METHOD_GPGCD ? "" : ", which the default method has");
  case GPGCD_WARNING_MEMORY:
    return spell(
        solver, text,
        "some of the work did not fit in memory, so there may be a nearer answer, and a condition or a "
        "bound may be missing");
  case GPGCD_WARNING_REWEIGHTED:
    return spell(solver, text, "the plain distance overlooks the small coefficients, so %s",
                 solver->find == FIND_PROFILE
                     ? "these distances are componentwise; give {componentwise=}, here "
                       "and with a tolerance taken from them"
                     : "the answer was found with {componentwise=}");
  case GPGCD_WARNING_INEXACT:
    return explain_inexact(solver, text);
  case GPGCD_WARNING_UNDECIDED:
    return explain_undecided(solver, text, lone);
  case GPGCD_WARNING_JUNK:
    return spell(
        solver, text,
        "end coefficients that are only rounding errors were taken for zeros; {keep_tiny=} keeps them");
  case GPGCD_WARNING_CUT_SHORT:
    return spell(
        solver, text,
        "the search was cut short, so there may be a nearer answer or a higher degree; a larger {effort} "
        "lets it go on");
  case GPGCD_WARNING_UNSTABLE:
    return spell(solver, text,
                 "an unstable pole was cancelled: the fraction is the same, but a system that has that pole "
                 "inside is still unstable%s",
                 solver->asked.is_sampled ? "" : "; if its variable is z, give {sampled=}");
  }
  return NULL;
}

static gpgcd_remark_kind kind_of(const gpgcd_solver *solver, gpgcd_warning warning) {
  const bool is_note =
      warning == GPGCD_WARNING_JUNK || (warning == GPGCD_WARNING_REWEIGHTED && solver->find != FIND_PROFILE);
  return is_note ? GPGCD_REMARK_NOTE : GPGCD_REMARK_WARNING;
}

const char *solver_explain(gpgcd_solver *solver, gpgcd_warning warning, gpgcd_remark_kind *kind) {
  *kind = kind_of(solver, warning);
  return explain_warning(solver, solver->remark, warning, NULL);
}

static const char *explain_bad_degree(gpgcd_solver *solver, const gpgcd_batch *batch, bool is_pair) {
  const char *who = is_pair ? "F and G" : "these polynomials";
  const char *rule = is_pair ? "lower of their degrees, or, if one is zero, the degree of the other"
                             : "lowest of their degrees, or, if all but one are zero, the degree of that one";
  if (pose_question(solver, batch).source == DEGREE_GIVEN && batch->degrees)
    return spell(solver, solver->remark,
                 "%s cannot have a common divisor of degree %d (bad_degree): {degree} is at most the %s", who,
                 *batch->degrees, rule);
  return spell(
      solver, solver->remark,
      "%s cannot have a common divisor between {min_degree} and {max_degree} (bad_degree): its degree is "
      "at most the %s",
      who, rule);
}

static const char *explain_status(gpgcd_solver *solver, const gpgcd_batch *batch, int status) {
  const bool is_pair =
      batch->operand_count == 2 && batch->operands[0].polynomials + batch->operands[1].polynomials == 2;
  char *text = solver->remark;
  if (solver->find & FIND_FACTORS && explain_factor_status(solver, text, status))
    return text;
  switch (status) {
  case GPGCD_STATUS_NOT_CONVERGED:
    return spell(solver, text,
                 "the iteration has not converged, and this is the best answer so far; try a larger "
                 "{max_iterations} or {starts}");
  case GPGCD_STATUS_NOT_FINITE:
    return spell(
        solver, text,
        "a coefficient is NaN or infinite, or so near 1e308 that a cofactor is not finite (not_finite)");
  case GPGCD_STATUS_BAD_DEGREE:
    return explain_bad_degree(solver, batch, is_pair);
  case GPGCD_STATUS_EMPTY:
    return spell(solver, text, "%s zero (empty), so they have no greatest common divisor",
                 is_pair ? "F and G are both" : "the polynomials are all");
  case GPGCD_STATUS_TOO_LARGE:
    return spell(solver, text, "this %s does not fit in memory (too_large)%s", is_pair ? "pair" : "problem",
                 is_pair && solver->find == FIND_DIVISOR ? "; 'gpgcd solve' can share it among ranks" : "");
  case GPGCD_STATUS_BAD_WEIGHT:
    return spell(solver, text, "a coefficient's weight is negative or not a number (bad_weight)");
  case GPGCD_STATUS_UNDERDETERMINED:
    return spell(solver, text,
                 "too few coefficients have a weight above 0 to determine the divisor (underdetermined)");
  case GPGCD_STATUS_INFEASIBLE:
    return spell(
        solver, text,
        "no divisor was found that leaves the held coefficients as they are (infeasible); try a lower "
        "{degree}, more {starts}, or holding fewer%s%s",
        solver->asked.weights.fix ? " with {fix}" : "",
        solver->asked.weights.componentwise ? "; {componentwise} holds the zeros at the low end" : "");
  default:
    return spell(solver, text, "there is no answer (%s)", gpgcd_status_name(status));
  }
}

static int lone_integer(const gpgcd_solved *solved, result_column column) {
  const gpgcd_output *output = output_of(solved, column);
  return output ? *(const int32_t *)output->rows : -1;
}

/* Zeros with the weight 0 further in show that the user fills unknown coefficients with 0. Those in front of
 * a batch's row cannot be told from padding. */
static bool may_lose_free_coefficients(const gpgcd_batch *batch) {
  bool is_in_front = false, is_further_in = false;
  for (const gpgcd_operand *operand = batch->operands; operand < batch->operands + batch->operand_count;
       operand++)
    for (size_t i = 0; operand->weights && i < batch->problems * operand->polynomials; i++) {
      const size_t row = i / operand->polynomials, first = i % operand->polynomials * operand->width;
      const double *p = operand->coefficients + field_doubles(batch->field, row * operand->stride + first);
      const double *weights = operand->weights + row * operand->weight_stride + first;
      const size_t padding = operand->width - (size_t)unpadded_count(batch->field, p, operand->width);
      is_in_front |= padding > 0 && padding < operand->width && weights[padding - 1] == 0;
      for (size_t k = padding; k < operand->width; k++)
        is_further_in |=
            weights[k] == 0 && unpadded_count(batch->field, p + field_doubles(batch->field, k), 1) == 0;
    }
  return is_in_front && is_further_in;
}

/* All that differs from problem to problem is a constant. */
static bool may_be_a_column(const gpgcd_batch *batch) {
  bool has_constants = false;
  for (const gpgcd_operand *own = batch->operands; own < batch->operands + batch->operand_count; own++) {
    if (own->stride > 0 && own->width > 1)
      return false;
    for (size_t i = 0; own->stride > 0 && i < batch->problems && !has_constants; i++)
      has_constants = unpadded_count(batch->field,
                                     own->coefficients + field_doubles(batch->field, i * own->stride), 1) > 0;
  }
  return has_constants && batch->problems > 1;
}

/* Each of the functions below passes over `*skipped` of its remarks, and returns the next or NULL. */
static bool is_due(size_t *skipped) { return (*skipped)-- == 0; }

static const char *remark_on_batch(gpgcd_solver *solver, const gpgcd_solved *solved, const uint8_t *warnings,
                                   size_t *skipped, gpgcd_remark_kind *kind) {
  const size_t problems = solved->batch->problems;
  unsigned any = 0;
  for (size_t i = 0; i < problems; i++)
    any |= warnings[i];
  for (unsigned warning = 1; warning <= any; warning *= 2)
    if (any & warning && is_due(skipped)) {
      char words[MESSAGE_SIZE];
      size_t count = 0;
      for (size_t i = 0; i < problems; i++)
        count += (warnings[i] & warning) != 0;
      *kind = kind_of(solver, warning);
      return spell(solver, solver->remark, "in %zu of %zu problems, %s", count, problems,
                   explain_warning(solver, words, warning, NULL));
    }
  *kind = GPGCD_REMARK_WARNING;
  if (may_be_a_column(solved->batch) && is_due(skipped))
    return spell(
        solver, solver->remark,
        "this is a batch of %zu constants; if they are one polynomial's coefficients, give them as a vector",
        problems);
  if (may_lose_free_coefficients(solved->batch) && is_due(skipped))
    return spell(
        solver, solver->remark,
        "leading zeros in a batch are padding, also where their weight is 0; fill unknown coefficients "
        "with NaN, not with 0");
  return NULL;
}

static const char *remark_on_lone(gpgcd_solver *solver, const gpgcd_solved *solved, unsigned warnings,
                                  int status, size_t *skipped, gpgcd_remark_kind *kind) {
  const gpgcd_output *other = output_of(solved, RESULT_OTHER_DISTANCE);
  const lone_answer lone = {lone_integer(solved, RESULT_DEGREE), lone_integer(solved, RESULT_OTHER_DEGREE),
                            other ? *(const double *)other->rows : INFINITY};
  for (unsigned warning = 1; warning <= warnings; warning *= 2)
    if (warnings & warning && is_due(skipped)) {
      *kind = kind_of(solver, warning);
      return explain_warning(solver, solver->remark, warning, &lone);
    }
  *kind = status == GPGCD_STATUS_NOT_CONVERGED ? GPGCD_REMARK_WARNING : GPGCD_REMARK_NO_ANSWER;
  if (status != GPGCD_STATUS_OK && is_due(skipped))
    return explain_status(solver, solved->batch, status);
  *kind = GPGCD_REMARK_NOTE;
  if (solver->find == FIND_LOWEST_TERMS && lone.other_degree > lone.degree &&
      !(warnings & GPGCD_WARNING_UNDECIDED) && is_due(skipped))
    return explain_held_back(solver, solver->remark, lone.other_degree - lone.degree);
  /* A hint takes several solves, so it is found only where notes are printed. */
  const degree_source source = pose_question(solver, solved->batch).source;
  const bool wants_hint = solver->language == GPGCD_LANGUAGE_SHELL && solver->find == FIND_DIVISOR &&
                          lone.degree == 0 && (source == DEGREE_BY_TOLERANCE || source == DEGREE_OF_EXACT);
  return wants_hint && is_due(skipped) &&
                 find_hint(solver, solved->batch, warnings & GPGCD_WARNING_REWEIGHTED)
             ? solver->remark
             : NULL;
}

const char *gpgcd_remark(gpgcd_solver *solver, const gpgcd_solved *solved, size_t index,
                         gpgcd_remark_kind *kind) {
  IN_DEFAULT_ENVIRONMENT;
  if (!solver || !solved || !solved->batch || !kind)
    return NULL;
  const gpgcd_output *warnings = output_of(solved, RESULT_WARNINGS),
                     *status = output_of(solved, RESULT_STATUS);
  if (!warnings || !status)
    return NULL;
  return solver->is_lone && solved->batch->problems == 1
             ? remark_on_lone(solver, solved, *(const uint8_t *)warnings->rows, *(const int8_t *)status->rows,
                              &index, kind)
             : remark_on_batch(solver, solved, warnings->rows, &index, kind);
}
