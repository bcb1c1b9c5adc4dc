/* When a slow problem is set aside must not show in any result, since it follows the time limit. */
#include "api/program.h"
#include "support/solving.h"

enum { COUNT = 16 };

typedef struct {
  int8_t status[COUNT];
  int32_t degree[COUNT], iterations[COUNT];
  double distance[COUNT];
} outcome;

static outcome solve_within(gpgcd_solver *solver, const gpgcd_batch *batch, double seconds) {
  outcome found;
  const gpgcd_output outputs[] = {{.name = "status", .rows = found.status},
                                  {.name = "degree", .rows = found.degree},
                                  {.name = "iterations", .rows = found.iterations},
                                  {.name = "distance", .rows = found.distance}};
  solver_defer_dense(solver, (dense_deferral){.degree = GPGCD_MAX_DEGREE, .seconds = seconds});
  assert_int_equal(gpgcd_solve_into(solver, batch, outputs, 4), GPGCD_SUCCESS);
  return found;
}

/* Returns how many were deferred at some limit. */
static int check_every_limit(gpgcd_solver *solver, const gpgcd_batch *batch) {
  const outcome whole = solve_within(solver, batch, 0);
  int deferred = 0;
  for (int doublings = 0; doublings < 11; doublings++) {
    const outcome found = solve_within(solver, batch, 2e-6 * (1 << doublings));
    for (int i = 0; i < COUNT; i++) {
      deferred += found.status[i] == STATUS_DEFERRED;
      if (found.status[i] == STATUS_DEFERRED)
        continue;
      assert_int_equal(found.status[i], whole.status[i]);
      assert_int_equal(found.degree[i], whole.degree[i]);
      assert_int_equal(found.iterations[i], whole.iterations[i]);
      assert_memory_equal(&found.distance[i], &whole.distance[i], sizeof(double));
    }
  }
  return deferred;
}

static void a_row_is_either_deferred_or_as_it_would_have_been(void **state) {
  static const struct {
    const char *find, *option;
    double value;
    bool has_degrees;
  } questions[] = {{"divisor", "starts", 9, true},        {"divisor", "componentwise", 1, true},
                   {"divisor", "tolerance", 1e-9, false}, {"divisor", "effort", 1, false},
                   {"roots", "effort", 1, false},         {"roots", "tolerance", 1e-8, false},
                   {"lowest-terms", "effort", 1, false},  {"lowest-terms", "tolerance", 1e-8, false}};
  (void)state;
  for (size_t k = 0; k < sizeof questions / sizeof *questions; k++) {
    gpgcd_solver *solver = NULL;
    int deferred = 0;
    assert_int_equal(gpgcd_create_for(&solver, GPGCD_LANGUAGE_C), GPGCD_SUCCESS);
    assert_int_equal(gpgcd_set_text(solver, "find", questions[k].find), GPGCD_SUCCESS);
    assert_int_equal(gpgcd_set_number(solver, questions[k].option, questions[k].value), GPGCD_SUCCESS);
    for (hard_kind kind = 0; kind < HARD_KINDS; kind++) {
      const planted pairs = plant_hard(kind, (pair_shape){GPGCD_REAL, 9, 10, 4}, COUNT, 1e-13, k);
      const gpgcd_operand operands[] = {{1, 10, pairs.f, 10, NULL, 0}, {1, 11, pairs.g, 11, NULL, 0}};
      deferred += check_every_limit(solver, &(gpgcd_batch){GPGCD_REAL, COUNT, operands,
                                                           *questions[k].find == 'r' ? 1 : 2,
                                                           questions[k].has_degrees ? pairs.degrees : NULL});
      free_planted(pairs);
    }
    assert_true(deferred > COUNT);
    gpgcd_destroy(solver);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_row_is_either_deferred_or_as_it_would_have_been)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
