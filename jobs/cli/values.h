/* Strict readers of options' values, and the spelling of numbers. */
#ifndef GPGCD_CLI_VALUES_H
#define GPGCD_CLI_VALUES_H

#include "cli/command.h"

#include <stdint.h>

/* The comments name the target's type. Numbers lie from the option's `least` to its `most`. */
option_reader read_flag;     /* bool */
option_reader read_text;     /* const char *, not empty */
option_reader read_path;     /* the same, completed as a file's name */
option_reader read_int;      /* int */
option_reader read_uint64;   /* uint64_t; 1e6 is a million */
option_reader read_double;   /* double, finite */
option_reader read_positive; /* double, finite and above 0 */
option_reader read_size;     /* size_t, above 0: bytes, or 512M, 1.5G, 2GiB in powers of 1024 */
option_reader read_choice;   /* int: the index in `choices` */
option_reader read_choices;  /* unsigned: a list with commas; adds bit i for choices[i] */

/* Each takes the whole of text[0..length) or nothing. For readers of values such as 2x3 and 1/4. */
bool parse_whole(const char *text, size_t length, uint64_t *value);
bool parse_decimal(const char *text, size_t length, double *value);

/* The shortest %g that reads back as the same double. */
typedef struct {
  char text[32];
} number_text;
number_text spell_double(double value);

/* Writes choices[i] for each bit i of `set`, with `separator` between. */
void spell_choices(const char *const *choices, unsigned set, const char *separator, char *text, size_t size);

#endif
