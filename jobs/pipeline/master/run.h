/* The master's part of a run, from opening the input to the last message. */
#ifndef GPGCD_PIPELINE_MASTER_RUN_H
#define GPGCD_PIPELINE_MASTER_RUN_H

#include "pipeline/plan/describe.h"
#include "pipeline/worker/solver_thread.h"

/* Returns the exit status. `can_use_mpi` is what shared.h returns. */
int master_run(const job_options *options, const run_facts *run, const routing *routes, solver_thread *solver,
               bool *can_use_mpi);

/* Of a run that is stopped before it has solved anything. */
int status_without_gain(const job_options *options);

#endif
