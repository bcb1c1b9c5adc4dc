/* gpgcd_call: threads change no bit, and a running call can be stopped. */
#include "gpgcd.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

enum { PROBLEMS = 301, WIDTH = 6, LONG_WIDTH = 200 };

static double numbers[PROBLEMS * LONG_WIDTH * 2];
static int degrees[PROBLEMS];

static int draw_numbers(void **state) {
  (void)state;
  uint32_t seed = 1;
  for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
    numbers[i] = (seed = seed * 1664525 + 1013904223) * 0x1p-32 + 0.01;
  for (int i = 0; i < PROBLEMS; i++)
    degrees[i] = i % (WIDTH + 1);
  return 0;
}

/* So many iterations are allowed that no call counts as quick. */
static gpgcd_solver *solver_for(int workers) {
  gpgcd_solver *solver;
  assert_int_equal(gpgcd_create_for(&solver, GPGCD_LANGUAGE_C), GPGCD_SUCCESS);
  assert_int_equal(gpgcd_set_number(solver, "workers", workers), GPGCD_SUCCESS);
  assert_int_equal(gpgcd_set_number(solver, "max_iterations", 100000), GPGCD_SUCCESS);
  assert_int_equal(gpgcd_set_text(solver, "save", "perturbed condition inputs"), GPGCD_SUCCESS);
  return solver;
}

static gpgcd_call *finished(gpgcd_solver *solver, const gpgcd_batch *batch) {
  gpgcd_call *call;
  assert_int_equal(gpgcd_begin_call(solver, batch, &call), GPGCD_SUCCESS);
  assert_int_equal(gpgcd_finish(call), GPGCD_SUCCESS);
  assert_true(gpgcd_wait(call, 0));
  return call;
}

static void expect_same_arrays(const gpgcd_call *ours, const gpgcd_call *theirs) {
  size_t index = 0;
  for (const gpgcd_array *array; (array = gpgcd_array_at(ours, index)); index++) {
    const size_t bytes = array->type == GPGCD_TYPE_COMPLEX  ? 16
                         : array->type == GPGCD_TYPE_DOUBLE ? 8
                         : array->type == GPGCD_TYPE_INT32  ? 4
                                                            : 1;
    for (size_t at = 0; at < PROBLEMS * array->stride * bytes; at += array->stride * bytes)
      assert_memory_equal((const char *)array->entries + at,
                          (const char *)gpgcd_array_at(theirs, index)->entries + at, array->width * bytes);
    if (strcmp(array->attribute, "cofactors") == 0)
      assert_int_equal(array->members, 3);
  }
  assert_true(index > 10);
}

static void test_threads_change_no_bit(void **state) {
  (void)state;
  const gpgcd_operand operands[] = {{2, WIDTH, numbers, (size_t)2 * WIDTH, numbers + 1, 3},
                                    {1, WIDTH, numbers + 99, 0, numbers, 0}};
  for (gpgcd_field field = GPGCD_REAL; field <= GPGCD_COMPLEX; field++) {
    const gpgcd_batch batch = {field, PROBLEMS, operands, 2, degrees};
    gpgcd_solver *alone = solver_for(1), *shared = solver_for(field == GPGCD_REAL ? 5 : -1);
    gpgcd_call *first = finished(alone, &batch), *second = finished(shared, &batch);
    expect_same_arrays(first, second);
    gpgcd_discard(first);
    gpgcd_discard(second);
    gpgcd_destroy(alone);
    gpgcd_destroy(shared);
  }
}

static void test_a_running_call_stops_and_its_solver_goes_on(void **state) {
  (void)state;
  const gpgcd_operand operands[] = {{2, LONG_WIDTH, numbers, (size_t)2 * LONG_WIDTH, NULL, 0}};
  const gpgcd_batch endless = {GPGCD_REAL, PROBLEMS, operands, 1, degrees},
                    empty = {GPGCD_REAL, 0, operands, 1, NULL};
  gpgcd_solver *solver = solver_for(3);
  assert_int_equal(gpgcd_set_number(solver, "starts", 10000), GPGCD_SUCCESS);
  for (int is_told = 0; is_told < 2; is_told++) {
    gpgcd_call *call;
    assert_int_equal(gpgcd_begin_call(solver, &endless, &call), GPGCD_SUCCESS);
    assert_false(gpgcd_wait(call, 0.01));
    if (is_told) {
      gpgcd_interrupt(solver);
      assert_int_equal(gpgcd_finish(call), GPGCD_ERROR_INTERRUPTED);
    }
    assert_null(gpgcd_array_at(call, 0));
    gpgcd_discard(call);
    gpgcd_discard(finished(solver, &empty));
  }
  gpgcd_destroy(solver);
}

static void test_a_bad_batch_is_refused_at_once(void **state) {
  (void)state;
  gpgcd_solver *solver = solver_for(2);
  gpgcd_call *call;
  assert_int_equal(gpgcd_begin_call(solver, &(gpgcd_batch){0}, &call), GPGCD_ERROR_ARGUMENT);
  assert_null(call);
  assert_non_null(strstr(gpgcd_last_error(solver), "operand"));
  gpgcd_destroy(solver);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(test_threads_change_no_bit),
                                     cmocka_unit_test(test_a_running_call_stops_and_its_solver_goes_on),
                                     cmocka_unit_test(test_a_bad_batch_is_refused_at_once)};
  return cmocka_run_group_tests(tests, draw_numbers, NULL);
}
