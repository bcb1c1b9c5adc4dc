/* The ways to read a text. Whether they succeed or not, the caller frees the result's values. */
#ifndef GPGCD_PASTE_READERS_H
#define GPGCD_PASTE_READERS_H

#include "paste/paste.h"
#include "paste/scanner.h"

#define EXPONENT_OR_VARIABLE                                                                                 \
  "this letter may be the variable or a power of ten; write 2*e + 1, or use another variable"

bool read_list(const pasted_text *text, scanner *self, pasted_coefficients *result);

/* `self` holds read_list's refusal, which stands if the text has no variable. With `below` the text may be a
 * fraction, and its denominator's values and shift go there. */
bool read_expression(const pasted_text *text, scanner *self, pasted_coefficients *result,
                     pasted_coefficients *below);

/* An entry of a list that ends at `end`, such as 2^(1/3). If it is no formula, `result` stays empty. */
bool read_formula(const pasted_text *text, scanner *self, const char *end, pasted_coefficients *result);

/* Either reading of all the plain copy. */
bool read_polynomial(const pasted_text *text, scanner *self, pasted_coefficients *result,
                     pasted_coefficients *below);

bool read_fraction(const pasted_text *text, scanner *self, pasted_fraction *result);

/* After "p =", "p(x) =", Maple's "p :=", Octave's "y1:" and "p = (sym)", or "Out[3]:" and "Out[3]=". */
const char *after_label(const pasted_text *text, const char *start);

#endif
