/* Under --backend auto, large pairs that need dense work wait in STAGE_SHARED until all others are done. Only
 * then is it known which they are. The master chooses once which of them stay there, and the checkpoint keeps
 * its choice. */
#ifndef GPGCD_PIPELINE_MASTER_LARGE_PAIRS_H
#define GPGCD_PIPELINE_MASTER_LARGE_PAIRS_H

#include "pipeline/master/master.h"

/* Makes that choice if it is still to be made. True if it has sent any pairs back to STAGE_ALONE. */
bool place_large_pairs(master *self);

#endif
