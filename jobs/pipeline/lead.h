/* The master's part of a run, from opening the input to the last message. */
#ifndef GPGCD_PIPELINE_LEAD_H
#define GPGCD_PIPELINE_LEAD_H

#include "pipeline/describe.h"
#include "pipeline/engine.h"

/* Returns the exit status. `can_use_mpi` is what shared.h returns. */
int lead_run(const job_options *options, const run_facts *run, const routing *routes, engine *solver,
             bool *can_use_mpi);

#endif
