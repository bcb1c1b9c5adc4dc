/* The default question: which way each row goes to the degree of its exact coefficients. */
#include "methods/ruling_out.h"
#include "problem/junk.h"
#include "problem/shapes.h"
#include "problem/stored.h"
#include "questions/crowding.h"
#include "questions/questions.h"

#include <float.h>

static const weighting COMPONENTWISE = {.componentwise = true};

static bool is_long(const task *job) { return job->problem->highest_degree >= LEAST_LONG_DEGREE; }

/* Answers that stand in for some others. */
typedef struct {
  row_answer *copies, **originals;
  int count;
} stand_ins;

static stand_ins reserve_stand_ins(arena *memory, int count) {
  return (stand_ins){arena_take(memory, (size_t)count, sizeof(row_answer)),
                     arena_take(memory, (size_t)count, sizeof(row_answer *)), 0};
}

/* The copy has this row, and is begun on its componentwise problem. */
static void add_stand_in(solver_core *solver, const question *asked, stand_ins *all, row_answer *original,
                         given_row row) {
  if (solver->scratch.failed)
    return;
  all->copies[all->count] = (row_answer){.row = row, .warnings = original->warnings, .other_degree = -1};
  all->originals[all->count] = original;
  all->count += begin_search(solver, asked, &all->copies[all->count], COMPONENTWISE);
}

/* Larger junk spoils the roots near it. If zeroing it shows a common root that is not at 0, or brings one far
 * nearer, that is the evidence that it was junk. A common root at 0 is no evidence, since zeroing makes one.
 */
static void try_doubtful_junk(solver_core *solver, const question *asked, row_answer *answers, int count) {
  stand_ins cleaned = reserve_stand_ins(&solver->scratch, count);
  for (int i = 0; i < count; i++) {
    given_row row = answers[i].row;
    if (asked->zeroes_junk && zero_doubtful_junk(&solver->scratch, &row) && !has_constant(&row))
      add_stand_in(solver, asked, &cleaned, &answers[i], row);
  }
  for (int i = 0; i < cleaned.count; i++)
    cleaned.copies[i].warnings = GPGCD_WARNING_JUNK;
  find_exact_degrees(solver, asked, cleaned.copies, cleaned.count);
  for (int i = 0; i < cleaned.count && !solver->scratch.failed; i++) {
    row_answer *answer = cleaned.originals[i], *other = &cleaned.copies[i];
    task_charge(&answer->job, &other->job);
    const int gain = whole_degree(&other->job) - whole_degree(&answer->job);
    const bool is_nearer =
        other->job.d == answer->job.d && ALIKE * other->job.distance < answer->job.distance;
    if (!(gain > 0 || (gain == 0 && is_nearer)) || answer->job.fate != TASK_ACTIVE)
      continue;
    if (other->job.zero_roots == answer->job.zero_roots || whole_degree(&answer->job) < asked->min_degree) {
      other->job.iterations = answer->job.iterations;
      answer->row = other->row;
      answer->job = other->job;
      answer->warnings = other->warnings;
      answer->other_degree = other->other_degree;
    } else {
      answer->warnings |= GPGCD_WARNING_UNDECIDED;
      answer->other_degree = whole_degree(&other->job);
    }
  }
}

void decide_degrees(solver_core *solver, const question *asked, row_answer *answers, int count) {
  find_exact_degrees(solver, asked, answers, count);
  try_doubtful_junk(solver, asked, answers, count);
}

static void take_decision(row_answer *answer, const row_answer *decided) {
  answer->warnings |= decided->warnings;
  answer->other_degree = decided->other_degree;
  task_charge(&answer->job, &decided->job);
}

static void search_up_to(solver_core *solver, const question *asked, degree_request *requests, int count) {
  for (int i = 0; i < count; i++) {
    const bool is_single = has_single_rounding(asked, &answer_of(requests[i].job)->row);
    requests[i].tolerance = is_single ? SINGLE_TOLERANCE : EXACT_TOLERANCE;
    requests[i].lowest = asked->min_degree;
  }
  search_degrees(solver, requests, count);
}

/* Held coefficients can only lower the degree. The user's own weights, and the published methods, leave
 * nothing but the tolerance to go by. */
static void solve_by_tolerance(solver_core *solver, const question *asked, row_answer *answers, int count) {
  degree_request *requests = arena_take(&solver->scratch, (size_t)count, sizeof *requests);
  stand_ins unheld = reserve_stand_ins(&solver->scratch, count);
  if (solver->scratch.failed)
    return;
  for (int i = 0; i < count; i++) {
    requests[i] = (degree_request){.job = &answers[i].job, .highest = asked->max_degree};
    if (asked->weights.fix && !answers[i].row.polynomials->weights)
      add_stand_in(solver, asked, &unheld, &answers[i], answers[i].row);
  }
  find_exact_degrees(solver, asked, unheld.copies, unheld.count);
  for (int i = 0; i < unheld.count; i++) {
    take_decision(unheld.originals[i], &unheld.copies[i]);
    requests[unheld.originals[i] - answers].highest = whole_degree(&unheld.copies[i].job);
  }
  search_up_to(solver, asked, requests, count);
}

/* Where the plain distance sees every coefficient, the answer is told in its terms. */
static void adopt_decided(solver_core *solver, stand_ins decided) {
  task_list stored = task_list_reserve(&solver->scratch, decided.count);
  for (int i = 0; i < decided.count && !solver->scratch.failed; i++) {
    row_answer *answer = decided.originals[i], *other = &decided.copies[i];
    task *job = &answer->job;
    const bool keeps_measure = !hides_coefficients(job, EXACT_TOLERANCE) &&
                               other->row.polynomials == answer->row.polynomials && !is_long(job);
    take_decision(answer, other);
    answer->is_checked = true;
    other->job.parent = job;
    if (keeps_measure && has_answer(&other->job) && whole_degree(&other->job) == 0 && job->d == 0)
      continue;
    task *factors =
        keeps_measure && has_answer(&other->job) ? task_as_stored(&solver->scratch, &other->job) : NULL;
    task_list_add(&stored, factors);
    if (!factors) {
      other->job.iterations = job->iterations;
      other->job.parent = NULL;
      *job = other->job;
      answer->row = other->row;
      answer->warnings |= GPGCD_WARNING_REWEIGHTED;
    }
  }
  measure_tasks(solver, stored);
  for (int i = 0; i < stored.count && !solver->scratch.failed; i++) {
    const task *weighted = stored.items[i]->parent;
    task *job = weighted->parent, *plain = task_spawn(&solver->scratch, job, stored.items[i]->d, 0);
    if (!plain)
      return;
    set_factors_from_stored(plain, stored.items[i]);
    plain->converged = weighted->converged;
    task_adopt(job, plain);
  }
}

/* Most pairs are so far from any doubt that a plain start, at a fifth of the time, finds what the rule would.
 */
static bool suits_plain_start(const solver_core *solver, const question *asked, const row_answer *answer) {
  return first_path(solver, answer->job.problem) == GPGCD_PATH_STRUCTURED &&
         !has_root_at_zero(&answer->row) && !has_single_rounding(asked, &answer->row) &&
         asked->min_degree == 0 && asked->max_degree == GPGCD_MAX_DEGREE &&
         !hides_coefficients(&answer->job, EXACT_TOLERANCE);
}

/* No degree is nearer componentwise than plainly, so plain proofs rule out for both. Each task gets the
 * highest degree that is left, if a start there is near and well separated. The others are added to
 * `doubted`. */
static void start_plainly(solver_core *solver, task_list tasks, task_list *doubted) {
  int *ceilings = arena_take(&solver->scratch, (size_t)tasks.count, sizeof *ceilings);
  task_list trials = task_list_reserve(&solver->scratch, tasks.count);
  if (solver->scratch.failed)
    return;
  for (int i = 0; i < tasks.count; i++) {
    ceilings[i] = tasks.items[i]->problem->lowest_degree;
    tasks.items[i]->threshold = ALLOWED_CHANGE;
  }
  rule_out_degrees(solver, tasks, (ruling){.by_distance = true}, ceilings);
  for (int i = 0; i < tasks.count; i++)
    if (ceilings[i] > 0)
      task_list_add(&trials,
                    task_spawn(&solver->scratch, tasks.items[i], ceilings[i], solver->max_iterations));
  advance_tasks(solver, trials, STAGE_STARTED);
  for (int i = 0; i < trials.count; i++) {
    const task *trial = trials.items[i];
    task *job = trial->parent;
    job->iterations += trial->iterations;
    if (trial->distance <= EXACT_TOLERANCE && (trial->converged || is_exact(trial)) &&
        trial->report.sigma2 > POOR_SEPARATION * job->problem->least_norm) {
      task_adopt(job, trial);
      job->report = trial->report;
      job->converged = true;
    } else {
      task_list_add(doubted, job);
    }
  }
}

/* Whether a plain answer, with this componentwise distance, stands. The rule would believe a short problem's:
 * it has many roots within a few roundings, or its roots stand apart. A long one is spared cubic work unless
 * its answer means nothing. */
static bool stands(solver_core *solver, const question *asked, const row_answer *answer, double change) {
  const task *job = &answer->job;
  if (is_long(job))
    return change <= (has_single_rounding(asked, &answer->row) ? sqrt(ALLOWED_CHANGE) : ALLOWED_CHANGE);
  return job->d == 0 || (job->d > 2 && change <= ALIKE * DBL_EPSILON) ||
         (change <= EXACT_TOLERANCE && find_crowding(solver, job).most <= APART);
}

static void solve_unweighted(solver_core *solver, const question *asked, row_answer *answers, int count) {
  arena *memory = &solver->scratch;
  degree_request *requests = arena_take(memory, (size_t)count, sizeof *requests);
  double *changes = arena_take(memory, (size_t)count, sizeof *changes);
  task_list started = task_list_reserve(memory, count), doubted = task_list_reserve(memory, count);
  stand_ins decided = reserve_stand_ins(memory, count);
  int searched = 0;
  if (memory->failed)
    return;
  for (row_answer *answer = answers; answer < answers + count; answer++)
    if (is_long(&answer->job))
      requests[searched++] = (degree_request){.job = &answer->job, .highest = asked->max_degree};
    else
      task_list_add(suits_plain_start(solver, asked, answer) ? &started : &doubted, &answer->job);
  start_plainly(solver, started, &doubted);
  search_up_to(solver, asked, requests, searched);
  polish_componentwise(solver, asked, answers, count);
  measure_changes(solver, answers, count, changes);
  for (int i = 0; i < count && !memory->failed; i++)
    if (!stands(solver, asked, &answers[i], changes[i]))
      task_list_add(&doubted, &answers[i].job);
  for (int i = 0; i < doubted.count; i++)
    add_stand_in(solver, asked, &decided, answer_of(doubted.items[i]), answer_of(doubted.items[i])->row);
  decide_degrees(solver, asked, decided.copies, decided.count);
  adopt_decided(solver, decided);
}

void solve_exact_answers(solver_core *solver, const question *asked, row_answer *answers, int count) {
  if (count == 0)
    return;
  if (asked->weights.fix || answers->row.polynomials->weights || solver->method != GPGCD_METHOD_GPGCD)
    solve_by_tolerance(solver, asked, answers, count);
  else if (asked->weights.componentwise)
    decide_degrees(solver, asked, answers, count);
  else
    solve_unweighted(solver, asked, answers, count);
}
