/* GPGCD's projected steps, as least-squares solutions of K (dU, dV, dH) = (F - HU, G - HV). */
#ifndef GPGCD_STRUCTURED_GAUSS_NEWTON_H
#define GPGCD_STRUCTURED_GAUSS_NEWTON_H

#include "problem/shapes.h"
#include "structured/long_border.h"
#include "structured/subresultant.h"

typedef struct {
  bordered system;
  bool has_long_border;
  long_border border;
  pair_factors trial, anchor; /* K was factored at the anchor */
  series residuals[2], gradient, step, null_vector;
} tangent;

/* Returns the workspace from where no zeros have to be kept, which N may use too. */
static workspace take_tangent(tangent *k, workspace *space, pair_shape size) {
  k->trial = take_factors(space, size);
  k->anchor = take_factors(space, size);
  workspace unguarded = *space;
  k->has_long_border = IS_LONE && has_long_divisor(size);
  take_bordered(&k->system, space, size.m - size.d + 1, size.n - size.d + 1, size.d + 1, size.d,
                k->has_long_border);
  if (k->has_long_border)
    take_long_border(&k->border, space, &k->system);
  k->residuals[0] = take(space, size.m + 1);
  k->residuals[1] = take(space, size.n + 1);
  k->gradient = take(space, k->system.order);
  k->step = take(space, k->system.order);
  k->null_vector = take(space, k->system.order);
  return unguarded;
}

INLINE gram_shift tangent_shift(const tangent *k, reals damping) {
  return (gram_shift){.relative = splat(gram_shift_for(k->system.order, k->system.border)),
                      .damping = damping};
}

/* Sets h to the H whose products fit `targets` best, given U and V. K's factor is lost. */
static void fit_divisor(tangent *k, series h, const series *cofactors, const series *targets) {
  series column = k->system.complement_column;
  for (int b = 0; b < 2; b++) {
    add_correlation(column, b > 0 ? &column : NULL, cofactors[b], cofactors[b], 0);
    add_correlation(h, b > 0 ? &h : NULL, cofactors[b], targets[b], 0);
  }
  shift_diagonal(column, tangent_shift(k, splat(0)));
  factorise_toeplitz(&k->system.complement, column);
  solve(&k->system.complement, h);
}

/* Fits U and V to H, as a correction from their residuals. T is factored anew, so K's factor is lost. */
static void correct_cofactors(tangent *k, const pair_factors *point) {
  series column = k->system.long_scratch[0];
  add_correlation(column, NULL, point->h, point->h, 0);
  shift_diagonal(column, tangent_shift(k, splat(0)));
  factorise_toeplitz(&k->system.toeplitz, column);
  const series corrections[] = {scratch_for(&k->system, 0), scratch_for(&k->system, 1)};
  for (int b = 0; b < 2; b++)
    add_correlation(corrections[b], NULL, point->h, k->residuals[b], 0);
  solve_blocks(&k->system, corrections);
  for (int b = 0; b < 2; b++)
    add(point->cofactors[b], point->cofactors[b], corrections[b]);
}

/* Fits the factor that a step eliminates, and does not damp, to the other again. */
static void correct_eliminated(tangent *k, const pair_factors *point) {
  if (IS_LONE && k->has_long_border) {
    fit_divisor(k, k->border.scratch, point->cofactors, k->residuals);
    add(point->h, point->h, k->border.scratch);
  } else {
    correct_cofactors(k, point);
  }
}

static void fit_cofactors(tangent *k, const pair_state *pairs) {
  for (int b = 0; b < 2; b++) {
    clear(pairs->point.cofactors[b]);
    copy(k->residuals[b], pairs->targets[b]);
  }
  correct_cofactors(k, &pairs->point);
}

/* Rescaling H against U and V changes nothing, so K has the null vector (U, V, -H). */
static void factorise_tangent(tangent *k, const pair_factors *point, reals damping) {
  for (int b = 0; b < 2; b++)
    copy(block_of(&k->system, k->null_vector, b), point->cofactors[b]);
  copy(border_of(&k->system, k->null_vector), point->h);
  scale(border_of(&k->system, k->null_vector), splat(-1));
  normalise(k->null_vector);
  if (IS_LONE && k->has_long_border)
    factorise_long_border(&k->border, &k->system, point->h, point->cofactors, tangent_shift(k, damping));
  else
    factorise_bordered(&k->system, point->h, point->cofactors, tangent_shift(k, damping));
}

/* x becomes (K^H K)^-1 x. */
INLINE void solve_tangent(const tangent *k, series x) {
  if (IS_LONE && k->has_long_border)
    solve_long_border(&k->border, &k->system, x);
  else
    solve_bordered(&k->system, x);
}

static void find_residuals(const tangent *k, const pair_state *pairs, const pair_factors *point,
                           reals costs[2]) {
  for (int b = 0; b < 2; b++) {
    subtract_convolution(k->residuals[b], &pairs->targets[b], point->cofactors[b], point->h, 0);
    costs[b] = norm_squared(k->residuals[b]);
  }
}

static void find_divisor_gradient(const tangent *k, const pair_factors *point) {
  const series gradient = border_of(&k->system, k->gradient);
  for (int b = 0; b < 2; b++)
    add_correlation(gradient, b > 0 ? &gradient : NULL, point->cofactors[b], k->residuals[b], 0);
}

/* Sets the trial point from the residuals, and returns the fall in cost that the linear model predicts. If
 * the cofactors are to be fitted afterwards, they need not follow H's move. */
static reals propose_step(const tangent *k, const pair_factors *point, bool fits_cofactors) {
  const bordered *system = &k->system;
  for (int b = 0; b < 2; b++)
    add_correlation(block_of(system, k->gradient, b), NULL, point->h, k->residuals[b], 0);
  find_divisor_gradient(k, point);
  /* At a later point the gradient has a part along the factor's null vector, which the solve would blow up.
   */
  subtract_multiple(k->gradient, dot(k->null_vector, k->gradient), k->null_vector);
  copy(k->step, k->gradient);
  if (fits_cofactors) {
    eliminate_blocks(system, k->step);
    copy(border_of(system, k->gradient), border_of(system, k->step));
    solve(&system->complement, border_of(system, k->step));
  } else {
    solve_tangent(k, k->step);
  }
  add(k->trial.h, point->h, border_of(system, k->step));
  for (int b = 0; b < 2; b++)
    add(k->trial.cofactors[b], point->cofactors[b], block_of(system, k->step, b));
  return dot(k->gradient, k->step).re;
}

/* What one more step would promise by the last factorisation, for a tenth of that step's cost. The cofactors
 * have been fitted, so only H has a gradient. */
static reals next_gain(const tangent *k, const pair_factors *point) {
  const series gradient = border_of(&k->system, k->gradient), step = k->system.short_scratch;
  find_divisor_gradient(k, point);
  subtract_multiple(gradient, dot(k->anchor.h, gradient), k->anchor.h);
  copy(step, gradient);
  solve(&k->system.complement, step);
  return dot(gradient, step).re;
}

static void copy_factors_where(mask lanes, const pair_factors *to, const pair_factors *from) {
  copy_where(lanes, to->h, from->h);
  for (int b = 0; b < 2; b++)
    copy_where(lanes, to->cofactors[b], from->cofactors[b]);
}

/* A lane stops for itself, when it settles, when a step would raise its cost or when two were long, and never
 * moves to a worse point. It keeps its factorisation after a step so short that K has hardly changed. Where a
 * neighbour needs a new one it is factored at its old anchor again, to the same bits. */
static step_record descend(tangent *k, const pair_state *pairs, const path_request *request, reals costs[2]) {
  const pair_factors *point = &pairs->point;
  const bool fits_cofactors = request->operation == OPERATION_STEP && !(IS_LONE && k->has_long_border);
  const reals damping = gather(&pairs->lanes, offsetof(task, damping));
  step_record made = {0};
  normalise_divisor(point);
  find_residuals(k, pairs, point, costs);
  reals cofactor_size = norm_squared(point->cofactors[0]) + norm_squared(point->cofactors[1]);
  mask active = all_lanes(), stale = all_lanes();
  for (int step = 0; step < request->steps && any(active); step++) {
    if (any(stale)) {
      copy_factors_where(stale, &k->anchor, point);
      factorise_tangent(k, &k->anchor, damping);
    }
    reals gain = propose_step(k, point, fits_cofactors), cost = costs[0] + costs[1], trial_costs[2];
    find_residuals(k, pairs, &k->trial, trial_costs);
    reals of_divisor = norm_squared(border_of(&k->system, k->step));
    reals of_cofactors = norm_squared(head(k->step, k->system.order - k->system.border));
    const reals second_order = of_divisor * of_cofactors;
    /* A band's first step may gain all but 1e-8 of the cost, so its error is held against what is left. */
    const bool needs_refit =
        IS_LONE && has_banded_steps(pairs->size) &&
        any(less(fused(splat(request->stop), trial_costs[0] + trial_costs[1], ROUNDING_COST * cofactor_size),
                 second_order));
    if (request->operation == OPERATION_STEP || needs_refit) {
      correct_eliminated(k, &k->trial);
      find_residuals(k, pairs, &k->trial, trial_costs);
    }
    reals decrease = cost - (trial_costs[0] + trial_costs[1]),
          negligible = fused(splat(request->stop), cost, ROUNDING_COST * cofactor_size);
    mask accepted = active & less(splat(0), decrease);
    copy_factors_where(accepted, point, &k->trial);
    for (int b = 0; b < 2; b++)
      costs[b] = choose(accepted, trial_costs[b], costs[b]);
    const reals length = IS_LONE && k->has_long_border ? of_cofactors : of_divisor * cofactor_size;
    mask settled = less(absolute(gain), negligible);
    /* After a step that took most of the cost, what is left may be only the fit's own error. */
    const mask is_near = accepted & ~less(splat(0), damping) & less(2 * decrease, cost);
    if (fits_cofactors && any(is_near))
      settled |= is_near & less(absolute(next_gain(k, point)), request->stop * (cost - decrease));
    record_step(&made, active, gain, decrease, length, settled);
    active = accepted & ~made.settled;
    stale = needs_refit ? active : active & less(negligible, second_order);
    if (step > 0) { /* one such lane would make all eight pay for a third factorisation */
      active &= ~stale;
      stale = ~all_lanes();
    }
  }
  return made;
}

/* Inverse iteration on K^H K, orthogonal to its null vector, with (F, G) scaled to norm 1. */
static reals smallest_tangent_singular_value(tangent *k, const pair_state *pairs, int iterations) {
  const bordered *system = &k->system;
  const pair_factors *point = &pairs->point;
  series x = k->step;
  normalise_divisor(point);
  reals inverse_norm = 1 / root(norm_squared(pairs->targets[0]) + norm_squared(pairs->targets[1]));
  for (int b = 0; b < 2; b++)
    scale(point->cofactors[b], inverse_norm);
  factorise_tangent(k, point, splat(0));

  fill_arbitrarily(x, 0);
  orthonormalise(k->null_vector, x);
  for (int iteration = 0; iteration < iterations; iteration++) {
    solve_tangent(k, x);
    orthonormalise(k->null_vector, x);
  }
  reals squared = splat(0);
  for (int b = 0; b < 2; b++) {
    subtract_convolution(k->residuals[b], NULL, block_of(system, x, b), point->h, 0);
    subtract_convolution(k->residuals[b], &k->residuals[b], border_of(system, x), point->cofactors[b], 0);
    squared += norm_squared(k->residuals[b]);
  }
  return root(squared);
}

#endif
