/* The inner loops of root finding, with a root in each lane. An instance defines KERNEL_NAME, its instruction
 * set, and IS_COMPLEX and IS_LONE as 1. */
#ifndef GPGCD_KERNEL_ROOTS_H
#define GPGCD_KERNEL_ROOTS_H

#include "kernel/kernel.h"
#include "kernel/series.h"

#include <float.h>

/* A root that would go farther is at infinity for every purpose. */
#define LONGEST_MOVE 1e100

/* Roots move this many at a time on every instruction set. */
enum { ROOTS_AT_ONCE = 8 };

INLINE number reciprocal(number a) { return scaled(conjugate(a), 1 / add_square(splat(DBL_MIN), a)); }

/* Outside the unit circle, p reversed is evaluated at 1 / z, and nothing overflows. */
typedef struct {
  mask reversed;
  number point;
} argument;

INLINE argument argument_for(number z) {
  const mask reversed = less(splat(1), square(z));
  return (argument){reversed, choose_number(reversed, reciprocal(z), z)};
}

INLINE reals term_part(argument at, const double *p, ptrdiff_t stride, int degree, int i) {
  return choose(at.reversed, splat(p[stride * (degree - i)]), splat(p[stride * i]));
}

INLINE number term(argument at, const double *p, int parts, int degree, int i) {
  return from_parts(term_part(at, p, parts, degree, i),
                    parts == 2 ? term_part(at, p + 1, 2, degree, i) : splat(0));
}

/* p'(z) / p(z). `is_root` is set where p's value is lost in the rounding of its terms. */
INLINE number logarithmic_slope(const double *p, int parts, int degree, number z, mask *is_root) {
  const argument at = argument_for(z);
  const reals radius = root(square(at.point));
  number value = zero(), slope = zero();
  reals size = splat(DBL_MIN);
  for (int i = 0; i <= degree; i++) {
    const number next = term(at, p, parts, degree, i);
    slope = add_product(value, slope, at.point);
    value = add_product(next, value, at.point);
    size = fused(size, radius, parts == 2 ? absolute(next.re) + absolute(next.im) : absolute(next.re));
  }
  value = scaled(value, 1 / size);
  *is_root = ~less(splat(DBL_EPSILON * DBL_EPSILON / 4), square(value));
  const number ratio = times(scaled(slope, 1 / size), reciprocal(value));
  return choose_number(at.reversed,
                       times(at.point, subtract_product(from_real(splat(degree)), at.point, ratio)), ratio);
}

/* The sum of 1 / (z - root). z adds 0 for itself. */
INLINE number repulsion(number z, series roots) {
  number sum = zero();
  for (int j = 0; j < roots.count; j++) {
    const number gap = minus(z, get(roots, j));
    sum = add_scaled(sum, conjugate(gap), 1 / add_square(splat(DBL_MIN), gap));
  }
  return sum;
}

static void sweep(gpgcd_field field, const double *p, root_arrays all, int moving, double *moves) {
  const series roots = {all.re, all.im, all.count};
  for (int first = 0; first < moving; first += ROOTS_AT_ONCE) {
    const series some = slice(roots, first, moving - first < ROOTS_AT_ONCE ? moving - first : ROOTS_AT_ONCE);
    number moved[ROOTS_AT_ONCE / SPAN];
    for (int i = 0; i < some.count; i += SPAN) {
      const number z = load(some, i);
      mask stays;
      const number slope = field == GPGCD_COMPLEX ? logarithmic_slope(p, 2, all.count, z, &stays)
                                                  : logarithmic_slope(p, 1, all.count, z, &stays);
      number move = reciprocal(minus(slope, repulsion(z, roots)));
      move = choose_number(~stays & less(square(move), splat(LONGEST_MOVE * LONGEST_MOVE)), move, zero());
      moved[i / SPAN] = minus(z, move);
      store_some(moves + first + i, some.count - i, square(move) / add_square(splat(DBL_MIN), z));
    }
    for (int i = 0; i < some.count; i += SPAN)
      store(some, i, moved[i / SPAN]);
  }
}

/* |p(z)|^2 over the sum of |z^k|^2 / weight_k^2. */
static void add_costs(gpgcd_field field, const double *p, const double *uncertainties, int degree,
                      root_arrays all, double *costs) {
  const series roots = {all.re, all.im, all.count};
  for (int first = 0; first < roots.count; first += SPAN) {
    const argument at = argument_for(load(roots, first));
    const reals squared = square(at.point);
    number value = zero();
    reals powers = splat(0);
    for (int i = 0; i <= degree; i++) {
      const reals size = uncertainties ? term_part(at, uncertainties, 1, degree, i) : splat(1);
      value = add_product(term(at, p, field_parts(field), degree, i), value, at.point);
      powers = fused(powers, squared, size * size);
    }
    const int left = roots.count - first;
    store_some(costs + first, left, load_some(costs + first, left) + square(value) / (powers + DBL_MIN));
  }
}

/* A sum, and what rounding has taken from it (Graillat, Langlois and Louvet's compensated Horner scheme). */
typedef struct {
  reals sum, lost;
} tracked;

INLINE tracked add_tracked(tracked x, reals a, reals b) {
  const reals product = a * b, sum = x.sum + product, added = sum - x.sum;
  return (tracked){sum, x.lost + (((x.sum - (sum - added)) + (product - added)) + fused(a, b, -product))};
}

/* Terms that pass this power of two are scaled down by it. */
enum { RESCALING_EXPONENT = 200 };
#define RESCALING 0x1p200

INLINE void evaluate_lanes(const double *p, int parts, const double *sizes, int degree, number z, int count,
                           point_value *values) {
  const reals radius = root(square(z));
  number value = zero(), lost = zero();
  reals size = splat(0), unit = splat(1), rescalings = splat(0);
  for (int i = 0; i <= degree; i++, p += parts) {
    const mask is_large = less(splat(RESCALING), size);
    if (any(is_large)) {
      const reals by = choose(is_large, splat(1 / RESCALING), splat(1));
      value = scaled(value, by);
      lost = scaled(lost, by);
      size *= by;
      unit *= by;
      rescalings += choose(is_large, splat(1), splat(0));
    }
    tracked re = {p[0] * unit, splat(0)}, im = {parts == 2 ? p[1] * unit : splat(0), splat(0)};
    size = fused(size, radius, sizes ? sizes[i] * unit : absolute(re.sum) + absolute(im.sum));
    re = add_tracked(add_tracked(re, value.re, z.re), -value.im, z.im);
    im = add_tracked(add_tracked(im, value.re, z.im), value.im, z.re);
    value = from_parts(re.sum, im.sum);
    lost = add_product(from_parts(re.lost, im.lost), lost, z);
  }
  size = larger(size, splat(DBL_MIN));
  value = scaled(plus(value, lost), 1 / size);
  for (int lane = 0; lane < SPAN && lane < count; lane++)
    values[lane] = (point_value){
        {value.re[lane], value.im[lane]}, size[lane], RESCALING_EXPONENT * (int)rescalings[lane]};
}

static void evaluate(gpgcd_field field, const double *p, const double *sizes, int degree,
                     const scalar *points, int count, point_value *values) {
  for (int first = 0; first < count; first += SPAN) {
    double re[SPAN] = {0}, im[SPAN] = {0};
    for (int lane = 0; lane < SPAN && first + lane < count; lane++) {
      re[lane] = points[first + lane].re;
      im[lane] = points[first + lane].im;
    }
    const number z = from_parts(load_reals(re), load_reals(im));
    if (field == GPGCD_COMPLEX)
      evaluate_lanes(p, 2, sizes, degree, z, count - first, values + first);
    else
      evaluate_lanes(p, 1, sizes, degree, z, count - first, values + first);
  }
}

extern const root_kernel KERNEL_NAME;
const root_kernel KERNEL_NAME = {sweep, add_costs, evaluate};

#endif
