/* Writes what became of problems into their rows of the results. */
#ifndef GPGCD_PROBLEM_OUTPUT_H
#define GPGCD_PROBLEM_OUTPUT_H

#include "problem/input.h"
#include "problem/task.h"

/* Every kind of result: its constant, its name, its gpgcd_type, and whether it is per operand. The library,
 * the program and the Python package all find them here. */
#define RESULT_COLUMNS(X)                                                                                    \
  X(H, "H", COEFFICIENT, false)                                                                              \
  X(COFACTORS, "cofactors", COEFFICIENT, true)                                                               \
  X(PERTURBED, "perturbed", COEFFICIENT, true)                                                               \
  X(DISTANCE, "distance", DOUBLE, false)                                                                     \
  X(RELATIVE_DISTANCE, "relative_distance", DOUBLE, false)                                                   \
  X(WEIGHTED_DISTANCE, "weighted_distance", DOUBLE, false)                                                   \
  X(CONDITION, "condition", DOUBLE, false)                                                                   \
  X(LOWER_BOUND, "lower_bound", DOUBLE, false)                                                               \
  X(DEGREE, "degree", INT32, false)                                                                          \
  X(ITERATIONS, "iterations", INT32, false)                                                                  \
  X(STATUS, "status", INT8, false)                                                                           \
  X(PATH, "path", INT8, false)                                                                               \
  X(WARNINGS, "warnings", INT8, false)

#define RESULT_CONSTANT(constant, ...) RESULT_##constant,
typedef enum { RESULT_COLUMNS(RESULT_CONSTANT) RESULT_COUNT } result_column;

typedef struct {
  void *rows; /* NULL if it is not wanted */
  size_t width;
} result_array;

/* Where the results go: for each column one array, or one for each operand. */
typedef struct {
  const gpgcd_operand *operands;
  size_t operand_count;
  result_array *columns[RESULT_COUNT];
} result_sheet;

/* A row, and all that has been found for it. */
typedef struct {
  given_row row;
  task job;
  double condition, lower_bound; /* NaN until they are found */
  unsigned warnings;
  bool is_checked; /* componentwise, so that graded coefficients need no warning */
} row_answer;

/* The answer that holds this task. */
static inline row_answer *answer_of(task *job) {
  return (row_answer *)((char *)job - offsetof(row_answer, job));
}

/* NaN results, for a status from GPGCD_STATUS_NOT_FINITE up or STATUS_DEFERRED. */
void write_refusal(const result_sheet *sheet, const row_answer *answer, int status);

/* For degree 0. */
void write_no_divisor(const result_sheet *sheet, const row_answer *answer, int status);

/* For a row with one polynomial that is not zero, which is then the divisor. */
void write_whole_polynomial(arena *memory, const result_sheet *sheet, const row_answer *answer);

/* From H and the cofactors as round_factors() leaves them. Writes all but the distances. */
void write_factors(const result_sheet *sheet, const row_answer *answer, const double *factors, int status);

/* From the plain costs of the polynomials times their scales, and times their units' factors if there are
 * `units`. Returns `distance`, or `relative_distance` if the problem is relative. */
double write_distances(const result_sheet *sheet, const row_answer *answer, const double *costs,
                       const polynomial_unit *units);

void write_number(const result_sheet *sheet, result_column column, size_t index, double value);

#endif
