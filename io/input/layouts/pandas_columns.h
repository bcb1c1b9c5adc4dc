/* Finds the columns of a DataFrame or a Series, which pandas sorts into blocks by type. */
#ifndef GPGCD_IO_INPUT_LAYOUTS_PANDAS_COLUMNS_H
#define GPGCD_IO_INPUT_LAYOUTS_PANDAS_COLUMNS_H

#include "frame.h"

/* In the order that their user sees, and without the index. Free the columns even on failure. */
bool pandas_columns(reading *context, const char *label, hid_t group, frame_columns *columns);

/* Refuses a frame whose labels are compressed, like its numbers, with a filter that HDF5 lacks. */
bool pandas_check_filters(reading *context, const char *label, hid_t group);

#endif
