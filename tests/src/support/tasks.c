#include "tasks.h"

task *task_of(gpgcd_solver *solver, planted pairs, size_t index, const double *weights, weighting rule) {
  arena *memory = &solver->core.scratch;
  const int lengths[] = {pairs.size.m + 1, pairs.size.n + 1};
  const gpgcd_operand operands[] = {{1, (size_t)lengths[0], f_of(pairs, index), 0, weights, 0},
                                    {1, (size_t)lengths[1], g_of(pairs, index), 0, weights, 0}};
  given_row *row = arena_take(memory, 1, sizeof *row);
  task *job = arena_take(memory, 1, sizeof *job);
  assert_int_equal(read_row(memory, &(gpgcd_batch){pairs.size.field, 1, operands, 2, NULL}, 0, lengths, 2,
                            pairs.size.d, row),
                   GPGCD_STATUS_OK);
  assert_true(begin_task(&solver->core, job, pose_problem(memory, row, rule), pairs.size.d));
  return job;
}
