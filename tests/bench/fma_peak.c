/* Prints how many multiply-adds of doubles one core does in a second, from registers alone. */
#include <stdio.h>
#include <time.h>

#ifdef __AVX512F__
enum { LANES = 8 };
#else
enum { LANES = 4 };
#endif
enum { CHAINS = 12, ROUNDS = 50000000 }; /* twelve independent sums hide the latency of two units */

typedef double reals __attribute__((vector_size(LANES * sizeof(double))));

int main(int argc, char **argv) {
  (void)argv;
  reals sums[CHAINS], factor = (reals){0} + 0.5 * argc, total = {0};
  for (int chain = 0; chain < CHAINS; chain++)
    sums[chain] = factor * (double)chain;
  clock_t start = clock();
  for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 12
    for (int chain = 0; chain < CHAINS; chain++)
      sums[chain] = sums[chain] * factor + factor;
  }
  for (int chain = 0; chain < CHAINS; chain++)
    total += sums[chain];
  if (!(total[0] > 0)) /* uses the sums before the clock is read, so that the loop stays */
    return 1;
  printf("%g\n", (double)ROUNDS * CHAINS * LANES * CLOCKS_PER_SEC / (double)(clock() - start));
  return 0;
}
