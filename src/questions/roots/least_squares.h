/* Real least squares by Householder's QR, for the few unknowns of a polynomial's distinct roots. */
#ifndef GPGCD_QUESTIONS_ROOTS_LEAST_SQUARES_H
#define GPGCD_QUESTIONS_ROOTS_LEAST_SQUARES_H

#include <stddef.h>

/* The columns lie one after another, and the right-hand side after them. */
typedef struct {
  double *entries;
  int rows, columns;
} linear_system;

static inline double *column_of(linear_system system, int j) {
  return system.entries + (size_t)j * (size_t)system.rows;
}

/* The norms of the right-hand side's parts in the span of the columns, and outside it. */
typedef struct {
  double removed, left;
} residual_parts;

/* Leaves R in the place of the matrix, and the solution at the top of the right-hand side. */
residual_parts solve_least_squares(linear_system system);

/* After that, the square of the norm of each row of the pseudo-inverse. `work` has room for a row of R. */
void square_inverse_rows(linear_system system, double *squares, double *work);

#endif
