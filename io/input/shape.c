/* Which axis of an array runs over pairs, which over coefficients, and which over real and imaginary parts.
 */
#include "hdf5_base.h"
#include "variable_kinds.h"

#include <stdio.h>
#include <string.h>

bool shape_read(reading *context, variable *self) {
  hid_t space = H5Dget_space(self->object);
  self->rank = H5Sget_simple_extent_dims(space, self->dims, NULL);
  if (H5Sget_simple_extent_type(space) == H5S_NULL) {
    self->rank = 1;
    self->dims[0] = 0;
  }
  self->space_rank = self->rank;
  hdf5_close(space);
  return self->rank >= 0 || refuse_damaged(context, self->label);
}

bool shape_read_stored(reading *context, variable *self, const char *name, bool in_users_order) {
  hid_t dataset = H5Dopen2(self->object, name, H5P_DEFAULT);
  hid_t space = H5Dget_space(dataset);
  hssize_t rank = H5Sget_simple_extent_npoints(space);
  hsize_t dims[H5S_MAX_RANK];
  bool ok = rank >= 0 && rank <= H5S_MAX_RANK &&
            H5Dread(dataset, H5T_NATIVE_HSIZE, H5S_ALL, H5S_ALL, H5P_DEFAULT, dims) >= 0;
  hdf5_close(space);
  hdf5_close(dataset);
  if (!ok)
    return refuse_damaged(context, self->label);
  self->rank = self->space_rank = (int)rank;
  for (int axis = 0; axis < self->rank; axis++)
    self->dims[axis] = dims[in_users_order ? self->rank - 1 - axis : axis];
  return true;
}

static int stored_axis(const variable *self, int users_axis) {
  return self->is_reversed ? self->rank - 1 - users_axis : users_axis;
}

const char *variable_shape(const variable *self, char text[SHAPE_SIZE]) {
  (void)snprintf(text, SHAPE_SIZE, "%s", self->rank ? "" : "1");
  for (int i = 0; i < self->rank; i++) {
    size_t used = strlen(text);
    (void)snprintf(text + used, SHAPE_SIZE - used, "%s%llu", i ? " x " : "",
                   (unsigned long long)self->dims[stored_axis(self, i)]);
  }
  return text;
}

/* Drops axes of length 1, from the last, until `wanted` are left. Returns how many are. */
static int squeeze(const variable *self, int *axes, int count, int wanted) {
  for (int i = count - 1; i >= 0 && count > wanted; i--)
    if (self->dims[axes[i]] == 1)
      memmove(axes + i, axes + i + 1, (size_t)(--count - i) * sizeof *axes);
  return count;
}

static bool refuse_shape(reading *context, const variable *self, variable_use use) {
  const char *wanted = "Store it as pairs x coefficients, with a last dimension of 2 if that holds real and "
                       "imaginary parts; put further batches in groups of their own.";
  if (variable_is_ragged(self))
    wanted = "It must be a single row or column, with one polynomial in each entry.";
  else if (use == USE_CELL)
    wanted = "Each cell must be one polynomial: a single row or column.";
  else if (use == USE_LIST)
    wanted = "It must be one number, or one for each pair.";
  char shape[SHAPE_SIZE];
  return refuse(context, "%s has the shape %s. %s", self->label, variable_shape(self, shape), wanted);
}

static uint64_t length_along(const variable *self, int axis) {
  return axis == NO_AXIS ? 1 : self->dims[axis];
}

bool shape_assign_axes(reading *context, variable *self, variable_use use) {
  int axes[VARIABLE_MAX_RANK], count = self->rank;
  bool is_empty = false;
  for (int i = 0; i < count; i++) {
    axes[i] = stored_axis(self, i);
    is_empty |= self->dims[i] == 0;
  }
  self->row_axis = self->coefficient_axis = self->part_axis = NO_AXIS;
  bool is_list = use == USE_LIST || variable_is_ragged(self);
  if (is_empty && (is_list || use == USE_CELL || count == 1)) {
    self->kind = self->kind == VARIABLE_VLEN ? VARIABLE_VLEN : VARIABLE_EMPTY;
    self->rows = use == USE_CELL;
    self->width = 0;
    return true;
  }
  bool is_matrix = !is_list && use != USE_CELL;
  if (is_matrix && count > 2 && !self->is_complex && self->dims[axes[count - 1]] == 2) {
    self->part_axis = axes[--count];
    self->is_complex = true;
  }
  /* MATLAB and Octave have no arrays of one dimension, so their single rows and columns stand in. */
  count = squeeze(self, axes, count, is_matrix && (is_empty || !self->is_reversed) ? 2 : 1);
  if (count > (is_matrix ? 2 : 1))
    return refuse_shape(context, self, use);
  if (count == 2) {
    self->row_axis = axes[use == USE_COLUMNS];
    self->coefficient_axis = axes[use != USE_COLUMNS];
  } else if (count == 1) {
    *(is_list ? &self->row_axis : &self->coefficient_axis) = axes[0];
  }
  self->rows = length_along(self, self->row_axis);
  self->width = length_along(self, self->coefficient_axis);
  if (is_empty)
    self->kind = VARIABLE_EMPTY;
  return true;
}
