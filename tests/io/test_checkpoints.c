#include "hdf5_attributes.h"
#include "output/checkpoint.h"
#include "output/datasets.h"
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
  const uint64_t whole = digest_rows(&(digested_rows){7, 0, 2, 2, 1, false, f, g, degrees, 0, NULL, NULL});
  assert_int_equal(whole,
                   digest_rows(&(digested_rows){7, 0, 2, 3, 1, false, padded, g, degrees, 0, NULL, NULL}));
  const uint64_t first = digest_rows(&(digested_rows){7, 0, 1, 2, 1, false, f, g, degrees, 0, NULL, NULL});
  assert_int_equal(whole, first + digest_rows(&(digested_rows){7, 1, 1, 2, 1, false, f + 2, g + 1, degrees, 0,
                                                               NULL, NULL}));
  assert_int_not_equal(first,
                       digest_rows(&(digested_rows){7, 1, 1, 2, 1, false, f, g, degrees, 0, NULL, NULL}));
  assert_int_not_equal(first,
                       digest_rows(&(digested_rows){8, 0, 1, 2, 1, false, f, g, degrees, 0, NULL, NULL}));
  assert_int_not_equal(first,
                       digest_rows(&(digested_rows){7, 0, 1, 1, 2, false, g, f, degrees, 0, NULL, NULL}));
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
  assert_int_equal(read_sealed(last.text, &(uint32_t){CHECKPOINT_VERSION}, &intact), SEAL_INTACT);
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

/* Every later release must read these. */
static const uint64_t version_1[] = {1, 2,  3,  4,  5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 0,
                                     0, 16, 16, 17, 0, 0, 0, 0, 0, 0,  8,  18, 8,  19, 8,  20};
static const uint64_t version_2[] = {1,  2,  3,  11, 12, 13, 14, 15, 4, 72, 5,  6, 7,  8, 9,
                                     10, 0,  0,  21, 64, 0,  22, 0,  0, 0,  0,  0, 23, 0, 0,
                                     16, 16, 17, 0,  0,  0,  0,  0,  0, 8,  18, 8, 19, 8, 20};

static checkpoint load_stored(uint32_t version, const uint64_t *words, size_t size) {
  char root[] = "checkpoints.XXXXXX", output[64];
  assert_non_null(mkdtemp(root));
  (void)snprintf(output, sizeof output, "%s/out.h5", root);
  failure why;
  partial *folder = partial_claim(output, &why);
  assert_non_null(folder);
  assert_true(write_sealed(partial_path(folder, "checkpoint.1").text, version,
                           &(buffer){.data = (char *)words, .size = size}, 0));
  checkpoint record = {0};
  bool found = false;
  assert_true(checkpoint_load(folder, &record, &found, &why) && found);
  partial_discard(folder);
  assert_int_equal(rmdir(root), 0);
  return record;
}

/* Version 3 is version 2 and then two more parts, here empty, the lacking bytes, the checksums and a flag. */
static void assert_stored_as_version_3(checkpoint *record) {
  static const char rest[(3 + SECTIONS) * sizeof(uint64_t) + 1];
  buffer bytes = {0};
  assert_true(record->lacks_checksums);
  record->are_pairs_placed = false;
  checkpoint_encode(record, &bytes);
  assert_int_equal(CHECKPOINT_VERSION, 3);
  assert_int_equal(bytes.size, sizeof version_2 + sizeof rest);
  assert_memory_equal(bytes.data, version_2, sizeof version_2);
  assert_memory_equal(bytes.data + sizeof version_2, rest, sizeof rest);
  buffer_free(&bytes);
  checkpoint_free(record);
}

static void version_1_is_read(void **state) {
  (void)state;
  checkpoint record = load_stored(1, version_1, sizeof version_1);
  assert_int_equal(record.totals.steps, 11);
  assert_int_equal(record.counted.digest, 4);
  assert_int_equal(ranges_at(&record.waiting[STAGE_SHARED], 0).begin, 16);
  record.counted.status_counts[8] += 21;
  record.counted.warning_counts[1] += 22;
  record.counted.warning_counts[7] += 23;
  assert_stored_as_version_3(&record);
}

static void version_2_keeps_later_statuses_and_warnings(void **state) {
  (void)state;
  checkpoint record = load_stored(2, version_2, sizeof version_2);
  assert_int_equal(record.counted.status_counts[8], 21);
  assert_int_equal(record.counted.warning_counts[7], 23);
  assert_stored_as_version_3(&record);
}

static void the_lacking_bytes_of_version_2_are_kept(void **state) {
  (void)state;
  uint64_t longer[sizeof version_2 / sizeof *version_2 + 1];
  *(uint64_t *)mempcpy(longer, version_2, sizeof version_2) = 24;
  checkpoint record = load_stored(2, longer, sizeof longer);
  tally_add(&record.counted, &(tally){.lacking_bytes = 7});
  assert_int_equal(record.counted.lacking_bytes, 24);
  checkpoint_free(&record);
}

static void version_3_keeps_what_it_adds(void **state) {
  (void)state;
  checkpoint record = load_stored(2, version_2, sizeof version_2);
  tally_add(&record.counted, &(tally){.lacking_bytes = 24, .checksums[SECTIONS - 1] = 25});
  buffer_print(&record.first_job, "job");
  buffer_print(&record.retries, "retries");
  record.are_pairs_placed = true;
  buffer bytes = {0};
  checkpoint_encode(&record, &bytes);
  checkpoint_free(&record);
  record = load_stored(3, (const uint64_t *)bytes.data, bytes.size);
  assert_int_equal(record.counted.lacking_bytes, 24);
  assert_int_equal(record.counted.checksums[SECTIONS - 1], 25);
  assert_string_equal(buffer_text(&record.first_job), "job");
  assert_string_equal(buffer_text(&record.retries), "retries");
  assert_true(record.are_pairs_placed && !record.lacks_checksums);
  buffer_free(&bytes);
  checkpoint_free(&record);
}

static void a_later_status_lengthens_the_counts_and_raises_the_format(void **state) {
  (void)state;
  char path[] = "provenance.XXXXXX";
  assert_int_equal(close(mkstemp(path)), 0);
  for (int status = 5; status <= 8; status++) {
    provenance written = {0}, read = {0};
    failure why;
    int64_t version = 0;
    written.status_counts[status] = 3;
    const hid_t file = hdf5_create_file(path);
    assert_true(provenance_write(&written, file) && provenance_read(&read, file, path, &why));
    assert_memory_equal(read.status_counts, written.status_counts, sizeof read.status_counts);
    assert_true(hdf5_get_integer(file, "format_version", &version));
    assert_int_equal(version, status < 6 ? 1 : 2);
    const hid_t counts = H5Aopen_by_name(file, "provenance", "status_counts", H5P_DEFAULT, H5P_DEFAULT);
    assert_int_equal(H5Aget_storage_size(counts), (status + 1) * sizeof(int64_t));
    hdf5_close(counts);
    hdf5_close(file);
    provenance_free(&read);
  }
  assert_int_equal(unlink(path), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(ranges_behave_like_a_set),
      cmocka_unit_test(the_digest_ignores_padding_and_adds_up),
      cmocka_unit_test(any_damage_falls_back_to_the_record_before),
      cmocka_unit_test(version_1_is_read),
      cmocka_unit_test(version_2_keeps_later_statuses_and_warnings),
      cmocka_unit_test(the_lacking_bytes_of_version_2_are_kept),
      cmocka_unit_test(version_3_keeps_what_it_adds),
      cmocka_unit_test(a_later_status_lengthens_the_counts_and_raises_the_format)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
