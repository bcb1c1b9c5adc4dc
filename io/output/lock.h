/* One owner at a time, and no waiting for a dead one.
 *
 * The kernel's lock does that where it works. Lustre and NFS may be mounted with no locks, or with locks that
 * hold within one host only. So the owner also writes its name and a heartbeat into the file, and a newcomer
 * that cannot trust the kernel watches for a beat. */
#ifndef GPGCD_IO_OUTPUT_LOCK_H
#define GPGCD_IO_OUTPUT_LOCK_H

#include <stdbool.h>

typedef struct file_lock file_lock;

typedef struct {
  char host[72];
  long process; /* 0 if it is not known */
  unsigned long beat;
} lock_owner;

/* Returns NULL with errno set: EBUSY, and `owner`, if the lock is taken; ENOENT if its file vanished. */
file_lock *lock_take(const char *path, lock_owner *owner);

/* Removes the file too. */
void lock_release(file_lock *lock, const char *path);

#endif
