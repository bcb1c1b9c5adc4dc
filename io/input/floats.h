/* Turns single-precision and byte-swapped floats into doubles. HDF5 can, but for those in a compound it takes
 * ten times as long as solving a small pair. */
#ifndef GPGCD_IO_INPUT_FLOATS_H
#define GPGCD_IO_INPUT_FLOATS_H

#include "number_type.h"

typedef struct {
  size_t stride, parts; /* bytes and floats in one stored number; a stride of 0 leaves the work to HDF5 */
  struct {
    size_t offset;
    bool is_single, is_swapped;
  } of[2];
} float_layout;

/* For a type that number_type_in_memory() has accepted, with the names that it found. What is recognised is
 * no larger than its doubles. */
float_layout floats_recognise(hid_t stored, const part_names *names);

void floats_decode(const float_layout *layout, const void *stored, size_t count, double *values);

#endif
