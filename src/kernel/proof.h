/* What the proofs that an answer is the nearest have in common. docs/method.md has the argument, and the
 * letters are its own: the answer's distance delta and residual r, the matrices N, J, S and Y, and the
 * multiplier y. Each kernel shows that
 *
 *     N^H N - of_s S^2 - of_y Y^H Y - floor^2 I
 *
 * is positive definite on a hyperplane; the sharp proof adds lifts to it. Any y gives a true proof, so its
 * own errors need no bound: what it fails to do is measured. */
#ifndef GPGCD_KERNEL_PROOF_H
#define GPGCD_KERNEL_PROOF_H

#include "kernel/group.h"

#include <float.h>

/* Nearer to 1 asks less of the matrix, and more of the descent. */
#define KAPPA 0.98

/* (a + b)^2 is at most a^2 / t + b^2 / (1 - t) for any t. S's term is usually a third of Y's. */
#define SHARE_OF_S 0.25

/* This theta asks least of Y. */
#define QUICK_THETA 0.5

/* The share of the distance that is given up for y not being annihilated exactly. */
#define LEAK_ALLOWANCE 1e-3

/* Each is an upper bound, with its rounding errors included. */
typedef struct {
  reals distance, residual_error; /* the norm of r as computed, and of its error */
  reals j_norm;
  reals unexplained; /* |r - J^H y| */
  reals leak;        /* |N^H y|, for the N of the answer's own products */
} proof_figures;

typedef struct {
  reals of_s, of_y, floor;
} proof_terms;

/* The relative error of a sum of `terms` products, in either field, against the sum of their sizes. */
INLINE double sum_error(int terms) { return (terms + 4) * DBL_EPSILON; }

/* Of r - J^H y, from its computed square and the norm of y, where a cofactor has up to so many coefficients.
 */
INLINE reals bound_unexplained(reals square_found, reals j_norm, reals y_norm, int cofactor) {
  return fused(j_norm * y_norm, splat(sqrt(cofactor) * sum_error(cofactor)), root(square_found));
}

/* Of the theorem's term in |e|^2, the share theta goes against J e and the rest against Y w. */
INLINE proof_terms find_terms(const proof_figures *found, double theta) {
  const reals radius = found->distance + found->residual_error;
  const reals reach = found->j_norm * (1 / sqrt(1 - SHARE_OF_S)),
              bend = reach * (1 / sqrt(theta * (1 - theta)) / KAPPA);
  return (proof_terms){radius * radius * (1 / SHARE_OF_S), bend * bend,
                       found->leak * reach / (found->distance * LEAK_ALLOWANCE)};
}

/* The proof is of the pair whose residual is exactly the computed one, so its error comes off last. */
static void report_proof(const group *lanes, const proof_figures *found, mask is_definite) {
  const reals left = fused(found->distance, splat(LEAK_ALLOWANCE), found->unexplained);
  const reals bound =
      root(fused(-left, left * (1 / (1 - KAPPA)), found->distance * found->distance)) - found->residual_error;
  for (int lane = 0; lane < lanes->count; lane++)
    lanes->tasks[lane]->report.proven_distance = is_definite[lane] && bound[lane] > 0 ? bound[lane] : 0;
}

/* Of the real parts, which are not negative. NaN if any is. */
static reals largest_of(series x) {
  reals most = splat(0), sum = splat(0);
  for (int i = 0; i < x.count; i++) {
    most = larger(most, get(x, i).re);
    sum += get(x, i).re;
  }
  return fused(sum, splat(0), most);
}

#endif
