/* From a chunk to its outcome, with the rows as the result file stores them. */
#ifndef GPGCD_PIPELINE_WORKER_SOLVE_CHUNK_H
#define GPGCD_PIPELINE_WORKER_SOLVE_CHUNK_H

#include "pipeline/chunk.h"
#include "pipeline/transport/message.h"

enum { NOTHING_SHARED = -1 };

/* Which pairs leave a chunk for a later stage. The same on all ranks. */
typedef struct {
  double long_seconds; /* a pair estimated above this is solved alone, with a journal */
  int long_degree;     /* and so is one that needs dense work from this degree on */
  int shared_degree;   /* dense work from this degree on is shared by the ranks; or NOTHING_SHARED */
  bool shares_by_cost; /* or rather waits for the master to place it: see master/large_pairs.h */
  bool shares_all;
} routing;

/* A chunk may have eight pairs that are just short of long, to fill the lanes. */
static inline double longest_chunk_seconds(const routing *routes) { return 8 * routes->long_seconds; }

typedef struct {
  gpgcd_solver *solver;
  const struct dense_backend *backend; /* for STAGE_SHARED */
  routing routes;
  bool ascending;
} solver_setup;

/* Spoils the chunk's pairs. Those that need a later stage get STATUS_DEFERRED. */
message *solve_chunk(const solver_setup *setup, message *request, const journal *log);

#endif
