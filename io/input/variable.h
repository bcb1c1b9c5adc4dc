/* One named array of a file as rows of numbers, whichever program stored it and however. */
#ifndef GPGCD_IO_INPUT_VARIABLE_H
#define GPGCD_IO_INPUT_VARIABLE_H

#include "floats.h"
#include "storage.h"

typedef enum {
  USE_ROWS,    /* one polynomial a row */
  USE_COLUMNS, /* one a column */
  USE_CELL,    /* just one */
  USE_LIST     /* one number a row */
} variable_use;

typedef enum {
  VARIABLE_CLOSED,
  VARIABLE_EMPTY,
  VARIABLE_MATRIX,
  VARIABLE_RANGE,
  VARIABLE_VLEN,
  VARIABLE_REFERENCES,
  VARIABLE_OCTAVE_CELLS
} variable_kind;

enum { VARIABLE_MAX_RANK = 2 * H5S_MAX_RANK, NO_AXIS = -1, SHAPE_SIZE = 96 };

typedef struct {
  variable_kind kind;
  char label[LABEL_SIZE];
  uint64_t rows,
      width; /* a ragged variable's width, and whether its cells are complex, come from measuring */
  bool is_complex;
  bool is_reversed; /* its writer, MATLAB or Octave, shows the dimensions in the opposite order */
  part_names names;

  hid_t object, memory_type;
  float_layout floats; /* if it has a stride, `memory_type` is the stored type */
  storage stored;
  /* In HDF5's order. Axes from `space_rank` on are those of an array type. */
  int rank, space_rank, row_axis, coefficient_axis, part_axis;
  hsize_t dims[VARIABLE_MAX_RANK];
  struct {
    double base, limit, increment;
  } range;
} variable;

/* Where rows go. Each is put at the end of `width` coefficients, and what is not stored is left alone. */
typedef struct {
  double *values;
  size_t width;
  size_t parts; /* doubles a coefficient */
  bool reverse;
} row_target;

/* Recognises the layout and reads no rows. Close the variable even on failure. */
bool variable_open(reading *context, hid_t group, const char *name, const char *label, variable_use use,
                   variable *self);
void variable_close(variable *self);

/* Checks that the rows are really there, and finds the lengths of a ragged variable's rows. `lengths` is
 * NULL for any other, and is the caller's to free even on failure. */
bool variable_measure(reading *context, variable *self, uint32_t **lengths);

bool variable_read(reading *context, const variable *self, uint64_t first, size_t count,
                   const row_target *target);

static inline bool variable_is_ragged(const variable *self) { return self->kind >= VARIABLE_VLEN; }

/* "5 x 7", as its user saw it. */
const char *variable_shape(const variable *self, char text[SHAPE_SIZE]);

#endif
