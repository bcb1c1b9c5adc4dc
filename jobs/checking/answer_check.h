/* Whether one row of results is a true answer to its problem. Nothing that the solver reported is taken on
 * trust. */
#ifndef GPGCD_CHECKING_ANSWER_CHECK_H
#define GPGCD_CHECKING_ANSWER_CHECK_H

#include "checking/problem.h"

/* The columns of a block that are checked. */
typedef struct {
  question_kind question;
  results_array status, degree, warnings, distances[DISTANCE_KINDS], index, d;
  operand_arrays operands[MOST_OPERANDS];
  results_array h, lower_bound, proven;
  results_array roots, multiplicities, errors;
  results_array numerator, denominator, cancelled, response_error;
} answer_block;

answer_block answers_in(const results_block *block, bool is_several);

typedef struct {
  char text[200];
} answer_fault;

/* All zeros is an empty one. */
typedef struct {
  buffer weights, cleaned[2], products;
} check_memory;

bool check_memory_failed(const check_memory *self);
void check_memory_free(check_memory *self);

/* On false, `fault` has the first thing that is wrong, unless `memory` has failed. */
bool answer_holds(const posed_block *posed, const answer_block *answers, size_t row, check_memory *memory,
                  answer_fault *fault);

#endif
