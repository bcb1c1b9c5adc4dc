/* A variable is one named array of a file, seen as rows of numbers. A layout is one way of storing a
 * variable: a module in layouts/ that fills the table of operations below. */
#ifndef GPGCD_IO_INPUT_LAYOUT_H
#define GPGCD_IO_INPUT_LAYOUT_H

#include "dimensions.h"
#include "floats.h"
#include "marks.h"
#include "missing.h"
#include "storage.h"

typedef enum {
  USE_ROWS,          /* one polynomial a row */
  USE_COLUMNS,       /* one a column */
  USE_CELL,          /* just one */
  USE_LIST,          /* one number a row */
  USE_SETS,          /* problems x polynomials x coefficients, or else as USE_ROWS */
  USE_SETS_REVERSED, /* the opposite order, or else as USE_COLUMNS */
} variable_use;

typedef enum {
  VARIABLE_CLOSED,
  VARIABLE_EMPTY,
  VARIABLE_RECTANGULAR,
  VARIABLE_VLEN, /* HDF5's variable-length rows */
  VARIABLE_CELLS /* each row is a variable of its own */
} variable_kind;

enum { VARIABLE_MAX_RANK = 2 * H5S_MAX_RANK, NO_AXIS = -1 };

/* Where polynomials go. Each is put at the end of `width` coefficients, and what is not stored is left alone.
 */
typedef struct {
  double *values;
  size_t width;
  size_t parts; /* doubles a coefficient */
  bool reverse;
} row_target;

typedef struct variable variable;

typedef struct {
  bool (*recognises)(const variable *self);
  /* Sets the kind and the shape, and reads no rows. */
  bool (*describe)(reading *context, variable *self);
  /* Checks what describing left out, and gives variable_note_length() each ragged polynomial. May be NULL. */
  bool (*measure)(reading *context, variable *self, uint32_t *lengths);
  bool (*read)(reading *context, const variable *self, uint64_t first, size_t count,
               const row_target *target);
  void (*release)(void *state); /* may be NULL */
} variable_layout;

/* Recognises an object that `holder` refers to, and takes it over. Close the entry even on failure. */
typedef bool entry_opener(reading *context, const variable *holder, hid_t object, const char *label,
                          variable_use use, variable *entry);

struct variable {
  /* What a layout is given. */
  char label[LABEL_SIZE];
  variable_use use;
  hid_t object;
  char *column; /* of `object`, if that is a table or a data frame and only this column is meant */
  hid_t type;   /* of the dataset or of its column; negative for a group */
  char octave_type[OCTAVE_TYPE_SIZE];
  bool is_octave_empty;
  bool is_reversed; /* its writer, MATLAB or Octave, shows the dimensions in the opposite order */
  dimension_names dimensions;
  const dimension_roles *roles; /* only while it is described; NULL to ignore the names of dimensions */
  entry_opener *open_entry;

  /* What it finds. Of a ragged variable, the width, the depth and the field come from measuring. */
  const variable_layout *layout;
  void *state;
  variable_kind kind;
  uint64_t rows, width;
  bool has_sets;  /* each row is a problem of several polynomials */
  uint64_t depth; /* the polynomials in a row */
  bool is_complex, is_single;
  part_names names;
  uint64_t stored_coefficients,
      length_digest; /* of a ragged variable: these tell whether two have one shape */

  hid_t memory_type;
  float_layout floats; /* if it has a stride, `memory_type` is the stored type */
  missing_values missing;
  storage stored;
  /* In HDF5's order. Axes from `space_rank` on are those of an array type. */
  int rank, space_rank, row_axis, depth_axis, coefficient_axis, part_axis;
  hsize_t dims[VARIABLE_MAX_RANK];
};

static inline bool variable_is_ragged(const variable *self) { return self->kind >= VARIABLE_VLEN; }

static inline bool use_is_sets(variable_use use) { return use == USE_SETS || use == USE_SETS_REVERSED; }

/* Checks that the rows are really there, and finds the length of each ragged row's longest polynomial.
 * `lengths` is NULL for any other variable, and is the caller's to free even on failure. */
bool variable_measure(reading *context, variable *self, uint32_t **lengths);
void variable_note_length(variable *self, uint32_t *lengths, uint64_t row, uint64_t place, uint64_t length);

/* Fills `count` times `depth` polynomials of the target. */
bool variable_read(reading *context, const variable *self, uint64_t first, size_t count,
                   const row_target *target);

void variable_close(variable *self);

#endif
