/* A LIST: numbers and ranges with commas between, such as 10,20,50 or 10:100:10 or 1e-8:1e-1:x10. */
#ifndef GPGCD_GENERATOR_NUMBER_LIST_H
#define GPGCD_GENERATOR_NUMBER_LIST_H

#include "failure.h"

#include <stddef.h>

typedef struct {
  bool whole;
  double least, most;
  size_t most_values;
} list_rules;

typedef struct {
  double *values; /* rising, each once */
  size_t count;
} number_list;

/* The caller frees list->values, after a failure too. The message says only what is wrong with the text. */
bool number_list_parse(const char *text, const list_rules *rules, number_list *list, failure *why);

#endif
