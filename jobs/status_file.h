/* --status-file, which is written however the run ends, unless it is killed. */
#ifndef GPGCD_STATUS_FILE_H
#define GPGCD_STATUS_FILE_H

#include <stdbool.h>

/* NULL for none. */
void status_file_set(const char *path);

/* A signal handler may call it. On false, errno has the cause. */
bool status_file_write(int status);

#endif
