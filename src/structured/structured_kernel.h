/* The structured path's operations, by Gram matrices in O(n^2), for unweighted pairs. An instance defines
 * KERNEL_NAME, its instruction set, IS_COMPLEX and IS_LONE first. */
#ifndef GPGCD_STRUCTURED_KERNEL_H
#define GPGCD_STRUCTURED_KERNEL_H

#include "structured/gauss_newton.h"
#include "structured/proof.h"
#include "structured/sharp_proof.h"

/* Past this, the rounding errors of a Schur complement outgrow the shift, and its pivots prove nothing. */
#define TRUSTED_GROWTH 1e6

/* N and K are never needed at once, so they share their memory. */
typedef struct {
  pair_state pairs;
  subresultant n;
  tangent k;
  structured_proof proof;
  sharp_proof sharp;
} structured_state;

/* Returns the doubles that it took. */
static size_t take_state(structured_state *s, workspace space, const task *job, path_operation operation) {
  const pair_shape size = shape_of_pair(job->problem, job->d);
  take_pairs(&s->pairs, &space, size);
  if (is_proof(operation))
    take_proof(&s->proof, &space, size);
  if (operation == OPERATION_PROVE_SHARPLY)
    take_sharp_proof(&s->sharp, &s->proof, &space, size);
  const bool needs_tangent = moves_factors(operation) || operation == OPERATION_CONDITION;
  workspace shared = needs_tangent ? take_tangent(&s->k, &space, size) : space;
  if (uses_subresultant(operation))
    take_subresultant(&s->n, &shared, size, 2);
  space.used = shared.used > space.used ? shared.used : space.used;
  take(&space, GUARD); /* spare lanes of a product may be read from past the last series */
  return space.used;
}

static mask is_sound(const bordered *system) {
  return system->definite & less(system->growth, splat(TRUSTED_GROWTH));
}

static void run_descent(const pair_state *pairs, tangent *k, const path_request *request) {
  reals costs[2];
  const step_record made = descend(k, pairs, request, costs);
  unpack_point(pairs);
  report_steps(&pairs->lanes, &made, request->steps > 0 ? is_sound(&k->system) : all_lanes());
  for (int lane = 0; lane < pairs->lanes.count; lane++)
    for (int b = 0; b < 2; b++)
      pairs->lanes.tasks[lane]->costs[b] = costs[b][lane];
}

static void run_start(structured_state *s, const path_request *request) {
  factorise_subresultant(&s->n, &s->pairs, splat(1), splat(0));
  find_near_null_vector(&s->n, &s->pairs);
  extract_cofactors(&s->n, &s->pairs);
  report_singular_values(&s->pairs.lanes, s->n.sigma.first, s->n.sigma.second, is_sound(&s->n.system));
  fit_divisor(&s->k, s->pairs.point.h, s->pairs.point.cofactors, s->pairs.targets);
  run_descent(&s->pairs, &s->k, request);
}

static void run_fit(structured_state *s, const path_request *request) {
  pack(s->pairs.point.h, &s->pairs.lanes, ARRAY_DIVISOR, 0);
  fit_cofactors(&s->k, &s->pairs);
  run_descent(&s->pairs, &s->k, request);
}

static void run_step(structured_state *s, const path_request *request) {
  pack_point(&s->pairs);
  run_descent(&s->pairs, &s->k, request);
}

/* N^H N - t^2 I is positive definite just when every singular value exceeds t. */
static void run_bound(structured_state *s, const path_request *request) {
  const pair_state *pairs = &s->pairs;
  const reals threshold = gather(&pairs->lanes, offsetof(task, threshold)) *
                          (request->by_distance ? subresultant_sensitivity(pairs->size) : 1);
  factorise_subresultant(&s->n, pairs, splat(-PROOF_MARGIN), -threshold * threshold);
  const mask proven = is_sound(&s->n.system);
  for (int lane = 0; lane < pairs->lanes.count; lane++) {
    task_report *report = &pairs->lanes.tasks[lane]->report;
    report->first_ruled_out = proven[lane] ? pairs->size.d : lower_degree(pairs->size) + 1;
    report->proven_sigma = proven[lane] ? threshold[lane] : 0;
    report->sound_start = s->n.system.growth[lane] < TRUSTED_GROWTH && s->n.system.toeplitz.definite[lane];
  }
}

static void run_separation(structured_state *s, const path_request *request) {
  factorise_subresultant(&s->n, &s->pairs, splat(1), splat(0));
  converge_singular_values(&s->n, &s->pairs, request->steps);
  report_singular_values(&s->pairs.lanes, s->n.sigma.first, s->n.sigma.second, is_sound(&s->n.system));
}

static void run_condition(structured_state *s, const path_request *request) {
  pack_point(&s->pairs);
  const reals sigma = smallest_tangent_singular_value(&s->k, &s->pairs, request->steps);
  for (int lane = 0; lane < s->pairs.lanes.count; lane++)
    s->pairs.lanes.tasks[lane]->report.sigma_k = sigma[lane];
}

static void run_proof(structured_state *s, const path_request *request) {
  pack_point(&s->pairs);
  if (request->operation == OPERATION_PROVE)
    prove_nearest(&s->proof, &s->pairs);
  else
    prove_sharply(&s->sharp, &s->proof, &s->pairs);
}

static void run(const path_request *request, task *const *tasks, int count, void *memory) {
  static void (*const operations[OPERATION_COUNT])(structured_state *, const path_request *) = {
      [OPERATION_START] = run_start,
      [OPERATION_FIT] = run_fit,
      [OPERATION_STEP] = run_step,
      [OPERATION_BOUND] = run_bound,
      [OPERATION_SEPARATION] = run_separation,
      [OPERATION_CONDITION] = run_condition,
      [OPERATION_PROVE] = run_proof,
      [OPERATION_PROVE_SHARPLY] = run_proof};
  structured_state s;
  take_state(&s, (workspace){.memory = memory}, tasks[0], request->operation);
  for (int first = 0; first < count; first += PAIRS) {
    s.pairs.lanes = group_at(tasks, first, count);
    pack_targets(&s.pairs);
    operations[request->operation](&s, request);
  }
}

static size_t workspace_bytes(const path_request *request, const task *job) {
  structured_state s;
  return sizeof(double) * take_state(&s, (workspace){0}, job, request->operation);
}

extern const kernel KERNEL_NAME;
const kernel KERNEL_NAME = {workspace_bytes, run};

#endif
