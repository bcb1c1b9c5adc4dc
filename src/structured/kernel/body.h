/* The kernel's operations. An instance defines KERNEL_NAME, VECTOR_WIDTH, IS_COMPLEX and IS_LONE first. */
#ifndef GPGCD_KERNEL_BODY_H
#define GPGCD_KERNEL_BODY_H

#include "descent.h"
#include "measure.h"

/* Past this, the rounding errors of a Schur complement outgrow the shift, and its pivots prove nothing. */
#define TRUSTED_GROWTH 1e6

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

static void run_start(const group *pairs, workspace space) {
  subresultant n;
  take_subresultant(&n, &space, pairs->size);
  factorise_subresultant(&n, pairs, splat(1), splat(0));
  find_near_null_vector(&n, pairs);
  extract_cofactors(&n, pairs);
  report_singular_values(pairs, &n);
}

static void run_descent(const group *pairs, workspace space, const kernel_request *request) {
  if (request->operation == KERNEL_SOLVE)
    run_start(pairs, space);
  tangent k;
  take_tangent(&k, &space, pairs->size);
  if (request->operation == KERNEL_SOLVE) {
    fit_divisor(&k, pairs);
  } else if (request->operation == KERNEL_FIT) {
    pack_divisor(pairs);
    fit_cofactors(&k, pairs);
  } else {
    pack_point(pairs);
  }
  progress made = descend(&k, pairs, request);
  unpack_point(pairs);
  mask sound = is_sound(&k.system);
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

static void run_measure(const group *pairs, workspace space) {
  series residual = take(&space, higher_degree(pairs->size) + 1);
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
static void run_rule_out(const group *pairs, workspace space) {
  subresultant n;
  take_subresultant(&n, &space, pairs->size);
  reals threshold = gather(pairs, offsetof(task, threshold));
  factorise_subresultant(&n, pairs, splat(-PROOF_MARGIN), -threshold * threshold);
  mask proven = is_sound(&n.system);
  for (int lane = 0; lane < pairs->count; lane++)
    pairs->tasks[lane]->report.proven = proven[lane] != 0;
}

static void run_separation(const group *pairs, workspace space, int iterations) {
  subresultant n;
  take_subresultant(&n, &space, pairs->size);
  factorise_subresultant(&n, pairs, splat(1), splat(0));
  converge_singular_values(&n, pairs, iterations);
  report_singular_values(pairs, &n);
}

static void run_condition(const group *pairs, workspace space, int iterations) {
  tangent k;
  take_tangent(&k, &space, pairs->size);
  pack_point(pairs);
  reals sigma = smallest_tangent_singular_value(&k, pairs, iterations);
  for (int lane = 0; lane < pairs->count; lane++)
    pairs->tasks[lane]->report.sigma_k = sigma[lane];
}

static void run_group(const kernel_request *request, const group *pairs, workspace space) {
  pack_targets(pairs);
  switch (request->operation) {
  case KERNEL_SOLVE:
  case KERNEL_FIT:
  case KERNEL_STEP:
    run_descent(pairs, space, request);
    break;
  case KERNEL_MEASURE:
    run_measure(pairs, space);
    break;
  case KERNEL_RULE_OUT:
    run_rule_out(pairs, space);
    break;
  case KERNEL_SEPARATION:
    run_separation(pairs, space, request->steps);
    break;
  case KERNEL_CONDITION:
    run_condition(pairs, space, request->steps);
    break;
  }
}

static void run(const kernel_request *request, task *const *tasks, int count, void *memory) {
  workspace space = {memory, 0};
  group pairs;
  take_group(&pairs, &space, tasks[0]->size);
  for (int first = 0; first < count; first += PAIRS) {
    pairs.count = lesser_of(PAIRS, count - first);
    for (int lane = 0; lane < PAIRS; lane++)
      pairs.tasks[lane] = tasks[first + lesser_of(lane, pairs.count - 1)];
    run_group(request, &pairs, space);
  }
}

/* N and K are never needed at once, so they share their memory. */
static size_t workspace_bytes(shape size, kernel_operation operation) {
  workspace for_start = {NULL, 0};
  group pairs;
  subresultant n;
  tangent k;
  take_group(&pairs, &for_start, size);
  workspace for_steps = for_start;
  if (operation == KERNEL_MEASURE) {
    take(&for_start, higher_degree(size) + 1);
  } else {
    take_subresultant(&n, &for_start, size);
    take_tangent(&k, &for_steps, size);
  }
  return sizeof(double) * (for_start.used > for_steps.used ? for_start.used : for_steps.used);
}

extern const kernel KERNEL_NAME;
const kernel KERNEL_NAME = {workspace_bytes, run};

#endif
