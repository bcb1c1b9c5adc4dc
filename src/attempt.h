/* One try at one pair for one degree: what every method reads and improves. */
#ifndef GPGCD_ATTEMPT_H
#define GPGCD_ATTEMPT_H

#include "gpgcd.h"

#include <stdbool.h>

/* F has degree m, G degree n and H degree d, with 1 <= d <= min(m, n). */
typedef struct {
  gpgcd_field field;
  int m, n, d;
} shape;

/* Doubles to a coefficient. */
static inline int field_parts(gpgcd_field field) { return field == GPGCD_COMPLEX ? 2 : 1; }

/* Polynomials have no padding, run from the highest power down and interleave real and imaginary parts. */
typedef struct {
  const double *f, *g;
  double *h, *u, *v; /* F is near H U and G near H V; H may have any norm */
  int iterations;
  bool converged;
} attempt;

#endif
