#include "watch.h"

#include "output/files.h"

#include <errno.h>
#include <fcntl.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct watched_file {
  const char *path; /* follows the rest */
  watched_file *next;
  struct stat about;
  int kept; /* the input stays open, here as in HDF5, so it may be moved away; negative for the others */
};

/* NFS answers stat() from a cache for up to a minute, but open() asks the server. */
static int open_to_look(const char *path) {
  forget_cached_name(path);
  return open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
}

static int compare_paths(const void *a, const void *b) {
  return strcmp(((const watched_file *)a)->path, ((const watched_file *)b)->path);
}

static void release(void *item) {
  watched_file *file = item;
  if (file->kept >= 0)
    (void)close(file->kept);
  free(file);
}

static watched_file *enter(file_watch *self, const char *path) {
  const size_t size = strlen(path) + 1;
  watched_file *file = calloc(1, sizeof *file + size);
  if (!file)
    return NULL;
  file->path = memcpy(file + 1, path, size);
  file->kept = open_to_look(path);
  if (file->kept < 0 || fstat(file->kept, &file->about) != 0 || !tsearch(file, &self->paths, compare_paths)) {
    release(file);
    return NULL;
  }
  if (self->count++ > 0) {
    (void)close(file->kept);
    file->kept = -1;
  }
  *(self->last ? &self->last->next : &self->first) = file;
  return self->last = file;
}

bool watch_add(file_watch *self, const char *path, struct stat *about) {
  void *known = tfind(&(watched_file){.path = path}, &self->paths, compare_paths);
  const watched_file *file = known ? *(watched_file **)known : enter(self, path);
  if (file)
    *about = file->about;
  return file;
}

static bool look(const watched_file *file, struct stat *now) {
  const int named = open_to_look(file->path);
  if (named >= 0)
    return close_after(named, fstat(named, now) == 0);
  return file->kept >= 0 && fstat(file->kept, now) == 0;
}

static bool are_equal(struct timespec a, struct timespec b) {
  return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec;
}

static const char *change_in(const watched_file *file) {
  struct stat now;
  if (!look(file, &now))
    return errno == ENOENT || errno == ESTALE ? "removed" : "made unreadable";
  if (now.st_ino != file->about.st_ino)
    return "replaced";
  if (now.st_size < file->about.st_size)
    return "cut short";
  return now.st_size == file->about.st_size && are_equal(now.st_mtim, file->about.st_mtim) ? NULL
                                                                                           : "written to";
}

bool watch_check(const file_watch *self, failure *why) {
  for (const watched_file *file = self->first; file; file = file->next) {
    const char *change = change_in(file);
    if (change)
      return fail(
          why, FAILURE_RUNNING,
          "%s has changed while it was in use: %s was %s. Leave the input alone until the run has ended.",
          self->first->path, file == self->first ? "it" : file->path, change);
  }
  return true;
}

bool watch_saw_touch(const file_watch *self) {
  struct stat now;
  for (const watched_file *file = self->first; file; file = file->next)
    if (!look(file, &now) || !are_equal(now.st_ctim, file->about.st_ctim))
      return true;
  return false;
}

void watch_free(file_watch *self) {
  tdestroy(self->paths, release);
  *self = (file_watch){0};
}
