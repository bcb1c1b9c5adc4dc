/* A polynomial as people type it, or paste it from Python, MATLAB, Octave, Julia and the like: a list of
 * coefficients, or an expression in one variable. What could be read in two ways is refused. */
#ifndef GPGCD_PASTE_PASTE_H
#define GPGCD_PASTE_PASTE_H

#include <stdbool.h>
#include <stddef.h>

enum { VARIABLE_SIZE = 32 };

typedef struct {
  double *values;  /* real and imaginary part of each, all finite; the caller frees them */
  size_t count;    /* at least 1 */
  bool is_complex; /* an imaginary part was written, even if it is 0 */
  /* Empty for a list, whose values are in the order typed. An expression's run from the highest power down.
   */
  char variable[VARIABLE_SIZE];
  int shift; /* the expression had negative powers, and was multiplied by this power of its variable */
  char exponent_letter; /* the e of a lone number like 2e+1, which beside e^2 - 1 may be a variable */
  size_t letter_offset; /* where that letter or the variable first stands */
} pasted_coefficients;

typedef struct {
  size_t offset; /* in bytes, at most the text's length */
  const char *reason;
} paste_error;

typedef struct {
  pasted_coefficients
      parts[2];    /* above and below the line; the second is empty if the text is a polynomial */
  bool is_printed; /* with a line of dashes, and so most likely to few digits */
  bool is_sampled; /* its caption says so */
} pasted_fraction;

bool paste_parse(const char *text, pasted_coefficients *result, paste_error *error);

/* A quotient of expressions or of lists, or a transfer function as control toolboxes print it. */
bool paste_parse_fraction(const char *text, pasted_fraction *result, paste_error *error);

/* Whether it can stand beside a polynomial in `variable`, which is empty for a list. */
bool paste_fits_variable(const pasted_coefficients *self, const char *variable, paste_error *error);

/* Prints the error on stderr, with the place marked under a piece of the text. */
void paste_print_error(const char *name, const char *text, const paste_error *error);

#endif
