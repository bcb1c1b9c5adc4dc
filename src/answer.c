#include "answer.h"

#include "dense/polynomial.h"

#include <math.h>
#include <string.h>

/* A cost below this times |U|^2 has fewer than nine good digits in working precision, and is measured again.
 */
#define PLAINLY_MEASURED_COST 1e-14

/* Beyond this scale, storing a cofactor can overflow, or lose bits that matter to underflow. */
#define EXTREME_SCALE 0x1p970

/* A sum of squares above this has lost nothing to underflow. */
#define SAFE_SQUARE 1e-280

static const double ONE[] = {1, 0};

enum { ROW_H, ROW_U, ROW_V, ROW_F, ROW_G, ROW_KINDS };

typedef struct {
  double *start; /* NULL if it is not saved */
  size_t width;
} result_row;

static result_row row_of(const answer_sheet *sheet, size_t row, int kind) {
  const result_rows *to = sheet->results;
  const result_row all[ROW_KINDS] = {{to->h, to->widths.h},
                                     {to->u, to->widths.u},
                                     {to->v, to->widths.v},
                                     {to->f_perturbed, sheet->pairs->f_width},
                                     {to->g_perturbed, sheet->pairs->g_width}};
  result_row found = all[kind];
  found.start = found.start ? found.start + field_doubles(sheet->pairs->field, row * found.width) : NULL;
  return found;
}

static double *last_of(const answer_sheet *sheet, size_t row, int kind, int count) {
  result_row whole = row_of(sheet, row, kind);
  return whole.start + field_doubles(sheet->pairs->field, whole.width - (size_t)count);
}

/* Writes the padding, and returns where the `count` coefficients go. */
static double *pad(const answer_sheet *sheet, size_t row, int kind, int count) {
  double *start = row_of(sheet, row, kind).start, *last = last_of(sheet, row, kind, count);
  if (last > start)
    memset(start, 0, (size_t)(last - start) * sizeof(double));
  return last;
}

/* Adding 0 turns -0 into 0, whose sign could differ between kernels. */
static void multiply_into(gpgcd_field field, double *restrict to, const double *restrict from, int count,
                          scalar by, double power_of_two) {
  if (field == GPGCD_REAL) {
    for (int i = 0; i < count; i++)
      to[i] = from[i] * by.re * power_of_two + 0.0;
    return;
  }
  for (int i = 0; i < 2 * count; i += 2) {
    to[i] = (from[i] * by.re + from[i + 1] * -by.im) * power_of_two + 0.0;
    to[i + 1] = (from[i + 1] * by.re + from[i] * by.im) * power_of_two + 0.0;
  }
}

/* Stores h with norm 1 and its highest nonzero coefficient positive, and returns what it was divided by. */
static scalar store_divisor(gpgcd_field field, double *to, const double *h, int count) {
  size_t doubles = field_doubles(field, (size_t)count);
  size_t lead = field_doubles(field, (size_t)(count - unpadded_count(field, h, (size_t)count)));
  if (lead == doubles)
    return (scalar){NAN, NAN};
  double norm = sqrt(polynomial_dot(GPGCD_REAL, h, h, doubles).re), inverse = 1 / norm;
  scalar phase = {h[lead], field == GPGCD_COMPLEX ? h[lead + 1] : 0};
  double larger = fabs(phase.re) > fabs(phase.im) ? fabs(phase.re) : fabs(phase.im);
  phase = (scalar){phase.re / larger, phase.im / larger}; /* the coefficient may be subnormal */
  double size = sqrt(phase.re * phase.re + phase.im * phase.im);
  phase = (scalar){phase.re / size, phase.im / size};
  multiply_into(field, to, h, count, (scalar){phase.re * inverse, -phase.im * inverse}, 1);
  if (field == GPGCD_COMPLEX)
    to[lead + 1] = 0;
  return (scalar){phase.re * norm, phase.im * norm};
}

static void write_summary(const answer_sheet *sheet, const prepared_pair *pair, int status, int degree,
                          double value) {
  const result_rows *to = sheet->results;
  size_t row = pair->row;
  to->status[row] = (int8_t)status;
  to->path[row] = (int8_t)pair->job.path;
  to->degree[row] = degree;
  to->iterations[row] = pair->job.fit.iterations;
  to->distance[row] = to->relative_distance[row] = value;
  if (to->condition)
    to->condition[row] = value;
  if (to->lower_bound)
    to->lower_bound[row] = value;
}

void write_refusal(const answer_sheet *sheet, const prepared_pair *pair, int status) {
  write_summary(sheet, pair, status, -1, NAN);
  for (int kind = 0; kind < ROW_KINDS; kind++) {
    result_row row = row_of(sheet, pair->row, kind);
    for (size_t i = 0; row.start && i < field_doubles(sheet->pairs->field, row.width); i++)
      row.start[i] = NAN;
  }
}

static void store_operand(const answer_sheet *sheet, size_t row, int kind, const operand *p) {
  if (row_of(sheet, row, kind).start)
    multiply_into(sheet->pairs->field, pad(sheet, row, kind, p->count), p->given, p->count, (scalar){1, 0},
                  1);
}

/* One operand is zero: the other is the divisor, and its cofactor a constant. */
static void write_whole_operand(arena *memory, const answer_sheet *sheet, const prepared_pair *pair) {
  gpgcd_field field = sheet->pairs->field;
  int side = pair->operands[0].count == 0;
  const operand *p = &pair->operands[side];
  double *scaled = arena_take(memory, 1, field_bytes(field, (size_t)p->count));
  if (!scaled)
    return;
  multiply_into(field, scaled, p->given, p->count, (scalar){1, 0}, p->scale);
  scalar factor = store_divisor(field, pad(sheet, pair->row, ROW_H, p->count), scaled, p->count);
  multiply_into(field, pad(sheet, pair->row, ROW_U + side, 1), ONE, 1, factor, 1 / p->scale);
  pad(sheet, pair->row, ROW_U + !side, 0);
  write_summary(sheet, pair, GPGCD_STATUS_OK, p->count - 1, 0);
  if (sheet->results->condition)
    sheet->results->condition[pair->row] = 1;
}

static void write_degree_zero(const answer_sheet *sheet, const prepared_pair *pair) {
  store_operand(sheet, pair->row, ROW_H, &(operand){.given = ONE, .count = 1});
  for (int side = 0; side < 2; side++) {
    store_operand(sheet, pair->row, ROW_U + side, &pair->operands[side]);
    store_operand(sheet, pair->row, ROW_F + side, &pair->operands[side]);
  }
  write_summary(sheet, pair, GPGCD_STATUS_OK, 0, 0);
}

void write_exact_answer(gpgcd_solver *solver, const answer_sheet *sheet, const prepared_pair *pair) {
  if (lower_degree(pair->job.size) >= 0 || (pair->job.size.d == 0 && solver->tolerance == 0)) {
    write_degree_zero(sheet, pair);
    return;
  }
  for (int side = 0; side < 2; side++)
    store_operand(sheet, pair->row, ROW_F + side, &pair->operands[side]);
  write_whole_operand(&solver->scratch, sheet, pair);
}

/* Stores H, U and V. False if they are too large for doubles. */
static bool store_factors(const answer_sheet *sheet, const prepared_pair *pair, bool *needs_measuring) {
  const task *job = &pair->job;
  gpgcd_field field = job->size.field;
  int d = job->size.d;
  scalar factor = store_divisor(field, pad(sheet, pair->row, ROW_H, d + 1), job->fit.h, d + 1);
  bool finite = true;
  for (int side = 0; side < 2; side++) {
    const operand *p = &pair->operands[side];
    const double *cofactor = side ? job->fit.v : job->fit.u;
    double inverse_weight = 1 / p->weight, inverse_scale = 1 / p->scale;
    double squared =
        polynomial_dot(GPGCD_REAL, cofactor, cofactor, field_doubles(field, (size_t)(p->count - d))).re;
    double *stored = pad(sheet, pair->row, ROW_U + side, p->count - d);
    multiply_into(field, stored, cofactor, p->count - d,
                  (scalar){factor.re * inverse_weight, factor.im * inverse_weight}, inverse_scale);
    bool extreme = p->scale < 1 / EXTREME_SCALE || p->scale > EXTREME_SCALE;
    if (extreme || job->path != GPGCD_PATH_STRUCTURED ||
        !(job->report.costs[side] > PLAINLY_MEASURED_COST * squared)) {
      *needs_measuring = true;
      finite = finite && polynomial_is_finite(field, stored, (size_t)(p->count - d));
    }
  }
  return finite;
}

/* Turns the task into the stored H, U and V, with F and G each at its own scale. That rounds nothing. */
static bool restate_as_stored(arena *memory, const answer_sheet *sheet, prepared_pair *pair) {
  task *job = &pair->job;
  gpgcd_field field = job->size.field;
  int d = job->size.d;
  memcpy(job->fit.h, last_of(sheet, pair->row, ROW_H, d + 1), field_bytes(field, (size_t)d + 1));
  for (int side = 0; side < 2; side++) {
    operand *p = &pair->operands[side];
    double *target = arena_take(memory, 1, field_bytes(field, (size_t)p->count));
    if (!target)
      return false;
    multiply_into(field, target, p->given, p->count, (scalar){1, 0}, p->scale);
    multiply_into(field, side ? job->fit.v : job->fit.u,
                  last_of(sheet, pair->row, ROW_U + side, p->count - d), p->count - d, (scalar){1, 0},
                  p->scale);
    *(side ? &job->fit.g : &job->fit.f) = target;
    p->weight = 1;
  }
  return true;
}

/* The larger operand's scale is taken out last, so that a distance near underflow is rounded only once. */
static void write_distances(const answer_sheet *sheet, const prepared_pair *pair) {
  const operand *f = &pair->operands[0], *g = &pair->operands[1];
  double scale = f->scale < g->scale ? f->scale : g->scale;
  double of_f = sqrt(pair->job.report.costs[0]) / f->weight,
         of_g = sqrt(pair->job.report.costs[1]) / g->weight;
  double f_share = of_f / f->norm, g_share = of_g / g->norm;
  double f_part = of_f * (scale / f->scale), g_part = of_g * (scale / g->scale),
         cost = f_part * f_part + g_part * g_part;
  sheet->results->distance[pair->row] =
      cost > SAFE_SQUARE ? sqrt(cost) / scale : joint_norm(of_f / f->scale, of_g / g->scale);
  sheet->results->relative_distance[pair->row] = sqrt(f_share * f_share + g_share * g_share);
}

static void write_perturbed(const answer_sheet *sheet, const prepared_pair *pair) {
  int d = pair->job.size.d;
  for (int side = 0; side < 2; side++) {
    int count = pair->operands[side].count;
    if (!row_of(sheet, pair->row, ROW_F + side).start)
      continue;
    pad(sheet, pair->row, ROW_F + side, 0);
    polynomial_add_product(sheet->pairs->field, 1, last_of(sheet, pair->row, ROW_H, d + 1), (size_t)d + 1,
                           last_of(sheet, pair->row, ROW_U + side, count - d), (size_t)(count - d),
                           last_of(sheet, pair->row, ROW_F + side, count));
  }
}

/* Writes all but the distances. False if the row is complete without them. */
static bool write_factors(const answer_sheet *sheet, const prepared_pair *pair, bool *needs_measuring) {
  const task *job = &pair->job;
  if (job->fate != TASK_FEASIBLE) {
    write_refusal(sheet, pair, job->fate == TASK_DEFERRED ? STATUS_DEFERRED : GPGCD_STATUS_TOO_LARGE);
    return false;
  }
  if (job->size.d == 0) {
    write_degree_zero(sheet, pair);
    return false;
  }
  if (isinf(job->distance) || !store_factors(sheet, pair, needs_measuring)) {
    write_refusal(sheet, pair, GPGCD_STATUS_NOT_FINITE);
    return false;
  }
  write_summary(sheet, pair, job->fit.converged ? GPGCD_STATUS_OK : GPGCD_STATUS_NOT_CONVERGED, job->size.d,
                NAN);
  write_perturbed(sheet, pair);
  if (sheet->results->condition)
    sheet->results->condition[pair->row] = 1 / job->report.sigma_k;
  if (sheet->results->lower_bound)
    sheet->results->lower_bound[pair->row] = job->threshold / job->input_scale;
  return true;
}

void write_answers(gpgcd_solver *solver, const answer_sheet *sheet, prepared_pair *pairs, int count) {
  task_list measured = task_list_reserve(&solver->scratch, count);
  for (prepared_pair *pair = pairs; pair < pairs + count; pair++) {
    bool needs_measuring = solver_is_relative(solver);
    if (!write_factors(sheet, pair, &needs_measuring))
      continue;
    if (!needs_measuring)
      write_distances(sheet, pair);
    else if (restate_as_stored(&solver->scratch, sheet, pair))
      task_list_add(&measured, &pair->job);
  }
  run_kernels(&solver->kernels, &solver->dense, (kernel_request){.operation = KERNEL_MEASURE}, measured);
  for (int i = 0; i < measured.count; i++)
    write_distances(sheet,
                    (const prepared_pair *)((const char *)measured.items[i] - offsetof(prepared_pair, job)));
}
