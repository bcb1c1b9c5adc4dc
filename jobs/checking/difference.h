/* How far apart two rows of results are. */
#ifndef GPGCD_CHECKING_DIFFERENCE_H
#define GPGCD_CHECKING_DIFFERENCE_H

#include "checking/arithmetic.h"

/* The same row of two files. */
typedef struct {
  const results_block *blocks[2];
  size_t row;
  bool relative; /* lower_bound is one on the relative distance */
} row_pair;

/* Bit for bit, padding aside. Any two NaNs are alike. */
bool rows_identical(const row_pair *rows, column which);

/* The norm of the difference over the larger of the norms; infinite where only one of them is finite. */
double rows_relative_difference(const row_pair *rows, column which);

/* Whether two distances differ by no more than the rounding of H U and H V. That of an exact pair is nothing
 * but rounding, and no relative tolerance could be met. */
bool rows_within_rounding(const row_pair *rows, column which);

#endif
