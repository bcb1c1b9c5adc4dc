/* What `roots` and `lowest-terms` share: their options, the call of the library, and the end of their
 * answers. */
#ifndef GPGCD_PASTE_ANSWER_FACTORING_H
#define GPGCD_PASTE_ANSWER_FACTORING_H

#include "paste/answer/entries.h"

typedef struct {
  answer_style style;
  double tolerance; /* or 0 */
  bool keep_tiny, sampled;
} factoring_options;

extern const option factoring_option_table[];

/* Prints the entries that come first. In JSON `degree` has gone before them. */
typedef void factors_printer(const printer *self, const gpgcd_call *call);

/* Finds "roots" or "lowest-terms", prints the answer and the remarks, and returns an exit status. */
int factor_and_print(const char *find, const typed_problem *problem, const factoring_options *options,
                     factors_printer *print);

/* The first array of that name; any others follow it. */
const gpgcd_array *array_named(const gpgcd_call *call, const char *attribute);

/* An array of doubles or complex numbers, without values if the problem has no answer. */
coefficient_list list_of(const gpgcd_call *call, const gpgcd_array *array);

/* A result that is one number, of any type. */
double number_named(const gpgcd_call *call, const char *attribute);

#endif
