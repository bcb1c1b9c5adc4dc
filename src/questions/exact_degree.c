/* The degree of coefficients that are exact but for the rounding of the program that made them.
 *
 * No one tolerance will do: a conversion may leave errors of 1e-10, while roots that crowd put a false
 * divisor within 1e-14. So degrees are solved from the highest that proofs leave, downwards, until one is
 * believed. Everything is componentwise, so the units of x and of the polynomials do not matter. */
#include "methods/ruling_out.h"
#include "questions/crowding.h"
#include "questions/questions.h"
#include "questions/trials.h"

typedef struct {
  double rounding;  /* the distance that forming a product and storing its factors leaves */
  double tolerance; /* the most that is put down to the program that made the coefficients */
  double horizon;   /* the same where it did badly; no farther degree bears on the answer */
} precision;

static const precision IN_DOUBLE = {1.5e-15, EXACT_TOLERANCE, ALLOWED_CHANGE},
                       IN_SINGLE = {2e-7, SINGLE_TOLERANCE, 1e-3};

/* One degree that has been solved. */
typedef struct {
  task *trial;
  double distance;         /* infinite if there is no answer */
  crowding_range crowding; /* NaN until it is needed */
} rung;

/* One problem's way down the degrees. */
typedef struct {
  row_answer *answer;
  precision errors;
  rung *rungs;         /* by the degree without the roots at 0, up to `ceiling` */
  int lowest, highest; /* that the question allows */
  int ceiling;         /* those above it are ruled out, or not allowed */
  int solved;          /* the lowest so far */
  int judged;          /* the highest that has not been rejected */
  bool may_give_up;    /* the question allows the answer that has no roots but those at 0 */
  bool is_decided;     /* for `judged` */
} ladder;

static double rounding_at(const ladder *of, int d) { return of->errors.rounding * sqrt(1 + d / 25.0); }

/* The usual distance of a true divisor. Anything less is luck. */
static double least_distance(const ladder *of, int d) { return rounding_at(of, d) / 3; }

static task *spawn_trial(solver_core *solver, task *job, int d, double target) {
  task *trial = task_spawn(&solver->scratch, job, d, solver->max_iterations);
  if (trial) {
    trial->fate = TASK_ACTIVE;
    trial->target = target;
  }
  return trial;
}

static crowding_range crowding_of(solver_core *solver, rung *at) {
  if (isnan(at->crowding.most))
    at->crowding = find_crowding(solver, at->trial);
  return at->crowding;
}

/* The least distance at a higher degree. */
static double following(const ladder *of, int d) {
  double least = INFINITY;
  for (int above = d + 1; above <= of->ceiling; above++)
    least = fmin(least, of->rungs[above].distance);
  return least;
}

/* The degree of a divisor with one root fewer, or one conjugate pair. */
static int next_below(const ladder *of, int d) {
  const bool has_only_pairs = of->answer->row.field == GPGCD_REAL && d >= 2 && of->solved < d &&
                              of->rungs[d - 1].distance > ALIKE * of->rungs[d].distance;
  return d - 1 - has_only_pairs;
}

/* Whether no higher degree is within `reach`. Beyond the horizon, the next two are solved to find out. */
static bool is_alone_within(solver_core *solver, const ladder *of, int d, double reach) {
  if (following(of, d) < reach)
    return false;
  const arena_mark mark = solver->scratch.top;
  task *job = &of->answer->job;
  task_list above = task_list_reserve(&solver->scratch, 2);
  for (int next = d + 1; reach > of->errors.horizon && next <= d + 2 && next <= of->highest; next++)
    if (next > of->ceiling)
      task_list_add(&above, spawn_trial(solver, job, next, reach));
  solve_tasks(solver, above);
  bool is_alone = true;
  for (int i = 0; i < above.count; i++) {
    task_charge(job, above.items[i]);
    is_alone &= !(above.items[i]->distance < reach);
  }
  arena_release(&solver->scratch, mark);
  return is_alone;
}

typedef enum { BELIEVED, REJECTED, NEEDS_LOWER, HOPELESS } verdict;

/* Errors that split a multiple root leave one root fewer about as far, and two not much nearer, and then a
 * gap that is far wider than the climb from rounding. Crowded roots give steps of all sizes. */
static verdict judge_plateau(solver_core *solver, const ladder *of, int d) {
  const double own = of->rungs[d].distance, climb = own / least_distance(of, d);
  const double reach = ALIKE * own * fmax(ALIKE, climb * sqrt(climb));
  const int below = next_below(of, d);
  if (following(of, d) < reach)
    return REJECTED;
  const int further = below > 1 ? below - 1 : below;
  if (further > 0 && further < of->solved && climb > ALIKE)
    return NEEDS_LOWER;
  const bool is_level = climb <= ALIKE || (below > 0 && own <= ALIKE * of->rungs[below].distance &&
                                           own <= ALIKE * ALIKE * of->rungs[further].distance);
  return is_level && is_alone_within(solver, of, d, reach) ? BELIEVED : REJECTED;
}

/* Where the roots crowd so much that a degree within rounding is followed by little or no gap, every degree
 * below is as arbitrary. */
static bool is_lost_in_rounding(solver_core *solver, ladder *of, int d) {
  const double gap = following(of, d) / fmax(of->rungs[d].distance, least_distance(of, d));
  return gap < ALIKE / 3.0 || (gap < ALIKE * ALIKE && crowding_of(solver, &of->rungs[d]).least > CROWDED);
}

/* Rounding is believed, unless crowded roots explain it. More than rounding needs a gap after it, and a sign
 * that it is no accident: common roots that stand apart from the others by as much as the distance exceeds
 * rounding, or a plateau. More than the tolerance also needs junk, which shows that a conversion has lost
 * digits. */
static verdict judge(solver_core *solver, ladder *of, int d) {
  const double own = of->rungs[d].distance, rounding = rounding_at(of, d), gap = following(of, d) / own;
  if (own <= rounding && of->may_give_up && is_lost_in_rounding(solver, of, d))
    return HOPELESS;
  if (own <= of->errors.tolerance && d <= 2 &&
      lies_in_a_crowd(of->rungs[d].trial, ALIKE * fmax(own, least_distance(of, d))))
    return REJECTED;
  if (own <= rounding)
    return BELIEVED;
  if (!(own <= of->errors.horizon && gap >= ALIKE))
    return REJECTED;
  if (is_stored_rounding(of->rungs[d].trial) && is_alone_within(solver, of, d, ALIKE * ALIKE * own))
    return BELIEVED;
  if (own > of->errors.tolerance && !(of->answer->warnings & GPGCD_WARNING_JUNK))
    return REJECTED;
  return crowding_of(solver, &of->rungs[d]).most <= fmax(rounding / own, APART)
             ? BELIEVED
             : judge_plateau(solver, of, d);
}

/* Returns the degree to solve next, or 0 once the ladder is decided. */
static int next_degree(solver_core *solver, ladder *of) {
  task *job = &of->answer->job;
  while (!of->is_decided && of->judged >= of->lowest && job->fate != TASK_DEFERRED) {
    const verdict found = of->judged < of->solved ? NEEDS_LOWER : judge(solver, of, of->judged);
    if (found == NEEDS_LOWER && (of->solved > of->ceiling || can_afford_more(job)))
      return of->solved - 1;
    if (found == BELIEVED)
      break;
    of->judged = found == REJECTED ? of->judged - 1 : 0; /* without hope or work, no degree is believed */
  }
  of->is_decided = true;
  return 0;
}

/* Beyond the tolerance only roots that stand apart can be believed, and a descent finds those. */
static bool deserves_search(const ladder *of, const task *trial) {
  return may_have_nearer_minimum(trial) &&
         !(trial->report.sigma1 > of->errors.tolerance && trial->distance > of->errors.tolerance);
}

/* Where N allows a distance at rounding, or the one at hand is within the tolerance. */
static bool is_promising(const task *trial) {
  return !(trial->report.sigma1 > IN_DOUBLE.rounding * ALIKE) || trial->distance <= EXACT_TOLERANCE;
}

/* False if every ladder is decided. */
static bool solve_next_rungs(solver_core *solver, ladder *ladders, int count) {
  task_list trials = task_list_reserve(&solver->scratch, count);
  for (ladder *of = ladders; of < ladders + count && !solver->scratch.failed; of++) {
    const int d = next_degree(solver, of);
    task *trial = d > 0 ? spawn_trial(solver, &of->answer->job, d, of->errors.horizon) : NULL;
    if (trial) {
      of->rungs[of->solved = d] = (rung){trial, INFINITY, {NAN, NAN}};
      task_list_add(&trials, trial);
    }
  }
  advance_tasks(solver, trials, STAGE_STARTED);
  advance_trials(solver, trials, STAGE_DESCENDED, is_promising);
  task_list hopeful = task_list_reserve(&solver->scratch, trials.count);
  for (ladder *of = ladders; of < ladders + count && !solver->scratch.failed; of++)
    if (!of->is_decided && deserves_search(of, of->rungs[of->solved].trial))
      task_list_add(&hopeful, of->rungs[of->solved].trial);
  advance_trials(solver, hopeful, STAGE_SEARCHED, is_promising);
  finish_tasks(solver, trials);
  for (ladder *of = ladders; of < ladders + count && !solver->scratch.failed; of++)
    if (!of->is_decided) {
      rung *last = &of->rungs[of->solved];
      task_charge(&of->answer->job, last->trial);
      last->distance = is_feasible(last->trial) ? last->trial->distance : INFINITY;
    }
  return trials.count > 0 && !solver->scratch.failed;
}

/* Whether a degree that was rejected might yet be the true one. */
static bool is_plausible(solver_core *solver, ladder *of, int d) {
  const double own = of->rungs[d].distance;
  return own <= of->errors.tolerance ||
         (own <= of->errors.horizon &&
          own * crowding_of(solver, &of->rungs[d]).most <= ALIKE * rounding_at(of, d));
}

/* Of the plausible degrees above d, the one that the widest gap follows; or 0. */
static int find_rival(solver_core *solver, ladder *of, int d) {
  int rival = 0;
  double widest = 0;
  for (int above = d < of->solved ? of->solved : d + 1; above <= of->ceiling; above++) {
    const double gap = fmin(following(of, above), 1) / of->rungs[above].distance;
    if (gap > widest && is_plausible(solver, of, above)) {
      widest = gap;
      rival = above;
    }
  }
  return rival;
}

static void conclude(solver_core *solver, ladder *of, int min_degree) {
  row_answer *answer = of->answer;
  task *job = &answer->job;
  int d = of->judged >= of->lowest ? of->judged : of->lowest - 1;
  if (job->fate == TASK_DEFERRED)
    return;
  /* Whoever asks for a plausible degree has decided the matter. */
  if (d + job->zero_roots < min_degree && of->solved <= of->lowest && of->lowest <= of->ceiling &&
      is_plausible(solver, of, of->lowest))
    d = of->lowest;
  const int rival = d + job->zero_roots >= min_degree ? find_rival(solver, of, d) : 0;
  if (d >= of->lowest) {
    task_adopt(job, of->rungs[d].trial);
    job->report = of->rungs[d].trial->report;
    if (job->distance > of->errors.tolerance && !is_stored_rounding(job) && min_degree == 0)
      answer->warnings |= GPGCD_WARNING_INEXACT;
  } else if (job->fate == TASK_TOO_LARGE) { /* degree 0 is no answer if a higher one could not be tried */
    job->distance = INFINITY;
  }
  if (rival) {
    answer->warnings |= GPGCD_WARNING_UNDECIDED;
    answer->other_degree = rival + job->zero_roots;
  }
}

/* Single precision holds these exactly, and rounding would hardly have left only such numbers. */
static bool is_short(double x) {
  const double leading_bits = ldexp(frexp(x, &(int){0}), 16);
  return leading_bits == floor(leading_bits) || (x == floor(x) && fabs(x) <= 0x1p24);
}

bool has_single_rounding(const question *asked, const given_row *row) {
  for (int k = 0; asked->is_single && k < row->count; k++)
    for (size_t i = 0; i < field_doubles(row->field, (size_t)row->polynomials[k].length); i++)
      if (!is_short(row->polynomials[k].coefficients[i]))
        return true;
  return false;
}

void find_exact_degrees(solver_core *solver, const question *asked, row_answer *answers, int count) {
  arena *memory = &solver->scratch;
  const arena_mark mark = memory->top;
  ladder *ladders = arena_take(memory, (size_t)count, sizeof *ladders);
  int *ceilings = arena_take(memory, (size_t)count, sizeof *ceilings);
  task_list tasks = task_list_reserve(memory, count);
  if (memory->failed)
    return;
  for (int i = 0; i < count; i++) {
    task *job = &answers[i].job;
    const int lowest = asked->min_degree - job->zero_roots, highest = asked->max_degree - job->zero_roots;
    ladders[i] = (ladder){.answer = &answers[i],
                          .errors = has_single_rounding(asked, &answers[i].row) ? IN_SINGLE : IN_DOUBLE,
                          .lowest = lowest > 1 ? lowest : 1,
                          .may_give_up = lowest <= 0};
    ceilings[i] = ladders[i].highest =
        highest < job->problem->lowest_degree ? highest : job->problem->lowest_degree;
    job->threshold = ladders[i].errors.horizon;
    task_list_add(&tasks, job);
  }
  rule_out_degrees(solver, tasks, (ruling){.by_distance = true}, ceilings);
  for (int i = 0; i < count; i++) {
    ladders[i].ceiling = ladders[i].judged = ceilings[i];
    ladders[i].solved = ceilings[i] + 1;
    ladders[i].rungs = arena_take(memory, (size_t)ceilings[i] + 1, sizeof(rung));
  }
  while (!memory->failed && solve_next_rungs(solver, ladders, count))
    ;
  for (int i = 0; i < count && !memory->failed; i++)
    conclude(solver, &ladders[i], asked->min_degree);
  arena_release(memory, mark);
}
