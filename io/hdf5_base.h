/* HDF5 without its chatter: errors as text, opening files, closing anything. */
#ifndef GPGCD_IO_HDF5_BASE_H
#define GPGCD_IO_HDF5_BASE_H

#include "failure.h"

#include <hdf5.h>

/* Keeps HDF5's error stack off the screen, and remembers its cause. Call it before any other use of HDF5;
 * the functions below that open a file do so themselves. */
void hdf5_silence(void);

/* The innermost cause of the last call that failed. Later calls that succeed leave it alone. */
const char *hdf5_error(void);

/* HDF5 can crash on a damaged file, so a thread says which one it is reading. Readings of one file may nest.
 * The second returns its argument, and the third is for a signal handler: NULL if there is none. */
void hdf5_now_reading(const char *path);
bool hdf5_end_reading(bool ok);
const char *hdf5_file_being_read(void);

/* A file access list with no file locks, which some Lustre and NFS mounts refuse. Close it. */
hid_t hdf5_file_access(void);

/* Opens a file for reading. Otherwise returns a negative value and says what the file seems to be. */
hid_t hdf5_open_file(const char *path, failure *why);

/* Opens a file for reading with this access list, or else without a lock. A file that another program has
 * open for writing is not opened, and sets `is_held`. */
hid_t hdf5_open_unless_held(const char *path, hid_t access, bool *is_held);

/* Closes an identifier of any kind, and ignores a negative one. False if closing failed. */
bool hdf5_close(hid_t id);

/* Whether `path` leads to an object. Missing groups on the way and dangling links are simply false. */
bool hdf5_exists(hid_t location, const char *path);

/* The dimensions that a dataset has; negative if it cannot be told. */
int hdf5_rank(hid_t dataset);

/* Reads `size` elements along each axis from `start` on, in C order. With a rank of 0, the one element. */
bool hdf5_read_box(hid_t dataset, hid_t type, int rank, const hsize_t *start, const hsize_t *size,
                   hid_t transfer, void *buffer);

/* The compound of two doubles with these member names. Close it. */
hid_t hdf5_complex_type(const char *real_name, const char *imaginary_name);

#endif
