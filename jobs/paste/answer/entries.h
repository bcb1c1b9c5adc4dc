/* An answer's entries on stdout: as lines that can be pasted back, or as the members of a JSON object. */
#ifndef GPGCD_PASTE_ANSWER_ENTRIES_H
#define GPGCD_PASTE_ANSWER_ENTRIES_H

#include "paste/answer/answer.h"

enum { LABEL_WIDTH = 19 };

typedef struct {
  const char *variable; /* of a formula */
  bool ascending, json;
} answer_style;

typedef struct {
  answer_style style;
  gpgcd_field field; /* of the coefficients */
} printer;

/* For every entry but the first. The functions that take a key call it. */
void begin_entry(const printer *self, const char *key);

/* What stands between a list's brackets. */
typedef void list_printer(const printer *self, coefficient_list list);
list_printer print_coefficients, print_roots, print_numbers;

void print_list(const printer *self, const char *key, list_printer *print, coefficient_list list);
void print_scalar(const printer *self, const char *key, double value);
void print_integer(const printer *self, const char *key, int value);
void print_flag(const printer *self, const char *key, int value, const char *name);
void print_warnings(const printer *self, unsigned warnings);

#endif
