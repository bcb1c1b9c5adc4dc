/* The default question: which way each row goes to the degree of its exact coefficients. */
#include "problem/junk.h"
#include "problem/shapes.h"
#include "problem/stored.h"
#include "questions/questions.h"

/* Above this degree a componentwise solve takes many times as long as a plain one. */
enum { HIGHEST_QUICK_DEGREE = 32 };

static const weighting COMPONENTWISE = {.componentwise = true};

static int whole_degree(const task *job) { return job->d + job->zero_roots; }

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
  answer->job.meter->is_cut_short |= decided->job.meter->is_cut_short;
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
                               other->row.polynomials == answer->row.polynomials && job->d == 0;
    take_decision(answer, other);
    answer->is_checked = true;
    other->job.parent = job;
    if (keeps_measure && has_answer(&other->job) && whole_degree(&other->job) == 0)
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

static bool is_long(const task *job) { return job->problem->highest_degree >= LEAST_LONG_DEGREE; }

static bool starts_plainly(const task *job) {
  return is_long(job) ||
         (job->problem->highest_degree > HIGHEST_QUICK_DEGREE && !hides_coefficients(job, EXACT_TOLERANCE));
}

/* No degree is nearer componentwise than plainly, so none above a plain search's is believed. Its own is, if
 * no other root is nearly common. A long problem is spared cubic work unless its answer means nothing. */
static bool is_beyond_doubt(const question *asked, const row_answer *answer, double change) {
  const task *job = &answer->job;
  const bool is_single = has_single_rounding(asked, &answer->row);
  if (job->d == 0 || job->fate != TASK_ACTIVE || is_long(job))
    return change <= (is_single ? sqrt(ALLOWED_CHANGE) : ALLOWED_CHANGE);
  return change <= EXACT_TOLERANCE && job->report.sigma2 > POOR_SEPARATION * job->problem->least_norm;
}

static void solve_unweighted(solver_core *solver, const question *asked, row_answer *answers, int count) {
  arena *memory = &solver->scratch;
  degree_request *requests = arena_take(memory, (size_t)count, sizeof *requests);
  double *changes = arena_take(memory, (size_t)count, sizeof *changes);
  stand_ins doubted = reserve_stand_ins(memory, count);
  int plain = 0;
  for (int i = 0; i < count && !memory->failed; i++)
    if (starts_plainly(&answers[i].job))
      requests[plain++] = (degree_request){.job = &answers[i].job, .highest = asked->max_degree};
    else
      add_stand_in(solver, asked, &doubted, &answers[i], answers[i].row);
  if (plain > 0 && !memory->failed) {
    search_up_to(solver, asked, requests, plain);
    polish_componentwise(solver, asked, answers, count);
    measure_changes(solver, answers, count, changes);
  }
  for (int i = 0; i < plain && !memory->failed; i++) {
    row_answer *answer = answer_of(requests[i].job);
    if (!is_beyond_doubt(asked, answer, changes[answer - answers]))
      add_stand_in(solver, asked, &doubted, answer, answer->row);
  }
  decide_degrees(solver, asked, doubted.copies, doubted.count);
  adopt_decided(solver, doubted);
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
