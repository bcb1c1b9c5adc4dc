/* Where a transfer function's poles and zeros lie. The boundary is the imaginary axis, or for a sampled
 * system the unit circle. A function that needs memory and has none returns false. */
#ifndef GPGCD_QUESTIONS_FRACTIONS_PLANE_H
#define GPGCD_QUESTIONS_FRACTIONS_PLANE_H

#include "questions/roots/distinct.h"

typedef struct {
  gpgcd_field field;
  bool is_sampled;
  accuracy known;
} plane;

/* It has no zero in front. */
typedef struct {
  const double *coefficients;
  int length;
} polynomial_view;

typedef struct {
  polynomial_view p;
  root_set roots;    /* all but those at 0 */
  bool *is_marginal; /* rounding p could have taken it off the boundary */
  int unstable;      /* how many are beyond the boundary, for p as it is stored */
} located_roots;

/* to(x) = from(x + by), where `by` is 1 or -1, by Horner's rule in twice the precision. They may be the same.
 */
bool shift(arena *memory, gpgcd_field field, const double *from, int length, double by, double *to);

bool locate_roots(solver_core *solver, plane where, polynomial_view p, located_roots *located);

/* s = (z - 1) / (z + 1) takes the circle to the axis, and its inside to the left. */
static inline scalar in_s_plane(plane where, scalar x) {
  return where.is_sampled ? times((scalar){x.re - 1, x.im}, reciprocal((scalar){x.re + 1, x.im})) : x;
}

/* The point of the boundary whose s is i times the frequency. */
static inline scalar at_frequency(plane where, double frequency) {
  if (!where.is_sampled)
    return (scalar){0, frequency};
  const double share = 2 / (1 + frequency * frequency);
  return (scalar){share - 1, share * frequency};
}

/* Whether p's value is lost in the rounding of its coefficients at both points, and so halfway too. */
bool is_lost_between(const solver_core *solver, plane where, polynomial_view p, scalar a, scalar b);

/* The distance beyond which nothing is cancelled. Without a tolerance, it is all that a conversion may lose.
 */
static inline double farthest_cancellation(accuracy known) {
  return known.tolerance > 0 ? known.tolerance : known.rounding > DBL_EPSILON ? 1e-3 : 1e-6;
}

/* False if no zero is so near a pole that the coefficients and the response would both let them cancel. */
bool have_near_roots(solver_core *solver, plane where, const located_roots *zeros,
                     const located_roots *poles);

/* A conversion from state space gives a sampled system's small numerator as the difference of two polynomials
 * like the denominator, so that its bits end where the denominator's do. The share of its terms that the
 * errors of such a numerator come to; 0 for any other. */
double error_as_difference(plane where, polynomial_view numerator, polynomial_view denominator);

/* A tolerance lets the response change by this many times itself. */
#define RESPONSE_PER_TOLERANCE 100

typedef struct {
  const located_roots *zeros, *poles;
  double numerator_error; /* as a difference */
} doublet_search;

/* How many poles have a zero so near that the two may be the same. Adds the tolerance that cancels them to
 * `gaps`. */
int count_doublets(const solver_core *solver, plane where, const doublet_search *in, double *gaps);

/* Whether this root of p is beyond the boundary by more than p's errors explain. */
bool is_clearly_unstable(const solver_core *solver, plane where, polynomial_view p, scalar root);

/* Rewrites a monic polynomial, whose roots these are, with the marginal or undamped ones that are beyond the
 * boundary mirrored back, and locates them again. False also if there is none. */
bool mirror_marginal_roots(solver_core *solver, plane where, double *coefficients, located_roots *located);

/* Whether its damping ratio is 0, for all that the coefficients can say. However loose the tolerance, a
 * structure's light damping is not. */
static inline bool is_undamped(plane where, scalar s) {
  const double tolerance = where.known.tolerance, least = tolerance < 1e-6   ? 1e-6
                                                          : tolerance < 3e-5 ? tolerance
                                                                             : 3e-5;
  return fabs(s.re) <= least * rough_size(s);
}

static inline bool is_near_boundary(plane where, const located_roots *located, int i) {
  return located->is_marginal[i] || is_undamped(where, in_s_plane(where, located->roots.values[i]));
}

#endif
