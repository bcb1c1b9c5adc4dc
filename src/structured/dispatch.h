/* Chooses a kernel for each task and fills its lanes. */
#ifndef GPGCD_STRUCTURED_DISPATCH_H
#define GPGCD_STRUCTURED_DISPATCH_H

#include "dense/matrix.h"
#include "kernel.h"

typedef struct {
  const char *name;
  bool (*runs_here)(void);
  const kernel *kernels[2][2]; /* by field, then lanes or lone */
} instruction_set;

typedef struct {
  const instruction_set *isa;
  double *memory;
  size_t bytes;
} kernel_dispatch;

/* A workspace up to this size, which covers every shape that is solved in lanes, is kept between calls. */
enum { KEPT_KERNEL_BYTES = 8 << 20 };

/* The named one, or the best for NULL or "". NULL if it is unknown or this processor lacks it. */
const instruction_set *choose_instruction_set(const char *name);

/* The workspace that counts against the memory limit. The same for every instruction set. */
size_t kernel_bytes(const kernel_dispatch *dispatch, shape size, kernel_operation operation);

/* Sets each task's report, and reorders the list. A task that does not fit in memory gets a report of NaN. */
void run_kernels(kernel_dispatch *dispatch, dense_context *context, kernel_request request, task_list tasks);

/* Frees the workspace if it has more than `kept_bytes`. */
void release_kernel_memory(kernel_dispatch *dispatch, size_t kept_bytes);

#endif
