/* What a pair costs, in nanoseconds, fitted to one core with AVX-512 and OpenBLAS. Shards are cut by it, so a
 * change here keeps shards of different releases from being merged. */
#include "api/solver.h"

#include <math.h>

/* Real pairs take a quarter of the arithmetic, but more of them go on to the higher rungs. */
static double structured_work(pair_shape size, double length) {
  double share = size.field == GPGCD_COMPLEX ? 1 : 0.5, beyond_cache = length > 200 ? 3 : 1;
  return 300 + 45 * length + 2.9 * share * beyond_cache * length * length;
}

static double dense_work(const gpgcd_solver *solver, pair_shape size, double length) {
  double share = size.field == GPGCD_COMPLEX ? 1 : 0.27,
         factoring = solver->core.method == GPGCD_METHOD_PAPER ? 20 : 6;
  return 5e4 + share * length * length * (600 + factoring * length);
}

/* For one polynomial of a problem that only the dense kernel takes. */
static double general_work(pair_shape size, double length) {
  const double width = fmin(size.d, length - size.d) + 1;
  return (size.field == GPGCD_COMPLEX ? 3 : 1) * (500 + length * (100 + 0.5 * width * width));
}

double solver_estimate_work(const gpgcd_solver *solver, gpgcd_field field, int count, bool has_weights, int m,
                            int n, int d) {
  const bool is_searched = pose_question(solver, NULL).source != DEGREE_GIVEN;
  const pair_shape size = {field, m, n, is_searched ? (m < n ? m : n) / 2 : d};
  const double per_search = is_searched ? 2 : 1, per_starts = 1 + 4 * (solver->core.starts - 1.0);
  double length = (m + n) / 2.0 + 1;
  if (size.d < 1 || size.d > lower_degree(size))
    return 100 + 4 * length;
  length = fmax(length, higher_degree(size) - size.d);
  if (count > 2 || has_weights || solver->asked.weights.componentwise || solver->asked.weights.fix)
    return per_search * per_starts * count * general_work(size, length);
  return per_search * per_starts *
         (solver->core.method == GPGCD_METHOD_GPGCD && solver->core.first_path == GPGCD_PATH_STRUCTURED
              ? structured_work(size, length)
              : dense_work(solver, size, length));
}
