/* A row of the input on its way through the solver. */
#ifndef GPGCD_PREPARED_H
#define GPGCD_PREPARED_H

#include "solver.h"

/* The solver sees given * scale * weight. */
typedef struct {
  const double *given; /* without padding */
  int count;           /* 0 for the zero polynomial */
  double scale;        /* the power of two that brings its largest part near 1; 0 if one is not finite */
  double norm;         /* after scaling */
  double weight;
} operand;

typedef struct {
  size_t row;
  operand operands[2];
  task job;
} prepared_pair;

/* A row's counts of coefficients without padding, and the degree asked for: 0 under a tolerance. */
typedef struct {
  int32_t f_count, g_count, degree;
  size_t row;
} row_shape;

/* Coefficients in a row, without its padding. */
int unpadded_count(gpgcd_field field, const double *row, size_t width);

/* Scales the row and makes it a task. With a status
 * other than ok, or a zero operand, or a constant one, there is nothing to solve. */
gpgcd_status prepare_pair(gpgcd_solver *solver, const pair_rows *pairs, row_shape which, prepared_pair *pair);

#endif
