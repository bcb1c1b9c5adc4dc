#include "problem/heavy.h"

#include "problem/envelope.h"
#include "problem/scalar.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In binary digits. Below such a gap, the rounding of a coefficient is about 1e-11 of the others. */
#define HEAVY_GAP 16

static bool is_ordinary(double weight) { return weight > 0 && isfinite(weight); }

/* A coefficient's precision is the logarithm of its weight times the size of the terms that make it, for
 * which the envelope stands. Neither the unit of x nor the polynomial's changes it. */
static void find_precisions(gpgcd_field field, const given_polynomial *p, hull_vertex *hull,
                            double *precisions) {
  for (int i = 0; i < p->length; i++) {
    const scalar value = p->weights[i] > 0 ? coefficient(field, p->coefficients, i) : (scalar){0, 0};
    precisions[i] = fmax(fabs(value.re), fabs(value.im));
  }
  const int vertices = newton_polygon(precisions, p->length, hull);
  for (int i = 0, edge = 0; i < p->length; i++) {
    edge += edge + 2 < vertices && i > hull[edge + 1].place;
    const double slope = vertices > 1 ? edge_slope(hull + edge) : 0;
    const double height = vertices > 0 ? hull[edge].height + slope * (i - hull[edge].place) : 0;
    precisions[i] = is_ordinary(p->weights[i]) ? height + binary_logarithm(p->weights[i])
                    : p->weights[i] > 0        ? INFINITY
                                               : -INFINITY;
  }
}

static int rising(const void *first, const void *second) {
  const double a = *(const double *)first, b = *(const double *)second;
  return (a > b) - (a < b);
}

/* The least precision above a gap, or infinity. As many coefficients stay light as the highest degree has
 * constraints, or the rest could not all be met. */
static double least_heavy(const given_row *row, double *precisions, size_t length) {
  double least = INFINITY, most = -INFINITY;
  size_t constraints = length;
  for (size_t i = 0; i < length; i++)
    if (isfinite(precisions[i])) {
      least = precisions[i] < least ? precisions[i] : least;
      most = precisions[i] > most ? precisions[i] : most;
    }
  if (!(most - least >= HEAVY_GAP))
    return INFINITY;
  for (int k = 0; k < row->count; k++) {
    const size_t own =
        (size_t)(row->count - 1) * (size_t)(row->degree > 0 ? row->degree : row->polynomials[k].length - 1);
    constraints = own < constraints ? own : constraints;
  }
  qsort(precisions, length, sizeof *precisions, rising);
  for (size_t i = constraints > 0 ? constraints : 1; i < length; i++)
    if (isfinite(precisions[i - 1]) && precisions[i] - precisions[i - 1] >= HEAVY_GAP)
      return precisions[i];
  return INFINITY;
}

/* Coefficients of very different size under even weights are the plain distance's own case. So only a weight
 * from this one up may be heavy; infinity if there is none. */
static double least_unusual_weight(const given_row *row) {
  double least = INFINITY, most = 0;
  for (const given_polynomial *p = row->polynomials; p < row->polynomials + row->count; p++)
    for (int i = 0; i < p->length; i++)
      if (is_ordinary(p->weights[i])) {
        least = p->weights[i] < least ? p->weights[i] : least;
        most = p->weights[i] > most ? p->weights[i] : most;
      }
  return most >= ldexp(least, HEAVY_GAP) ? ldexp(least, HEAVY_GAP) : INFINITY;
}

const given_row *hold_heavy_weights(arena *memory, const given_row *row) {
  const double unusual = least_unusual_weight(row);
  size_t length = 0;
  if (isinf(unusual))
    return row;
  for (int k = 0; k < row->count; k++)
    length += (size_t)row->polynomials[k].length;
  given_row *copy = arena_take(memory, 1, sizeof *copy);
  given_polynomial *polynomials = arena_take(memory, (size_t)row->count, sizeof *polynomials);
  double *precisions = arena_take(memory, 2 * length, sizeof *precisions);
  hull_vertex *hull = arena_take(memory, length, sizeof *hull);
  if (!copy || !polynomials || !precisions || !hull)
    return NULL;
  double *weights = precisions + length, *next = precisions;
  for (int k = 0; k < row->count; next += row->polynomials[k++].length)
    find_precisions(row->field, &row->polynomials[k], hull, next);
  const double heavy = least_heavy(row, memcpy(weights, precisions, length * sizeof *weights), length);
  if (isinf(heavy))
    return row;
  for (int k = 0; k < row->count; k++) {
    polynomials[k] = row->polynomials[k];
    polynomials[k].weights = weights;
    for (int i = 0; i < polynomials[k].length; i++)
      *weights++ = *precisions++ >= heavy && row->polynomials[k].weights[i] >= unusual
                       ? INFINITY
                       : row->polynomials[k].weights[i];
  }
  *copy = *row;
  copy->polynomials = polynomials;
  return copy;
}
