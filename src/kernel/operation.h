/* What a method may ask of a path. A path is a way to do the linear algebra; docs/method.md describes them.
 */
#ifndef GPGCD_KERNEL_OPERATION_H
#define GPGCD_KERNEL_OPERATION_H

#include "matrix/staircase.h"
#include "problem/task.h"

/* Those up to OPERATION_POLISH move the task's factors, and set its costs. */
typedef enum {
  OPERATION_START,         /* a pair's start from the subresultant matrix N, then undamped steps */
  OPERATION_FIT,           /* fit the cofactors to the task's H */
  OPERATION_STEP,          /* one step with the task's damping, taken only if it helps */
  OPERATION_POLISH,        /* steps that are too small to show in the cost, for the last digits of H */
  OPERATION_MEASURE,       /* the costs without those of held coefficients, in twice the working precision */
  OPERATION_BOUND,         /* a pair's `first_ruled_out` and `proven_sigma` */
  OPERATION_SEPARATION,    /* a pair's `sigma1` and `sigma2`, converged */
  OPERATION_CONDITION,     /* `sigma_k` */
  OPERATION_PROVE,         /* a pair's `proven_distance`, from its answer */
  OPERATION_PROVE_SHARPLY, /* the same, at thrice the cost, where that is too crude; without weights */
  OPERATION_COUNT
} path_operation;

typedef struct {
  path_operation operation;
  int steps;         /* at most: steps, or inverse iterations */
  double stop;       /* the gain, as a share of the cost, below which a step is the last */
  bool by_distance;  /* a bound's threshold is a distance, not a singular value */
  bool prefers_qr;   /* for a bound or a proof that a Gram matrix could not see */
  bool draws;        /* a dense start draws its vector, by each task's `draw` and `threshold` */
  bool is_unguarded; /* steps are taken even where they raise the cost */
  /* Set by the dense path, where ranks share its factorisations. */
  const staircase_backend *shared;
} path_request;

static inline bool moves_factors(path_operation operation) { return operation <= OPERATION_POLISH; }

static inline bool is_proof(path_operation operation) { return operation >= OPERATION_PROVE; }

static inline bool uses_subresultant(path_operation operation) {
  return operation == OPERATION_START || operation == OPERATION_BOUND || operation == OPERATION_SEPARATION;
}

/* A perturbation of norm 1 moves a singular value of N by no more than this. Under weights, N's singular
 * values are reported in units in which that holds too. */
static inline double subresultant_sensitivity(pair_shape size) {
  return sqrt(higher_degree(size) - size.d + 1);
}

/* The share of its diagonal that is added to a Gram matrix, to cover its own rounding errors. Those grow with
 * its order, in a large one as the root of that, and not far beyond the band of its Toeplitz block. */
static inline double gram_shift_for(double order, int band) {
  const double most = 1024 + 4.0 * band, counted = order < most ? order : most;
  return 1e-15 * (counted <= 1024 ? counted : 32 * sqrt(counted));
}

#endif
