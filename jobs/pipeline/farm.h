/* The first phase of a run: each rank solves pairs by itself, and gets more as it comes free. */
#ifndef GPGCD_PIPELINE_FARM_H
#define GPGCD_PIPELINE_FARM_H

#include "pipeline/master.h"

/* Until only shared pairs are left, or the run is to stop. Then it dismisses the workers. */
void farm_lead(master *self);

/* For a master that has nothing to hand out. */
void farm_dismiss(void);

/* A worker's side, until it is dismissed. */
void farm_serve(engine *solver);

#endif
