/* Roots and lowest terms: their parts, and what must hold of any input. tests/e2e judges the answers. */
#include "api/solver.h"
#include "base/random.h"
#include "questions/roots/least_squares.h"
#include "support/solving.h"

#include <string.h>

enum { WIDTH = 12, ROWS = 400 };

static void the_residual_of_least_squares_is_orthogonal_to_the_columns(void **state) {
  enum { M = 11, N = 4 };
  double given[M * (N + 1)], entries[M * (N + 1)], squares[N], work[N], left = 0;
  for (int i = 0; i < M * (N + 1); i++)
    given[i] = entries[i] = random_uniform(1, (uint64_t)i);
  const linear_system system = {entries, M, N};
  const residual_parts parts = solve_least_squares(system);
  double *residual = given + M * N;
  for (int j = 0; j < N; j++)
    polynomial_add(GPGCD_REAL, (scalar){-column_of(system, N)[j], 0}, given + M * j, M, residual);
  for (int j = 0; j < N; j++)
    assert_true(fabs(polynomial_dot(GPGCD_REAL, given + M * j, residual, M).re) < 1e-14);
  assert_true(fabs(polynomial_norm(GPGCD_REAL, residual, M) - parts.left) < 1e-14);
  square_inverse_rows(system, squares, work);
  for (int i = 0; i < M; i++) { /* the pseudo-inverse, a column at a time */
    memcpy(entries, given, sizeof entries);
    for (int k = 0; k < M; k++)
      column_of(system, N)[k] = k == i;
    solve_least_squares(system);
    left += column_of(system, N)[1] * column_of(system, N)[1];
  }
  assert_true(fabs(left / squares[1] - 1) < 1e-13);
  (void)state;
}

static void values_have_twice_the_precision_and_never_overflow(void **state) {
  const double p[] = {1, -7, 21, -35, 35, -21, 7, -1}; /* (x - 1)^7 */
  const scalar points[] = {{1.01, 0}, {0, 0x1p290}};
  point_value values[2];
  ((gpgcd_solver *)*state)->core.kernels.isa->roots->evaluate(GPGCD_REAL, p, NULL, 7, points, 2, values);
  assert_true(fabs(values[0].share.re * values[0].size / pow(points[0].re - 1, 7) - 1) < 1e-13);
  assert_true(values[1].share.im == -1 && ilogb(values[1].size) + values[1].exponent == 7 * 290);
}

/* Small integers, which share roots, with zeros, junk and huge numbers among them. */
static void draw_rows(uint64_t seed, double *rows, size_t count) {
  static const double spreads[] = {0, 0, 0, 20, 200, 1020};
  for (size_t i = 0; i < count; i++) {
    const double spread = spreads[i / WIDTH % 6], value = trunc(2.9 * random_uniform(seed, 2 * i));
    rows[i] =
        i % WIDTH < i / WIDTH % WIDTH ? 0 : ldexp(value, (int)(spread * random_uniform(seed, 2 * i + 1)));
  }
}

static void any_polynomial_gets_roots_that_add_up_or_a_status(void **state) {
  static double rows[2 * ROWS * WIDTH], roots[ROWS][WIDTH][2], errors[ROWS][WIDTH], distances[ROWS];
  static int32_t multiplicities[ROWS][WIDTH], degrees[ROWS];
  static int8_t statuses[ROWS];
  const gpgcd_output outputs[] = {{"roots", roots, WIDTH, 0},   {"multiplicities", multiplicities, WIDTH, 0},
                                  {"errors", errors, WIDTH, 0}, {"distance", distances, 0, 0},
                                  {"degree", degrees, 0, 0},    {"status", statuses, 0, 0}};
  assert_int_equal(gpgcd_set_text(*state, "find", "roots"), GPGCD_SUCCESS);
  for (unsigned kind = 0; kind < 8; kind++) {
    const double tolerance = kind & 2 ? 1e-3 : 0;
    const gpgcd_batch batch = {kind & 1, ROWS, &(gpgcd_operand){1, WIDTH, rows, WIDTH, NULL, 0}, 1, NULL};
    draw_rows(kind, rows, sizeof rows / sizeof *rows);
    gpgcd_set_tolerance(*state, tolerance);
    gpgcd_set_number(*state, "keep_tiny", (kind & 4) != 0);
    assert_int_equal(gpgcd_solve_into(*state, &batch, outputs, 6), GPGCD_SUCCESS);
    int solved = 0;
    for (int i = 0; i < ROWS; i++) {
      int sum = 0;
      for (int k = 0; k < WIDTH; k++) {
        assert_true(multiplicities[i][k] > 0 ? isfinite(roots[i][k][0]) && errors[i][k] >= 0
                                             : multiplicities[i][k] == 0 && isnan(roots[i][k][0]));
        sum += multiplicities[i][k];
      }
      assert_int_equal(sum, statuses[i] > GPGCD_STATUS_NOT_CONVERGED ? 0 : degrees[i]);
      assert_true(statuses[i] != GPGCD_STATUS_OK || distances[i] <= tolerance + 1e-10);
      solved += statuses[i] == GPGCD_STATUS_OK;
    }
    assert_true(solved > ROWS / 2);
  }
}

static void any_fraction_gets_a_monic_denominator_or_a_status(void **state) {
  static double rows[6 * ROWS * WIDTH], numerators[4 * ROWS * WIDTH], denominators[2 * ROWS * WIDTH];
  static double cancelled[ROWS][WIDTH][2], changes[ROWS];
  static int32_t degrees[ROWS];
  static int8_t statuses[ROWS], warnings[ROWS];
  const gpgcd_output outputs[] = {
      {"numerator", numerators, WIDTH, 0}, {"denominator", denominators, WIDTH, 0},
      {"cancelled", cancelled, WIDTH, 0},  {"response_error", changes, 0, 0},
      {"degree", degrees, 0, 0},           {"status", statuses, 0, 0},
      {"warnings", warnings, 0, 0}};
  assert_int_equal(gpgcd_set_text(*state, "find", "lowest-terms"), GPGCD_SUCCESS);
  for (unsigned kind = 0; kind < 16; kind++) {
    const gpgcd_field field = kind & 1;
    const gpgcd_operand operands[] = {{kind & 8 ? 2 : 1, WIDTH, rows, 2 * WIDTH, NULL, 0},
                                      {1, WIDTH, rows + 4 * ROWS * WIDTH, WIDTH, NULL, 0}};
    draw_rows(kind, rows, sizeof rows / sizeof *rows);
    gpgcd_set_tolerance(*state, kind & 2 ? 1e-3 : 0);
    gpgcd_set_number(*state, "sampled", (kind & 4) != 0);
    assert_int_equal(gpgcd_solve_into(*state, &(gpgcd_batch){field, ROWS, operands, 2, NULL}, outputs, 7),
                     GPGCD_SUCCESS);
    int cancelling = 0;
    for (size_t i = 0; i < ROWS; i++) {
      const double *denominator = denominators + field_doubles(field, i * WIDTH);
      const size_t padding = WIDTH - (size_t)unpadded_count(field, denominator, WIDTH);
      if (statuses[i] != GPGCD_STATUS_OK) {
        assert_true(isnan(*denominator) && isnan(changes[i]) && degrees[i] == -1);
        continue;
      }
      assert_true(denominator[field_doubles(field, padding)] == 1 &&
                  polynomial_is_finite(field, denominator, WIDTH));
      assert_true(changes[i] <= (kind & 2 ? 0.1 : 1e-3) || warnings[i] & GPGCD_WARNING_INEXACT);
      assert_true(isnan(cancelled[i][degrees[i]][0]) &&
                  (degrees[i] == 0 || !isnan(cancelled[i][degrees[i] - 1][0])));
      cancelling += degrees[i] > 0;
    }
    assert_true(cancelling > 0);
  }
}

static void assert_refused(gpgcd_solver *solver, const gpgcd_batch *batch, const char *cause) {
  assert_int_equal(gpgcd_solve_into(solver, batch, NULL, 0), GPGCD_ERROR_ARGUMENT);
  assert_non_null(strstr(gpgcd_last_error(solver), cause));
}

static void what_belongs_to_another_question_is_refused(void **state) {
  const double p[] = {1, 2, 1};
  const gpgcd_operand plain[] = {{1, 3, p, 0, NULL, 0}, {1, 3, p, 0, NULL, 0}}, weighted = {1, 3, p, 0, p, 0};
  const gpgcd_batch one = {GPGCD_REAL, 1, plain, 1, NULL}, two = {GPGCD_REAL, 1, plain, 2, NULL};
  gpgcd_set_text(*state, "find", "lowest-terms");
  assert_refused(*state, &one, "two operands");
  gpgcd_set_text(*state, "find", "roots");
  assert_refused(*state, &two, "one operand");
  assert_refused(*state, &(gpgcd_batch){GPGCD_REAL, 1, &weighted, 1, NULL}, "weights");
  gpgcd_set_number(*state, "sampled", 1);
  assert_refused(*state, &one, "sampled");
}

static void a_lack_of_memory_is_told(void **state) {
  const double p[] = {1, -7, 21, -35, 35, -21, 7, -1};
  int8_t warnings = 0;
  gpgcd_set_text(*state, "find", "roots");
  gpgcd_set_memory_limit(*state, 64);
  assert_int_equal(
      gpgcd_solve_into(*state, &(gpgcd_batch){GPGCD_REAL, 1, &(gpgcd_operand){1, 8, p, 0, NULL, 0}, 1, NULL},
                       &(gpgcd_output){"warnings", &warnings, 0, 0}, 1),
      GPGCD_SUCCESS);
  assert_true(warnings & GPGCD_WARNING_MEMORY);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_residual_of_least_squares_is_orthogonal_to_the_columns),
      WITH_SOLVER(values_have_twice_the_precision_and_never_overflow),
      WITH_SOLVER(any_polynomial_gets_roots_that_add_up_or_a_status),
      WITH_SOLVER(any_fraction_gets_a_monic_denominator_or_a_status),
      WITH_SOLVER(what_belongs_to_another_question_is_refused),
      WITH_SOLVER(a_lack_of_memory_is_told)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
