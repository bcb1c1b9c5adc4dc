/* The variables of Octave's `save -hdf5`: groups that hold a `type` and a `value`. */
#include "hdf5_attributes.h"
#include "hdf5_base.h"
#include "variable_kinds.h"

#include <math.h>
#include <string.h>

static bool describe_range(reading *context, variable *self, variable_use use) {
  static const char *const members[] = {"base", "limit", "increment"};
  double values[3] = {NAN, NAN, NAN};
  hid_t type = H5Tcreate(H5T_COMPOUND, sizeof values), space = H5Dget_space(self->object);
  for (size_t i = 0; i < 3; i++)
    (void)H5Tinsert(type, members[i], i * sizeof(double), H5T_NATIVE_DOUBLE);
  int64_t count = -1;
  bool ok = H5Sget_simple_extent_npoints(space) == 1 &&
            H5Dread(self->object, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0 &&
            hdf5_get_integer(self->object, "OCTAVE_RANGE_NELEM", &count) && count >= 0;
  hdf5_close(space);
  hdf5_close(type);
  if (!ok)
    return refuse(context, "%s is a range of unknown length. In Octave, make it an array with [ ].",
                  self->label);
  self->range.base = values[0];
  self->range.limit = values[1];
  self->range.increment = values[2];
  self->kind = VARIABLE_RANGE;
  self->rank = self->space_rank = 2;
  self->dims[0] = (hsize_t)count;
  self->dims[1] = 1;
  return shape_assign_axes(context, self, use);
}

/* As Octave computes it: the last element may not pass the limit by a rounding. */
static double range_element(const variable *self, uint64_t index) {
  double value = self->range.base + (double)index * self->range.increment;
  if (index == 0 || self->range.increment == 0)
    return self->range.base;
  return self->range.increment > 0 ? fmin(value, self->range.limit) : fmax(value, self->range.limit);
}

void octave_read_range(const variable *self, uint64_t first, size_t count, const row_target *target) {
  size_t length = self->width < target->width ? self->width : target->width;
  for (size_t row = 0; row < count; row++)
    for (size_t k = 0; k < length; k++)
      target->values[((row + 1) * target->width - length + k) * target->parts] =
          range_element(self, first + row + (target->reverse ? length - 1 - k : k));
}

static bool ends_with(const char *text, const char *end) {
  return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

bool octave_describe(reading *context, variable *self, const char *type, variable_use use) {
  bool is_cell = strcmp(type, "cell") == 0, is_range = ends_with(type, "range");
  bool is_numeric = ends_with(type, "matrix") || ends_with(type, "scalar") || strcmp(type, "bool") == 0;
  if (strstr(type, "sparse"))
    return refuse(context, "%s is a sparse matrix. Save full(...) of it instead.", self->label);
  if (!is_cell && !is_range && !is_numeric)
    return refuse(context, "%s is an Octave %s, not numbers. Save a numeric array instead.", self->label,
                  strstr(type, "string") ? "string of text" : type);
  self->is_reversed = true;
  bool is_empty = H5Aexists(self->object, "OCTAVE_EMPTY_MATRIX") > 0;
  hid_t value = H5Oopen(self->object, "value", H5P_DEFAULT);
  hdf5_close(self->object);
  self->object = value;
  if (value < 0)
    return refuse_damaged(context, self->label);
  if (is_range)
    return describe_range(context, self, use);
  if (!is_empty && !is_cell)
    return variable_describe_dataset(context, self, use);
  self->kind = is_cell ? VARIABLE_OCTAVE_CELLS : VARIABLE_EMPTY;
  self->is_complex = strstr(type, "complex") != NULL;
  if (!shape_read_stored(context, self, is_empty ? "." : "dims", is_empty) ||
      !shape_assign_axes(context, self, use))
    return false;
  H5G_info_t held = {0};
  if (self->kind == VARIABLE_OCTAVE_CELLS && (H5Gget_info(value, &held) < 0 || held.nlinks <= self->rows))
    return refuse(context, "%s lacks some of its cells. Save it again.", self->label);
  return true;
}
