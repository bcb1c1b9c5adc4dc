/* Datasets whose rows have HDF5's variable-length type. */
#include "hdf5_base.h"
#include "variable_kinds.h"

#include <stdlib.h>

enum { ROWS_A_READ = 1024 };

bool vlen_describe(reading *context, variable *self, hid_t type) {
  self->kind = VARIABLE_VLEN;
  hid_t element = H5Tget_super(type);
  bool is_number = element_describe(context, self, element);
  hdf5_close(element);
  if (!is_number)
    return false;
  hid_t number = self->memory_type;
  self->memory_type = H5Tvlen_create(number);
  hdf5_close(number);
  return shape_assign_axes(context, self, USE_ROWS);
}

/* HDF5 tells a row's length only by reading it. To measure, every row is read into the same bytes. */
typedef struct {
  void *bytes;
  size_t size;
} dump;

static void *allocate_dump(size_t size, void *data) {
  dump *shared = data;
  if (size > shared->size) {
    free(shared->bytes);
    shared->bytes = malloc(size);
    shared->size = shared->bytes ? size : 0;
  }
  return shared->bytes;
}

static void keep_dump(void *bytes, void *data) {
  (void)bytes;
  (void)data;
}

bool vlen_measure(reading *context, const variable *self, uint32_t *lengths) {
  dump shared = {0};
  hid_t transfer = H5Pcreate(H5P_DATASET_XFER);
  bool ok = H5Pset_vlen_mem_manager(transfer, allocate_dump, &shared, keep_dump, NULL) >= 0 ||
            reading_out_of_memory(context);
  for (uint64_t first = 0; ok && first < self->rows; first += ROWS_A_READ) {
    hvl_t rows[ROWS_A_READ] = {0};
    size_t count = self->rows - first < ROWS_A_READ ? self->rows - first : ROWS_A_READ;
    ok = slab_read(context, self, first, count, transfer, rows);
    for (size_t i = 0; i < count; i++)
      lengths[first + i] = (uint32_t)rows[i].len; /* the file format has 32 bits for it */
  }
  hdf5_close(transfer);
  free(shared.bytes);
  return ok;
}

static bool place_row(reading *context, const variable *self, hvl_t stored, const row_target *target,
                      size_t row) {
  row_strides strides = {self->is_complex ? 2 : 1, self->is_complex};
  if (!self->floats.stride)
    return row_place(context, self, stored.p, stored.len, strides, target, row);
  double *values = calloc(stored.len * strides.coefficient + 1, sizeof(double));
  if (!values)
    return reading_out_of_memory(context);
  floats_decode(&self->floats, stored.p, stored.len, values);
  bool ok = row_place(context, self, values, stored.len, strides, target, row);
  free(values);
  return ok;
}

bool vlen_read(reading *context, const variable *self, uint64_t first, size_t count,
               const row_target *target) {
  bool ok = true;
  for (size_t done = 0; ok && done < count; done += ROWS_A_READ) {
    hvl_t rows[ROWS_A_READ] = {0};
    size_t step = count - done < ROWS_A_READ ? count - done : ROWS_A_READ;
    ok = slab_read(context, self, first + done, step, H5P_DEFAULT, rows);
    for (size_t i = 0; i < step; i++) {
      ok = ok && place_row(context, self, rows[i], target, done + i);
      (void)H5free_memory(rows[i].p);
    }
  }
  return ok;
}
