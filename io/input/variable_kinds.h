/* What variable.c shares with the files that each read one kind of variable. */
#ifndef GPGCD_IO_INPUT_VARIABLE_KINDS_H
#define GPGCD_IO_INPUT_VARIABLE_KINDS_H

#include "variable.h"

/* Recognises an open object, which it takes over. */
bool variable_adopt(reading *context, hid_t object, const char *label, bool is_reversed, variable_use use,
                    variable *self);

/* Takes the dimensions of `self->object` and decides what each axis means. */
bool shape_read(reading *context, variable *self);
bool shape_assign_axes(reading *context, variable *self, variable_use use);

/* Reads rows of the dataset, in the file's order, through `self->memory_type`. */
bool slab_read(reading *context, const variable *self, uint64_t first, size_t count, hid_t transfer,
               void *buffer);

/* Steps, in doubles, between the coefficients of a stored row and between their parts; 0 parts if it is real.
 */
typedef struct {
  size_t coefficient, part;
} row_strides;

bool row_place(reading *context, const variable *self, const double *from, size_t length, row_strides strides,
               const row_target *target, size_t row);

/* Sets `self->memory_type` to what reads one `element`, and with it the field and the names of the parts. */
bool element_describe(reading *context, variable *self, hid_t element);

bool matrix_describe(reading *context, variable *self, hid_t type, variable_use use);
bool matrix_read(reading *context, const variable *self, uint64_t first, size_t count,
                 const row_target *target);

bool vlen_describe(reading *context, variable *self, hid_t type);
bool vlen_measure(reading *context, const variable *self, uint32_t *lengths);
bool vlen_read(reading *context, const variable *self, uint64_t first, size_t count,
               const row_target *target);

bool cells_measure(reading *context, variable *self, uint32_t *lengths);
bool cells_read(reading *context, const variable *self, uint64_t first, size_t count,
                const row_target *target);

/* `self->object` is the variable's group, and becomes its value. */
bool octave_describe(reading *context, variable *self, const char *type, variable_use use);
void octave_read_range(const variable *self, uint64_t first, size_t count, const row_target *target);

/* For the arrays of MATLAB and Octave that store their dimensions in the dataset `name` of `self->object`. */
bool shape_read_stored(reading *context, variable *self, const char *name, bool in_users_order);

bool variable_describe_dataset(reading *context, variable *self, variable_use use);

#endif
