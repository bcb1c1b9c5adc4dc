#include "pipeline/transport/draft_file.h"

#include "output/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <mpi.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/vfs.h>
#include <unistd.h>

struct draft_file {
  MPI_File file;
  int descriptor; /* of the same file */
};

/* MPI's error classes are coarse, so errno is kept for the cause. */
static bool check_call(bool has_succeeded) {
  if (!has_succeeded && errno == 0)
    errno = EIO;
  return has_succeeded;
}

bool draft_file_is_on_nfs(const draft_file *self) {
  struct statfs system;
  return fstatfs(self->descriptor, &system) == 0 && system.f_type == NFS_SUPER_MAGIC;
}

/* On NFS, MPI-IO locks what it writes, and aborts the run if the mount has no locks. */
static bool can_lock_if_needed(const draft_file *self) {
  struct flock probe = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_len = 1};
  return !draft_file_is_on_nfs(self) || fcntl(self->descriptor, F_GETLK, &probe) == 0;
}

static bool open_through_mpi(draft_file *self, const char *path) {
  /* MPI takes what stands before a colon for the name of a file system. */
  char link[64];
  (void)snprintf(link, sizeof link, "/proc/self/fd/%d", self->descriptor);
  errno = 0;
  return check_call(MPI_File_open(MPI_COMM_SELF, strchr(path, ':') ? link : path, MPI_MODE_RDWR,
                                  MPI_INFO_NULL, &self->file) == MPI_SUCCESS);
}

draft_file *draft_file_open(const char *path, failure *why) {
  (void)signal(SIGXFSZ, SIG_IGN); /* a limit on file sizes is then an error, like a full disk */
  draft_file *self = calloc(1, sizeof *self);
  if (!self) {
    out_of_memory(why);
    return NULL;
  }
  self->descriptor = open(path, O_RDWR | O_CLOEXEC);
  if (self->descriptor >= 0 && can_lock_if_needed(self) && open_through_mpi(self, path))
    return self;
  failure_set(why, FAILURE_USAGE, "cannot open %s with MPI-IO: %s.", path, strerror(errno));
  if (self->descriptor >= 0)
    (void)close(self->descriptor);
  free(self);
  return NULL;
}

static bool write_bytes(void *context, const void *data, size_t size, uint64_t offset) {
  const draft_file *self = context;
  for (size_t done = 0; done < size;) {
    MPI_Status status;
    int written = 0;
    errno = 0;
    const int error =
        MPI_File_write_at(self->file, (MPI_Offset)offset + (MPI_Offset)done, (const char *)data + done,
                          size - done < INT_MAX ? (int)(size - done) : INT_MAX, MPI_BYTE, &status);
    if (!check_call(error == MPI_SUCCESS && MPI_Get_count(&status, MPI_BYTE, &written) == MPI_SUCCESS &&
                    written > 0))
      return false;
    done += (size_t)written;
  }
  return true;
}

draft_sink draft_file_sink(draft_file *self) { return (draft_sink){self, write_bytes}; }

void draft_file_start_sync(draft_file *self) {
  (void)sync_file_range(self->descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
}

bool draft_file_sync(draft_file *self) { return fdatasync(self->descriptor) == 0; }

void draft_file_close(draft_file *self) {
  if (!self)
    return;
  MPI_File_close(&self->file);
  (void)close(self->descriptor);
  free(self);
}
