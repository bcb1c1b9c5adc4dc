/* Each start earns its row in the table, and the search keeps to its work. */
#include "methods/starts/table.h"
#include "support/families.h"
#include "support/tasks.h"

#include <string.h>

enum { MOST_PAIRS = 64 };

static int count_farther(gpgcd_solver *solver, const family *kind, int row) {
  double with[MOST_PAIRS], without[MOST_PAIRS];
  int farther = 0;
  assert_true(solve_family(solver, kind, kind->count, with));
  solver->core.starts_tried[row].is_left_out = true;
  assert_true(solve_family(solver, kind, kind->count, without));
  solver->core.starts_tried[row].is_left_out = false;
  for (size_t i = 0; i < kind->count; i++)
    farther += (without[i] > 1.01 * with[i] + 1e-14) - (with[i] > 1.01 * without[i] + 1e-14);
  return farther;
}

static void without_any_start_some_family_ends_farther(void **state) {
  for (int row = 0; STARTS[row]; row++) {
    int farther = 0;
    for (const family *kind = FAMILIES; kind->name; kind++)
      if (strcmp(kind->start, STARTS[row]->name) == 0)
        farther += count_farther(*state, kind, row);
    if (farther < 2)
      fail_msg("no family needs the start %s", STARTS[row]->name);
  }
}

static void a_proven_answer_is_not_searched(void **state) {
  solver_core *core = &((gpgcd_solver *)*state)->core;
  const planted pairs = plant((pair_shape){GPGCD_COMPLEX, 12, 12, 6}, 200, 1e-2, 1);
  int spared = 0;
  for (size_t i = 0; i < pairs.count; i++) {
    task *job = task_of(*state, pairs, i, NULL, (weighting){0});
    advance_tasks(core, task_alone(&job), STAGE_DESCENDED);
    const int iterations = job->iterations;
    const bool shows_a_sign = is_crowded(job);
    prove_tasks(core, task_alone(&job));
    const bool was_proven = is_proven(job);
    core->starts = 9;
    advance_tasks(core, task_alone(&job), STAGE_SEARCHED);
    assert_true((job->iterations == iterations) == was_proven);
    spared += shows_a_sign && was_proven;
  }
  assert_true(spared > 10);
  free_planted(pairs);
}

/* A round that has begun is finished, so the limit may be passed by a little. */
static void more_effort_ends_no_farther_and_less_is_cut_short(void **state) {
  solver_core *core = &((gpgcd_solver *)*state)->core;
  const planted pairs = plant_hard(REAL_ROOTS, (pair_shape){GPGCD_REAL, 16, 16, 8}, 12, 1e-5, 2);
  int gains = 0;
  for (size_t i = 0; i < pairs.count; i++) {
    task *jobs[2];
    for (int k = 0; k < 2; k++) {
      core->effort = k ? INFINITY : 1e-3;
      jobs[k] = task_of(*state, pairs, i, NULL, (weighting){0});
      solve_tasks(core, task_alone(&jobs[k]));
    }
    assert_true(has_answer(jobs[0]) && jobs[1]->distance <= jobs[0]->distance);
    assert_true(jobs[0]->meter->is_cut_short && !jobs[1]->meter->is_cut_short);
    assert_true(jobs[0]->meter->spent < jobs[1]->meter->spent / 2);
    gains += jobs[1]->distance < 0.99 * jobs[0]->distance;
  }
  assert_true(gains > 6);
  free_planted(pairs);
}

int main(void) {
  const struct CMUnitTest tests[] = {WITH_SOLVER(without_any_start_some_family_ends_farther),
                                     WITH_SOLVER(a_proven_answer_is_not_searched),
                                     WITH_SOLVER(more_effort_ends_no_farther_and_less_is_cut_short)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
