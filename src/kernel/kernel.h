/* A kernel does a path's operations on vectors, for one instruction set, field and layout. */
#ifndef GPGCD_KERNEL_KERNEL_H
#define GPGCD_KERNEL_KERNEL_H

#include "kernel/operation.h"

typedef struct {
  size_t (*workspace_bytes)(const path_request *request, const task *job);
  /* Takes tasks of one shape, as many at a time as it has lanes. `workspace` is 64-byte aligned. */
  void (*run)(const path_request *request, task *const *tasks, int count, void *workspace);
} kernel;

typedef struct {
  double *re, *im;
  int count;
} root_arrays;

/* A polynomial's value is share * size * 2^exponent, where the last two are the sum of its terms' sizes. */
typedef struct {
  scalar share;
  double size;
  int exponent;
} point_value;

typedef struct {
  /* One sweep of Aberth's iteration over the first `moving` roots of p, whose degree is their count. Sets the
   * square of each one's move over its size. */
  void (*sweep)(gpgcd_field field, const double *p, root_arrays roots, int moving, double *moves);
  /* Adds to each cost the least squared change of p that gives it that root. `uncertainties` is NULL or the
   * inverse weights. */
  void (*add_costs)(gpgcd_field field, const double *p, const double *uncertainties, int degree,
                    root_arrays roots, double *costs);
  /* Horner's rule as if in twice the working precision. `sizes` is NULL or stands for the coefficients' own.
   */
  void (*evaluate)(gpgcd_field field, const double *p, const double *sizes, int degree, const scalar *points,
                   int count, point_value *values);
} root_kernel;

typedef struct {
  const char *name;
  bool (*runs_here)(void);
  const kernel *kernels[2][2][2]; /* by structured or dense path, by field, and by lanes or lone */
  const root_kernel *roots;
} instruction_set;

/* The named one, or the best for NULL or "". NULL if it is unknown or this processor lacks it. */
const instruction_set *choose_instruction_set(const char *name);

#endif
