/* When more than d roots are nearly common, the descent may have taken the wrong ones. Larger divisors hold
 * them all, and dropping the roots that cost most gives better starts. */
#include "methods/candidates.h"
#include "methods/descent.h"
#include "methods/ruling_out.h"

#include <math.h>

/* A larger divisor is finished and taken apart if it is within this many distances. On the paper's real
 * pairs, 3 leaves 0.3% short of the best of many starts and 10 leaves 0.1%; more gains little. */
#define NEAR 10

/* A candidate that starts beyond this many distances is left: finishing those too found no more minima. */
#define REACH 30

/* Still more roots may be common where the highest level's sigma2 is within this many distances. */
#define STILL_CROWDED 3

enum {
  LEVELS = 3,
  CANDIDATES_AT_ONCE = 1024, /* bounds their memory by that of a cohort */
  FINISHED_CANDIDATES = 5    /* for each task, so many are descended to the end */
};

/* The pair's answers at its own degree, and at one and two more where those may be near. */
typedef struct {
  task *levels[LEVELS];
} degree_levels;

static bool is_near(const degree_levels *own, const task *larger) {
  return larger && larger->fate == TASK_ACTIVE && !is_exact(own->levels[0]) &&
         larger->distance <= NEAR * own->levels[0]->distance;
}

/* A distance is seldom below N's smallest singular value, so a proof on that spares most solves. */
static task_list raise_level(solver_core *solver, degree_levels *problems, int count, int level) {
  task_list raised = task_list_reserve(&solver->scratch, count),
            probes = task_list_reserve(&solver->scratch, count);
  for (degree_levels *own = problems; own < problems + count; own++) {
    task *job = own->levels[0];
    if (own->levels[level - 1] && job->d + level <= job->problem->lowest_degree)
      own->levels[level] = task_spawn(&solver->scratch, job, job->d + level, rough_steps(job));
    if (!own->levels[level])
      continue;
    own->levels[level]->target = isfinite(worthwhile_distance(job)) ? job->target : 0;
    task_list_add(&probes, probe_of(solver, own->levels[level], job->d + level,
                                    NEAR * job->distance / pair_share(job->problem)));
  }
  run_probes(solver, probes, false, false);
  for (int i = 0; i < probes.count; i++)
    probes.items[i]->parent->report.first_ruled_out = probes.items[i]->report.first_ruled_out;
  for (degree_levels *own = problems; own < problems + count; own++) {
    if (own->levels[level] && own->levels[level]->report.first_ruled_out == own->levels[level]->d)
      own->levels[level] = NULL;
    task_list_add(&raised, own->levels[level]);
  }
  return raised;
}

/* Its start took no steps and says little, and a step costs a thousandth of that start. */
static bool has_cheap_steps(const task *larger) {
  return larger && is_very_long(larger) && has_banded_steps(shape_of_pair(larger->problem->pair, larger->d));
}

static void solve_level(solver_core *solver, degree_levels *problems, int count, int level) {
  task_list larger = raise_level(solver, problems, count, level);
  start_tasks(solver, larger);
  larger.count = 0;
  for (const degree_levels *own = problems; own < problems + count; own++)
    if (is_near(own, own->levels[level]) || has_cheap_steps(own->levels[level]))
      task_list_add(&larger, own->levels[level]);
  descend_damped(solver, larger);
}

/* The answer at the highest degree that is as near as the top level's singular values suggest, if there is
 * one. */
static task *find_largest_divisor(solver_core *solver, const degree_levels *own) {
  task *job = own->levels[0], *top = own->levels[LEVELS - 1];
  int highest = top->problem->lowest_degree;
  top->threshold = STILL_CROWDED * fmin(job->distance, NEAR * top->report.sigma2) / pair_share(job->problem);
  rule_out_degrees(solver, task_alone(&top), (ruling){.densely = is_dense(top)}, &highest);
  for (int d = highest; d > top->d && d > highest - LEVELS; d--) {
    task *largest = task_spawn(&solver->scratch, job, d, 2 * rough_steps(job));
    if (!largest)
      break;
    largest->target = NEAR * job->distance;
    start_tasks(solver, task_alone(&largest));
    descend_damped(solver, task_alone(&largest));
    task_charge(job, largest);
    if (is_near(own, largest))
      return largest;
    if (largest->report.sigma1 >
        job->distance) /* N has many singular values of about that size, and no gap */
      break;
  }
  return NULL;
}

/* Where still more roots are common, no level's start is to be trusted. Roots are then taken from the largest
 * divisor, and from F and G themselves. */
static void seed_from_roots(solver_core *solver, const degree_levels *own) {
  arena *memory = &solver->scratch;
  arena_mark mark = memory->top;
  task *job = own->levels[0], *top = own->levels[LEVELS - 1];
  const task *largest =
      top && top->d < top->problem->lowest_degree ? find_largest_divisor(solver, own) : NULL;
  const root_source common = largest ? price_divisor(solver, largest) : (root_source){0};
  root_source sources[PAIR_SOURCES + 2] = {common, order_by_spread(memory, job->problem->field, common)};
  find_pair_sources(solver, job, sources + 2);
  enum { SOURCES = sizeof sources / sizeof *sources };
  task_list candidates = task_list_reserve(memory, LEVELS * SOURCES);
  for (int level = 0; level < LEVELS && own->levels[level]; level++)
    for (int i = 0; i < SOURCES; i++)
      propose_keeping(solver, sources[i], own->levels[level], &candidates);
  try_candidates(solver, candidates, FINISHED_CANDIDATES, REACH);
  job->report.gap_unseen = top && has_hidden_sigma2(largest ? largest : top);
  arena_release(memory, mark);
}

static bool is_crowded_throughout(const degree_levels *own) {
  const task *job = own->levels[0], *top = own->levels[LEVELS - 1];
  const bool is_unusual = is_dense(job) && !(job->distance <= USUAL_EXCESS * job->report.sigma1 &&
                                             is_visible(job, job->report.sigma2 / job->problem->norm));
  return is_unusual ||
         (top && (has_hidden_sigma2(top) || !(top->report.sigma2 > STILL_CROWDED * job->distance)));
}

/* Gives the levels below starts from this one. Returns how many pairs it got through before its candidates
 * filled their room. */
static int drop_from_level(solver_core *solver, const degree_levels *problems, int count, int level) {
  arena_mark mark = solver->scratch.top;
  task_list candidates = task_list_reserve(&solver->scratch, CANDIDATES_AT_ONCE + level * MOST_CANDIDATES);
  const degree_levels *own = problems;
  for (; own < problems + count && candidates.count < CANDIDATES_AT_ONCE; own++) {
    const task *larger = own->levels[level];
    if (!is_near(own, larger))
      continue;
    root_source from = price_divisor(solver, larger);
    for (int lower = 0; lower < level && from.count > 0; lower++)
      propose_dropping(solver, from, own->levels[lower], &candidates);
  }
  try_candidates(solver, candidates, FINISHED_CANDIDATES, REACH);
  arena_release(&solver->scratch, mark);
  return (int)(own - problems);
}

static void drop_from_levels(solver_core *solver, const degree_levels *problems, int count) {
  for (int level = LEVELS - 1; level > 0; level--)
    for (int done = 0; done < count;)
      done += drop_from_level(solver, problems + done, count - done, level);
}

static bool is_crowded_and_small(const task *job) {
  return is_crowded(job) && !has_many_coefficients(job->problem);
}

void choose_among_common_roots(solver_core *solver, task_list tasks) {
  arena_mark mark = solver->scratch.top;
  task_list crowded = task_list_select(&solver->scratch, tasks, is_crowded_and_small);
  degree_levels *problems = arena_take(&solver->scratch, (size_t)crowded.count, sizeof *problems);
  if (problems && crowded.count > 0) {
    for (int i = 0; i < crowded.count; i++)
      problems[i] = (degree_levels){{crowded.items[i]}};
    for (int level = 1; level < LEVELS; level++)
      solve_level(solver, problems, crowded.count, level);
    for (int i = 0; i < crowded.count; i++) {
      if (is_very_long(crowded.items[i])) /* seeds then take minutes, and this often makes them needless */
        drop_from_levels(solver, &problems[i], 1);
      if (is_crowded_throughout(&problems[i]))
        seed_from_roots(solver, &problems[i]);
    }
    drop_from_levels(solver, problems, crowded.count);
    for (int i = 0; i < crowded.count; i++)
      for (int level = 1; level < LEVELS && problems[i].levels[level]; level++)
        task_charge(crowded.items[i], problems[i].levels[level]);
  }
  arena_release(&solver->scratch, mark);
}
