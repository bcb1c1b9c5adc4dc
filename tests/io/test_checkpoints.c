#include "output/checkpoint.h"
#include "output/digest.h"
#include "output/files.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

static uint64_t next_random(uint64_t *state) {
  ++*state;
  return digest_bytes(state, sizeof *state);
}

static void ranges_behave_like_a_set(void **state) {
  (void)state;
  enum { ROWS = 64 };
  range_set set = {0};
  uint64_t model = 0, seed = 0;
  for (int round = 0; round < 20000; round++) {
    const uint64_t begin = next_random(&seed) % (ROWS - 8), length = next_random(&seed) % 8;
    const uint64_t bits = ((UINT64_C(1) << length) - 1) << begin;
    const bool adds = next_random(&seed) % 2;
    (adds ? ranges_add : ranges_remove)(&set, (range){begin, begin + length});
    model = adds ? model | bits : model & ~bits;
    uint64_t held = 0;
    for (size_t i = 0; i < ranges_count(&set); i++) {
      const range rows = ranges_at(&set, i);
      assert_true(rows.begin < rows.end && (i == 0 || ranges_at(&set, i - 1).end < rows.begin));
      held |= ((UINT64_C(1) << (rows.end - rows.begin)) - 1) << rows.begin;
    }
    assert_int_equal(held, model);
  }
  buffer_free(&set);
}

static void the_digest_ignores_padding_and_adds_up(void **state) {
  (void)state;
  const double f[] = {1, 2, 3, 4}, padded[] = {0, 1, 2, -0.0, 3, 4}, g[] = {5, 6};
  const int32_t degrees[] = {0, 0};
  const uint64_t whole = digest_rows(&(digested_rows){7, 0, 2, 2, 1, false, f, g, degrees});
  assert_int_equal(whole, digest_rows(&(digested_rows){7, 0, 2, 3, 1, false, padded, g, degrees}));
  const uint64_t first = digest_rows(&(digested_rows){7, 0, 1, 2, 1, false, f, g, degrees});
  assert_int_equal(whole, first + digest_rows(&(digested_rows){7, 1, 1, 2, 1, false, f + 2, g + 1, degrees}));
  assert_int_not_equal(first, digest_rows(&(digested_rows){7, 1, 1, 2, 1, false, f, g, degrees}));
  assert_int_not_equal(first, digest_rows(&(digested_rows){8, 0, 1, 2, 1, false, f, g, degrees}));
  assert_int_not_equal(first, digest_rows(&(digested_rows){7, 0, 1, 1, 2, false, g, f, degrees}));
}

static void store_next(const partial *folder, checkpoint *record) {
  buffer bytes = {0};
  failure why;
  record->totals.sequence++;
  ranges_add(&record->waiting[STAGE_ALONE],
             (range){10 * record->totals.sequence, 10 * record->totals.sequence + 1});
  checkpoint_encode(record, &bytes);
  assert_true(checkpoint_store(folder, record->totals.sequence, &bytes, &why));
  buffer_free(&bytes);
}

static uint64_t load_waiting_rows(const partial *folder) {
  checkpoint record = {0};
  failure why;
  bool found = false;
  assert_true(checkpoint_load(folder, &record, &found, &why) && found);
  assert_string_equal(buffer_text(&record.job), "a=b\n");
  const uint64_t rows = checkpoint_waiting_rows(&record);
  checkpoint_free(&record);
  return rows;
}

static void any_damage_falls_back_to_the_record_before(void **state) {
  (void)state;
  char root[] = "checkpoints.XXXXXX", output[64];
  assert_non_null(mkdtemp(root));
  (void)snprintf(output, sizeof output, "%s/out.h5", root);
  failure why;
  partial *folder = partial_claim(output, &why);
  assert_non_null(folder);
  checkpoint record = {0};
  buffer_print(&record.job, "a=b\n");
  store_next(folder, &record);
  store_next(folder, &record);
  assert_int_equal(load_waiting_rows(folder), 2);

  const path_text last = partial_path(folder, "checkpoint.0");
  buffer intact = {0};
  assert_int_equal(read_sealed(last.text, &intact), SEAL_INTACT);
  const size_t used = 32 + intact.size;
  assert_true(read_file(last.text, &intact));
  for (size_t at = 0; at < used; at++) {
    intact.data[at] ^= 0x10;
    assert_true(write_file_tail(last.text, 0, intact.data, used));
    assert_int_equal(load_waiting_rows(folder), 1);
    intact.data[at] ^= 0x10;
    assert_true(write_file_tail(last.text, 0, intact.data, at));
    assert_int_equal(load_waiting_rows(folder), 1);
  }
  buffer_free(&intact);
  checkpoint_free(&record);
  partial_discard(folder);
  assert_int_equal(rmdir(root), 0);
}

/* Every later release must read this: the totals, then the parts with their sizes. */
static void the_stored_layout_is_that_of_version_1(void **state) {
  (void)state;
  checkpoint record = {.totals = {1, {2, 3}, 4, {5, 6, 7, 8, 9, 10}, 11, 12, {13, 14}, 15}};
  ranges_add(&record.waiting[STAGE_SHARED], (range){16, 17});
  buffer_append(&record.runs[LIST_RUN_NUMERICS], &(uint64_t){18}, 8);
  buffer_append(&record.seconds, &(uint64_t){19}, 8);
  buffer_append(&record.job, &(uint64_t){20}, 8);
  const uint64_t expected[] = {1, 2,  3,  4,  5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 0,
                               0, 16, 16, 17, 0, 0, 0, 0, 0, 0,  8,  18, 8,  19, 8,  20};
  buffer bytes = {0};
  checkpoint_encode(&record, &bytes);
  assert_int_equal(SEALED_VERSION, 1);
  assert_int_equal(bytes.size, sizeof expected);
  assert_memory_equal(bytes.data, expected, sizeof expected);
  buffer_free(&bytes);
  checkpoint_free(&record);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(ranges_behave_like_a_set),
                                     cmocka_unit_test(the_digest_ignores_padding_and_adds_up),
                                     cmocka_unit_test(any_damage_falls_back_to_the_record_before),
                                     cmocka_unit_test(the_stored_layout_is_that_of_version_1)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
