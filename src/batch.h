/* What the program needs beyond gpgcd.h: results in its own buffers, costs, and pairs that ranks share. */
#ifndef GPGCD_BATCH_H
#define GPGCD_BATCH_H

#include "gpgcd.h"
#include "journal.h"

#include <stdint.h>

/* The highest degree of F or G. Sums of a few such degrees stay far inside 32 bits. */
enum { MAX_DEGREE = 1000000 };

/* The status of a pair that solver_defer_dense() has set aside. Its other results are NaN and -1. */
enum { STATUS_DEFERRED = -1 };

/* Rows run from the highest power down and are padded in front with zeros. Widths count coefficients. */
typedef struct {
  gpgcd_field field;
  size_t count, f_width, g_width;
  const double *f, *g;
  const int32_t *degrees; /* one a pair; not read under a tolerance */
} pair_rows;

typedef struct {
  size_t h, u, v;
} result_widths;

/* Every entry of every row is written. The last four are computed where they are not NULL. */
typedef struct {
  result_widths widths;
  double *h, *u, *v, *distance, *relative_distance;
  int32_t *degree, *iterations;
  int8_t *status, *path;
  double *f_perturbed, *g_perturbed; /* as wide as F and G */
  double *condition, *lower_bound;
} result_rows;

/* Widths that hold the answer for any d from `lowest` to `highest`. For a tolerance, pass 0 and MAX_DEGREE.
 */
result_widths widths_for(size_t f_width, size_t g_width, int32_t lowest, int32_t highest);

/* Groups the pairs by shape itself. A pair's results do not depend on the other rows, nor on padding. */
gpgcd_error solve_rows(gpgcd_solver *solver, const pair_rows *pairs, const result_rows *results);

/* Rough nanoseconds for one pair with these options. The same on every machine, so shards may be cut by it.
 */
double solver_estimate_work(const gpgcd_solver *solver, gpgcd_field field, int m, int n, int d);

/* From now on a pair gets STATUS_DEFERRED if it needs dense work and F or G has this degree or more, or if it
 * does not fit the memory limit. A negative degree, the default, turns that off. */
void solver_defer_dense(gpgcd_solver *solver, int degree);

/* Does the dense work through `backend`, or through LAPACK again for NULL. With a back end that ranks share,
 * all of them solve the same one pair at the same time, with the same options and memory limit. */
struct dense_backend;
void solver_set_backend(gpgcd_solver *solver, const struct dense_backend *backend);

/* For calls that solve one long pair. NULL, the default, keeps none. */
void solver_set_journal(gpgcd_solver *solver, const journal *log);

/* The most bytes that one rank would have needed for a pair that the last call found too large. */
double solver_refused_bytes(const gpgcd_solver *solver);

#endif
