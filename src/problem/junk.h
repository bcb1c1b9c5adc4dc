/* Junk: rounding errors that a conversion has left where zeros belong, at either end of a polynomial. */
#ifndef GPGCD_PROBLEM_JUNK_H
#define GPGCD_PROBLEM_JUNK_H

#include "problem/input.h"

/* Gives the row, whose coefficients are finite and have no weights, new polynomials with zeros for junk.
 * Those in front are dropped as padding. False, with the row as it was, if there is none, or if the row's
 * `degree` would no longer be possible. */
bool zero_junk(arena *memory, given_row *row, bool is_single);

/* The same for what is too large to be called junk without other evidence, but may be. */
bool zero_doubtful_junk(arena *memory, given_row *row);

#endif
