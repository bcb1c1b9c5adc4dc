#include "output/lock.h"

#include "output/files.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum {
  BEAT_SECONDS = 2,
  LOOKS_A_SECOND = 20,
  LOOKS_FOR_A_BEAT = 4 * BEAT_SECONDS * LOOKS_A_SECOND, /* allows for a slow file server */
  LOOKS_FOR_A_DEATH = 2 * LOOKS_A_SECOND,               /* ranks outlive a killed mpirun by a second */
  LINE_SIZE = 128
};

struct file_lock {
  int file;
  lock_owner self;
  pthread_t heart;
  pthread_mutex_t guard;
  pthread_cond_t release;
  bool is_released;
};

static void pause_between_looks(void) {
  (void)nanosleep(&(struct timespec){.tv_nsec = 1000000000 / LOOKS_A_SECOND}, NULL);
}

static bool read_owner(const char *path, lock_owner *owner) {
  buffer line = {0};
  forget_cached_name(path);
  const bool was_read = read_file(path, &line);
  *owner = (lock_owner){0};
  if (was_read) {
    char *rest = line.data;
    owner->process = strtol(rest, &rest, 10);
    owner->beat = strtoul(rest, &rest, 10);
    (void)sscanf(rest, "%71s", owner->host);
  }
  buffer_free(&line);
  return was_read;
}

lock_owner lock_read_owner(const char *path) {
  lock_owner owner;
  (void)forget_cached_pages(path);
  (void)read_owner(path, &owner);
  return owner;
}

bool lock_owners_equal(const lock_owner *a, const lock_owner *b) {
  return a->process == b->process && strcmp(a->host, b->host) == 0;
}

/* Only the digits of the beat ever change, so a line that is read in mid-write still names its owner. */
static bool beat(file_lock *lock) {
  char words[LINE_SIZE], line[LINE_SIZE + 2];
  (void)snprintf(words, sizeof words, "%ld %020lu %s", lock->self.process, ++lock->self.beat,
                 lock->self.host);
  (void)snprintf(line, sizeof line, "%-*s\n", LINE_SIZE, words);
  return write_at(lock->file, line, strlen(line), 0) && fdatasync(lock->file) == 0;
}

static void *keep_beating(void *argument) {
  file_lock *lock = argument;
  for (;;) {
    struct timespec next;
    (void)clock_gettime(CLOCK_MONOTONIC, &next);
    next.tv_sec += BEAT_SECONDS;
    pthread_mutex_lock(&lock->guard);
    if (!lock->is_released)
      (void)pthread_cond_timedwait(&lock->release, &lock->guard, &next);
    const bool is_released = lock->is_released;
    pthread_mutex_unlock(&lock->guard);
    if (is_released)
      return NULL;
    (void)beat(lock);
  }
}

/* By a clock that cannot be set back. Returns an errno, or 0. */
static int start_heart(file_lock *lock) {
  pthread_condattr_t monotonic;
  pthread_condattr_init(&monotonic);
  pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
  pthread_cond_init(&lock->release, &monotonic);
  pthread_condattr_destroy(&monotonic);
  pthread_mutex_init(&lock->guard, NULL);
  return pthread_create(&lock->heart, NULL, keep_beating, lock);
}

typedef enum { KERNEL_GRANTED, KERNEL_REFUSED, KERNEL_CANNOT } kernel_answer;

static kernel_answer ask_kernel(int file) {
  for (int look = 0; look < LOOKS_FOR_A_DEATH; look++) {
    if (fcntl(file, F_OFD_SETLK, &(struct flock){.l_type = F_WRLCK, .l_whence = SEEK_SET}) == 0)
      return KERNEL_GRANTED;
    if (errno != EAGAIN && errno != EACCES && errno != EINTR)
      return KERNEL_CANNOT;
    pause_between_looks();
  }
  return KERNEL_REFUSED;
}

typedef enum { OWNER_GONE, OWNER_ALIVE, OWNER_SILENT } owner_state;

static owner_state judge_owner(const char *path, const lock_owner *owner, const lock_owner *self,
                               kernel_answer kernel) {
  const bool is_here = owner->process > 0 && strcmp(owner->host, self->host) == 0;
  const bool has_ended = is_here && kill((pid_t)owner->process, 0) != 0 && errno == ESRCH;
  if (kernel == KERNEL_REFUSED && is_here && !has_ended)
    return OWNER_ALIVE;
  if (kernel != KERNEL_REFUSED && (owner->process <= 0 || has_ended || (is_here && kernel == KERNEL_GRANTED)))
    return OWNER_GONE;
  for (int look = 0; look < LOOKS_FOR_A_BEAT; look++) {
    pause_between_looks();
    const lock_owner now = lock_read_owner(path);
    if (now.beat != owner->beat || now.process != owner->process)
      return now.process > 0 ? OWNER_ALIVE : OWNER_SILENT;
  }
  return OWNER_SILENT;
}

static bool still_has_name(int file, const char *path) {
  struct stat opened, named;
  forget_cached_name(path);
  return fstat(file, &opened) == 0 && stat(path, &named) == 0 && opened.st_ino == named.st_ino;
}

/* NFS answers stat() from a cache, and a new file may get the number of the old, so the line is read. */
bool lock_was_lost(const file_lock *lock, const char *path) {
  lock_owner owner;
  return read_owner(path, &owner) && !lock_owners_equal(&owner, &lock->self);
}

/* Returns an errno, or 0. */
static int acquire(file_lock *lock, const char *path, lock_owner *owner) {
  const kernel_answer kernel = ask_kernel(lock->file);
  *owner = lock_read_owner(path);
  const owner_state state = judge_owner(path, owner, &lock->self, kernel);
  if (!still_has_name(lock->file, path))
    return ENOENT;
  if (state == OWNER_ALIVE)
    return EBUSY;
  /* A dead host's lock stays with the old file. */
  if (state == OWNER_SILENT)
    return unlink(path) == 0 ? ENOENT : errno;
  if (!beat(lock))
    return errno;
  /* Of two that got this far at once, the one that wrote last stays. */
  if (kernel == KERNEL_CANNOT)
    pause_between_looks();
  *owner = lock_read_owner(path);
  if (!lock_owners_equal(owner, &lock->self))
    return EBUSY;
  return start_heart(lock);
}

file_lock *lock_take(const char *path, lock_owner *owner) {
  file_lock *lock = calloc(1, sizeof *lock);
  if (!lock)
    return NULL;
  lock->self.process = getpid();
  (void)gethostname(lock->self.host, sizeof lock->self.host - 1);
  lock->file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  const int cause = lock->file < 0 ? errno : acquire(lock, path, owner);
  if (lock->file >= 0 && cause == 0)
    return lock;
  if (lock->file >= 0)
    (void)close(lock->file);
  free(lock);
  errno = cause;
  return NULL;
}

void lock_release(file_lock *lock, const char *path) {
  pthread_mutex_lock(&lock->guard);
  lock->is_released = true;
  pthread_mutex_unlock(&lock->guard);
  pthread_cond_signal(&lock->release);
  (void)pthread_join(lock->heart, NULL);
  pthread_cond_destroy(&lock->release);
  pthread_mutex_destroy(&lock->guard);
  if (!lock_was_lost(lock, path))
    (void)unlink(path);
  (void)close(lock->file);
  free(lock);
}
