/* The F or the G of a batch: one variable, or two that hold the real and the imaginary parts. */
#ifndef GPGCD_IO_INPUT_POLYNOMIALS_H
#define GPGCD_IO_INPUT_POLYNOMIALS_H

#include "members.h"
#include "variable.h"

/* A group that may be a batch. */
typedef struct {
  hid_t id;
  const char *path;
  member_list members;
} listed_group;

typedef struct {
  variable first, imaginary; /* the second is closed unless the parts are apart */
} polynomials;

/* Whether the group holds anything that polynomials_open() would take for `name`. */
bool polynomials_present(reading *context, const listed_group *group, const char *name);

/* Close them even on failure. */
bool polynomials_open(reading *context, const listed_group *group, const char *name, variable_use use,
                      polynomials *self);
void polynomials_close(polynomials *self);

/* As variable_measure(). Afterwards `first` has the width and the field of the whole. */
bool polynomials_measure(reading *context, polynomials *self, uint32_t **lengths);
bool polynomials_are_complex(const polynomials *self);

/* Writes every entry of the target's rows. */
bool polynomials_read(reading *context, const polynomials *self, uint64_t first, size_t count,
                      const row_target *target);

#endif
