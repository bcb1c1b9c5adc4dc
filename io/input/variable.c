#include "variable.h"

#include "hdf5_base.h"
#include "layouts/layouts.h"
#include "members.h"
#include "sources.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ADDRESS_OF(name) &(name),
static const variable_layout *const layouts[] = {FOR_EACH_LAYOUT(ADDRESS_OF)};

static entry_opener open_entry;

static void begin(hid_t object, const char *label, variable_use use, bool is_reversed, variable *self) {
  *self = (variable){.use = use,
                     .object = object,
                     .type = H5I_INVALID_HID,
                     .is_reversed = is_reversed,
                     .open_entry = open_entry,
                     .kind = VARIABLE_EMPTY,
                     .depth = 1,
                     .memory_type = H5I_INVALID_HID};
  (void)snprintf(self->label, sizeof self->label, "%s", label);
}

/* A variable of Octave's is a group that holds a `type` and a `value`. */
static bool unwrap_octave(reading *context, variable *self) {
  const char *type = self->octave_type;
  if (strstr(type, "sparse"))
    return refuse(context, "%s is a sparse matrix. Save full(...) of it instead.", self->label);
  if (!ends_with(type, "matrix") && !ends_with(type, "scalar") && !ends_with(type, "range") &&
      strcmp(type, "bool") != 0 && strcmp(type, "cell") != 0)
    return refuse(context, "%s is an Octave %s, not numbers. Save a numeric array instead.", self->label,
                  strstr(type, "string") ? "string of text" : type);
  self->is_reversed = true;
  self->is_octave_empty = H5Aexists(self->object, "OCTAVE_EMPTY_MATRIX") > 0;
  hid_t value = H5Oopen(self->object, "value", H5P_DEFAULT);
  hdf5_close(self->object);
  self->object = value;
  return value >= 0 || refuse_damaged(context, self->label);
}

static hid_t type_of(const variable *self) {
  hid_t whole = H5Dget_type(self->object);
  if (!self->column)
    return whole;
  hid_t column = H5Tget_member_type(whole, (unsigned)H5Tget_member_index(whole, self->column));
  hdf5_close(whole);
  return column;
}

static bool recognise(reading *context, variable *self) {
  if (octave_type_of(self->object, self->octave_type)
          ? !unwrap_octave(context, self)
          : !marks_check_numbers(context, self->label, self->object))
    return false;
  self->is_reversed |= H5Aexists(self->object, "MATLAB_class") > 0;
  if (H5Iget_type(self->object) == H5I_DATASET)
    self->type = type_of(self);
  for (size_t i = 0; i < sizeof layouts / sizeof(const variable_layout *); i++)
    if (layouts[i]->recognises(self)) {
      self->layout = layouts[i];
      return self->layout->describe(context, self);
    }
  return refuse(context, "%s is a group or a struct, not an array of numbers.", self->label);
}

static bool open_entry(reading *context, const variable *holder, hid_t object, const char *label,
                       variable_use use, variable *entry) {
  begin(object, label, use, holder->is_reversed, entry);
  return recognise(context, entry) && storage_check_as_opened(context, label, &entry->stored);
}

static bool open_column(reading *context, hid_t table, const char *name, variable *self) {
  (void)H5Iinc_ref(table);
  self->object = table;
  self->column = strdup(name);
  return self->column
             ? recognise(context, self) && storage_check_as_opened(context, self->label, &self->stored)
             : reading_out_of_memory(context);
}

static bool open_member(reading *context, hid_t group, const char *name, variable *self) {
  if (!source_check_links(context, self->label, group, name))
    return false;
  self->object = H5Oopen(group, name, H5P_DEFAULT);
  if (self->object < 0) {
    char fault[FAILURE_MESSAGE_SIZE / 2];
    member_fault_in_words(group, name, fault, sizeof fault);
    return refuse(context, "%s %s", self->label, fault);
  }
  if (!recognise(context, self))
    return false;
  char *path = self->octave_type[0] ? path_join(name, "value") : strdup(name);
  bool ok = path ? storage_reopen(context, self->label, group, path, &self->stored, &self->object)
                 : reading_out_of_memory(context);
  free(path);
  return ok;
}

bool variable_open_by_roles(reading *context, hid_t holder, const char *name, const char *label,
                            variable_use use, const dimension_roles *roles, variable *self) {
  begin(H5I_INVALID_HID, label, use, context->is_matlab, self);
  self->roles = roles;
  const bool has_columns = H5Iget_type(holder) == H5I_DATASET || is_pandas_object(holder);
  const size_t singles = context->single_types;
  const bool ok = (has_columns ? open_column : open_member)(context, holder, name, self);
  self->roles = NULL;
  self->is_single = context->single_types > singles;
  return ok;
}

bool variable_open(reading *context, hid_t holder, const char *name, const char *label, variable_use use,
                   variable *self) {
  return variable_open_by_roles(context, holder, name, label, use, NULL, self);
}
