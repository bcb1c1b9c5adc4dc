/* The path that ranks share: QR factorisations of whole matrices, through the matrix interface. It takes
 * unweighted pairs. */
#include "paths/path.h"

#include "matrix/blocks.h"
#include "problem/polynomial.h"

#include <math.h>
#include <string.h>

typedef struct {
  gpgcd_field field;
  int f, g, h, u, v;
} lengths;

static lengths lengths_of(const task *job) {
  pair_shape s = shape_of_pair(job->problem, job->d);
  return (lengths){s.field, s.m + 1, s.n + 1, s.d + 1, s.m - s.d + 1, s.n - s.d + 1};
}

static double *take_zeros(solver_core *solver, gpgcd_field field, int count) {
  double *taken = arena_take(&solver->scratch, 1, field_bytes(field, (size_t)count));
  return taken ? memset(taken, 0, field_bytes(field, (size_t)count)) : NULL;
}

static matrix_block multiplying_by(const double *p, int count, int row, int column, int width) {
  return (matrix_block){.row = row, .column = column, .width = width, .p = p, .count = count, .factor = 1};
}

static bool least_squares(solver_core *solver, task *job, block_matrix a, const double *b, double *x) {
  return check_outcome(solver, job, dense_least_squares(&solver->dense, &a, b, x));
}

/* Leaves (F - HU, G - HV) in `residual`. */
static void measure(task *job, double *residual) {
  lengths n = lengths_of(job);
  memcpy(residual, job->problem->coefficients, field_bytes(n.field, job->problem->length));
  polynomial_add_product(n.field, -1, job->h, (size_t)n.h, job->cofactors, (size_t)n.u, residual);
  polynomial_add_product(n.field, -1, job->h, (size_t)n.h, second_cofactor(job), (size_t)n.v,
                         residual + field_doubles(n.field, (size_t)n.f));
  double f = polynomial_norm(n.field, residual, (size_t)n.f);
  double g = polynomial_norm(n.field, residual + field_doubles(n.field, (size_t)n.f), (size_t)n.g);
  job->costs[0] = f * f;
  job->costs[1] = g * g;
}

static void forget_answer(task *job) {
  job->costs[0] = job->costs[1] = NAN;
  job->report.steps = 0;
  job->report.settled = false;
}

/* Solves for a correction to the U and V at hand, so its rounding errors shrink with the residual. */
static bool correct_cofactors(solver_core *solver, task *job, double *residual, double *correction) {
  lengths n = lengths_of(job);
  measure(job, residual);
  for (int side = 0; side < 2; side++) {
    int width = side ? n.v : n.u;
    matrix_block block = multiplying_by(job->h, n.h, 0, 0, width);
    const double *b = residual + field_doubles(n.field, side ? (size_t)n.f : 0);
    if (!least_squares(solver, job, (block_matrix){n.field, width + n.h - 1, width, &block, 1}, b,
                       correction))
      return false;
    polynomial_add(n.field, (scalar){1, 0}, correction, (size_t)width,
                   side ? second_cofactor(job) : job->cofactors);
  }
  measure(job, residual);
  return true;
}

static void normalise_divisor(task *job) {
  lengths n = lengths_of(job);
  double norm = polynomial_norm(n.field, job->h, (size_t)n.h);
  polynomial_scale(n.field, 1 / norm, job->h, (size_t)n.h);
  polynomial_scale(n.field, norm, job->cofactors, (size_t)n.u + (size_t)n.v);
}

static void fit_cofactors(solver_core *solver, task *job) {
  arena_mark mark = solver->scratch.top;
  lengths n = lengths_of(job);
  double *residual = take_zeros(solver, n.field, n.f + n.g),
         *correction = take_zeros(solver, n.field, n.u + n.v);
  forget_answer(job);
  memset(job->cofactors, 0, field_bytes(n.field, (size_t)n.u + (size_t)n.v));
  normalise_divisor(job);
  if (residual && correction && !correct_cofactors(solver, job, residual, correction))
    forget_answer(job);
  arena_release(&solver->scratch, mark);
}

/* Returns N's two last singular vectors. */
static const double *separate(solver_core *solver, task *job) {
  lengths n = lengths_of(job);
  matrix_block blocks[2];
  block_matrix subresultant =
      subresultant_matrix(shape_of_pair(job->problem, job->d), job->problem->coefficients,
                          second_polynomial(job->problem), blocks);
  double values[2], *vectors = take_zeros(solver, n.field, 2 * (n.u + n.v));
  job->report.sigma1 = job->report.sigma2 = NAN;
  if (!vectors ||
      !check_outcome(solver, job, dense_smallest_singular(&solver->dense, &subresultant, 2, values, vectors)))
    return NULL;
  job->report.sigma1 = values[0];
  job->report.sigma2 = values[1];
  return vectors;
}

static void start(solver_core *solver, task *job) {
  arena_mark mark = solver->scratch.top;
  lengths n = lengths_of(job);
  const double *v = separate(solver, job);
  forget_answer(job);
  if (v) {
    const double *minus_u = v + field_doubles(n.field, (size_t)n.v);
    matrix_block blocks[] = {multiplying_by(minus_u, n.u, 0, 0, n.h), multiplying_by(v, n.v, n.f, 0, n.h)};
    blocks[0].factor = -1;
    if (least_squares(solver, job, (block_matrix){n.field, n.f + n.g, n.h, blocks, 2},
                      job->problem->coefficients, job->h))
      fit_cofactors(solver, job);
  }
  arena_release(&solver->scratch, mark);
}

enum { TANGENT_BLOCKS = 4, DAMPED_BLOCKS = 6 };

/* K, with its unknowns in the order (dH, dU, dV) of a task's factors. */
static block_matrix tangent_matrix(const task *job, matrix_block *blocks) {
  lengths n = lengths_of(job);
  blocks[0] = multiplying_by(job->cofactors, n.u, 0, 0, n.h);
  blocks[1] = multiplying_by(second_cofactor(job), n.v, n.f, 0, n.h);
  blocks[2] = multiplying_by(job->h, n.h, 0, n.h, n.u);
  blocks[3] = multiplying_by(job->h, n.h, n.f, n.h + n.u, n.v);
  return (block_matrix){n.field, n.f + n.g, n.h + n.u + n.v, blocks, TANGENT_BLOCKS};
}

/* A row keeps dH orthogonal to H. Only dH is damped, since U and V are fitted afresh. */
static block_matrix step_matrix(const task *job, double cofactor_norm, matrix_block *blocks) {
  lengths n = lengths_of(job);
  block_matrix k = tangent_matrix(job, blocks);
  blocks[k.block_count++] = (matrix_block){k.rows++, 0, 1, job->h, n.h, cofactor_norm, true};
  if (job->damping > 0) {
    blocks[k.block_count++] = block_identity(k.rows, 0, n.h, sqrt(job->damping) * cofactor_norm);
    k.rows += n.h;
  }
  return k;
}

/* |K s|^2 plus the damping's share: the fall in the damped model, without the cancellation of a difference.
 */
static double promised_gain(const task *job, const double *step, double *image) {
  lengths n = lengths_of(job);
  const double *du = step + field_doubles(n.field, (size_t)n.h),
               *dv = du + field_doubles(n.field, (size_t)n.u);
  double *lower = image + field_doubles(n.field, (size_t)n.f);
  memset(image, 0, field_bytes(n.field, (size_t)n.f + (size_t)n.g));
  polynomial_add_product(n.field, 1, step, (size_t)n.h, job->cofactors, (size_t)n.u, image);
  polynomial_add_product(n.field, 1, job->h, (size_t)n.h, du, (size_t)n.u, image);
  polynomial_add_product(n.field, 1, step, (size_t)n.h, second_cofactor(job), (size_t)n.v, lower);
  polynomial_add_product(n.field, 1, job->h, (size_t)n.h, dv, (size_t)n.v, lower);
  double moved = polynomial_norm(n.field, image, (size_t)n.f + (size_t)n.g);
  return moved * moved + job->damping * job->report.length;
}

static void try_step(solver_core *solver, task *job, task *trial, double *residual, double *step) {
  lengths n = lengths_of(job);
  size_t unknowns = (size_t)n.h + (size_t)n.u + (size_t)n.v;
  matrix_block blocks[DAMPED_BLOCKS];
  task_report *report = &job->report;
  measure(job, residual);
  double cost = job->costs[0] + job->costs[1];
  double cofactor_norm = polynomial_norm(n.field, job->cofactors, (size_t)n.u + (size_t)n.v);
  if (!least_squares(solver, job, step_matrix(job, cofactor_norm, blocks), residual, step))
    return;
  double length = cofactor_norm * polynomial_norm(n.field, step, (size_t)n.h);
  report->length = length * length;
  report->gain = promised_gain(job, step, residual);
  report->settled =
      report->gain < solver_stopping_gain(solver) * cost + ROUNDING_COST * cofactor_norm * cofactor_norm;

  memcpy(trial->h, job->h, field_bytes(n.field, unknowns));
  polynomial_add(n.field, (scalar){1, 0}, step, unknowns, trial->h);
  normalise_divisor(trial);
  bool fitted = correct_cofactors(solver, trial, residual, step);
  job->fate = trial->fate;
  report->decrease = fitted ? cost - (trial->costs[0] + trial->costs[1]) : NAN;
  if (report->decrease > 0) {
    memcpy(job->h, trial->h, field_bytes(n.field, unknowns));
    memcpy(job->costs, trial->costs, 2 * sizeof(double));
  }
}

static void step_once(solver_core *solver, task *job) {
  arena_mark mark = solver->scratch.top;
  lengths n = lengths_of(job);
  task *trial = task_spawn(&solver->scratch, job, job->d, 0);
  double *residual = take_zeros(solver, n.field, n.f + n.g + 1 + n.h),
         *step = take_zeros(solver, n.field, n.h + n.u + n.v);
  job->report.steps = 1;
  job->report.settled = false;
  job->report.gain = job->report.decrease = NAN;
  if (trial && residual && step)
    try_step(solver, job, trial, residual, step);
  arena_release(&solver->scratch, mark);
}

static void find_condition(solver_core *solver, task *job) {
  arena_mark mark = solver->scratch.top;
  matrix_block blocks[TANGENT_BLOCKS];
  normalise_divisor(job);
  block_matrix k = tangent_matrix(job, blocks);
  blocks[0].factor = blocks[1].factor = 1 / job->problem->norm;
  double values[2], *vectors = take_zeros(solver, k.field, 2 * k.columns);
  bool found =
      vectors && check_outcome(solver, job, dense_smallest_singular(&solver->dense, &k, 2, values, vectors));
  job->report.sigma_k = found ? values[1] : NAN;
  arena_release(&solver->scratch, mark);
}

void run_shared(solver_core *solver, const path_request *request, task_list tasks) {
  static void (*const operations[OPERATION_COUNT])(solver_core *,
                                                   task *) = {[OPERATION_START] = start,
                                                              [OPERATION_FIT] = fit_cofactors,
                                                              [OPERATION_STEP] = step_once,
                                                              [OPERATION_CONDITION] = find_condition};
  for (int i = 0; i < tasks.count; i++)
    operations[request->operation](solver, tasks.items[i]);
}
