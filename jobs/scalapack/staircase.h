/* The back end of matrix/staircase.h: its memory, its QR factorisation and its solves.
 *
 * R is kept in panels of a few rows, without the zeros left and right of the band. Rows of the matrix gather
 * in a batch, which is reflected into one panel after another: the panel is put on top of the rows that reach
 * it, and ScaLAPACK takes one step of its blocked QR on the columns that are not 0. So each reflection pivots
 * on a row of R, as on one rank, and weighted rows need no sorting.
 *
 * Only one process column works on a panel's own columns. So several batches go down R together, each a panel
 * behind the one before, and as many process columns factor their panels at the same time.
 *
 * Panel i lies on process row i mod P. The band's columns and the border's are each dealt from process column
 * 0 in blocks as wide as a panel is high, so a panel and a batch are aligned and copies need no messages. */
#ifndef GPGCD_SCALAPACK_STAIRCASE_H
#define GPGCD_SCALAPACK_STAIRCASE_H

#include "matrix/staircase.h"
#include "scalapack/layout.h"

/* A higher panel takes longer to factor, and from here on the update of the other columns gets little faster.
 */
enum { PANEL_ROWS = 24 };

/* Each takes a rank's memory as it would alone, so they do not grow with the grid for ever. */
enum { MOST_BATCHES = 8 };

/* A row of a batch, as in staircase_rows. */
typedef struct {
  int start, band_end, border_end;
} row_extent;

/* Rows that wait. Above them, the matrices have room for a panel on each process row. */
typedef struct {
  int rows;
  int first; /* the panel that `band` begins with */
  shared_matrix band, border;
  row_extent *extents;
  double *t; /* of the reflections that are being applied, which are I - V T V^H together */
} row_batch;

typedef struct {
  const grid_place *place;
  gpgcd_field field;
  matrix_form form;
  int unknowns;            /* of the border */
  int band_panels, panels; /* the corner's follow the band's */
  int reach;               /* a panel's columns within the band */
  int ring;                /* panels of the band that a process row keeps at once */
  int window, batch_rows;  /* a batch's columns within the band, and its rows */
  int most_batches;

  double *memory;
  struct {
    size_t band, corner, batches, vectors_band, vectors_border, tau, work, end;
  } at; /* counted in numbers */

  double band_pivot;
  int begun;   /* panels of the band */
  int waiting; /* batches */
  row_batch batches[MOST_BATCHES];
} staircase;

/* Rows of R. */
typedef struct {
  int column; /* of the diagonal, within the band or the border */
  int order;  /* its rows that belong to unknowns */
  bool is_in_band;
  shared_matrix run;    /* from the diagonal on */
  shared_matrix border; /* has no columns for a panel of the corner */
} panel;

/* With nothing added. `memory` may be NULL, to count. */
staircase staircase_in(const grid_place *place, gpgcd_field field, matrix_form form, double *memory);

static inline double *staircase_array(const staircase *self, size_t at) {
  return self->memory + field_doubles(self->field, at);
}

panel staircase_panel(const staircase *self, int index);

/* Columns of the band or of the border. */
typedef struct {
  shared_matrix band, border;
} bordered_matrix;

/* Batch `index`, empty and cleared, for rows that start in panel `first` or later. */
row_batch staircase_new_batch(const staircase *self, int index, int first);

/* Up to PANEL_ROWS vectors, as rows. */
bordered_matrix staircase_vectors(const staircase *self, int count);

/* Reflects the rows that wait into R. */
void staircase_flush(staircase *self);

/* The table's entries. Their state is a staircase, of which only `place` need be set at first. */
size_t staircase_room(const void *state, matrix_form form);
void staircase_begin(void *state, gpgcd_field field, matrix_form form, double *memory, double band_pivot,
                     double corner_pivot);
void staircase_add_rows(void *state, const staircase_rows *rows);
void staircase_take_right_side(void *state, split_numbers x);
void staircase_solve(void *state, bool adjoint, split_numbers x);
void staircase_measure_inverse(void *state, double *squares);
double staircase_norm(void *state);

#endif
