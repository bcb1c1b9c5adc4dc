/* What a binding stands on: options by name, listed results, spans and remarks; and the default on odd rows.
 */
#include "base/random.h"
#include "support/solving.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_RESULTS = 32, WIDTH = 9 };

/* One call, as a binding makes it. */
typedef struct {
  gpgcd_batch batch;
  gpgcd_output outputs[MOST_RESULTS];
  gpgcd_solved solved;
} call;

static void solve_all(gpgcd_solver *solver, call *self) {
  gpgcd_result results[MOST_RESULTS];
  size_t count = 0;
  assert_int_equal(gpgcd_list_results(solver, &self->batch, results, MOST_RESULTS, &count), GPGCD_SUCCESS);
  assert_in_range(count, 1, MOST_RESULTS);
  for (size_t i = 0; i < count; i++) {
    static const size_t sizes[] = {[GPGCD_TYPE_DOUBLE] = 8,   [GPGCD_TYPE_INT32] = 4, [GPGCD_TYPE_INT8] = 1,
                                   [GPGCD_TYPE_COMPLEX] = 16, [GPGCD_TYPE_UINT8] = 1, [GPGCD_TYPE_BOOL] = 1};
    const size_t entries = self->batch.problems * (results[i].width ? results[i].width : 1);
    self->outputs[i] = (gpgcd_output){results[i].name, malloc(entries * sizes[results[i].type]),
                                      results[i].width, results[i].operand};
  }
  self->solved = (gpgcd_solved){&self->batch, self->outputs, count};
  assert_int_equal(gpgcd_solve_into(solver, &self->batch, self->outputs, count), GPGCD_SUCCESS);
}

static void free_call(const call *self) {
  for (size_t i = 0; i < self->solved.output_count; i++)
    free(self->outputs[i].rows);
}

static const void *rows_named(const call *self, const char *name) {
  size_t i = 0;
  while (strcmp(self->outputs[i].name, name) != 0)
    i++;
  return self->outputs[i].rows;
}

static void each_language_gets_its_own_spelling(void **state) {
  (void)state;
  static const double f[] = {1, 2, 3e-8}, g[] = {1, 4, 3, -2e-8};
  static const char *const advice[] = {"min_degree = 1", "--min-degree 1", "min_degree=1",
                                       "\"min_degree\", 1", "min_degree=1"};
  const gpgcd_operand operands[] = {{1, 3, f, 0, NULL, 0}, {1, 4, g, 0, NULL, 0}};
  for (gpgcd_language language = GPGCD_LANGUAGE_C; language <= GPGCD_LANGUAGE_JULIA; language++) {
    gpgcd_solver *solver = NULL;
    gpgcd_remark_kind kind = GPGCD_REMARK_NOTE;
    call lone = {.batch = {GPGCD_REAL, 1, operands, 2, NULL}};
    assert_int_equal(gpgcd_create_for(&solver, language), GPGCD_SUCCESS);
    assert_int_equal(gpgcd_set_number(solver, "lone", 1), GPGCD_SUCCESS);
    solve_all(solver, &lone);
    assert_non_null(strstr(gpgcd_remark(solver, &lone.solved, 0, &kind), advice[language]));
    assert_int_equal(kind, GPGCD_REMARK_WARNING);
    assert_null(gpgcd_remark(solver, &lone.solved, 2, &kind));
    free_call(&lone);
    gpgcd_destroy(solver);
  }
}

static void assert_said(const gpgcd_solver *solver, gpgcd_error error, const char *words) {
  assert_int_equal(error, GPGCD_ERROR_ARGUMENT);
  assert_non_null(strstr(gpgcd_last_error(solver), words));
}

static void a_bad_option_is_named(void **state) {
  assert_said(*state, gpgcd_set_number(*state, "tolerence", 1), "no option 'tolerence'");
  assert_said(*state, gpgcd_set_number(*state, "starts", 1.5), "starts must be a whole number");
  assert_said(*state, gpgcd_set_number(*state, "sigma", INFINITY), "sigma must be finite");
  assert_said(*state, gpgcd_set_number(*state, "method", 1), "method must be a text");
  assert_said(*state, gpgcd_set_text(*state, "fix", "F, {mon\033ic}"), "not '?mon?ic?'");
  assert_int_equal(gpgcd_set_number(*state, "effort", INFINITY), GPGCD_SUCCESS);
}

/* Callers of gpgcd_set_exact() keep their own tolerance. */
static void exact_with_a_wide_tolerance_finds_noisy_roots(void **state) {
  static const double f[] = {1, -3, 2 + 1e-7}, g[] = {1, 2, -3};
  gpgcd_set_exact(*state, 1);
  for (int is_wide = 0; is_wide < 2; is_wide++) {
    gpgcd_set_tolerance(*state, is_wide ? 1e-6 : 1e-10);
    assert_int_equal(gpgcd_solve(*state, GPGCD_REAL, f, 3, g, 3, 0), GPGCD_SUCCESS);
    assert_int_equal(gpgcd_get_degree(*state, 0), is_wide);
  }
}

/* Zeros, small integers, junk and extreme sizes. */
static double odd_number(uint64_t stream, uint64_t place) {
  static const double sizes[] = {0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1e-16, 1e-16, 1e-8, 1e12, 1e-150, 1e150};
  const double size = sizes[(int)(8 + 8 * random_uniform(stream, 2 * place))];
  return size * round(3 * random_uniform(stream, 2 * place + 1));
}

static void odd_rows_get_an_answer_in_their_range(void **state) {
  (void)state;
  enum { ROWS = 24, POLYNOMIALS = 3 };
  static const char *const switches[] = {"relative", "componentwise", "single", "keep_tiny"};
  static double values[POLYNOMIALS * ROWS * WIDTH * 2];
  for (unsigned round = 0; round < 48; round++) {
    for (size_t i = 0; i < sizeof values / sizeof *values; i++)
      values[i] = odd_number(round, i);
    const size_t width = 2 + round % (WIDTH - 1);
    const int lowest = round % 5 == 0, highest = round % 7 == 0 ? 1 : WIDTH;
    gpgcd_operand operands[POLYNOMIALS];
    for (size_t k = 0; k < POLYNOMIALS; k++)
      operands[k] = (gpgcd_operand){1, width, values + k * ROWS * WIDTH * 2, WIDTH, NULL, 0};
    call all = {
        .batch = {round % 3 ? GPGCD_REAL : GPGCD_COMPLEX, ROWS, operands, 2 + (round % 11 < 3), NULL}};
    gpgcd_solver *solver = NULL;
    assert_int_equal(gpgcd_create_for(&solver, GPGCD_LANGUAGE_C), GPGCD_SUCCESS);
    gpgcd_set_number(solver, switches[round / 12], 1);
    gpgcd_set_number(solver, "min_degree", lowest);
    gpgcd_set_number(solver, "max_degree", highest);
    gpgcd_set_text(solver, "save", "perturbed,bound,inputs");
    solve_all(solver, &all);
    const int32_t *degrees = rows_named(&all, "degree");
    const int8_t *statuses = rows_named(&all, "status");
    const uint8_t *warnings = rows_named(&all, "warnings");
    const double *distances = rows_named(&all, "weighted_distance");
    for (size_t i = 0; i < ROWS; i++)
      if (statuses[i] <= GPGCD_STATUS_NOT_CONVERGED) {
        assert_in_range(degrees[i], lowest, highest);
        assert_true(distances[i] <= 1e-3 || warnings[i] & GPGCD_WARNING_INEXACT);
      }
    free_call(&all);
    gpgcd_destroy(solver);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(each_language_gets_its_own_spelling),
                                     WITH_SOLVER(a_bad_option_is_named),
                                     WITH_SOLVER(exact_with_a_wide_tolerance_finds_noisy_roots),
                                     cmocka_unit_test(odd_rows_get_an_answer_in_their_range)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
