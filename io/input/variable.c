#include "hdf5_attributes.h"
#include "hdf5_base.h"
#include "members.h"
#include "variable_kinds.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_numeric_class(const char *class) {
  static const char *const prefixes[] = {"double", "single",         "int", "uint", "logical",
                                         "cell",   "canonical empty"};
  for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++)
    if (strncmp(class, prefixes[i], strlen(prefixes[i])) == 0)
      return true;
  return false;
}

/* MATLAB stores text and objects as integers too, and only their class tells. */
static bool check_matlab_class(reading *context, variable *self) {
  char *class = hdf5_get_string(self->object, "MATLAB_class");
  bool ok = true;
  if (H5Aexists(self->object, "MATLAB_sparse") > 0)
    ok = refuse(context, "%s is a sparse matrix. Save full(...) of it instead.", self->label);
  else if (class && (!is_numeric_class(class) || H5Aexists(self->object, "MATLAB_object_decode") > 0))
    ok = refuse(context, "%s is a MATLAB %s, not numbers. Save a numeric array instead.", self->label,
                strcmp(class, "char") == 0 ? "char array of text" : class);
  self->is_reversed |= class != NULL;
  free(class);
  return ok;
}

/* netCDF's convention for packing: the numbers stored are not the numbers meant. */
static bool is_packed(hid_t dataset) {
  double scale = 1, offset = 0;
  (void)hdf5_get_double(dataset, "scale_factor", &scale);
  (void)hdf5_get_double(dataset, "add_offset", &offset);
  return scale != 1 || offset != 0;
}

bool variable_describe_dataset(reading *context, variable *self, variable_use use) {
  if (H5Iget_type(self->object) != H5I_DATASET)
    return refuse(context, "%s is a group or a struct, not an array of numbers.", self->label);
  if (H5Aexists(self->object, "MATLAB_empty") > 0) {
    self->kind = VARIABLE_EMPTY;
    return shape_read_stored(context, self, ".", true) && shape_assign_axes(context, self, use);
  }
  if (is_packed(self->object))
    return refuse(context, "%s is packed with scale_factor or add_offset. Store the numbers themselves.",
                  self->label);
  if (!shape_read(context, self))
    return false;
  hid_t type = H5Dget_type(self->object);
  bool ok;
  if (H5Tget_class(type) == H5T_VLEN) {
    ok = vlen_describe(context, self, type);
  } else if (H5Tequal(type, H5T_STD_REF_OBJ) > 0) {
    self->kind = VARIABLE_REFERENCES;
    self->memory_type = H5Tcopy(H5T_STD_REF_OBJ);
    ok = shape_assign_axes(context, self, use);
  } else {
    ok = matrix_describe(context, self, type, use);
  }
  hdf5_close(type);
  return ok && storage_inspect(context, self->label, self->object, self->row_axis, &self->stored);
}

bool variable_adopt(reading *context, hid_t object, const char *label, bool is_reversed, variable_use use,
                    variable *self) {
  *self = (variable){
      .kind = VARIABLE_EMPTY, .object = object, .memory_type = H5I_INVALID_HID, .is_reversed = is_reversed};
  (void)snprintf(self->label, sizeof self->label, "%s", label);
  char type[OCTAVE_TYPE_SIZE];
  if (octave_type_of(object, type))
    return octave_describe(context, self, type, use);
  return check_matlab_class(context, self) && variable_describe_dataset(context, self, use);
}

/* A chunk cache can only be chosen when a dataset is opened, and the right one is known only afterwards. */
static bool reopen_with_cache(reading *context, hid_t group, const char *name, variable *self) {
  hid_t access = storage_access(&self->stored);
  if (access < 0)
    return true;
  hdf5_close(self->object);
  hid_t holder = H5Gopen2(group, name, H5P_DEFAULT); /* if it is Octave's */
  self->object = holder < 0 ? H5Dopen2(group, name, access) : H5Dopen2(holder, "value", access);
  hdf5_close(holder);
  hdf5_close(access);
  return self->object >= 0 || refuse_damaged(context, self->label);
}

bool variable_open(reading *context, hid_t group, const char *name, const char *label, variable_use use,
                   variable *self) {
  *self = (variable){0};
  hid_t object = H5Oopen(group, name, H5P_DEFAULT);
  if (object < 0) {
    char fault[FAILURE_MESSAGE_SIZE / 2];
    member_fault_in_words(group, name, fault, sizeof fault);
    return refuse(context, "%s %s", label, fault);
  }
  return variable_adopt(context, object, label, context->is_matlab, use, self) &&
         reopen_with_cache(context, group, name, self);
}

void variable_close(variable *self) {
  if (self->kind != VARIABLE_CLOSED) {
    hdf5_close(self->memory_type);
    hdf5_close(self->object);
  }
  self->kind = VARIABLE_CLOSED;
}

bool variable_measure(reading *context, variable *self, uint32_t **lengths) {
  *lengths = NULL;
  if (self->kind == VARIABLE_EMPTY && self->rows > 1) /* rows without coefficients take no room in the file */
    self->stored = (storage){.elements = (double)self->rows, .unwritten = (double)self->rows};
  if (!storage_check_written(context, self->label, &self->stored))
    return false;
  if (!variable_is_ragged(self))
    return true;
  *lengths = calloc(self->rows + 1, sizeof **lengths);
  if (!*lengths)
    return reading_out_of_memory(context);
  if (!(self->kind == VARIABLE_VLEN ? vlen_measure(context, self, *lengths)
                                    : cells_measure(context, self, *lengths)))
    return false;
  self->width = 0;
  for (uint64_t i = 0; i < self->rows; i++)
    if ((*lengths)[i] > self->width)
      self->width = (*lengths)[i];
  return true;
}

bool variable_read(reading *context, const variable *self, uint64_t first, size_t count,
                   const row_target *target) {
  if (count == 0 || self->kind == VARIABLE_EMPTY)
    return true;
  if (first > self->rows || count > self->rows - first)
    return refuse(context, "%s has fewer rows than were asked of it", self->label);
  switch (self->kind) {
  case VARIABLE_MATRIX:
    return matrix_read(context, self, first, count, target);
  case VARIABLE_RANGE:
    octave_read_range(self, first, count, target);
    return true;
  case VARIABLE_VLEN:
    return vlen_read(context, self, first, count, target);
  default:
    return cells_read(context, self, first, count, target);
  }
}
