/* Junk: rounding errors where zeros belong, at either end of a polynomial. The answer shows which
 * coefficients the solver took for junk, and this only judges whether they are small enough to have been. */
#ifndef GPGCD_CHECKING_JUNK_H
#define GPGCD_CHECKING_JUNK_H

#include "checking/weighting.h"

/* p cut to `length` coefficients and with `zero_roots` zeros at the low end, at each end where that loses
 * only what can be junk. It lasts until `memory` is used again. */
posed_polynomial without_junk(const posed_polynomial *p, size_t length, size_t zero_roots, buffer *memory);

/* The norm of the longest run at the low end that can be junk. */
long double possible_low_junk(const posed_polynomial *p);

/* Whether p can have no more than `length` coefficients, once its junk is dropped. */
bool may_shrink_to(const posed_polynomial *p, size_t length);

#endif
