/* From the solver's rows, which are padded and have the highest power first, to those that are stored. */
#ifndef GPGCD_PIPELINE_WORKER_ARRANGEMENT_H
#define GPGCD_PIPELINE_WORKER_ARRANGEMENT_H

#include "pipeline/chunk.h"

/* Takes the padding out of ragged columns, and turns polynomials round for --ascending. `lengths` are those
 * of each row's input. */
void arrange_rows(const result_block *block, const column_role *roles, const pair_lengths *lengths,
                  bool ascending);

#endif
