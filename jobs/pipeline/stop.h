/* The run's clock, and the request to stop at a checkpoint. Any thread may ask. */
#ifndef GPGCD_PIPELINE_STOP_H
#define GPGCD_PIPELINE_STOP_H

#include <stdbool.h>

/* Starts the clock and catches SIGUSR1, SIGTERM, SIGINT and SIGHUP. A limit of 0 is none. */
void stop_watch(double time_limit);

double elapsed_seconds(void);
void sleep_seconds(double seconds);

/* How long to sleep between looks for a message, when the last one came `idle` seconds ago. */
double nap_after(double idle);

/* All zeros is a wait that has just begun. */
typedef struct {
  double waited, last_look;
} patience;

/* Call it often. False once the wait has taken `seconds`, without the time for which the job was suspended.
 */
bool patience_lasts(patience *self, double seconds);

void stop_request(void);
bool stop_requested(void);

/* Such as "SIGTERM". */
const char *stop_cause(void);

#endif
