/* Steps by variable projection (Golub and Pereyra; Kaufman): the outer factor moves by the least-squares
 * solution of K x = residuals, and the inner one is fitted to it again. */
#ifndef GPGCD_DENSE_VARIABLE_PROJECTION_H
#define GPGCD_DENSE_VARIABLE_PROJECTION_H

#include "dense/tangent.h"
#include "kernel/singular.h"

/* A correction's errors add some 1e-30 of its square to the cost, which matters if that is a hundredth of it.
 */
#define ROUGH_CORRECTION 1e-28

/* The rounding cost of factors that are a thousand times larger than their products. */
#define CANCELLING_COST (1e6 * ROUNDING_COST)

/* to = from + scales * conj(solution) */
static void add_solution(series to, series from, series scales, series solution) {
  for (int i = 0; i < to.count; i += SPAN)
    store(to, i, add_scaled(load(from, i), conjugate(load(solution, i)), load(scales, i).re));
}

/* Moves the inner factor of those lanes, from the iterate's residuals. Returns the square of the move. */
static reals correct_inner(dense_state *s, iterate *x, inner_factor inner, mask lanes) {
  const series factor = inner_of(x->at, inner), solution = head(s->solution, factor.count);
  reals moved;
  if (s->has_common_band && inner == INNER_COFACTORS) {
    for (int degree = s->form->lowest_degree; degree <= s->form->highest_degree; degree++)
      fit_on_common_band(s, x->at.h, degree + 1, solution);
    moved = norm_squared(solution) * norm_squared(x->at.h);
    add(solution, factor, solution);
  } else {
    scale_columns(s, x->at, inner);
    factorise_tangent(s, x->at, inner, tangent_form(s, inner, false, true), splat(0));
    take_right_side(&s->r, solution);
    solve_upper(&s->r, solution);
    moved = norm_squared(solution);
    add_solution(solution, factor, inner_of(s->scales, inner), solution);
  }
  copy_where(lanes, factor, solution);
  measure(s, x);
  return moved;
}

/* Leaves the iterate measured. A correction's rounding errors are in proportion to it, so where the factors
 * cancel heavily a second one takes out those of the first. */
static void refit(dense_state *s, iterate *x, inner_factor inner) {
  measure(s, x);
  const reals moved = correct_inner(s, x, inner, all_lanes());
  const mask is_rough =
      less(x->cost, ROUGH_CORRECTION * moved) & less(splat(CANCELLING_COST), x->rounding_cost);
  if (any(is_rough))
    correct_inner(s, x, inner, is_rough);
}

/* To the other factor, which is scaled to norm 1 first. */
static void fit_afresh(dense_state *s, inner_factor inner) {
  normalise(outer_of(s->point.at, inner));
  clear(inner_of(s->point.at, inner));
  refit(s, &s->point, inner);
}

static void scale_all_columns(const dense_state *s) {
  scale_columns(s, s->point.at, INNER_COFACTORS);
  scale_columns(s, s->point.at, INNER_DIVISOR);
}

/* Sets and measures the trial point, from the point's residuals. Returns the fall in cost that the linear
 * model predicts. With `moves_both` the inner factor moves by the same solution, unaffected by the outer's
 * rounding.
 */
static reals propose_step(dense_state *s, reals damping, bool moves_both, reals *length) {
  const inner_factor inner = longer_factor(s);
  const factors from = s->point.at, to = s->trial.at;
  scale_all_columns(s);
  factorise_tangent(s, from, inner, tangent_form(s, inner, true, moves_both), damping);
  const series of_outer = border_part(&s->r, s->solution);
  take_right_side(&s->r, s->solution);
  const reals gain = norm_squared(of_outer);
  solve_upper(&s->r, s->solution);
  *length = norm_squared(of_outer);
  add_solution(outer_of(to, inner), outer_of(from, inner), outer_of(s->scales, inner), of_outer);
  if (moves_both) {
    add_solution(inner_of(to, inner), inner_of(from, inner), inner_of(s->scales, inner), s->solution);
    measure(s, &s->trial);
  } else {
    copy(inner_of(to, inner), inner_of(from, inner));
    refit(s, &s->trial, inner);
  }
  return gain;
}

static void accept_trial(dense_state *s, mask lanes) {
  iterate *to = &s->point;
  const iterate *from = &s->trial;
  copy_where(lanes, to->at.h, from->at.h);
  copy_where(lanes, to->at.cofactors, from->at.cofactors);
  copy_where(lanes, to->costs, from->costs);
  to->cost = choose(lanes, from->cost, to->cost);
  to->rounding_cost = choose(lanes, from->rounding_cost, to->rounding_cost);
  to->violation = choose(lanes, from->violation, to->violation);
}

/* From a point that is measured. A lane stops for itself, when it settles or when a step would raise its
 * cost. Polishing steps are too small to lower it, and are all taken unless they raise it by more than
 * rounding does. */
static step_record descend(dense_state *s, const path_request *request) {
  const bool polishes = request->operation == OPERATION_POLISH;
  const reals damping = polishes ? splat(0) : gather(&s->lanes, offsetof(task, damping));
  step_record made = {0};
  mask active = all_lanes();
  for (int step = 0; step < request->steps && any(active); step++) {
    reals length;
    const reals gain = propose_step(s, damping, polishes, &length), decrease = s->point.cost - s->trial.cost;
    const reals negligible = fused(splat(request->stop), s->point.cost, s->point.rounding_cost * 0.25);
    const reals allowed = request->is_unguarded ? splat(INFINITY)
                          : polishes            ? 4 * s->point.rounding_cost
                                                : splat(0);
    const mask accepted = active & less(-allowed, decrease);
    record_step(&made, active, gain, decrease, length, less(larger(gain, decrease), negligible));
    accept_trial(s, accepted);
    active = polishes ? accepted : accepted & ~made.settled;
  }
  return made;
}

/* Inverse iteration on K^H K, orthogonal to its null vector; there the gauge row changes nothing. Without
 * weights, K is that of an H and polynomials of norm 1. */
static reals smallest_tangent_singular_value(dense_state *s, int iterations) {
  const inner_factor inner = longer_factor(s);
  const factors at = s->point.at;
  const series x = s->solution;
  scale_all_columns(s);
  if (!s->is_weighted)
    fill(s->scales.h, from_real(root(norm_squared(at.h) / norm_squared(s->targets))));
  clear(s->residuals);
  factorise_tangent(s, at, inner, tangent_form(s, inner, true, true), splat(0));

  const factors null = s->trial.at;
  find_scaled_factor(null.h, at.h, s->scales.h);
  find_scaled_factor(null.cofactors, at.cofactors, s->scales.cofactors);
  scale(null.h, splat(-1));
  const series null_inner = inner_of(null, inner), null_outer = outer_of(null, inner);
  const series x_inner = head(x, null_inner.count), x_outer = border_part(&s->r, x);
  const reals inverse_square = 1 / (norm_squared(null_inner) + norm_squared(null_outer));
  reals growth = splat(0);
  fill_arbitrarily(x, 0);
  for (int iteration = 0; iteration <= iterations; iteration++) {
    if (iteration > 0) {
      solve_lower(&s->r, x, 0);
      solve_upper(&s->r, x);
    }
    const number along = scaled(plus(dot(null_inner, x_inner), dot(null_outer, x_outer)), inverse_square);
    subtract_multiple(x_inner, along, null_inner);
    subtract_multiple(x_outer, along, null_outer);
    growth = normalise(x);
  }
  return 1 / root(growth);
}

#endif
