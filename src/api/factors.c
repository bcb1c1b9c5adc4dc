#include "api/factors.h"

question pose_factors(const gpgcd_solver *solver) {
  question asked = solver->asked;
  asked.source = asked.tolerance > 0 ? DEGREE_BY_TOLERANCE : DEGREE_OF_EXACT;
  asked.weights = (weighting){.componentwise = true};
  asked.exact = false;
  asked.zeroes_junk = !asked.keeps_tiny;
  return asked;
}

gpgcd_error refuse_sampled(gpgcd_solver *solver) {
  return refuse_argument(solver, "{sampled} is only for a fraction in lowest terms");
}

gpgcd_error check_factor_options(gpgcd_solver *solver, bool has_degrees, bool has_weights) {
  const question *asked = &solver->asked;
  const struct {
    const char *name;
    bool is_given;
  } others[] = {{"degree", has_degrees},
                {"weights", has_weights},
                {"sigma", asked->sigma > 0},
                {"min_degree", asked->min_degree > 0},
                {"max_degree", asked->max_degree < GPGCD_MAX_DEGREE},
                {"relative", asked->weights.relative},
                {"fix", asked->weights.fix != 0},
                {"method", solver->core.method != GPGCD_METHOD_GPGCD}};
  for (size_t i = 0; i < sizeof others / sizeof *others; i++)
    if (others[i].is_given)
      return refuse_argument(solver,
                             "{%s} is only for a divisor; %s take a componentwise {tolerance}, or none",
                             others[i].name, solver->find == FIND_ROOTS ? "roots" : "lowest terms");
  if (asked->tolerance >= 1)
    return refuse_argument(solver,
                           "{tolerance} is a share of each coefficient, so it must be below 1, not %g",
                           asked->tolerance);
  return asked->is_sampled && solver->find == FIND_ROOTS ? refuse_sampled(solver) : GPGCD_SUCCESS;
}

gpgcd_error check_factor_operands(gpgcd_solver *solver, const gpgcd_batch *batch) {
  const bool is_fraction = solver->find == FIND_LOWEST_TERMS;
  if (batch->operand_count == 1U + is_fraction && batch->operands[is_fraction].polynomials == 1)
    return GPGCD_SUCCESS;
  return refuse_argument(solver, is_fraction
                                     ? "lowest terms take two operands: the numerators, and one denominator"
                                     : "roots take one operand, of one polynomial");
}

/* With a margin, since it is printed to one digit and held against factors that are rounded. */
static double tolerance_for(double distance) { return fmax(2 * distance, 4e-15); }

static const char *explain_undecided(const gpgcd_solver *solver, char *text, double other_distance) {
  const bool is_roots = solver->find == FIND_ROOTS;
  const char *doubt = is_roots
                          ? "the data do not decide the multiplicities: some roots that are kept apart here"
                          : "the data do not decide what cancels: some poles and zeros that are kept here";
  const char *verb = is_roots ? "merges" : "cancels";
  if (isnan(other_distance) && !is_roots)
    return spell(solver, text,
                 "the data do not decide what cancels: some end coefficients are tiny, and if they are "
                 "rounding errors, making them 0 cancels more");
  if (isnan(other_distance))
    return spell(solver, text,
                 "the data do not decide the multiplicities: some roots are so crowded that errors in the "
                 "coefficients could merge or split them");
  if (isinf(other_distance))
    return spell(
        solver, text,
        "%s could be the same but for errors; where other_distance is a number, a {tolerance} of twice "
        "that %s them",
        doubt, verb);
  return spell(solver, text,
               "%s would be the same if the coefficients changed by %.1e; {tolerance=%.0e} %s them", doubt,
               other_distance, tolerance_for(other_distance), verb);
}

const char *explain_factor_warning(const gpgcd_solver *solver, char *text, gpgcd_warning warning,
                                   double other_distance) {
  const bool is_roots = solver->find == FIND_ROOTS;
  const char *missed = is_roots ? "multiple roots may have been missed" : "more may cancel";
  switch (warning) {
  case GPGCD_WARNING_UNDECIDED:
    return explain_undecided(solver, text, other_distance);
  case GPGCD_WARNING_INEXACT:
    return spell(
        solver, text,
        "nothing was cancelled, but the coefficients determine this system so poorly that making its "
        "denominator monic has changed its response or its stability; see response_error, and keep such "
        "a system as poles and zeros");
  case GPGCD_WARNING_CUT_SHORT:
    return spell(solver, text, "the search was cut short, so %s", missed);
  case GPGCD_WARNING_MEMORY:
    return spell(solver, text, "some of the work did not fit in memory, so %s", missed);
  default:
    return NULL;
  }
}

const char *explain_factor_status(const gpgcd_solver *solver, char *text, int status) {
  switch (status) {
  case GPGCD_STATUS_NOT_CONVERGED:
    return spell(solver, text,
                 "the roots have not converged, and these are the best so far; see their distance");
  case GPGCD_STATUS_NOT_FINITE:
    return spell(solver, text,
                 "a coefficient is NaN or infinite, or %s beyond the range of doubles (not_finite)",
                 solver->find == FIND_ROOTS ? "a root is" : "a monic denominator would take one");
  case GPGCD_STATUS_EMPTY:
    return spell(solver, text, "the polynomial is zero (empty), so every number is a root of it");
  case GPGCD_STATUS_CONSTANT:
    return spell(solver, text, "the polynomial is a constant, so it has no roots (constant)");
  case GPGCD_STATUS_ZERO_DENOMINATOR:
    return spell(solver, text, "the denominator is zero (zero_denominator)");
  case GPGCD_STATUS_TOO_LARGE:
    return spell(solver, text, "this problem does not fit in memory (too_large)");
  default:
    return NULL;
  }
}

const char *explain_held_back(const gpgcd_solver *solver, char *text, int count) {
  return spell(solver, text,
               "the coefficients alone would let %d more root%s cancel, but that would change the frequency "
               "response or the stability",
               count, count > 1 ? "s" : "");
}
