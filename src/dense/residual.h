/* P - H U as if in twice the working precision (Ogita, Rump and Oishi's Dot2). The rounding errors of a plain
 * product would hide a small gain in a small residual, and a descent could not tell that it had settled. */
#ifndef GPGCD_DENSE_RESIDUAL_H
#define GPGCD_DENSE_RESIDUAL_H

#include "dense/state.h"

/* A held coefficient is met if it is within this share of the root of the sum of its terms' squares. */
#define HELD_ROUNDING 0x1p-50

typedef struct {
  reals sum, error;
  reals squares; /* of the weighted terms */
} compensated;

INLINE compensated add_exactly(compensated x, reals a, reals b, const reals *weight) {
  const reals product = a * b, sum = x.sum + product, added = sum - x.sum;
  const reals lost = (x.sum - (sum - added)) + (product - added), term = weight ? product * *weight : product;
  return (compensated){sum, x.error + (lost + fused(a, b, -product)),
                       weight ? fused(term, term, x.squares) : x.squares};
}

/* Coefficients from k on. Sets `squares` if there is a `weight`. H is guarded. */
INLINE number exact_residual(series target, series cofactor, series h, int k, const reals *weight,
                             reals *squares) {
  const number wanted = load(target, k);
  compensated re = {wanted.re, splat(0), splat(0)}, im = {imaginary(wanted), splat(0), splat(0)};
  for (int j = greater_of(0, k - h.count + 1); j < lesser_of(cofactor.count, k + SPAN); j++) {
    const number a = negative(get(cofactor, j)), b = load_lanes(h, k - j, VECTOR_WIDTH);
    re = add_exactly(re, a.re, b.re, weight);
    if (IS_COMPLEX) {
      re = add_exactly(re, -imaginary(a), imaginary(b), weight);
      im = add_exactly(add_exactly(im, a.re, imaginary(b), weight), imaginary(a), b.re, weight);
    }
  }
  *squares = re.squares + im.squares;
  return from_parts(re.sum + re.error, im.sum + im.error);
}

/* What a held coefficient lacks within its own rounding counts as met, or the penalty would drown all else.
 */
static void find_weighted_residual(const dense_state *s, iterate *x, member m) {
  const series target = polynomial_part(s->targets, m), residual = polynomial_part(s->residuals, m);
  reals all_squares[SUM_VECTORS] = {0}, violations[SUM_VECTORS] = {0};
  for (int k = 0; k < target.count; k += SPAN) {
    const reals weight = load(polynomial_part(s->weights, m), k).re, size = absolute(weight);
    const mask is_held = less(weight, splat(0));
    reals squares;
    number lack = scaled(
        exact_residual(target, cofactor_part(s, x->at.cofactors, m), x->at.h, k, &size, &squares), size);
    if (any(is_held)) {
      const reals penalty = load(polynomial_part(s->penalties, m), k).re;
      const mask is_rising = less(penalty, load(polynomial_part(s->caps, m), k).re);
      const reals allowed =
          fused(splat(HELD_ROUNDING * HELD_ROUNDING), squares, choose(is_rising, splat(0), s->forgiven));
      const number beyond = choose_number(less(square(lack), allowed), zero(), lack);
      violations[k / SPAN % SUM_VECTORS] += choose(is_held & is_rising, square(beyond), splat(0));
      lack = choose_number(is_held, scaled(beyond, penalty), lack);
    }
    all_squares[k / SPAN % SUM_VECTORS] += squares;
    store(residual, k, lack);
  }
  x->rounding_cost += ROUNDING_COST * total(all_squares);
  x->violation += total(violations);
}

/* Sets the state's residuals, and the iterate's costs. */
static void measure(const dense_state *s, iterate *x) {
  x->cost = x->violation = splat(0);
  x->rounding_cost =
      s->is_weighted ? splat(0) : ROUNDING_COST * norm_squared(x->at.h) * norm_squared(x->at.cofactors);
  for (member m = first_member(s); is_member(s, m); m = next_member(s, m)) {
    const series target = polynomial_part(s->targets, m), residual = polynomial_part(s->residuals, m);
    reals unused;
    if (s->is_weighted)
      find_weighted_residual(s, x, m);
    else
      for (int k = 0; k < target.count; k += SPAN)
        store(residual, k,
              exact_residual(target, cofactor_part(s, x->at.cofactors, m), x->at.h, k, NULL, &unused));
    const reals cost = norm_squared(residual);
    put(x->costs, m.index, from_real(cost));
    x->cost += cost;
  }
}

#endif
