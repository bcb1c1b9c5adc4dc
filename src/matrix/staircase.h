/* The QR factorisation of a staircase, when ranks share it. dense/triangle.h describes the matrix, and has
 * the same operations for one rank. Every call is collective, and gives all ranks the same bits. */
#ifndef GPGCD_MATRIX_STAIRCASE_H
#define GPGCD_MATRIX_STAIRCASE_H

#include "gpgcd.h"

#include <stdbool.h>

typedef struct {
  int band_columns, width; /* the longest run */
  int border;              /* columns, the right-hand side among them */
  bool has_right_side;
  bool keeps_band; /* if not, only the corner can be solved with */
} matrix_form;

/* Numbers as the kernels keep them, whole on every rank. Real ones have no `im`. */
typedef struct {
  double *re, *im;
} split_numbers;

enum { MOST_STAIRCASE_ROWS = 32 };

/* The next rows, `stride` numbers apart. The starts never fall, and the border's columns count on from the
 * band's in them. Past the ends, every row so far is 0. */
typedef struct {
  int count, stride;
  const int *starts;
  int band_end, border_end;
  split_numbers band; /* from column starts[0] on */
  split_numbers border;
} staircase_rows;

/* It holds one factorisation at a time. A vector is conjugated, and has an entry for each column but the
 * right-hand side. Without the band, only the border's part of it is read or set. */
typedef struct {
  void *state;
  /* The numbers that `memory` must have room for, the same on every rank. */
  size_t (*room)(const void *state, matrix_form form);
  /* R begins with these on its diagonal. `memory` is aligned to 64 bytes. */
  void (*begin)(void *state, gpgcd_field field, matrix_form form, double *memory, double band_pivot,
                double corner_pivot);
  void (*add_rows)(void *state, const staircase_rows *rows);
  /* Sets x to the top of Q^H b. */
  void (*take_right_side)(void *state, split_numbers x);
  /* x becomes R^-1 x, or R^-H x. */
  void (*solve)(void *state, bool adjoint, split_numbers x);
  /* Sets the squared norm of each column of R^-1. It and the next are for a matrix with no right-hand side.
   */
  void (*measure_inverse)(void *state, double *squares);
  /* R's Frobenius norm. */
  double (*norm)(void *state);
} staircase_backend;

#endif
