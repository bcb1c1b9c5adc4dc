#include "methods/more_starts.h"

#include "methods/proof.h"
#include "methods/starts/random.h"
#include "paths/work.h"

#include <string.h>

enum { JOURNAL_SEED = 17 };
#define JOURNALLED_WORK (0.02 * WORK_IN_A_SECOND)

static bool wants_more(const solver_core *solver, const task *parent, int done) {
  return done < solver->starts && !solver->scratch.failed && parent->fate == TASK_ACTIVE &&
         !is_exact(parent) && !is_proven(parent);
}

/* Until the problem's work has passed `until`. Returns how many are done then. */
static int try_starts_from(solver_core *solver, task *parent, int done, double until,
                           starts_trial *try_starts) {
  const arena_mark mark = solver->scratch.top;
  for (; wants_more(solver, parent, done) && parent->meter->spent < until;
       arena_release(&solver->scratch, mark)) {
    const int count = solver->starts - done < STARTS_AT_ONCE ? solver->starts - done : STARTS_AT_ONCE;
    task_list candidates = task_list_reserve(&solver->scratch, count);
    draw_starts(solver, parent, done, count, &candidates);
    try_starts(solver, candidates);
    done += count;
  }
  return done;
}

/* All that a run of starts changes. The answer follows it. */
typedef struct {
  int done, iterations;
  bool converged;
  gpgcd_path path;
  double distance, tried_distance, penalty, spent;
  task_report report;
} starts_entry;

/* A small problem's steps are too quick to be worth a journal's entry each, so a run of starts gets one. */
static int try_journalled_run(solver_core *solver, task *parent, int done, starts_trial *try_starts) {
  const journal *log = solver->dense.log;
  const problem *of = parent->problem;
  const size_t answer_bytes = answer_doubles(parent) * sizeof(double),
               bytes = sizeof(starts_entry) + answer_bytes;
  const double settings[] = {gpgcd_numerics_version(), done, solver->starts, parent->step_limit,
                             parent->target};
  starts_entry *entry = arena_take(&solver->scratch, 1, bytes);
  if (!entry)
    return done;
  uint64_t key = journal_digest(log, JOURNAL_SEED, settings, sizeof settings);
  key = journal_digest(log, key, of->coefficients, field_bytes(of->field, of->length));
  key = journal_digest(log, key, has_answer(parent) ? parent->h : NULL, answer_bytes);
  if (log->recall(log->context, key, entry, bytes)) {
    parent->iterations = entry->iterations;
    parent->converged = entry->converged;
    parent->path = entry->path;
    parent->distance = entry->distance;
    parent->tried_distance = entry->tried_distance;
    parent->penalty = entry->penalty;
    parent->meter->spent = entry->spent;
    parent->report = entry->report;
    memcpy(parent->h, entry + 1, answer_bytes);
    return entry->done;
  }
  solver->dense.log = NULL;
  done = try_starts_from(solver, parent, done, parent->meter->spent + JOURNALLED_WORK, try_starts);
  solver->dense.log = log;
  memset(entry, 0, sizeof *entry);
  *entry = (starts_entry){done,
                          parent->iterations,
                          parent->converged,
                          parent->path,
                          parent->distance,
                          parent->tried_distance,
                          parent->penalty,
                          parent->meter->spent,
                          parent->report};
  memcpy(entry + 1, parent->h, answer_bytes);
  if (!solver->scratch.failed && parent->fate == TASK_ACTIVE)
    log->record(log->context, key, entry, bytes);
  log->progress(log->context, parent->iterations);
  return done;
}

void try_more_starts(solver_core *solver, task *parent, starts_trial *try_starts) {
  const arena_mark mark = solver->scratch.top;
  const work_meter before = *parent->meter;
  const bool is_by_runs = solver->dense.log && solver->method == GPGCD_METHOD_GPGCD &&
                          !is_lone(parent->path, parent->problem, OPERATION_STEP);
  parent->meter->limit = parent->meter->last_limit = INFINITY;
  for (int done = 1; wants_more(solver, parent, done); arena_release(&solver->scratch, mark))
    done = is_by_runs ? try_journalled_run(solver, parent, done, try_starts)
                      : try_starts_from(solver, parent, done, INFINITY, try_starts);
  parent->meter->limit = before.limit + (parent->meter->spent - before.spent);
  parent->meter->last_limit = before.last_limit + (parent->meter->spent - before.spent);
}
