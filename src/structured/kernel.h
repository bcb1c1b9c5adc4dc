/* What the O(n^2) kernels are asked and what they answer. Their one body is in kernel/. */
#ifndef GPGCD_STRUCTURED_KERNEL_H
#define GPGCD_STRUCTURED_KERNEL_H

#include "task.h"

typedef enum {
  KERNEL_SOLVE,      /* start from the subresultant matrix N, then take undamped steps */
  KERNEL_FIT,        /* fit U and V to the task's H */
  KERNEL_STEP,       /* one step with the task's damping, after which U and V are fitted to the new H */
  KERNEL_MEASURE,    /* the costs of H, U and V, in twice the working precision */
  KERNEL_RULE_OUT,   /* `proven`: does N's smallest singular value surely exceed `threshold`? */
  KERNEL_SEPARATION, /* `sigma1` and `sigma2` of N, converged */
  KERNEL_CONDITION   /* `sigma_k`: K's smallest singular value but for the rescaling of H */
} kernel_operation;

typedef struct {
  kernel_operation operation;
  int steps;   /* at most: steps, or inverse iterations */
  double stop; /* the gain, as a share of the cost, below which a step is the last */
} kernel_request;

/* Gram matrices get this times their order and their diagonal added, to cover their own rounding errors. */
#define GRAM_SHIFT 1e-15

/* A proof subtracts this many shifts instead, so that rounding errors cannot pass for one. */
#define PROOF_MARGIN 30

typedef struct {
  size_t (*workspace_bytes)(shape size, kernel_operation operation);
  /* Takes tasks of one shape, as many at a time as it has lanes, and sets their `report`. `workspace` is
   * 64-byte aligned. */
  void (*run)(const kernel_request *request, task *const *tasks, int count, void *workspace);
} kernel;

#endif
