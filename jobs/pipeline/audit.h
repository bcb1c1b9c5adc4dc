/* The last phase of a run: the finished draft is read back, and compared with the checksums of what was
 * written. Ranks that wrote for themselves share the reading, so it costs each about what writing did. */
#ifndef GPGCD_PIPELINE_AUDIT_H
#define GPGCD_PIPELINE_AUDIT_H

#include "output/checksums.h"

typedef struct {
  draft_map draft;
  bool is_shared;   /* the workers can read it too */
  bool spans_hosts; /* so no host's cache can be trusted */
} audit_order;

/* On the master. Adds to `damaged` the rows of the sections that differ. */
bool audit_direct(const audit_order *order, const uint64_t *checksums, range_set *damaged, failure *why);

/* On the master, in every run that ends with MPI in order. */
void audit_end(void);

/* On a worker, until then. `draft` is all zeros for one that has no files. */
void audit_serve(const draft_map *draft);

#endif
