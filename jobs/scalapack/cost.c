#include "scalapack/cost.h"

#include <math.h>

/* A shared factorisation takes `divided / ranks + serial / columns` of one rank's time. The first is the
 * update of the trailing columns. The second is the panels, the messages and the work that every rank
 * repeats. */
typedef struct {
  double divided, serial;
} scaling;

/* `./run bench scalapack` prints the gains that these were fitted to. One rank's own QR is bound by the
 * cache, and so does more in a second on complex numbers, where the BLAS does not. */
static scaling scaling_of(gpgcd_method method, gpgcd_field field) {
  if (method != GPGCD_METHOD_GPGCD)
    return (scaling){1.3, 70};
  return (scaling){field == GPGCD_COMPLEX ? 1.4 : 0.9, 450};
}

/* That are not 0 in a row of a step's matrix. The published methods take it as full. */
static double columns_of(gpgcd_method method, problem_size size) {
  if (method != GPGCD_METHOD_GPGCD)
    return fmax(size.m, size.n);
  const double cofactors = size.polynomials * ((size.m + size.n) / 2.0 - size.d + 1);
  return fmin(size.d, fmax(size.m, size.n) - size.d) + 1 + fmin(size.d + 1, cofactors);
}

dense_cost dense_cost_of(gpgcd_method method, problem_size size, int ranks) {
  const scaling law = scaling_of(method, size.field);
  const double rows = size.polynomials * (size.m + size.n + 2.0) / 2, columns = columns_of(method, size);
  const double alone = (size.field == GPGCD_COMPLEX ? 3 : 1) * rows * columns * columns;
  return (dense_cost){alone, alone * (law.divided / ranks + law.serial / columns)};
}

/* A row has at most 4/3 of the degree in columns for a pair, and up to 3/2 for more polynomials. */
int least_paying_degree(gpgcd_method method, int ranks) {
  const scaling law = scaling_of(method, GPGCD_REAL);
  return (int)(law.serial / (1 - law.divided / ranks) / (method == GPGCD_METHOD_GPGCD ? 1.5 : 1));
}
