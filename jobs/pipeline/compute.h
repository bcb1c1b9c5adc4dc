/* From a task to its outcome, with the rows as the result file stores them. */
#ifndef GPGCD_PIPELINE_COMPUTE_H
#define GPGCD_PIPELINE_COMPUTE_H

#include "pipeline/message.h"
#include "pipeline/task.h"

enum { NOTHING_SHARED = -1 };

/* Which pairs leave a chunk for a later stage. The same on all ranks. */
typedef struct {
  double long_seconds; /* a pair estimated above this is solved alone, with a journal */
  int shared_degree;   /* dense work from this degree on is shared by the ranks; or NOTHING_SHARED */
  bool shares_all;
} routing;

typedef struct {
  gpgcd_solver *solver;
  const struct dense_backend *backend; /* for STAGE_SHARED */
  routing routes;
  bool ascending;
} workbench;

/* Spoils the task's pairs. Those that need a later stage get STATUS_DEFERRED. */
message *compute(const workbench *bench, message *request, const journal *log);

#endif
