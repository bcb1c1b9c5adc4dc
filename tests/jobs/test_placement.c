/* Which large pairs the ranks share. */
#include "base/random.h"
#include "pipeline/plan/placement.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

enum { MOST_PAIRS = 64, MOST_RANKS = 8 };

/* `expected` has a character for each pair: S where it is shared. */
static void assert_placed(const int *degrees, int ranks, const char *expected) {
  large_pair pairs[MOST_PAIRS];
  char found[MOST_PAIRS + 1] = "";
  const size_t count = strlen(expected);
  for (size_t i = 0; i < count; i++) {
    const problem_size size = {GPGCD_REAL, 2, degrees[i], degrees[i], degrees[i] / 2};
    pairs[i] = (large_pair){i, dense_cost_of(GPGCD_METHOD_GPGCD, size, ranks), false};
  }
  assert_true(place_pairs(pairs, count, ranks));
  for (size_t i = 0; i < count; i++)
    found[i] = pairs[i].is_shared ? 'S' : '-';
  assert_string_equal(found, expected);
}

static void assert_equal_pairs_placed(int degree, int ranks, const char *expected) {
  int degrees[MOST_PAIRS];
  for (int i = 0; i < MOST_PAIRS; i++)
    degrees[i] = degree;
  assert_placed(degrees, ranks, expected);
}

static void pairs_that_would_leave_ranks_idle_are_shared(void **state) {
  (void)state;
  assert_equal_pairs_placed(1500, 2, "S");
  assert_equal_pairs_placed(1500, 2, "--");
  assert_equal_pairs_placed(1500, 2, "--S");
  assert_equal_pairs_placed(1500, 2, "--------------------");
  assert_equal_pairs_placed(3000, 8, "SS");
  assert_equal_pairs_placed(3000, 8, "-------");
  assert_equal_pairs_placed(3000, 8, "--------SS");
  assert_placed((int[]){1000, 5000, 1000, 1000, 1000}, 4, "-S---");
}

static void a_small_gain_is_not_worth_other_bits(void **state) {
  (void)state;
  assert_equal_pairs_placed(1500, 2, "-----------------------------------------");
}

static void nothing_pays_below_the_least_paying_degree(void **state) {
  (void)state;
  for (gpgcd_method method = GPGCD_METHOD_GPGCD; method <= GPGCD_METHOD_PAPER; method++)
    for (int ranks = 2; ranks < 5000; ranks *= 3)
      for (int polynomials = 2; polynomials < 200; polynomials *= 3)
        for (int n = least_paying_degree(method, ranks) - 2, d = 1; d <= n; d++) {
          const dense_cost cost =
              dense_cost_of(method, (problem_size){GPGCD_REAL, polynomials, n, n, d}, ranks);
          assert_true(cost.shared >= cost.alone);
        }
}

static double end_of(const large_pair *pairs, size_t count, int ranks) {
  double free_at[MOST_RANKS] = {0}, alone = 0, shared = 0;
  for (size_t i = 0; i < count; i++) {
    int first = 0;
    for (int rank = 1; rank < ranks; rank++)
      first = free_at[rank] < free_at[first] ? rank : first;
    free_at[first] += pairs[i].is_shared ? 0 : pairs[i].cost.alone;
    shared += pairs[i].is_shared ? pairs[i].cost.shared : 0;
    alone = fmax(alone, free_at[first]);
  }
  return alone + shared;
}

static void the_choice_is_near_the_best_of_all(void **state) {
  (void)state;
  for (uint64_t seed = 0; seed < 500; seed++) {
    const size_t count = 1 + seed % 9;
    const int ranks = 2 + (int)(seed / 9 % (MOST_RANKS - 1));
    large_pair pairs[MOST_PAIRS];
    for (size_t i = 0; i < count; i++) {
      const int n = 400 + (int)(3000 * fabs(random_uniform(seed, i)));
      pairs[i].cost = dense_cost_of(GPGCD_METHOD_GPGCD, (problem_size){GPGCD_REAL, 2, n, n, n / 2}, ranks);
    }
    assert_true(place_pairs(pairs, count, ranks));
    const double chosen = end_of(pairs, count, ranks);
    for (unsigned shared = 0; shared < 1U << count; shared++) {
      for (size_t i = 0; i < count; i++)
        pairs[i].is_shared = shared >> i & 1U;
      assert_true(chosen <= (shared == 0 ? 1 : 1.15) * end_of(pairs, count, ranks));
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(pairs_that_would_leave_ranks_idle_are_shared),
                                     cmocka_unit_test(a_small_gain_is_not_worth_other_bits),
                                     cmocka_unit_test(nothing_pays_below_the_least_paying_degree),
                                     cmocka_unit_test(the_choice_is_near_the_best_of_all)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
