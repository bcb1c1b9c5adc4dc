#include "problem/output.h"

#include "problem/stored.h"

#include <string.h>

/* A sum of squares above this has lost nothing to underflow. */
#define SAFE_SQUARE 1e-280

static const double ONE[] = {1, 0};

#define RESULT_DESCRIPTION(constant, name, type, is_per_operand, given_by, save)                             \
  {{name, GPGCD_TYPE_##type, is_per_operand}, given_by, save},
const result_kind RESULT_KINDS[RESULT_COUNT] = {RESULT_COLUMNS(RESULT_DESCRIPTION)};

const gpgcd_column *gpgcd_column_at(size_t index) {
  return index < RESULT_MONIC ? &RESULT_KINDS[index].column : NULL;
}

void write_number(const result_sheet *sheet, result_column column, size_t index, double value) {
  void *rows = sheet->columns[column]->rows;
  const int type = RESULT_KINDS[column].column.type;
  if (rows && type == GPGCD_TYPE_DOUBLE)
    ((double *)rows)[index] = value;
  else if (rows && type == GPGCD_TYPE_INT32)
    ((int32_t *)rows)[index] = (int32_t)value;
  else if (rows)
    ((uint8_t *)rows)[index] = (uint8_t)(int)value;
}

/* Flattened, so that each column's type is known where it is written. */
__attribute__((flatten)) void write_summary(const result_sheet *sheet, const row_answer *answer, int status,
                                            int degree, double distance) {
  const size_t index = answer->row.index;
  write_number(sheet, RESULT_STATUS, index, status);
  write_number(sheet, RESULT_PATH, index, answer->job.path);
  write_number(sheet, RESULT_WARNINGS, index, degree < 0 ? 0 : answer->warnings);
  write_number(sheet, RESULT_REWEIGHTED, index, degree >= 0 && answer->warnings & GPGCD_WARNING_REWEIGHTED);
  write_number(sheet, RESULT_OTHER_DEGREE, index, degree < 0 ? -1 : answer->other_degree);
  write_number(sheet, RESULT_PROVEN, index, degree < 0 ? 0 : answer->proven);
  write_number(sheet, RESULT_DEGREE, index, degree);
  write_number(sheet, RESULT_OTHER_DISTANCE, index, NAN);
  write_number(sheet, RESULT_ITERATIONS, index, answer->job.iterations);
  write_number(sheet, RESULT_DISTANCE, index, distance);
  write_number(sheet, RESULT_RELATIVE_DISTANCE, index, distance);
  write_number(sheet, RESULT_WEIGHTED_DISTANCE, index, distance);
  write_number(sheet, RESULT_CONDITION, index, degree > 0 && distance != 0 ? answer->condition : distance);
  write_number(sheet, RESULT_LOWER_BOUND, index,
               degree > 0 && distance != 0 ? answer->lower_bound : distance);
}

void write_root_list(const result_sheet *sheet, result_column column, size_t index, const void *entries,
                     int count) {
  const result_array *array = sheet->columns[column];
  const gpgcd_type type = RESULT_KINDS[column].column.type;
  const size_t parts = type == GPGCD_TYPE_COMPLEX ? 2 : 1, first = index * array->width * parts;
  for (size_t i = 0; array->rows && i < array->width * parts; i++) {
    const bool is_padding = i >= (size_t)count * parts;
    if (type == GPGCD_TYPE_INT32)
      ((int32_t *)array->rows)[first + i] = is_padding ? 0 : ((const int32_t *)entries)[i];
    else
      ((double *)array->rows)[first + i] = is_padding ? NAN : ((const double *)entries)[i];
  }
}

void write_refusal(const result_sheet *sheet, const row_answer *answer, int status) {
  write_summary(sheet, answer, status, -1, NAN);
  write_number(sheet, RESULT_RESPONSE_ERROR, answer->row.index, NAN);
  for (result_column column = 0; column < RESULT_COUNT; column++) {
    const bool is_per_operand = RESULT_KINDS[column].column.is_per_operand;
    if (is_root_list(column))
      write_root_list(sheet, column, answer->row.index, NULL, 0);
    for (size_t k = 0; RESULT_KINDS[column].column.type == GPGCD_TYPE_COEFFICIENT &&
                       k < (is_per_operand ? sheet->operand_count : 1);
         k++) {
      const result_array *array = &sheet->columns[column][k];
      const size_t doubles =
          field_doubles(answer->row.field, array->width * polynomials_in(column, sheet->operands, k));
      for (size_t i = 0; array->rows && i < doubles; i++)
        ((double *)array->rows)[answer->row.index * doubles + i] = NAN;
    }
  }
}

/* Writes the padding of H, or of what belongs to `p`, and returns where `count` coefficients go. NULL if they
 * are not wanted. */
static double *pad(const result_sheet *sheet, const given_row *row, result_column column,
                   const given_polynomial *p, int count) {
  const result_array *array = &sheet->columns[column][p ? p->operand : 0];
  if (!array->rows)
    return NULL;
  const size_t index =
      p ? row->index * sheet->operands[p->operand].polynomials + (size_t)p->place : row->index;
  double *start = (double *)array->rows + field_doubles(row->field, index * array->width);
  const size_t padding = field_doubles(row->field, array->width - (size_t)count);
  if (padding)
    memset(start, 0, padding * sizeof *start);
  return start + padding;
}

void write_polynomial(const result_sheet *sheet, const given_row *row, result_column column,
                      const given_polynomial *p, const double *values, int count, double power_of_two) {
  double *to = pad(sheet, row, column, p, count);
  if (to)
    multiply_into(row->field, to, values, count, (scalar){1, 0}, power_of_two);
}

/* H's highest nonzero coefficient is real, so dividing by it is the same for both fields. */
static void write_divisor(const result_sheet *sheet, const given_row *row, const double *h, int count) {
  write_polynomial(sheet, row, RESULT_H, NULL, h, count, 1);
  double *monic = pad(sheet, row, RESULT_MONIC, NULL, count);
  if (!monic)
    return;
  const double leading =
      h[field_doubles(row->field, (size_t)(count - unpadded_count(row->field, h, (size_t)count)))];
  for (size_t i = 0; i < field_doubles(row->field, (size_t)count); i++)
    monic[i] = h[i] / leading + 0.0;
}

static void write_zero_polynomials(const result_sheet *sheet, const given_row *row) {
  for (const given_polynomial *p = row->polynomials + row->count; p < row->polynomials + row->slots; p++) {
    pad(sheet, row, RESULT_COFACTORS, p, 0);
    pad(sheet, row, RESULT_PERTURBED, p, 0);
  }
}

void write_no_divisor(const result_sheet *sheet, const row_answer *answer, int status) {
  const given_row *row = &answer->row;
  write_divisor(sheet, row, ONE, 1);
  for (const given_polynomial *p = row->polynomials; p < row->polynomials + row->slots; p++) {
    write_polynomial(sheet, row, RESULT_COFACTORS, p, p->coefficients, p->length, 1);
    write_polynomial(sheet, row, RESULT_PERTURBED, p, p->coefficients, p->length, 1);
  }
  write_summary(sheet, answer, status, 0, 0);
}

void write_whole_polynomial(arena *memory, const result_sheet *sheet, const row_answer *answer) {
  const given_row *row = &answer->row;
  const given_polynomial *p = row->polynomials;
  double *h = arena_take(memory, 1, field_bytes(row->field, (size_t)p->length));
  if (!h)
    return;
  multiply_into(row->field, h, p->coefficients, p->length, (scalar){1, 0}, p->scale);
  const scalar factor = store_divisor(row->field, h, h, p->length);
  write_divisor(sheet, row, h, p->length);
  write_polynomial(sheet, row, RESULT_COFACTORS, p, (const double[]){factor.re, factor.im}, 1, 1 / p->scale);
  write_polynomial(sheet, row, RESULT_PERTURBED, p, p->coefficients, p->length, 1);
  write_zero_polynomials(sheet, row);
  write_summary(sheet, answer, GPGCD_STATUS_OK, p->length - 1, 0);
  write_number(sheet, RESULT_CONDITION, row->index, 1);
}

void write_factors(const result_sheet *sheet, const row_answer *answer, const double *factors, int status) {
  const given_row *row = &answer->row;
  const int d = whole_degree(&answer->job);
  const double *cofactor = factors + field_doubles(row->field, (size_t)d + 1);
  write_divisor(sheet, row, factors, d + 1);
  for (const given_polynomial *p = row->polynomials; p < row->polynomials + row->count; p++) {
    write_polynomial(sheet, row, RESULT_COFACTORS, p, cofactor, p->length - d, 1 / p->scale);
    double *product = pad(sheet, row, RESULT_PERTURBED, p, p->length);
    if (product) {
      memset(product, 0, field_bytes(row->field, (size_t)p->length));
      polynomial_add_product(row->field, 1, factors, (size_t)d + 1, cofactor, (size_t)(p->length - d),
                             product);
      polynomial_scale(row->field, 1 / p->scale, product, (size_t)p->length);
    }
    cofactor += field_doubles(row->field, (size_t)(p->length - d));
  }
  write_zero_polynomials(sheet, row);
  write_summary(sheet, answer, status, d, NAN);
}

/* The largest polynomial's scale is taken out last, so that a distance near underflow is rounded only once.
 */
double write_distances(const result_sheet *sheet, const row_answer *answer, const double *costs,
                       const polynomial_unit *units) {
  const given_row *row = &answer->row;
  double scale = INFINITY, cost = 0, relative_cost = 0;
  for (int k = 0; k < row->count; k++)
    scale = row->polynomials[k].scale < scale ? row->polynomials[k].scale : scale;
  for (int k = 0; k < row->count; k++) {
    const given_polynomial *p = &row->polynomials[k];
    const double own = sqrt(costs[k]) / (units ? units[k].factor : 1), part = own * (scale / p->scale);
    const double share = p->norm > 0 ? own / p->norm : 0;
    cost += part * part;
    relative_cost += share * share;
  }
  double distance = cost > SAFE_SQUARE ? sqrt(cost) / scale : 0;
  for (int k = 0; !(cost > SAFE_SQUARE) && k < row->count; k++)
    distance =
        joint_norm(distance, sqrt(costs[k]) / (units ? units[k].factor : 1) / row->polynomials[k].scale);
  write_number(sheet, RESULT_DISTANCE, row->index, distance);
  write_number(sheet, RESULT_RELATIVE_DISTANCE, row->index, sqrt(relative_cost));
  return answer->job.problem->units->uniform_weight > 0 ? distance : sqrt(relative_cost);
}
