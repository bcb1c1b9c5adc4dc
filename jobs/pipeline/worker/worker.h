/* A worker's side of a run: it solves the chunks that the master sends or assigns, then takes part in shared
 * pairs and in the audit. */
#ifndef GPGCD_PIPELINE_WORKER_WORKER_H
#define GPGCD_PIPELINE_WORKER_WORKER_H

#include "pipeline/options.h"
#include "pipeline/worker/solver_thread.h"

/* False when it is time to exit with `*status`, without ending MPI. */
bool worker_serve(const job_options *options, const routing *routes, solver_thread *solver, int *status);

#endif
