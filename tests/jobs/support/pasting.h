/* What the tests of lists and of expressions share. */
#ifndef GPGCD_TESTS_PASTING_H
#define GPGCD_TESTS_PASTING_H

#include "paste/paste.h"

/* The caller frees the values. */
pasted_coefficients expect_accepted(const char *text);

/* '@' marks the place that the error must name, and is taken out. `reason` is a part of the message. */
void expect_refused(const char *marked, const char *reason);

/* The same, for another parser than that of one polynomial. */
void expect_refused_by(bool (*accepts)(const char *text, paste_error *error), const char *marked,
                       const char *reason);

/* Joins random pieces of three texts, perhaps with a stray byte. The splice must be refused at a place within
 * it, or give finite coefficients. True if it gave them. */
bool try_splice(unsigned short *seed, const char *head, const char *middle, const char *tail);

size_t random_below(unsigned short *seed, size_t limit);

#endif
