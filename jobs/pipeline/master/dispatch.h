/* The first phase of a run: each rank solves pairs by itself, and gets more as it comes free. */
#ifndef GPGCD_PIPELINE_MASTER_DISPATCH_H
#define GPGCD_PIPELINE_MASTER_DISPATCH_H

#include "pipeline/master/master.h"

/* Until only shared pairs are left, or the run is to stop. Then it dismisses the workers. */
void dispatch_chunks(master *self);

/* Ends a phase. What is still on its way is accepted, unless `self` is NULL. If a worker does not answer, it
 * gives the world up. */
void dismiss_workers(master *self);

#endif
