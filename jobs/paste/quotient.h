/* An expansion over another, so that a whole fraction can be multiplied out. Nothing is cancelled. The
 * functions fail as those of expansion.h do. */
#ifndef GPGCD_PASTE_QUOTIENT_H
#define GPGCD_PASTE_QUOTIENT_H

#include "paste/expansion.h"

typedef struct {
  expansion above, below; /* a polynomial has no terms below */
} quotient;

void quotient_free(quotient *self);
const char *quotient_add(quotient *self, quotient *other, size_t *work); /* changes `other` too */
const char *quotient_multiply(quotient *self, const quotient *other, size_t *work);
const char *quotient_invert(quotient *self, size_t *work);
const char *quotient_raise(quotient *self, int power, size_t *work);

#endif
