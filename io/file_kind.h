/* Tells HDF5 files from others by their first bytes. */
#ifndef GPGCD_IO_FILE_KIND_H
#define GPGCD_IO_FILE_KIND_H

#include "failure.h"

/* True for a readable file with HDF5's signature. Otherwise says what it seems to be, and the way out. */
bool file_kind_expect_hdf5(const char *path, failure *why);

#endif
