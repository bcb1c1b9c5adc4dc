#include "degrees.h"

#include "hdf5_base.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEGREES_A_READ = 2048 };

static bool read_attribute(reading *context, hid_t attribute, degree_list *self) {
  hid_t type = H5Aget_type(attribute), space = H5Aget_space(attribute);
  hssize_t count = H5Sget_simple_extent_npoints(space);
  part_names names;
  hid_t number = number_type_in_memory(context, self->label, type, &names);
  bool ok = number >= 0;
  if (ok && H5Tget_size(number) != sizeof(double))
    ok = refuse(context, "%s is complex. A degree is a whole number.", self->label);
  if (ok) {
    self->count = count < 0 ? 0 : (uint64_t)count;
    self->attribute = calloc(self->count + 1, sizeof(double));
    ok = self->attribute
             ? H5Aread(attribute, number, self->attribute) >= 0 || refuse_damaged(context, self->label)
             : reading_out_of_memory(context);
  }
  hdf5_close(number);
  hdf5_close(space);
  hdf5_close(type);
  return ok;
}

static const char *attribute_name(hid_t object) {
  return H5Aexists(object, "d") > 0 ? "d" : H5Aexists(object, "D") > 0 ? "D" : NULL;
}

/* With --f N --g D, for a numerator and a denominator, D is no degree. */
static const member *find_dataset(const listed_group *group, const variable *f, const variable *g) {
  const member *stored = members_find_array(&group->members, "d");
  if (!stored)
    return NULL;
  char label[LABEL_SIZE];
  label_join(label, group->path, stored->name);
  bool is_whole = strlen(label) < LABEL_SIZE - 1; /* labels that were cut short are all alike */
  return is_whole && (strcmp(label, f->label) == 0 || strcmp(label, g->label) == 0) ? NULL : stored;
}

bool degrees_open(reading *context, const listed_group *group, const variable *f, const variable *g,
                  degree_list *self) {
  *self = (degree_list){0};
  const member *stored = find_dataset(group, f, g);
  const char *on_group = attribute_name(group->id);
  /* An attribute with the very name wins over a dataset that only differs in case. */
  if (stored && !(stored->name[0] == 'D' && on_group && on_group[0] == 'd')) {
    label_join(self->label, group->path, stored->name);
    bool ok = variable_open_by_roles(context, group->id, stored->name, self->label, USE_LIST,
                                     &(dimension_roles){0}, &self->stored);
    self->count = self->stored.rows;
    return ok;
  }
  const char *name = on_group ? on_group : attribute_name(f->object);
  if (!name)
    return refuse(context,
                  "%s has no d, the degree of the divisor. Give --degree D; or have it found, by --exact, "
                  "--tolerance T or --sigma S; "
                  "or store d beside the polynomials.",
                  group->path[1] ? group->path : "the file");
  (void)snprintf(self->label, sizeof self->label, "the attribute %s of %.399s", name,
                 on_group ? group->path : f->label);
  hid_t attribute = H5Aopen(on_group ? group->id : f->object, name, H5P_DEFAULT);
  bool ok = attribute >= 0 ? read_attribute(context, attribute, self) : refuse_damaged(context, self->label);
  hdf5_close(attribute);
  return ok;
}

void degrees_close(degree_list *self) {
  variable_close(&self->stored);
  free(self->attribute);
  self->attribute = NULL;
}

bool degrees_measure(reading *context, degree_list *self) {
  if (self->attribute)
    return true;
  uint32_t *lengths = NULL;
  bool ok = variable_measure(context, &self->stored, &lengths);
  for (uint64_t i = 0; ok && lengths && i < self->count; i++)
    if (lengths[i] != 1)
      ok =
          refuse(context,
                 "%s has %" PRIu32 " numbers for pair %" PRIu64 " (from 0). Give each pair one whole number.",
                 self->label, lengths[i], i);
  free(lengths);
  return ok;
}

static bool convert(reading *context, const degree_list *self, uint64_t index, const double *value,
                    bool is_complex, int32_t *degree) {
  if (is_complex && value[1] != 0)
    return refuse(context, "%s is complex. A degree is a whole number.", self->label);
  if (!isfinite(*value) || *value != floor(*value)) {
    char place[64] = "";
    if (self->count > 1)
      (void)snprintf(place, sizeof place, " for pair %" PRIu64 " (from 0)", index);
    return refuse(context,
                  "%s is %.17g%s, which is not a whole number. Round it, or give --degree or --tolerance.",
                  self->label, *value, place);
  }
  *degree = *value < 0 ? -1 : *value > INT32_MAX ? INT32_MAX : (int32_t)*value;
  return true;
}

bool degrees_read(reading *context, const degree_list *self, uint64_t first, size_t count, int32_t *degrees) {
  /* Whether cells are complex is known only to the one that measured them. */
  bool is_complex = self->stored.is_complex || variable_is_ragged(&self->stored);
  for (size_t done = 0; done < count; done += DEGREES_A_READ) {
    size_t step = count - done < DEGREES_A_READ ? count - done : DEGREES_A_READ;
    double buffer[2 * DEGREES_A_READ] = {0};
    row_target target = {.values = buffer, .width = 1, .parts = is_complex ? 2 : 1};
    if (!self->attribute && !variable_read(context, &self->stored, first + done, step, &target))
      return false;
    const double *values = self->attribute ? self->attribute + first + done : buffer;
    for (size_t i = 0; i < step; i++)
      if (!convert(context, self, first + done + i, values + i * target.parts, is_complex,
                   degrees + done + i))
        return false;
  }
  return true;
}
