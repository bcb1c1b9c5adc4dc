/* Compiles a kernel's headers into a test, by default for complex numbers and the lone layout. The other
 * instances come from the same lines, and test_same_bits.c ties the instruction sets together. */
#ifndef GPGCD_TESTS_KERNEL_INSTANCE_H
#define GPGCD_TESTS_KERNEL_INSTANCE_H

#define ISA_GENERIC
#ifndef IS_COMPLEX
#define IS_COMPLEX 1
#endif
#ifndef IS_LONE
#define IS_LONE 1
#endif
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

static double complex entry_at(series x, int i) { return get(x, i).re[0] + I * imaginary(get(x, i))[0]; }
static void set_entry(series x, int i, double complex value) {
  put(x, i, from_parts(splat(creal(value)), splat(cimag(value))));
}

static double complex arbitrary(uint64_t stream, int i) {
  return random_uniform(stream, 2 * (uint64_t)i) +
         IS_COMPLEX * I * random_uniform(stream, 2 * (uint64_t)i + 1);
}

static series arbitrary_series(workspace *space, int count, uint64_t stream) {
  const series x = take_guarded(space, count);
  for (int i = 0; i < count; i++)
    set_entry(x, i, arbitrary(stream, i));
  return x;
}

static void add_convolution(plain_matrix *a, int row, int column, int width, series p, double factor) {
  for (int j = 0; j < width; j++)
    for (int i = 0; i < p.count; i++)
      a->at[column + j][row + i + j] = factor * entry_at(p, i);
}

#endif
