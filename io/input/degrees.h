/* The d of a batch: a variable or an attribute, with one whole number or one for each pair. */
#ifndef GPGCD_IO_INPUT_DEGREES_H
#define GPGCD_IO_INPUT_DEGREES_H

#include "polynomials.h"

typedef struct {
  variable stored;
  double *attribute; /* instead: its values */
  uint64_t count;
  char label[LABEL_SIZE + 32];
} degree_list;

/* Attributes are looked for on the group, then on `f`. Close the list even on failure. */
bool degrees_open(reading *context, const listed_group *group, const variable *f, const variable *g,
                  degree_list *self);
void degrees_close(degree_list *self);

/* Checks that the numbers are really there. Once, before they are first read. */
bool degrees_measure(reading *context, degree_list *self);

/* Refuses what is no whole number. Negative values become -1 and huge ones INT32_MAX. */
bool degrees_read(reading *context, const degree_list *self, uint64_t first, size_t count, int32_t *degrees);

#endif
