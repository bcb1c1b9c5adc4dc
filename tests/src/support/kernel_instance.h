/* Compiles a kernel's headers into a test, for complex numbers and the lone layout. The other instances come
 * from the same lines, and test_same_bits.c ties the instruction sets together. */
#ifndef GPGCD_TESTS_KERNEL_INSTANCE_H
#define GPGCD_TESTS_KERNEL_INSTANCE_H

#define ISA_GENERIC
#define IS_COMPLEX 1
#define IS_LONE 1
#pragma GCC diagnostic ignored "-Wunused-function"

#include "base/random.h"
#include "kernel/workspace.h"
#include "reference.h"
#include "tasks.h"

/* Zeros, which last until the next call. */
static workspace new_workspace(void) {
  static _Alignas(64) double memory[1 << 18];
  return (workspace){.memory = memset(memory, 0, sizeof memory)};
}

static double complex entry_at(series x, int i) { return *real_at(x, i) + I * *imaginary_at(x, i); }
static void set_entry(series x, int i, double complex value) {
  put(x, i, from_parts(splat(creal(value)), splat(cimag(value))));
}

static double complex arbitrary(uint64_t stream, int i) {
  return random_uniform(stream, 2 * (uint64_t)i) + I * random_uniform(stream, 2 * (uint64_t)i + 1);
}

static series arbitrary_series(workspace *space, int count, uint64_t stream) {
  const series x = take_guarded(space, count);
  for (int i = 0; i < count; i++)
    set_entry(x, i, arbitrary(stream, i));
  return x;
}

#endif
