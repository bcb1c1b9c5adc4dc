/* Whole reads and writes of plain files. On false, errno has the cause. */
#ifndef GPGCD_IO_OUTPUT_FILES_H
#define GPGCD_IO_OUTPUT_FILES_H

#include "failure.h"
#include "output/buffer.h"

#include <stdint.h>

bool write_at(int file, const void *data, size_t size, uint64_t offset);
bool read_at(int file, void *data, size_t size, uint64_t offset);

/* Closes a file, which is where NFS reports a failed write. Returns `done` unless that fails. */
bool close_after(int file, bool done);

bool read_file(const char *path, buffer *contents);

/* Creates the file if need be, and replaces what follows `offset`. */
bool write_file_tail(const char *path, uint64_t offset, const void *data, size_t size);

/* A file or a folder. */
bool sync_path(const char *path);

/* A host that has a file open for writing goes on trusting the pages that it has cached, whatever other hosts
 * have written since, and NFS may even send such a page back whole. This syncs them and drops them. */
bool forget_cached_pages(const char *path);

/* NFS remembers for a minute which file a name leads to, or that there is none, unless its folder is opened.
 */
void forget_cached_name(const char *path);

/* Fills `why` from errno and returns false. */
bool cannot_write(const char *path, failure *why);
bool out_of_memory(failure *why);

/* A sealed file is a magic word, a version, a length and a checksum, then its contents. Bytes after those are
 * ignored, so it can be written over in place, which needs no new space on a full disk. */

typedef enum { SEAL_INTACT, SEAL_BROKEN, SEAL_NEWER, SEAL_UNREADABLE } seal_state;

/* Returns once it is on the disk. The file is made `reserve` bytes long at least. */
bool write_sealed(const char *path, uint32_t version, const buffer *contents, size_t reserve);

/* A missing file counts as broken. `version` goes in as the newest that is known, and comes out as the
 * file's. */
seal_state read_sealed(const char *path, uint32_t *version, buffer *contents);

#endif
