/* A group of tasks in the dense kernel's layout. */
#ifndef GPGCD_DENSE_STATE_H
#define GPGCD_DENSE_STATE_H

#include "dense/common_band.h"
#include "dense/substitution.h"
#include "kernel/group.h"
#include "problem/shapes.h"

/* Or anything with a number for each coefficient of the factors. The cofactors lie one after another. */
typedef struct {
  series h, cofactors;
} factors;

/* Factors, and how far their products are from the polynomials. */
typedef struct {
  factors at; /* H is guarded */
  series costs;
  reals cost, rounding_cost, violation;
} iterate;

typedef struct {
  group lanes;
  const problem *form; /* any of the tasks', for its degrees */
  int d;
  bool is_weighted;
  series targets, weights; /* the weights are real, and negative where they hold */
  series weight_sizes;     /* their absolute values */
  series residuals;        /* weighted, of the iterate that was last measured */
  series penalties;        /* real: the factor on each weight, which is 1 unless it holds */
  series caps;             /* real: what each would rise to */
  reals forgiven;          /* a held coefficient with a cap may lack the root of this, before its penalty */
  iterate point, trial;
  factors reversed, scales; /* each factor backwards; what each column is multiplied by */
  series solution;
  bool has_common_band;
  common_band band;
  workspace rest; /* for one factorisation at a time */
  triangle r;
} dense_state;

/* One of the polynomials. Begin with first_member(). */
typedef struct {
  int index, length, at; /* `at` is its first coefficient among all */
} member;

INLINE member first_member(const dense_state *s) { return (member){0, s->form->degrees[0] + 1, 0}; }
INLINE bool is_member(const dense_state *s, member m) { return m.index < s->form->count; }

INLINE member next_member(const dense_state *s, member m) {
  const int index = m.index + 1;
  return (member){index, index < s->form->count ? s->form->degrees[index] + 1 : 0, m.at + m.length};
}

INLINE series polynomial_part(series all, member m) { return slice(all, m.at, m.length); }
INLINE int first_cofactor_column(const dense_state *s, member m) { return m.at - m.index * s->d; }

INLINE series cofactor_part(const dense_state *s, series all, member m) {
  return slice(all, first_cofactor_column(s, m), m.length - s->d);
}

static factors take_factors(workspace *space, const task *job) {
  factors taken;
  taken.h = take_guarded(space, job->d + 1);
  taken.cofactors = take(space, (int)cofactor_length(job->problem, job->d));
  return taken;
}

/* Measuring needs only the first few. */
static void take_state(dense_state *s, workspace space, const task *job, path_operation operation) {
  const int length = (int)job->problem->length;
  s->form = job->problem;
  s->d = job->d;
  s->is_weighted = job->problem->weights != NULL;
  s->targets = take(&space, length);
  s->residuals = take(&space, length);
  s->weights = take(&space, s->is_weighted ? length : 0);
  s->weight_sizes = take(&space, s->weights.count);
  s->penalties = take(&space, s->weights.count);
  s->caps = take(&space, s->weights.count);
  s->point.at = take_factors(&space, job);
  s->point.costs = take(&space, s->form->count);
  if (operation != OPERATION_MEASURE) {
    s->trial.at = take_factors(&space, job);
    s->trial.costs = take(&space, s->form->count);
    s->reversed = take_factors(&space, job);
    s->scales = take_factors(&space, job);
    s->solution = take(&space, s->point.at.h.count + s->point.at.cofactors.count);
  }
  s->has_common_band = moves_factors(operation) && has_common_band(s->form) && !space.shared;
  if (s->has_common_band)
    take_common_band(&s->band, &space, s->d, s->form->highest_degree + 1, s->form->count);
  s->rest = space;
}

/* To be measured, a held coefficient counts by its true weight, or not at all if that is infinite. */
static void pack_problem(dense_state *s, bool is_measured) {
  const reals penalty = gather(&s->lanes, offsetof(task, penalty));
  pack(s->targets, &s->lanes, ARRAY_POLYNOMIALS, 0);
  s->forgiven = splat(0);
  for (int i = 0; i < s->weights.count; i++) {
    reals weight = {0}, cap = {0};
    for (int lane = 0; lane < VECTOR_WIDTH; lane++) {
      const problem *of = s->lanes.tasks[lane % PAIRS]->problem;
      weight[lane] = of->weights[i];
      cap[lane] = of->caps ? of->caps[i] : INFINITY;
    }
    const reals own = is_measured ? choose(less(cap, splat(INFINITY)), cap, splat(0))
                                  : choose(less(cap, penalty), cap, penalty);
    put(s->weights, i, from_real(weight));
    put(s->weight_sizes, i, from_real(absolute(weight)));
    put(s->penalties, i, from_real(choose(less(weight, splat(0)), own, splat(1))));
    put(s->caps, i, from_real(cap));
  }
}

static void pack_point(const dense_state *s) {
  pack(s->point.at.h, &s->lanes, ARRAY_DIVISOR, 0);
  pack(s->point.at.cofactors, &s->lanes, ARRAY_COFACTORS, 0);
}

static void report_costs(const dense_state *s) {
  for (int lane = 0; lane < s->lanes.count; lane++) {
    task *job = s->lanes.tasks[lane];
    for (int i = 0; i < s->point.costs.count; i++)
      job->costs[i] = real_at(s->point.costs, i)[lane];
    job->report.rounding_cost = s->point.rounding_cost[lane];
    job->report.violation = s->point.violation[lane];
  }
}

#endif
