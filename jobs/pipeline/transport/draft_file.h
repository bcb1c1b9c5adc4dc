/* The draft through MPI-IO, which knows how hosts can write side by side into one file: plain writes into one
 * page of an NFS file lose data. Each rank opens it by itself, so that it can sync without the others. */
#ifndef GPGCD_PIPELINE_TRANSPORT_DRAFT_FILE_H
#define GPGCD_PIPELINE_TRANSPORT_DRAFT_FILE_H

#include "failure.h"
#include "output/placement.h"

typedef struct draft_file draft_file;

/* NULL on failure. */
draft_file *draft_file_open(const char *path, failure *why);

bool draft_file_is_on_nfs(const draft_file *self);

draft_sink draft_file_sink(draft_file *self);

/* The first only starts what the second waits for. On false, errno has the cause. They ask the kernel and not
 * MPI, which keeps nothing back, so another thread may call them while the writing goes on. */
void draft_file_start_sync(draft_file *self);
bool draft_file_sync(draft_file *self);

/* `self` may be NULL. */
void draft_file_close(draft_file *self);

#endif
