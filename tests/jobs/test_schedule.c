/* The schedule and the record of progress, on a sweep's plan. MPI is never started. */
#include "commands/commands.h"
#include "pipeline/plan/schedule.h"
#include "pipeline/restart/recorder.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

enum { BATCH_ROWS = 100000, ROWS = 3 * BATCH_ROWS };

static const worker_pace as_estimated = {1, 1};

typedef struct {
  char root[32], output[64];
  job_options options;
  gpgcd_solver *estimator;
  source pairs;
  plan rows;
} fixture;

static int make_plan(void **state) {
  static fixture self = {.root = "schedule.XXXXXX"};
  assert_non_null(mkdtemp(self.root));
  (void)snprintf(self.output, sizeof self.output, "%s/out.h5", self.root);
  static char *words[] = {"sweep", "-o", self.output, "--m", "4,50,100", "--count", "100000", "--no-factors"};
  failure why;
  assert_true(job_options_parse(&sweep_command, sizeof words / sizeof *words, words, &self.options, &why) &&
              problem_create_solver(&self.options.problem, &self.estimator, &why) &&
              source_open(&self.pairs, &self.options, &why) &&
              plan_create(&self.rows, &self.options, &self.pairs, self.estimator, NULL, &why));
  *state = &self;
  return 0;
}

static int free_plan(void **state) {
  fixture *self = *state;
  plan_free(&self->rows);
  source_close(&self->pairs);
  gpgcd_destroy(self->estimator);
  return rmdir(self->root);
}

static schedule schedule_of(const fixture *self, int ranks, range rows) {
  schedule chunks;
  schedule_start(&chunks, &self->rows, NULL, ranks, 2);
  ranges_add(&chunks.unsent[STAGE_BULK], rows);
  return chunks;
}

static chunk next_chunk(schedule *chunks) {
  failure why;
  message *request = schedule_next(chunks, STAGE_BULK, &why);
  assert_non_null(request);
  const chunk unit = *(const chunk *)request->data;
  message_release(request);
  return unit;
}

static void every_waiting_row_goes_out_once(void **state) {
  const range done = {BATCH_ROWS - 13, BATCH_ROWS + 777};
  schedule chunks = schedule_of(*state, 5, (range){0, ROWS});
  ranges_remove(&chunks.unsent[STAGE_BULK], done);
  uint64_t next = 0;
  for (int turn = 0; schedule_has(&chunks, STAGE_BULK); turn++) {
    const chunk unit = turn % 2 ? next_chunk(&chunks) : (chunk){0};
    const range rows =
        turn % 2 ? (range){unit.row, unit.row + unit.count} : schedule_assign(&chunks, as_estimated);
    assert_int_equal(rows.begin, next);
    assert_true(rows.begin < rows.end);
    assert_int_equal(rows.begin / BATCH_ROWS, (rows.end - 1) / BATCH_ROWS);
    next = rows.end == done.begin ? done.end : rows.end;
  }
  assert_int_equal(next, ROWS);
  schedule_free(&chunks);
}

static void chunks_begin_small_and_follow_the_measured_speed(void **state) {
  for (int slowdown = 20; slowdown <= 80; slowdown *= 2) {
    schedule chunks = schedule_of(*state, 1, (range){BATCH_ROWS, ROWS});
    double seconds = 0;
    for (int turn = 0; turn < 30; turn++) {
      const chunk unit = next_chunk(&chunks);
      assert_int_equal(unit.count % 8, 0);
      assert_true(turn > 0 || unit.estimate < 0.001);
      seconds = slowdown * unit.estimate;
      schedule_learn(&chunks, &(outcome){.done = unit, .seconds = seconds});
    }
    assert_true(seconds > 0.015 && seconds < 0.03);
    schedule_free(&chunks);
  }
}

/* Each worker gets the next assignment as it comes free. One is three times as slow as the rest. */
static void workers_of_unequal_speed_finish_together(void **state) {
  enum { WORKERS = 8 };
  const fixture *self = *state;
  schedule chunks = schedule_of(self, WORKERS, (range){0, ROWS});
  double ends[WORKERS] = {0};
  int assignments = 0;
  for (; schedule_has(&chunks, STAGE_BULK); assignments++) {
    int first = 0;
    for (int worker = 1; worker < WORKERS; worker++)
      first = ends[worker] < ends[first] ? worker : first;
    const worker_pace pace = {first ? 10 : 30, 1};
    ends[first] += pace.slowdown * plan_work(&self->rows, schedule_assign(&chunks, pace));
  }
  for (int worker = 1; worker < WORKERS; worker++)
    assert_true(fabs(ends[worker] - ends[0]) < 0.02);
  assert_true(WORKERS * ends[0] / assignments > 0.1);
  schedule_free(&chunks);
}

static void rows_that_prove_hard_are_handed_back(void **state) {
  schedule all = schedule_of(*state, 2, (range){BATCH_ROWS, ROWS});
  const range given = schedule_assign(&all, as_estimated);
  schedule held = schedule_of(*state, 1, given);
  assert_int_equal(schedule_take_surplus(&held, as_estimated).end, 0);
  const worker_pace slow = {100, 1};
  const range surplus = schedule_take_surplus(&held, slow), kept = ranges_at(&held.unsent[STAGE_BULK], 0);
  assert_true(kept.begin == given.begin && kept.end == surplus.begin && surplus.end == given.end);
  assert_in_range(kept.end - kept.begin, 8, (given.end - given.begin) / 50);
  assert_int_equal(schedule_take_surplus(&held, slow).end, 0);
  schedule_free(&held);
  schedule_free(&all);
}

/* Adds the outcome of one row for each of `statuses`: a digit, or '-' for a row that is deferred. */
static void add_outcome(receipt *done, const plan *rows, uint64_t row, const char *statuses) {
  const chunk unit = plan_chunk(rows, (range){row, row + strlen(statuses)}, 1 << 20);
  const row_layout layout = stored_columns_of(&unit.form).layout;
  message *space = message_create(MESSAGE_OUTCOME, sizeof(outcome) + block_bytes(&layout, unit.count));
  outcome *result = (outcome *)space->data;
  *result = (outcome){.done = unit, .digest = row, .seconds = 1, .warning_counts[7] = 1};
  const result_block block = outcome_block(result);
  int8_t *status = block_column(&block, "status");
  for (size_t i = 0; i < unit.count; i++)
    status[i] = (int8_t)(statuses[i] == '-' ? STATUS_DEFERRED : statuses[i] - '0');
  receipt_add(done, result);
  message_release(space);
}

static checkpoint on_the_disk(const recorder *record) {
  checkpoint stored = {0};
  failure why;
  bool found = false;
  assert_true(checkpoint_load(record->folder, &stored, &found, &why) && found);
  return stored;
}

static void receipts_reach_the_checkpoint(void **state) {
  const fixture *self = *state;
  failure why;
  recorder record = {.rows = &self->rows, .folder = partial_claim(self->output, &why), .has_news = true};
  assert_non_null(record.folder);
  record.draft = writer_create(record.folder, &self->rows.output, &why);
  assert_non_null(record.draft);
  ranges_add(&record.state.waiting[STAGE_BULK], (range){0, ROWS});
  buffer_append(&record.state.seconds, (double[3]){0}, sizeof(double[3]));

  receipt sent = {0}, received = {0};
  add_outcome(&sent, &self->rows, BATCH_ROWS - 6, "00-");
  add_outcome(&sent, &self->rows, BATCH_ROWS - 3, "-80");
  add_outcome(&sent, &self->rows, BATCH_ROWS, "20");
  assert_int_equal(receipt_count(&sent), 2);
  buffer packed = {0};
  assert_true(buffer_resize(&packed, receipt_packed_bytes(&sent)));
  receipt_pack(&sent, packed.data);
  receipt_unpack(&received, packed.data, packed.size);
  recorder_add_receipt(&record, &received, STAGE_BULK, STAGE_ALONE);
  receipt_clear(&sent);
  add_outcome(&sent, &self->rows, BATCH_ROWS - 4, "1");
  recorder_add_receipt(&record, &sent, STAGE_ALONE, STAGE_SHARED);
  assert_true(recorder_save(&record, &why));

  checkpoint stored = on_the_disk(&record);
  const range bulk[] = {{0, BATCH_ROWS - 6}, {BATCH_ROWS + 2, ROWS}},
              alone = {BATCH_ROWS - 3, BATCH_ROWS - 2};
  const uint64_t counts[] = {4, 1, 1, 0, 0, 0, 0, 0, 1};
  const double seconds[] = {3, 1, 0};
  assert_int_equal(checkpoint_waiting_rows(&stored), ROWS - 7);
  assert_memory_equal(stored.waiting[STAGE_BULK].data, bulk, sizeof bulk);
  assert_memory_equal(stored.waiting[STAGE_ALONE].data, &alone, sizeof alone);
  assert_memory_equal(stored.counted.status_counts, counts, sizeof counts);
  assert_memory_equal(stored.seconds.data, seconds, sizeof seconds);
  assert_int_equal(stored.counted.digest, 4 * BATCH_ROWS - 13);
  assert_int_equal(stored.counted.warning_counts[7], 4);
  checkpoint_free(&stored);
  buffer_free(&packed);
  receipt_free(&sent);
  receipt_free(&received);
  recorder_free(&record);
  partial_discard(record.folder);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(every_waiting_row_goes_out_once),
                                     cmocka_unit_test(chunks_begin_small_and_follow_the_measured_speed),
                                     cmocka_unit_test(workers_of_unequal_speed_finish_together),
                                     cmocka_unit_test(rows_that_prove_hard_are_handed_back),
                                     cmocka_unit_test(receipts_reach_the_checkpoint)};
  return cmocka_run_group_tests(tests, make_plan, free_plan);
}
