/* Writes what became of problems into their rows of the results. */
#ifndef GPGCD_PROBLEM_OUTPUT_H
#define GPGCD_PROBLEM_OUTPUT_H

#include "problem/input.h"
#include "problem/task.h"

/* The questions, as bits. */
typedef enum {
  FIND_DIVISOR = 1,
  FIND_PROFILE = 2,
  FIND_ROOTS = 4,
  FIND_LOWEST_TERMS = 8,
  FIND_FACTORS = FIND_ROOTS | FIND_LOWEST_TERMS,
  FIND_ANY = ~0
} finding;

/* Beside the bits of gpgcd_save. */
enum { SAVE_INPUT_COPIES = 8 };

/* Every kind of result: its constant, its name, its gpgcd_type, whether it is per operand, the questions that
 * give it, and the bit of `save` that it needs, if any. The program and the bindings all find them here.
 * gpgcd_column_at() lists those before MONIC, which are the ones that result files may hold. */
#define RESULT_COLUMNS(X)                                                                                    \
  X(H, "H", COEFFICIENT, false, FIND_DIVISOR, 0)                                                             \
  X(COFACTORS, "cofactors", COEFFICIENT, true, FIND_DIVISOR, 0)                                              \
  X(PERTURBED, "perturbed", COEFFICIENT, true, FIND_DIVISOR, GPGCD_SAVE_PERTURBED)                           \
  X(DISTANCE, "distance", DOUBLE, false, FIND_DIVISOR | FIND_FACTORS, 0)                                     \
  X(RELATIVE_DISTANCE, "relative_distance", DOUBLE, false, FIND_DIVISOR, 0)                                  \
  X(WEIGHTED_DISTANCE, "weighted_distance", DOUBLE, false, FIND_DIVISOR, 0)                                  \
  X(CONDITION, "condition", DOUBLE, false, FIND_DIVISOR, GPGCD_SAVE_CONDITION)                               \
  X(LOWER_BOUND, "lower_bound", DOUBLE, false, FIND_DIVISOR, GPGCD_SAVE_BOUND)                               \
  X(DEGREE, "degree", INT32, false, FIND_DIVISOR | FIND_FACTORS, 0)                                          \
  X(ITERATIONS, "iterations", INT32, false, FIND_DIVISOR | FIND_FACTORS, 0)                                  \
  X(STATUS, "status", INT8, false, FIND_ANY, 0)                                                              \
  X(PATH, "path", INT8, false, FIND_DIVISOR, 0)                                                              \
  X(WARNINGS, "warnings", INT8, false, FIND_ANY, 0)                                                          \
  X(OTHER_DEGREE, "other_degree", INT32, false, FIND_DIVISOR | FIND_LOWEST_TERMS, 0)                         \
  X(PROVEN, "proven", INT8, false, FIND_DIVISOR, GPGCD_SAVE_BOUND)                                           \
  X(MONIC, "monic", COEFFICIENT, false, FIND_DIVISOR, 0)                                                     \
  X(REWEIGHTED, "reweighted", BOOL, false, FIND_DIVISOR, 0)                                                  \
  X(INPUTS, "inputs", COEFFICIENT, true, FIND_DIVISOR, SAVE_INPUT_COPIES)                                    \
  X(ROOTS, "roots", COMPLEX, false, FIND_ROOTS, 0)                                                           \
  X(MULTIPLICITIES, "multiplicities", INT32, false, FIND_ROOTS, 0)                                           \
  X(ERRORS, "errors", DOUBLE, false, FIND_ROOTS, 0)                                                          \
  X(CANCELLED, "cancelled", COMPLEX, false, FIND_LOWEST_TERMS, 0)                                            \
  X(NUMERATOR, "numerator", COEFFICIENT, false, FIND_LOWEST_TERMS, 0)                                        \
  X(DENOMINATOR, "denominator", COEFFICIENT, false, FIND_LOWEST_TERMS, 0)                                    \
  X(RESPONSE_ERROR, "response_error", DOUBLE, false, FIND_LOWEST_TERMS, 0)                                   \
  X(OTHER_DISTANCE, "other_distance", DOUBLE, false, FIND_FACTORS, 0)                                        \
  X(PROFILE, "profile", DOUBLE, false, FIND_PROFILE, 0)                                                      \
  X(GAP_DEGREE, "gap_degree", INT32, false, FIND_PROFILE, 0)                                                 \
  X(GAP_TOLERANCE, "gap_tolerance", DOUBLE, false, FIND_PROFILE, 0)

#define RESULT_CONSTANT(constant, ...) RESULT_##constant,
typedef enum { RESULT_COLUMNS(RESULT_CONSTANT) RESULT_COUNT } result_column;

typedef struct {
  gpgcd_column column;
  finding given_by;
  unsigned save;
} result_kind;

extern const result_kind RESULT_KINDS[RESULT_COUNT];

/* It has an entry for each of a problem's roots, and is padded behind: with 0 if they are integers, else NaN.
 */
static inline bool is_root_list(result_column column) {
  return column >= RESULT_ROOTS && column <= RESULT_CANCELLED;
}

/* The polynomials that a column of coefficients has for each problem. */
static inline size_t polynomials_in(result_column column, const gpgcd_operand *operands, size_t operand) {
  return RESULT_KINDS[column].column.is_per_operand || column == RESULT_NUMERATOR
             ? operands[operand].polynomials
             : 1;
}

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

/* No answer of this degree is more than 0.1% nearer, or the distance is only rounding; no higher degree is
 * within the distance that the search allowed. */
typedef enum { PROVEN_NEAREST = 1, PROVEN_HIGHEST = 2 } proven_claim;

/* A row, and all that has been found for it. */
typedef struct {
  given_row row;
  task job;
  double condition, lower_bound; /* NaN until they are found */
  unsigned proven;               /* bits of proven_claim, found with the bound */
  unsigned warnings;
  int other_degree; /* under GPGCD_WARNING_UNDECIDED; else -1 */
  bool is_checked;  /* componentwise, so that graded coefficients need no warning */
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

/* The numbers that every answer has, with all its distances the same. */
void write_summary(const result_sheet *sheet, const row_answer *answer, int status, int degree,
                   double distance);

/* The values times a power of two, as what belongs to `p`, or to the whole row if that is NULL. */
void write_polynomial(const result_sheet *sheet, const given_row *row, result_column column,
                      const given_polynomial *p, const double *values, int count, double power_of_two);

/* `entries` are of the column's type. */
void write_root_list(const result_sheet *sheet, result_column column, size_t index, const void *entries,
                     int count);

void write_number(const result_sheet *sheet, result_column column, size_t index, double value);

#endif
