/* Threads that share one batch, each with a solver of its own, while the thread that started them is free. */
#ifndef GPGCD_API_CREW_H
#define GPGCD_API_CREW_H

#include "api/solver.h"

typedef struct crew crew;

/* The first thread uses `solver` itself. `work` must outlast the crew. NULL if no thread could be started. */
crew *crew_start(gpgcd_solver *solver, const gpgcd_solved *work);

/* True once all have ended. */
bool crew_wait(crew *self, double seconds);

void crew_interrupt(crew *self);

/* Waits for all to end, frees the crew, and returns the first error. */
gpgcd_error crew_join(crew *self);

#endif
