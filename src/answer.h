/* Writes what became of pairs into their rows of the results. */
#ifndef GPGCD_ANSWER_H
#define GPGCD_ANSWER_H

#include "prepared.h"

typedef struct {
  const pair_rows *pairs;
  const result_rows *results;
} answer_sheet;

/* NaN results, for a status from GPGCD_STATUS_NOT_FINITE up or STATUS_DEFERRED. */
void write_refusal(const answer_sheet *sheet, const prepared_pair *pair, int status);

/* For degree 0, and for a pair in which one polynomial is zero and so the other divides both. */
void write_exact_answer(gpgcd_solver *solver, const answer_sheet *sheet, const prepared_pair *pair);

/* For pairs whose tasks are done. */
void write_answers(gpgcd_solver *solver, const answer_sheet *sheet, prepared_pair *pairs, int count);

#endif
