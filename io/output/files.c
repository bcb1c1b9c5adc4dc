#include "output/files.h"

#include "output/digest.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool write_at(int file, const void *data, size_t size, uint64_t offset) {
  for (size_t done = 0; done < size;) {
    const ssize_t written = pwrite(file, (const char *)data + done, size - done, (off_t)(offset + done));
    if (written < 0 && errno != EINTR)
      return false;
    done += written > 0 ? (size_t)written : 0;
  }
  return true;
}

bool read_at(int file, void *data, size_t size, uint64_t offset) {
  for (size_t done = 0; done < size;) {
    const ssize_t got = pread(file, (char *)data + done, size - done, (off_t)(offset + done));
    if (got == 0)
      errno = ENODATA;
    if (got <= 0 && errno != EINTR)
      return false;
    done += got > 0 ? (size_t)got : 0;
  }
  return true;
}

bool close_after(int file, bool done) {
  const int cause = errno;
  const bool closed = close(file) == 0;
  if (!done)
    errno = cause;
  return done && closed;
}

bool read_file(const char *path, buffer *contents) {
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  struct stat about;
  return file >= 0 &&
         close_after(file, fstat(file, &about) == 0 && buffer_resize(contents, (size_t)about.st_size) &&
                               read_at(file, contents->data, contents->size, 0));
}

bool write_file_tail(const char *path, uint64_t offset, const void *data, size_t size) {
  const int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  return file >= 0 && close_after(file, write_at(file, data, size, offset) &&
                                            ftruncate(file, (off_t)(offset + size)) == 0);
}

bool sync_path(const char *path) {
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  /* Some file systems cannot sync a folder, and say so with EINVAL. */
  return file >= 0 && close_after(file, fsync(file) == 0 || errno == EINVAL);
}

bool forget_cached_pages(const char *path) {
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  const bool synced = file >= 0 && fdatasync(file) == 0;
  if (synced)
    (void)posix_fadvise(file, 0, 0, POSIX_FADV_DONTNEED);
  return file >= 0 && close_after(file, synced);
}

void forget_cached_name(const char *path) {
  char copy[PATH_MAX];
  (void)snprintf(copy, sizeof copy, "%s", path);
  const int file = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (file >= 0)
    (void)close(file);
}

bool cannot_write(const char *path, failure *why) {
  return fail(why, FAILURE_RUNNING, "cannot write %s: %s.", path, strerror(errno));
}

bool out_of_memory(failure *why) { return fail(why, FAILURE_RUNNING, "out of memory."); }

typedef struct {
  char magic[8];
  uint32_t version, version_complement; /* so that damage is not taken for a newer version */
  uint64_t size, checksum;
} seal;

static const seal blank_seal = {{'g', 'p', 'g', 'c', 'd', '-', 'c', 'k'}, 0, 0, 0, 0};

bool write_sealed(const char *path, uint32_t version, const buffer *contents, size_t reserve) {
  seal head = blank_seal;
  head.version = version;
  head.version_complement = ~version;
  head.size = contents->size;
  head.checksum = digest_bytes(contents->data, contents->size);
  const size_t used = sizeof head + contents->size;
  buffer whole = {0};
  if (contents->failed || !buffer_resize(&whole, used > reserve ? used : reserve)) {
    errno = ENOMEM;
    return false;
  }
  memset(whole.data, 0, whole.size);
  memcpy(whole.data, &head, sizeof head);
  memcpy(whole.data + sizeof head, buffer_text(contents), contents->size);
  const int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  const bool written =
      file >= 0 && close_after(file, write_at(file, whole.data, whole.size, 0) && fdatasync(file) == 0);
  buffer_free(&whole);
  return written;
}

seal_state read_sealed(const char *path, uint32_t *version, buffer *contents) {
  if (!read_file(path, contents))
    return errno == ENOENT ? SEAL_BROKEN : SEAL_UNREADABLE;
  seal head;
  if (contents->size < sizeof head)
    return SEAL_BROKEN;
  memcpy(&head, contents->data, sizeof head);
  if (memcmp(head.magic, blank_seal.magic, sizeof head.magic) != 0 ||
      head.version != ~head.version_complement)
    return SEAL_BROKEN;
  if (head.version > *version)
    return SEAL_NEWER;
  *version = head.version;
  if (head.size > contents->size - sizeof head ||
      head.checksum != digest_bytes(contents->data + sizeof head, head.size))
    return SEAL_BROKEN;
  memmove(contents->data, contents->data + sizeof head, head.size);
  return buffer_resize(contents, head.size) ? SEAL_INTACT : SEAL_UNREADABLE;
}
