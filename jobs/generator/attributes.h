#ifndef GPGCD_GENERATOR_ATTRIBUTES_H
#define GPGCD_GENERATOR_ATTRIBUTES_H

#include "generator/grid.h"

#include <hdf5.h>

/* Gives a batch's group its parameters: field ("real" or "complex"), m, n, d, noise and seed. */
bool grid_write_attributes(hid_t group, const grid_point *point, uint64_t seed);

#endif
