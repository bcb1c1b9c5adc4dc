/* The kernel's operations. An instance defines KERNEL_NAME, VECTOR_WIDTH, IS_COMPLEX and IS_LONE first. */
#ifndef GPGCD_KERNEL_BODY_H
#define GPGCD_KERNEL_BODY_H

#include "descent.h"
#include "measure.h"

/* Past this, the rounding errors of a Schur complement outgrow the shift, and its pivots prove nothing. */
#define TRUSTED_GROWTH 1e6

/* N and K are never needed at once, so they share their memory. Measuring needs neither. */
typedef struct {
  group pairs;
  subresultant n;
  tangent k;
  series residual;
} workbench;

/* Returns the doubles that it took. */
static size_t take_workbench(workbench *bench, workspace space, shape size, kernel_operation operation) {
  take_group(&bench->pairs, &space, size);
  if (operation == KERNEL_MEASURE) {
    bench->residual = take(&space, higher_degree(size) + 1);
    return space.used;
  }
  workspace shared = take_tangent(&bench->k, &space, size);
  take_subresultant(&bench->n, &shared, size);
  space.used = shared.used > space.used ? shared.used : space.used;
  take(&space, GUARD); /* spare lanes of a product may be read from past the last series */
  return space.used;
}

static mask is_sound(const bordered *system) {
  return is_definite(system) & less(system->growth, splat(TRUSTED_GROWTH));
}

static void report_singular_values(const group *pairs, const subresultant *n) {
  mask sound = is_sound(&n->system);
  for (int lane = 0; lane < pairs->count; lane++) {
    task_report *report = &pairs->tasks[lane]->report;
    report->sigma1 = n->sigma1[lane];
    report->sigma2 = n->sigma2[lane];
    report->sound_start = sound[lane] != 0;
  }
}

static void run_start(const group *pairs, subresultant *n) {
  factorise_subresultant(n, pairs, splat(1), splat(0));
  find_near_null_vector(n, pairs);
  extract_cofactors(n, pairs);
  report_singular_values(pairs, n);
}

static void run_descent(const group *pairs, tangent *k, const kernel_request *request) {
  if (request->operation == KERNEL_SOLVE) {
    fit_divisor(k, pairs);
  } else if (request->operation == KERNEL_FIT) {
    pack_divisor(pairs);
    fit_cofactors(k, pairs);
  } else {
    pack_point(pairs);
  }
  progress made = descend(k, pairs, request);
  unpack_point(pairs);
  mask sound = is_sound(&k->system);
  for (int lane = 0; lane < pairs->count; lane++) {
    task_report *report = &pairs->tasks[lane]->report;
    report->costs[0] = made.costs[0][lane];
    report->costs[1] = made.costs[1][lane];
    report->gain = made.gain[lane];
    report->decrease = made.decrease[lane];
    report->length = made.length[lane];
    report->steps = (int)made.steps[lane];
    report->settled = made.settled[lane] != 0;
    report->sound_step = sound[lane] != 0;
  }
}

static void run_measure(const group *pairs, series residual) {
  pack_point(pairs);
  for (int b = 0; b < 2; b++) {
    series target = pairs->targets[b];
    reals cost =
        accurate_cost(head(residual, target.count), target, pairs->point.cofactors[b], pairs->point.h);
    for (int lane = 0; lane < pairs->count; lane++)
      pairs->tasks[lane]->report.costs[b] = cost[lane];
  }
}

/* N^H N - t^2 I is positive definite just when every singular value exceeds t. */
static void run_rule_out(const group *pairs, subresultant *n) {
  reals threshold = gather(pairs, offsetof(task, threshold));
  factorise_subresultant(n, pairs, splat(-PROOF_MARGIN), -threshold * threshold);
  mask proven = is_sound(&n->system);
  for (int lane = 0; lane < pairs->count; lane++)
    pairs->tasks[lane]->report.proven = proven[lane] != 0;
}

static void run_separation(const group *pairs, subresultant *n, int iterations) {
  factorise_subresultant(n, pairs, splat(1), splat(0));
  converge_singular_values(n, pairs, iterations);
  report_singular_values(pairs, n);
}

static void run_condition(const group *pairs, tangent *k, int iterations) {
  pack_point(pairs);
  reals sigma = smallest_tangent_singular_value(k, pairs, iterations);
  for (int lane = 0; lane < pairs->count; lane++)
    pairs->tasks[lane]->report.sigma_k = sigma[lane];
}

static void run_group(const kernel_request *request, workbench *bench) {
  const group *pairs = &bench->pairs;
  pack_targets(pairs);
  switch (request->operation) {
  case KERNEL_SOLVE:
    run_start(pairs, &bench->n);
    run_descent(pairs, &bench->k, request);
    break;
  case KERNEL_FIT:
  case KERNEL_STEP:
    run_descent(pairs, &bench->k, request);
    break;
  case KERNEL_MEASURE:
    run_measure(pairs, bench->residual);
    break;
  case KERNEL_RULE_OUT:
    run_rule_out(pairs, &bench->n);
    break;
  case KERNEL_SEPARATION:
    run_separation(pairs, &bench->n, request->steps);
    break;
  case KERNEL_CONDITION:
    run_condition(pairs, &bench->k, request->steps);
    break;
  }
}

static void run(const kernel_request *request, task *const *tasks, int count, void *memory) {
  workbench bench;
  group *pairs = &bench.pairs;
  take_workbench(&bench, (workspace){memory, 0}, tasks[0]->size, request->operation);
  for (int first = 0; first < count; first += PAIRS) {
    pairs->count = lesser_of(PAIRS, count - first);
    for (int lane = 0; lane < PAIRS; lane++)
      pairs->tasks[lane] = tasks[first + lesser_of(lane, pairs->count - 1)];
    run_group(request, &bench);
  }
}

static size_t workspace_bytes(shape size, kernel_operation operation) {
  workbench bench;
  return sizeof(double) * take_workbench(&bench, (workspace){NULL, 0}, size, operation);
}

extern const kernel KERNEL_NAME;
const kernel KERNEL_NAME = {workspace_bytes, run};

#endif
