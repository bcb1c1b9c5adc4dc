/* The thread on which a rank solves. The main thread stays free to pass messages, and to stop in mid-step. */
#ifndef GPGCD_PIPELINE_ENGINE_H
#define GPGCD_PIPELINE_ENGINE_H

#include "pipeline/compute.h"

typedef struct engine engine;

/* The bench is the engine's until engine_stop(). A long pair reports its steps every `report_seconds`. */
engine *engine_start(const workbench *bench, double report_seconds);

/* Takes the message over. During a task of STAGE_SHARED the engine uses MPI, so the caller must not, until it
 * collects the outcome. If any rank is asked to stop meanwhile, all collect MESSAGE_STOP instead. */
void engine_submit(engine *self, message *request);

/* The next outcome or report of steps, or NULL. */
message *engine_collect(engine *self);

/* Sleeps until there is something to collect, for `seconds` at most. */
void engine_wait(engine *self, double seconds);

/* Drops what is queued. False if the thread is in the middle of a task: then the bench is still in use, and
 * the process must end with _exit(), because exit() would unload the BLAS under it. */
bool engine_stop(engine *self);

#endif
