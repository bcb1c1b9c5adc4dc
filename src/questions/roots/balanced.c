#include "questions/roots/balanced.h"

#include "problem/envelope.h"

#include <limits.h>
#include <string.h>

static int exponent_at(gpgcd_field field, const double *p, int i) {
  const scalar c = coefficient(field, p, i);
  return exponent_of(fabs(c.re) > fabs(c.im) ? c.re : c.im);
}

static bool is_zero_at(gpgcd_field field, const double *p, int i) {
  return rough_size(coefficient(field, p, i)) == 0;
}

bool balance(arena *memory, gpgcd_field field, const double *p, int degree, balanced_polynomial *balanced) {
  const int parts = field_parts(field);
  double *values = arena_take(memory, (size_t)degree + 1, field_bytes(field, 1));
  if (!values)
    return false;
  const double rise = exponent_at(field, p, degree) - exponent_at(field, p, 0);
  const int step = degree > 0 ? (int)floor(rise / degree + 0.5) : 0;
  int largest = INT_MIN;
  for (int i = 0; i <= degree; i++) {
    const int exponent = is_zero_at(field, p, i) ? INT_MIN : exponent_at(field, p, i) - i * step;
    largest = exponent > largest ? exponent : largest;
  }
  for (int k = 0; k < (degree + 1) * parts; k++)
    values[k] = times_two_to(p[k], -largest - k / parts * step);
  *balanced = (balanced_polynomial){field, degree, values, NULL, step};
  return true;
}

bool find_envelope(arena *memory, balanced_polynomial *p) {
  double *sizes = arena_take(memory, (size_t)p->degree + 1, sizeof *sizes);
  const arena_mark mark = memory->top;
  hull_vertex *hull = arena_take(memory, (size_t)p->degree + 1, sizeof *hull);
  if (!sizes || !hull)
    return false;
  for (int i = 0; i <= p->degree; i++)
    sizes[i] = p->field == GPGCD_REAL ? fabs(p->coefficients[i])
                                      : polynomial_norm(p->field, p->coefficients + 2 * i, 1);
  raise_to_envelope(sizes, hull, newton_polygon(sizes, p->degree + 1, hull));
  p->envelope = sizes;
  arena_release(memory, mark);
  return true;
}

int count_zero_roots(gpgcd_field field, const double *p, int length) {
  int zeros = 0;
  while (is_zero_at(field, p, length - 1 - zeros))
    zeros++;
  return zeros;
}

bool root_set_begin(arena *memory, int count, root_set *roots) {
  scalar *values = arena_take(memory, (size_t)count, sizeof(scalar) + sizeof(double) + sizeof(int));
  if (!values)
    return false;
  double *sensitivities = (double *)(values + count);
  *roots = (root_set){values, (int *)(sensitivities + count), sensitivities, count};
  for (int i = 0; i < count; i++)
    roots->multiplicities[i] = 1;
  return true;
}

void root_set_copy(root_set *to, const root_set *from) {
  const size_t count = (size_t)from->count;
  memcpy(to->values, from->values, count * sizeof *to->values);
  memcpy(to->multiplicities, from->multiplicities, count * sizeof *to->multiplicities);
  memcpy(to->sensitivities, from->sensitivities, count * sizeof *to->sensitivities);
  to->count = from->count;
}

int nearest_root(const root_set *roots, int i) {
  int nearest = i;
  double least = INFINITY;
  for (int j = 0; j < roots->count; j++) {
    const double gap = square(minus(roots->values[i], roots->values[j]));
    if (j != i && gap < least) {
      least = gap;
      nearest = j;
    }
  }
  return nearest;
}
