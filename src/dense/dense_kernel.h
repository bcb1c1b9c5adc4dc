/* The dense path's operations, by QR factorisations, for any number of polynomials and any weights. An
 * instance defines KERNEL_NAME, its instruction set, IS_COMPLEX and IS_LONE first. */
#ifndef GPGCD_DENSE_KERNEL_H
#define GPGCD_DENSE_KERNEL_H

#include "dense/proof.h"
#include "dense/variable_projection.h"

static void run_descent(dense_state *s, const path_request *request) {
  const step_record made = descend(s, request);
  unpack(&s->lanes, ARRAY_DIVISOR, 0, s->point.at.h);
  unpack(&s->lanes, ARRAY_COFACTORS, 0, s->point.at.cofactors);
  report_costs(s);
  report_steps(&s->lanes, &made, all_lanes());
}

static void run_on_subresultant(dense_state *s, const path_request *request) {
  scaled_subresultant n;
  factorise_subresultant(&n, s, request->draws ? gather(&s->lanes, offsetof(task, threshold)) : splat(0));
  if (request->operation == OPERATION_BOUND) {
    bound_all_degrees(&n, s, request->by_distance);
    return;
  }
  const bool starts = request->operation == OPERATION_START;
  const singular_values found = find_singular_vectors(&n, &s->r, starts ? START_ITERATIONS : request->steps);
  report_singular_values(&s->lanes, found.first, found.second, all_lanes());
  if (!starts)
    return;
  if (request->draws)
    draw_vector(&n, s);
  extract_cofactors(&n, s);
  fit_afresh(s, INNER_DIVISOR);
  if (longer_factor(s) == INNER_COFACTORS)
    fit_afresh(s, INNER_COFACTORS);
  run_descent(s, request);
}

static void run_condition(dense_state *s, int iterations) {
  const reals sigma = smallest_tangent_singular_value(s, iterations);
  for (int lane = 0; lane < s->lanes.count; lane++)
    s->lanes.tasks[lane]->report.sigma_k = sigma[lane];
}

/* A heavy coefficient costs nothing if it is met as well as a held one must be. */
static void report_measured(dense_state *s) {
  bool has_caps = false;
  for (int lane = 0; lane < s->lanes.count; lane++)
    has_caps |= s->lanes.tasks[lane]->problem->caps != NULL;
  s->forgiven = FEASIBLE_ROUNDINGS * s->point.rounding_cost;
  if (has_caps)
    measure(s, &s->point);
  report_costs(s);
}

static void run_group(dense_state *s, const path_request *request) {
  pack_problem(s, request->operation == OPERATION_MEASURE);
  if (uses_subresultant(request->operation)) {
    run_on_subresultant(s, request);
  } else if (request->operation == OPERATION_FIT) {
    pack(s->point.at.h, &s->lanes, ARRAY_DIVISOR, 0);
    fit_afresh(s, INNER_COFACTORS);
    run_descent(s, request);
  } else if (request->operation == OPERATION_PROVE) {
    pack_point(s);
    prove_nearest(s);
  } else if (request->operation == OPERATION_CONDITION) {
    pack_point(s);
    run_condition(s, request->steps);
  } else {
    pack_point(s);
    measure(s, &s->point);
    if (request->operation == OPERATION_MEASURE)
      report_measured(s);
    else
      run_descent(s, request);
  }
}

static void run(const path_request *request, task *const *tasks, int count, void *memory) {
  dense_state s;
  take_state(&s, (workspace){memory, 0, request->shared}, tasks[0], request->operation);
  for (int first = 0; first < count; first += PAIRS) {
    s.lanes = group_at(tasks, first, count);
    run_group(&s, request);
  }
}

static size_t most_with(size_t doubles, dense_state *s, matrix_form form) {
  workspace space = s->rest;
  take_triangle(&s->r, &space, form);
  return space.used > doubles ? space.used : doubles;
}

static size_t workspace_bytes(const path_request *request, const task *job) {
  const path_operation operation = request->operation;
  dense_state s;
  scaled_subresultant n;
  take_state(&s, (workspace){.shared = request->shared}, job, operation);
  workspace space = s.rest;
  if (operation == OPERATION_PROVE)
    take_proof(&(dense_proof){0}, &space, &s);
  if (uses_subresultant(operation) || operation == OPERATION_PROVE)
    take_subresultant(&n, &s, &space);
  size_t doubles = space.used;
  if (moves_factors(operation) || operation == OPERATION_CONDITION) {
    const bool keeps_band = operation == OPERATION_POLISH || operation == OPERATION_CONDITION;
    doubles = most_with(doubles, &s, tangent_form(&s, longer_factor(&s), true, keeps_band));
    doubles = most_with(doubles, &s, tangent_form(&s, INNER_COFACTORS, false, true));
    doubles = most_with(doubles, &s, tangent_form(&s, INNER_DIVISOR, false, true));
  }
  /* Spare lanes of a product may be read from past the last series. */
  return sizeof(double) * (doubles + (size_t)(GUARD + 1) * PARTS * PAIRS);
}

extern const kernel KERNEL_NAME;
const kernel KERNEL_NAME = {workspace_bytes, run};

#endif
