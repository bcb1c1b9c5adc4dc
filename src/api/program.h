/* What the program needs beyond gpgcd.h: costs, journals, and pairs that ranks share. */
#ifndef GPGCD_API_PROGRAM_H
#define GPGCD_API_PROGRAM_H

#include "base/journal.h"
#include "gpgcd.h"
#include "paths/deferral.h"

/* The width of H, and of the cofactors of polynomials of `width`, for any d from `lowest` to `highest`. For a
 * tolerance, pass 0 and GPGCD_MAX_DEGREE. */
size_t divisor_width(size_t widest, int highest);
size_t cofactor_width(size_t width, int lowest);

/* Rough nanoseconds for one problem with these options: `count` polynomials, of degrees m and n by turns. The
 * same on every machine, so shards may be cut by it. */
double solver_estimate_work(const gpgcd_solver *solver, gpgcd_field field, int count, bool has_weights, int m,
                            int n, int d);

/* From now on a problem gets STATUS_DEFERRED if it needs dense work and a polynomial has that degree or more,
 * or if it does not fit the memory limit. */
void solver_defer_dense(gpgcd_solver *solver, dense_deferral deferral);

/* Shares dense work through `backend`, or no longer for NULL. All its ranks then solve the same one problem
 * at the same time, with the same options and memory limit. */
struct dense_backend;
void solver_set_backend(gpgcd_solver *solver, const struct dense_backend *backend);

/* For calls that solve one long problem. NULL, the default, keeps none. */
void solver_set_journal(gpgcd_solver *solver, const journal *log);

/* Sets `roots` to the `degree` roots of p, as pairs of doubles. A real polynomial's real roots have an
 * imaginary part of exactly 0. False when memory has run out. */
bool solver_find_roots(gpgcd_solver *solver, gpgcd_field field, const double *p, int degree, double *roots);

/* The most bytes that one rank would have needed for what the last call found too large. */
double solver_refused_bytes(const gpgcd_solver *solver);

#endif
