/* Rectangular datasets of numbers. */
#include "hdf5_base.h"
#include "variable_kinds.h"

#include <stdlib.h>
#include <string.h>

/* Rows that need rearranging pass through a buffer of about this size, which stays in the cache. */
enum { SCRATCH_BYTES = 1 << 19 };

/* HDF5 takes some kilobytes for each chunk that one read touches. */
enum { CHUNKS_A_READ = 4096 };

bool element_describe(reading *context, variable *self, hid_t element) {
  self->memory_type = number_type_in_memory(context, self->label, element, &self->names);
  if (self->memory_type < 0)
    return false;
  self->is_complex = H5Tget_size(self->memory_type) > sizeof(double);
  if (H5Tequal(self->memory_type, element) <= 0)
    self->floats = floats_recognise(element, &self->names);
  if (self->floats.stride) {
    hdf5_close(self->memory_type);
    self->memory_type = H5Tcopy(element);
  }
  return true;
}

bool matrix_describe(reading *context, variable *self, hid_t type, variable_use use) {
  self->kind = VARIABLE_MATRIX;
  bool is_array = H5Tget_class(type) == H5T_ARRAY;
  hid_t element = is_array ? H5Tget_super(type) : H5Tcopy(type);
  bool is_number = element_describe(context, self, element);
  hdf5_close(element);
  if (!is_number)
    return false;
  if (is_array) {
    hid_t number = self->memory_type;
    int added = H5Tget_array_dims2(type, self->dims + self->rank);
    self->memory_type = H5Tarray_create2(number, (unsigned)added, self->dims + self->rank);
    hdf5_close(number);
    if (self->memory_type < 0)
      return refuse_damaged(context, self->label);
    self->rank += added;
  }
  if (!shape_assign_axes(context, self, use))
    return false;
  return self->row_axis < self->space_rank ||
         refuse(context, "the pairs of %s run along an array type. Store it as a plain array.", self->label);
}

bool slab_read(reading *context, const variable *self, uint64_t first, size_t count, hid_t transfer,
               void *buffer) {
  hid_t in_file = H5S_ALL, in_memory = H5S_ALL;
  bool is_part = count < self->rows, ok = true;
  if (is_part) {
    hsize_t start[VARIABLE_MAX_RANK] = {0}, size[VARIABLE_MAX_RANK];
    memcpy(size, self->dims, sizeof size);
    start[self->row_axis] = first;
    size[self->row_axis] = count;
    in_file = H5Dget_space(self->object);
    in_memory = H5Screate_simple(self->space_rank, size, NULL);
    ok = H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, size, NULL) >= 0;
  }
  ok = ok && H5Dread(self->object, self->memory_type, in_memory, in_file, transfer, buffer) >= 0;
  if (is_part) {
    hdf5_close(in_file);
    hdf5_close(in_memory);
  }
  return ok || refuse_damaged(context, self->label);
}

bool row_place(reading *context, const variable *self, const double *from, size_t length, row_strides strides,
               const row_target *target, size_t row) {
  if (length > target->width || (strides.part && target->parts == 1))
    return refuse(context, "%s has changed since it was opened. Let its writer finish first.", self->label);
  double *to = target->values + ((row + 1) * target->width - length) * target->parts;
  for (size_t k = 0; k < length; k++, to += target->parts) {
    const double *coefficient = from + (target->reverse ? length - 1 - k : k) * strides.coefficient;
    to[0] = coefficient[0];
    if (strides.part)
      to[1] = coefficient[strides.part];
  }
  return true;
}

/* The step along `axis`, in doubles, within a slab of `count` rows. */
static size_t stride_of(const variable *self, int axis, size_t count) {
  size_t stride = self->is_complex && self->part_axis == NO_AXIS ? 2 : 1;
  for (int inner = self->rank - 1; inner > axis; inner--)
    stride *= inner == self->row_axis ? count : self->dims[inner];
  return stride;
}

static row_strides strides_of(const variable *self, size_t count) {
  size_t part = self->part_axis == NO_AXIS ? self->is_complex : stride_of(self, self->part_axis, count);
  return (row_strides){stride_of(self, self->coefficient_axis, count), part};
}

static bool is_stored_as_wanted(const variable *self, size_t count, const row_target *target) {
  size_t parts = self->is_complex ? 2 : 1;
  row_strides strides = strides_of(self, count);
  return !target->reverse && target->width == self->width && target->parts == parts && strides.part <= 1 &&
         (self->width == 1 || strides.coefficient == parts);
}

static size_t rows_a_read(const variable *self, size_t count, size_t row_bytes, bool is_buffered) {
  double rows = is_buffered ? (double)SCRATCH_BYTES / (double)row_bytes : (double)count;
  double bounded = CHUNKS_A_READ * self->stored.chunk_bytes / (double)row_bytes;
  if (bounded > 0 && bounded < rows)
    rows = bounded;
  return rows < 1 ? 1 : rows < (double)count ? (size_t)rows : count;
}

bool matrix_read(reading *context, const variable *self, uint64_t first, size_t count,
                 const row_target *target) {
  size_t row_doubles = self->width * (self->is_complex ? 2 : 1);
  bool rearrange = !is_stored_as_wanted(self, count, target), decode = self->floats.stride > 0;
  size_t step = rows_a_read(self, count, row_doubles * sizeof(double), rearrange || decode);
  /* The first half is for the doubles in the file's order, the second for the numbers as they are stored. */
  double *scratch = rearrange || decode ? malloc(2 * step * row_doubles * sizeof(double)) : NULL;
  if ((rearrange || decode) && !scratch)
    return reading_out_of_memory(context);
  bool ok = true;
  for (size_t done = 0; ok && done < count; done += step) {
    size_t rows = count - done < step ? count - done : step;
    double *slab = rearrange ? scratch : target->values + done * row_doubles;
    void *stored = decode ? scratch + step * row_doubles : slab;
    ok = slab_read(context, self, first + done, rows, H5P_DEFAULT, stored);
    if (ok && decode)
      floats_decode(&self->floats, stored, rows * row_doubles / self->floats.parts, slab);
    row_strides strides = strides_of(self, rows);
    size_t row_stride = stride_of(self, self->row_axis, rows);
    for (size_t i = 0; ok && rearrange && i < rows; i++)
      ok = row_place(context, self, slab + i * row_stride, self->width, strides, target, done + i);
  }
  free(scratch);
  return ok;
}
