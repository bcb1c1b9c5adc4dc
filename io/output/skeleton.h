/* The skeleton of a draft: all that is not a result. */
#ifndef GPGCD_IO_OUTPUT_SKELETON_H
#define GPGCD_IO_OUTPUT_SKELETON_H

#include "output/ranges.h"
#include "output/writer.h"

/* Of a column's cells, or of its rows if it is ragged. Close it. */
hid_t skeleton_column_type(const output_batch *batch, const row_layout *layout, size_t which);

/* Both fill one `offsets` for each batch. */
bool skeleton_create(const char *draft, const output_plan *plan, batch_offsets *offsets, failure *why);
bool skeleton_locate(const char *draft, const output_plan *plan, batch_offsets *offsets, failure *why);

/* Whether the draft can be read, and has no such dataset. */
bool skeleton_lacks(const char *draft, const output_plan *plan, const char *name);

/* Copies it aside before HDF5 changes it, and puts it back if a copy is there. */
bool skeleton_save(const partial *folder, int draft, uint64_t draft_bytes, const output_plan *plan,
                   const batch_offsets *offsets, failure *why);
bool skeleton_restore(const partial *folder, int draft, uint64_t draft_bytes, failure *why);

#endif
