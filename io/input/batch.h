/* One batch: its F and G or its P, their weights and its d, recognised and checked against each other. */
#ifndef GPGCD_IO_INPUT_BATCH_H
#define GPGCD_IO_INPUT_BATCH_H

#include "degrees.h"
#include "orientation.h"

/* The polynomials that a batch is made of: F and G, F alone, or P. */
typedef struct {
  const char *of[2];
  size_t count;
  bool is_several;
} batch_names;

/* What is kept of a batch while it is closed. */
typedef struct {
  input_batch described;
  char *path, *stored_path; /* they differ in Octave's structs */
  uint32_t *lengths[2];     /* of ragged rows of F and G, else NULL */
  measures of_polynomials[2], of_weights[2];
  bool has_one_degree, is_reversed, is_by_names;
  int32_t degree;
} batch_record;

typedef struct {
  size_t count; /* these two as in batch_names */
  bool is_several;
  polynomials of[2], weights[2];
  degree_list degrees;
  orientation oriented;
} open_batch;

/* What messages call a row. */
const char *batch_noun(const open_batch *batch);

/* Fills all but the paths. Free the record even on failure. */
bool batch_recognise(reading *context, const input_options *options, const batch_names *names,
                     const listed_group *group, batch_record *record);
void batch_record_free(batch_record *record);

/* Opens a batch that has been recognised. Close it even on failure. */
bool batch_reopen(reading *context, const input_options *options, const batch_names *names,
                  const listed_group *group, const batch_record *record, open_batch *batch);
void batch_close(open_batch *batch);

#endif
