/* Points of the unit circle, from the basic operations alone. */
#ifndef GPGCD_PROBLEM_CIRCLE_H
#define GPGCD_PROBLEM_CIRCLE_H

#include "problem/polynomial.h"

/* e^(2 pi i share), for a share up to 1: a short series, squared five times. It is right to 1e-7, and to
 * 1e-12 up to a sixth. */
static inline scalar circle_point(double share) {
  const double x = share * (6.283185307179586 / 32), x2 = x * x;
  scalar z = {1 + x2 * (-0.5 + x2 * (1.0 / 24 - x2 * (1.0 / 720))),
              x * (1 + x2 * (-1.0 / 6 + x2 * (1.0 / 120)))};
  for (int k = 0; k < 5; k++)
    z = (scalar){z.re * z.re - z.im * z.im, 2 * (z.re * z.im)};
  return z;
}

#endif
