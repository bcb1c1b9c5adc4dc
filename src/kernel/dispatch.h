/* Chooses a kernel for each task, and fills its lanes. */
#ifndef GPGCD_KERNEL_DISPATCH_H
#define GPGCD_KERNEL_DISPATCH_H

#include "kernel/kernel.h"
#include "matrix/matrix.h"

typedef struct {
  const instruction_set *isa;
  void *memory;
  size_t bytes;
} kernel_dispatch;

/* A workspace up to this size, which covers every shape that is solved in lanes, is kept between calls. */
enum { KEPT_KERNEL_BYTES = 8 << 20 };

/* Whether the lanes hold the problem's coefficients, and not several problems. */
bool is_lone(gpgcd_path path, const problem *of, path_operation operation);

/* The workspace that counts against the memory limit. The same for every instruction set. `path` is
 * structured or dense. */
size_t kernel_bytes(const kernel_dispatch *dispatch, gpgcd_path path, const path_request *request,
                    const task *job);

/* Orders tasks by shape. */
void sort_by_shape(task_list tasks);

/* The first tasks, that have one shape. */
task_list first_of_one_shape(task_list tasks);

/* For tasks of one shape. False, with nothing done, if they do not fit in memory. */
bool run_kernel(kernel_dispatch *dispatch, dense_context *context, gpgcd_path path,
                const path_request *request, task_list tasks);

/* Frees the workspace if it has more than `kept_bytes`. */
void release_kernel_memory(kernel_dispatch *dispatch, size_t kept_bytes);

#endif
