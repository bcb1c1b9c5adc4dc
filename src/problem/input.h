/* From a row of the user's batch to a problem. */
#ifndef GPGCD_PROBLEM_INPUT_H
#define GPGCD_PROBLEM_INPUT_H

#include "problem/row.h"

/* Reads row `index`, whose polynomials have these lengths. With a status other than ok it has no answer. */
gpgcd_status read_row(arena *memory, const gpgcd_batch *batch, size_t index, const int *lengths, int slots,
                      int degree, given_row *row);

/* Sets the scale and the norm of a polynomial whose coefficients, all finite, were replaced. */
void measure_polynomial(gpgcd_field field, given_polynomial *p);

/* The problem of a row that has two polynomials or more, none of them constant. NULL when memory has run out.
 */
problem *pose_problem(arena *memory, const given_row *row, weighting rule);

/* The row's polynomials times their scales, against which stored factors are measured. */
problem *pose_as_given(arena *memory, const given_row *row);

#endif
