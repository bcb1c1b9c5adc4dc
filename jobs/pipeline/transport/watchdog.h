/* Some calls of MPI wait for every rank and cannot be left. If one of those outlasts a request to stop for
 * long, a thread of its own writes the status file and ends the process. */
#ifndef GPGCD_PIPELINE_TRANSPORT_WATCHDOG_H
#define GPGCD_PIPELINE_TRANSPORT_WATCHDOG_H

/* Only where ending loses no work. */
void watchdog_arm(int status);
void watchdog_disarm(void);

#endif
