/* The files that an input's numbers come from, as they were when it was opened. HDF5 reads a file that has
 * been written over, or cut short, without a word. */
#ifndef GPGCD_IO_INPUT_WATCH_H
#define GPGCD_IO_INPUT_WATCH_H

#include "failure.h"

#include <stddef.h>
#include <sys/stat.h>

typedef struct watched_file watched_file;

/* All zeros is an empty one. */
typedef struct {
  watched_file *first, *last; /* the first is the input itself */
  size_t count;
  void *paths; /* a tree of the same */
} file_watch;

/* Gives the file's state when it was first added. On false, errno has the cause. */
bool watch_add(file_watch *self, const char *path, struct stat *about);

/* Fails if one has another size or time of writing, or another file has its name. Any thread may call it. */
bool watch_check(const file_watch *self, failure *why);

/* Whether anything at all was done to one, such as chmod, or a write whose time was then set back. */
bool watch_saw_touch(const file_watch *self);

void watch_free(file_watch *self);

#endif
