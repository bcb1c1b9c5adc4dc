/* One batch: its F, G and d, recognised and checked against each other. */
#ifndef GPGCD_IO_INPUT_LAYOUT_H
#define GPGCD_IO_INPUT_LAYOUT_H

#include "degrees.h"

/* What is kept of a batch while it is closed. */
typedef struct {
  input_batch described;
  char *path, *stored_path;        /* they differ in Octave's structs */
  uint32_t *f_lengths, *g_lengths; /* of ragged rows, else NULL */
  bool has_one_degree, is_reversed;
  int32_t degree;
} batch_layout;

typedef struct {
  polynomials f, g;
  degree_list degrees;
} open_batch;

const char *f_name_of(const input_options *options);
const char *g_name_of(const input_options *options);

/* Close the batch even on failure. */
bool batch_open(reading *context, const input_options *options, const listed_group *group, open_batch *batch);
void batch_close(open_batch *batch);

/* Fills all but the paths. Free the layout even on failure. */
bool layout_recognise(reading *context, const input_options *options, const listed_group *group,
                      batch_layout *layout);
void layout_free(batch_layout *layout);

#endif
