/* HDF5 trusts much of what a file says, and some damage makes it crash. */
#ifndef GPGCD_CRASH_H
#define GPGCD_CRASH_H

/* From now on, a crash of the main thread while it reads a file is reported as that file's fault, with exit
 * status
 * 2. Any other crash stays one. */
void crash_watch(void);

#endif
