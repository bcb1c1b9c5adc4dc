/* Coefficients as people type them, or paste them from Python, MATLAB, Octave, Julia and the like. What could
 * be read in two ways is refused. */
#ifndef GPGCD_PASTE_PASTE_H
#define GPGCD_PASTE_PASTE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  double *values;  /* real and imaginary part of each, all finite; the caller frees them */
  size_t count;    /* at least 1 */
  bool is_complex; /* an imaginary part was written, even if it is 0 */
} pasted_coefficients;

typedef struct {
  size_t offset; /* in bytes, at most the text's length */
  const char *reason;
} paste_error;

bool paste_parse(const char *text, pasted_coefficients *result, paste_error *error);

/* Prints the error on stderr, with the place marked under a piece of the text. */
void paste_print_error(const char *name, const char *text, const paste_error *error);

#endif
