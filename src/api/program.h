/* What the program needs beyond gpgcd.h: costs, journals, and pairs that ranks share. */
#ifndef GPGCD_API_PROGRAM_H
#define GPGCD_API_PROGRAM_H

#include "base/journal.h"
#include "gpgcd.h"
#include "paths/deferral.h"

/* Their product, the most iterations for one degree, fits the 32 bits in which iterations are stored. */
enum { MAX_STARTS = 10000, MAX_ITERATIONS = 100000 };

/* Spells options as the shell does in messages, and gives the notes that only the shell prints. */
void solver_speak_as_shell(gpgcd_solver *solver);

/* Asks for the degree of exact coefficients, which is a binding's default. */
void solver_take_for_exact(gpgcd_solver *solver);

/* Refuses options that exclude each other, or do not suit such problems, as a solve would. */
gpgcd_error solver_check_options(gpgcd_solver *solver, bool has_degrees, bool has_weights,
                                 size_t polynomials);

/* What a warning says of several problems, to follow "in 3 of 10 problems, ". It lasts until the solver's
 * next call. */
const char *solver_explain(gpgcd_solver *solver, gpgcd_warning warning, gpgcd_remark_kind *kind);

/* The bytes that cgroups and Slurm allow this host's processes together; infinite if neither says. */
double allotted_memory(int processes_on_host);

/* That of gpgcd_create_for(). */
size_t default_memory_limit(void);

/* The number after `label` at the start of a line; infinite if there is none, as for a cgroup's "max". */
double number_in_file(const char *path, const char *label);

/* The width of H, and of the cofactors of polynomials of `width`, for any d from `lowest` to `highest`. For a
 * tolerance, pass 0 and GPGCD_MAX_DEGREE. */
size_t divisor_width(size_t widest, int highest);
size_t cofactor_width(size_t width, int lowest);

/* Rough nanoseconds for one problem with these options: `count` polynomials, of degrees m and n by turns. The
 * same on every machine, so shards may be cut by it. */
double solver_estimate_work(const gpgcd_solver *solver, gpgcd_field field, int count, bool has_weights, int m,
                            int n, int d);

/* From now on a problem gets STATUS_DEFERRED if it needs dense work and a polynomial has that degree or more,
 * if it does not fit the memory limit, or if it proves slow. */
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
