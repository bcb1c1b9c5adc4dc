#include "methods/ruling_out.h"

#include "problem/shapes.h"

/* N is small near the highest degree, so probes begin there and go twice as deep each time. The first goes
 * this deep by QR, which settles all the degrees above it at once. */
enum { FIRST_DENSE_DEPTH = 32, FIRST_STRUCTURED_DEPTH = 128 };

task *probe_of(solver_core *solver, task *job, int d, double threshold) {
  task *probe = arena_take(&solver->scratch, 1, sizeof *probe);
  if (probe)
    *probe = (task){.parent = job,
                    .problem = job->problem->pair,
                    .meter = job->meter,
                    .d = d,
                    .threshold = threshold,
                    .report.first_ruled_out = job->problem->pair->lowest_degree + 1};
  return probe;
}

void run_probes(solver_core *solver, task_list probes, bool by_distance, bool densely) {
  run_operation(
      solver, (path_request){.operation = OPERATION_BOUND, .by_distance = by_distance, .prefers_qr = densely},
      probes);
}

/* Between `open`, which is not ruled out, and `highest`. Weights are balanced for one degree, so a proof from
 * below is weaker than one at the degree itself, and the last probes are at the highest that is left. */
static int next_probe(const problem *pair, int open, int highest, bool densely) {
  const int depth = pair->lowest_degree - highest,
            first = densely ? FIRST_DENSE_DEPTH : FIRST_STRUCTURED_DEPTH;
  const int deepest = highest + 1 - (depth > first ? depth : first);
  const int wanted = densely && !pair->weights ? open + 1 : (open + highest + 2) / 2;
  return wanted > deepest || 2 * (deepest - wanted) < pair->lowest_degree - wanted ? wanted : deepest;
}

void rule_out_degrees(solver_core *solver, task_list tasks, ruling how, int *highest) {
  const arena_mark outer = solver->scratch.top;
  int *open = arena_take(&solver->scratch, (size_t)tasks.count, sizeof *open);
  task **probes = arena_take(&solver->scratch, (size_t)tasks.count, sizeof(task *));
  const arena_mark inner = solver->scratch.top;
  for (int i = 0; open && i < tasks.count; i++)
    open[i] = tasks.items[i]->d;
  for (bool is_going = true; is_going && open && probes && !solver->scratch.failed;
       arena_release(&solver->scratch, inner)) {
    task_list round = task_list_reserve(&solver->scratch, tasks.count);
    for (int i = 0; i < tasks.count; i++) {
      task *job = tasks.items[i];
      const problem *pair = job->problem->pair;
      probes[i] =
          open[i] < highest[i]
              ? probe_of(solver, job, next_probe(pair, open[i], highest[i], how.densely || pair->weights),
                         job->threshold)
              : NULL;
      task_list_add(&round, probes[i]);
    }
    run_probes(solver, round, how.by_distance, how.densely);
    for (int i = 0; i < tasks.count; i++) {
      const task *probe = probes[i];
      if (probe && probe->report.first_ruled_out <= highest[i])
        highest[i] = probe->report.first_ruled_out - 1;
      if (probe && probe->d <= highest[i])
        open[i] = how.densely && !probe->problem->weights && probe->fate == TASK_ACTIVE &&
                          has_cheap_dense_bound(shape_of_pair(probe->problem, probe->d))
                      ? highest[i]
                      : probe->d;
    }
    is_going = round.count > 0;
  }
  arena_release(&solver->scratch, outer);
}
