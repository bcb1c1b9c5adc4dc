/* The exact median of any count of numbers that are not negative, in half a megabyte. The numbers are gone
 * through once if they fit that, and otherwise two to four times: each pass counts the next 16 bits of those
 * that can still be in the middle. */
#ifndef GPGCD_CHECKING_MEDIAN_H
#define GPGCD_CHECKING_MEDIAN_H

#include "output/buffer.h"

#include <stdint.h>

/* A number's bits, read as an integer, are its key. All zeros is a search that has not begun. */
typedef struct {
  uint64_t lowest, highest; /* the keys of the candidates */
  uint64_t candidates, seen;
  uint64_t ranks[2];   /* of the two middle numbers among them; the second may be one past the last */
  uint64_t next_above; /* the least key above the candidates' */
  int unknown_bits;
  buffer slots;     /* the candidates' keys if they fit, and else their counts */
  double middle[2]; /* the answer; equal for an odd count */
} median_search;

/* For a `count` above 0. False if memory has run out. */
bool median_begin(median_search *self, uint64_t count);

void median_add(median_search *self, double value);

/* After all the numbers were added: whether `middle` is found. If not, add the same numbers again. */
bool median_end_pass(median_search *self);

void median_free(median_search *self);

#endif
