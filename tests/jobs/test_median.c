/* The median in bounded memory, against a sorted copy. */
#include "checking/median.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

static double uniform(void) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return (double)(state >> 11) / 0x1p53;
}

typedef enum { WIDE, NARROW, LAST_BITS, ALL_EQUAL, TWO_HALVES, EXTREMES, SPREAD_KINDS } spread;

static double draw(spread kind, size_t index) {
  switch (kind) {
  case WIDE:
    return ldexp(uniform(), (int)(2000 * uniform()) - 1000);
  case NARROW:
    return 1 + 1e-7 * uniform();
  case LAST_BITS:
    return 1 + 0x1p-42 * uniform();
  case ALL_EQUAL:
    return 0.1;
  case TWO_HALVES: /* the two middle numbers are far apart */
    return index % 2 ? 1 : 1e9 + uniform();
  default:
    return index % 2 ? 0 : INFINITY;
  }
}

static int compare(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void the_middle_numbers_are_exact(void **state) {
  (void)state;
  static const size_t counts[] = {1, 2, 3, 10, 65536, 65537, 140000};
  static double values[140000];
  median_search search = {0};
  for (spread kind = 0; kind < SPREAD_KINDS; kind++)
    for (size_t which = 0; which < sizeof counts / sizeof *counts; which++) {
      const size_t count = counts[which];
      for (size_t i = 0; i < count; i++)
        values[i] = draw(kind, i);
      assert_true(median_begin(&search, count));
      int passes = 0;
      do {
        assert_in_range(++passes, 1, count <= 65536 ? 1 : 4);
        for (size_t i = 0; i < count; i++)
          median_add(&search, values[i]);
      } while (!median_end_pass(&search));
      assert_in_range(search.slots.size, 0, 1 << 19);
      qsort(values, count, sizeof *values, compare);
      assert_true(search.middle[0] == values[(count - 1) / 2] && search.middle[1] == values[count / 2]);
    }
  median_free(&search);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(the_middle_numbers_are_exact)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
