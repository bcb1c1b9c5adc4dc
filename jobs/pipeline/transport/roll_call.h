/* The master's wait for a word from every worker. One that is frozen, or on a dead host, never gives it. */
#ifndef GPGCD_PIPELINE_TRANSPORT_ROLL_CALL_H
#define GPGCD_PIPELINE_TRANSPORT_ROLL_CALL_H

#include "pipeline/stop.h"

/* How long a run that is to stop waits for a rank, which may have to sync a second's results. */
#define STOP_PATIENCE_SECONDS 5.0

typedef struct {
  bool *has_answered; /* one a rank */
  int ranks, missing;
  patience silence; /* since the last answer */
} roll_call;

roll_call roll_call_start(int ranks);
void roll_call_note(roll_call *self, int rank);

/* Takes a nap. False if nobody has answered for `seconds`. */
bool roll_call_wait(roll_call *self, double seconds);

/* False if any are missing, which it names. */
bool roll_call_end(roll_call *self, const char *(*host_of)(int rank));

#endif
