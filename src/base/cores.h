#ifndef GPGCD_BASE_CORES_H
#define GPGCD_BASE_CORES_H

/* How many this process may run on: at least 1. */
int usable_cores(void);

#endif
