/* What would find a divisor, after a search that found none. */
#include "api/columns.h"
#include "api/profile.h"

#include <float.h>
#include <stdio.h>

enum {
  /* The nearest divisor of real polynomials may have two conjugate roots. */
  HINTED_DEGREES = 2,
  /* Above this, a second search costs the user seconds. */
  WIDEST_TRIED = 1001
};

/* A search stops at another iterate than a solve at a given degree, so their distances differ a little. */
#define MARGIN 1.001

/* A number of two digits that is a little above this distance, and above 0. NaN for NaN. */
static double tolerance_above(double distance) {
  const double least = MARGIN * (distance == 0 ? DBL_EPSILON : distance);
  double raised = least;
  while (rounded_to(raised, 2) < least)
    raised *= 1.005;
  return rounded_to(raised, 2);
}

/* A search is no proof, so a tolerance is tried before it is advised. */
static bool is_found_by(gpgcd_solver *solver, question asked, const gpgcd_batch *batch, double tolerance,
                        int d) {
  int32_t found = d;
  result_sheet sheet;
  for (size_t k = 0; k < batch->operand_count; k++)
    if (batch->operands[k].width > WIDEST_TRIED)
      return true;
  if (!sheet_begin(&solver->core.scratch, batch, &sheet))
    return false;
  sheet.columns[RESULT_DEGREE]->rows = &found;
  asked.tolerance = tolerance;
  return !solve_batch(solver, &asked, batch, &sheet) && found >= d;
}

bool find_hint(gpgcd_solver *solver, const gpgcd_batch *batch, bool is_reweighted) {
  /* As the user will ask it. */
  question asked = pose_question(solver, batch);
  asked.source = DEGREE_BY_TOLERANCE;
  asked.exact = false;
  asked.weights.componentwise |= is_reweighted;
  asked.zeroes_junk &= asked.weights.componentwise;
  const char *measure = is_reweighted ? "{componentwise=} " : "";
  double profile[HINTED_DEGREES + 1], least = INFINITY;
  char advice[HINTED_DEGREES][MESSAGE_SIZE / 4] = {""};
  arena_reset(&solver->core.scratch);
  if (find_profile(solver, asked, batch, profile, HINTED_DEGREES + 1))
    return false;
  for (int d = 1; d <= HINTED_DEGREES; d++) {
    const double needed = tolerance_above(profile[d]);
    if (needed < least && is_found_by(solver, asked, batch, needed, d))
      (void)snprintf(advice[d - 1], sizeof *advice, "%s{tolerance=%g}", measure, needed);
    else if (needed < least)
      (void)snprintf(advice[d - 1], sizeof *advice,
                     "%s{relative=} {degree=%d} (it is within %g, but the search misses it)", measure, d,
                     needed);
    least = fmin(least, needed);
  }
  if (*advice[0] && *advice[1])
    spell(solver, solver->remark,
          "no common divisor was found; degree 1 would need %s, and degree 2, which is nearer, %s", advice[0],
          advice[1]);
  else
    spell(solver, solver->remark, "no common divisor was found; degree %d would need %s", *advice[0] ? 1 : 2,
          advice[!*advice[0]]);
  return *advice[0] || *advice[1];
}
