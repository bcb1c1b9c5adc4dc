/* The distance of the coefficients says little about a response, so each degree is checked from the highest
 * down. The poles of a system that is sampled fast crowd near z = 1, where the solver cannot tell which are
 * common. In z - 1 they spread out as a continuous system's do, so each degree gets a second try there. */
#include "questions/fractions/reduction.h"

#include "questions/fractions/response.h"
#include "questions/trials.h"

/* Where so many degrees in a row have spoilt the response, the rest are not tried. */
enum { MOST_DEGREES = 32 };

/* An answer this near is as good as the coefficients, and needs no second try. */
#define ROUNDING_DISTANCE 1e-14

/* A plausible cancellation is made if it changes the response by no more than this. */
#define HARMLESS_CHANGE 1e-6

/* Cancelling roots that are not the same changes it by more than this, as a rule. */
#define MODERATE_CHANGE 0.03

/* A componentwise change below this leaves the end coefficients their meaning. */
#define FARTHEST_SHIFTED 0.25

typedef struct {
  reduction *of;

  terms spare;
  task *trial; /* of this round */
  int degree, lowest;
  int believed;     /* the degree that the coefficients show; those above it are only plausible */
  int rival_degree; /* the highest that the response did not decide against; or 0 */
  double distance;  /* in z, at this degree; infinite if that is too far */
  bool has_tested_rival;
  bool is_shifted, has_terms;
} descent;

static bool has_junk(const reduction *r) { return r->given != r->answer->row.polynomials; }

static double numerator_error(const reduction *r, int k) {
  return error_as_difference(r->where, view_of(&r->given[k]), view_of(&r->given[r->answer->row.count - 1]));
}

/* Whether the row shows that a conversion has lost digits, and no tolerance says how many. */
static bool has_lost_digits(const reduction *r) {
  bool has = has_junk(r);
  for (int k = 0; !has && k < r->answer->row.count - 1; k++)
    has = numerator_error(r, k) > 0;
  return has && r->where.known.tolerance == 0;
}

/* Rounding alone may take a marginal pole across the boundary, and it is then put back. */
static bool keep_stable(solver_core *solver, const descent *s, terms *found, located_roots *poles) {
  const given_row *row = &s->of->answer->row;
  const int last = row->count - 1, allowed = s->of->located[last].unstable;
  return locate_roots(solver, s->of->where, part_of(row, found, last), poles) &&
         (poles->unstable <= allowed ||
          (mirror_marginal_roots(solver, s->of->where, found->parts[last], poles) &&
           poles->unstable <= allowed));
}

/* Sets the terms' response error, and returns whether they will do.  */
static bool check_terms(solver_core *solver, const descent *s, terms *found) {
  const given_row *row = &s->of->answer->row;
  const int last = row->count - 1;
  const double allowed = allowed_response_error(s->of->where.known);
  located_roots poles;
  const bool is_stable = keep_stable(solver, s, found, &poles);
  found->response_error = 0;
  for (int k = 0; k < last && !solver->scratch.failed; k++) {
    const double change =
        compare_responses(solver, s->of->where,
                          &(comparison){&s->of->located[k],
                                        &s->of->located[last],
                                        {view_of(&s->of->given[k]), view_of(&s->of->given[last])},
                                        {part_of(row, found, k), part_of(row, found, last)},
                                        &poles.roots});
    found->response_error = fmax(found->response_error, change);
  }
  return is_stable && found->response_error <= allowed;
}

static void keep_if_better(descent *s) {
  if (s->has_terms && s->of->best.response_error <= s->spare.response_error)
    return;
  const terms other = s->of->best;
  s->of->best = s->spare;
  s->spare = other;
  s->has_terms = true;
}

/* After the try that the descent is at. */
static void step_down(descent *s) {
  s->is_shifted = s->of->where.is_sampled && s->degree <= s->believed && isfinite(s->distance) &&
                  !s->is_shifted && !(s->has_terms && s->of->best.distance <= ROUNDING_DISTANCE);
  if (!s->is_shifted)
    s->degree = s->has_terms ? 0 : s->degree - 1;
}

static bool is_open(const descent *s) {
  return s->degree >= s->lowest && s->of->answer->job.fate == TASK_ACTIVE;
}

/* Roots that are common to within a conversion's rounding seldom are so by accident. */
static double harmless_change(const descent *s) {
  const double excuse = 100;
  return s->distance <= excuse * ROUNDING_DISTANCE ? excuse * HARMLESS_CHANGE : HARMLESS_CHANGE;
}

/* The response decides what the coefficients left open, unless it changes by just a little. And where they
 * show a divisor, a moderate change may be the doing of their errors. */
static void judge_terms(descent *s, bool will_do) {
  const double change = s->spare.response_error;
  const bool is_rival = s->degree > s->believed;
  s->has_tested_rival |= is_rival;
  if (will_do && (!is_rival || change <= harmless_change(s))) {
    keep_if_better(s);
  } else if (!s->rival_degree && s->of->where.known.tolerance == 0 &&
             (is_rival ? will_do
                       : change <= MODERATE_CHANGE && change > allowed_response_error(s->of->where.known))) {
    s->rival_degree = s->degree;
    s->of->rival_distance = fmax(s->distance, will_do ? 0 : change / RESPONSE_PER_TOLERANCE);
  }
}

static void review_trial(solver_core *solver, descent *s, task *trial) {
  const arena_mark mark = solver->scratch.top;
  const bool is_near = trial && trial->fate != TASK_DEFERRED && trial->distance <= trial->target;
  if (!s->is_shifted)
    s->distance = is_near ? trial->distance / trial->problem->scale : INFINITY;
  if (is_near && read_terms(&solver->scratch, &s->of->answer->row, trial, s->is_shifted, &s->spare)) {
    s->spare.distance = s->distance;
    judge_terms(s, check_terms(solver, s, &s->spare));
  }
  step_down(s);
  arena_release(&solver->scratch, mark);
}

static double allowed_in_z(const descent *s) {
  const task *job = &s->of->answer->job;
  return s->of->where.known.tolerance > 0 || s->degree > s->believed
             ? farthest_cancellation(s->of->where.known)
             : fmax(ROUNDING_DISTANCE, 10 * job->distance / job->problem->scale);
}

/* NULL if there is none. */
static task *begin_trial(solver_core *solver, const descent *s) {
  const row_answer *answer = s->of->answer;
  const problem *of = answer->job.problem;
  int degree = s->degree;
  if (s->is_shifted) {
    given_row *shifted = shifted_row(&solver->scratch, &answer->row);
    if (!shifted)
      return NULL;
    shifted->degree = degree -= of->units->common_zeros;
    of = pose_problem(&solver->scratch, shifted, (weighting){.componentwise = true});
  }
  task *trial = arena_take(&solver->scratch, 1, sizeof *trial);
  if (!trial || !begin_task(solver, trial, of, degree))
    return NULL;
  trial->target = (s->is_shifted ? FARTHEST_SHIFTED : allowed_in_z(s)) * of->scale;
  return trial;
}

static bool is_at_own_task(const descent *s) { return s->degree == s->believed && !s->is_shifted; }

/* False if no descent is open. */
static bool try_next_degrees(solver_core *solver, descent *descents, int count) {
  const arena_mark mark = solver->scratch.top;
  task_list trials = task_list_reserve(&solver->scratch, count);
  bool has_open = false;
  for (descent *s = descents; s < descents + count; s++) {
    s->trial = is_open(s) && !is_at_own_task(s) ? begin_trial(solver, s) : NULL;
    has_open |= is_open(s);
    if (s->trial && s->trial->d > 0)
      task_list_add(&trials, s->trial);
  }
  advance_tasks(solver, trials, STAGE_DESCENDED);
  advance_tasks(solver, task_list_select(&solver->scratch, trials, may_have_nearer_minimum), STAGE_SEARCHED);
  finish_tasks(solver, trials);
  for (descent *s = descents; s < descents + count && !solver->scratch.failed; s++) {
    task *job = &s->of->answer->job;
    if (s->trial)
      task_charge(job, s->trial);
    if (is_open(s))
      review_trial(solver, s, is_at_own_task(s) ? job : s->trial);
  }
  arena_release(&solver->scratch, mark);
  return has_open;
}

/* Unless that has been done for the row as it now is. */
static bool locate_all(solver_core *solver, reduction *r) {
  const given_row *row = &r->answer->row;
  bool is_done = r->located != NULL;
  for (int k = 0; is_done && k < row->count; k++)
    is_done = r->located[k].p.coefficients == row->polynomials[k].coefficients;
  if (!is_done)
    r->located = arena_take(&solver->scratch, (size_t)row->count, sizeof *r->located);
  for (int k = 0; !is_done && r->located && k < row->count; k++)
    locate_roots(solver, r->where, view_of(&row->polynomials[k]), &r->located[k]);
  return !solver->scratch.failed;
}

bool may_cancel(solver_core *solver, reduction *r) {
  const given_row *row = &r->answer->row;
  bool may = row->count > 1 && !has_constant(row) && locate_all(solver, r);
  for (int k = 0; may && k < row->count - 1; k++)
    may = have_near_roots(solver, r->where, &r->located[k], &r->located[row->count - 1]);
  return may;
}

/* False if the terms are exact, and need no check. */
static bool begin_descent(solver_core *solver, reduction *r, descent *s) {
  arena *memory = &solver->scratch;
  row_answer *answer = r->answer;
  const given_row *row = &answer->row;
  task *job = &answer->job;
  if (!terms_begin(memory, row, &r->best))
    return false;
  const bool is_solved = job->problem && has_answer(job) && job->fate != TASK_DEFERRED;
  const bool has_rival = is_solved && answer->warnings & GPGCD_WARNING_UNDECIDED;
  const bool is_exact = cancel_zero_roots(memory, row, &r->best);
  if (!has_rival && !has_junk(r) && !has_lost_digits(r) &&
      (is_solved && job->d > 0 ? read_exact_terms(memory, row, job, &r->best) : is_exact))
    return false;
  *s = (descent){.of = r, .lowest = 1};
  if (!locate_all(solver, r) || !is_solved)
    return !memory->failed;
  job->target = INFINITY;
  s->believed = whole_degree(job);
  s->degree = has_rival && answer->other_degree <= job->zero_roots + job->problem->lowest_degree
                  ? answer->other_degree
                  : s->believed;
  s->lowest = job->zero_roots + (job->d > MOST_DEGREES ? job->d - MOST_DEGREES + 1 : 1);
  return terms_begin(memory, row, &s->spare);
}

/* What is left then is the rounding of a monic denominator, which nothing can be done about. */
static void cancel_nothing(solver_core *solver, const descent *s) {
  const arena_mark mark = solver->scratch.top;
  row_answer *answer = s->of->answer;
  terms *best = &s->of->best;
  const bool is_exact = cancel_zero_roots(&solver->scratch, &answer->row, best);
  if ((!is_exact || has_junk(s->of)) && are_finite(&answer->row, best) && !check_terms(solver, s, best))
    answer->warnings |= GPGCD_WARNING_INEXACT;
  answer->warnings |= s->lowest > best->degree + 1 ? GPGCD_WARNING_CUT_SHORT : 0;
  arena_release(&solver->scratch, mark);
}

/* A conversion that has lost digits may have lost more than any search allowed for. A pole that is left right
 * beside a zero is then in doubt. */
static void doubt_doublets(const solver_core *solver, reduction *r) {
  row_answer *answer = r->answer;
  const located_roots *poles = &r->located[answer->row.count - 1];
  int count = poles->roots.count;
  double gaps = 0;
  for (int k = 0; k < answer->row.count - 1; k++) {
    const int own = count_doublets(solver, r->where,
                                   &(doublet_search){&r->located[k], poles, numerator_error(r, k)}, &gaps);
    count = own < count ? own : count;
  }
  if (count + r->best.zero_roots > r->best.degree) {
    answer->warnings |= GPGCD_WARNING_UNDECIDED;
    answer->other_degree = count + r->best.zero_roots;
    r->rival_distance = gaps;
  }
}

static void conclude(solver_core *solver, const descent *s) {
  row_answer *answer = s->of->answer;
  if (!s->has_terms)
    cancel_nothing(solver, s);
  if (s->rival_degree > s->of->best.degree) {
    answer->warnings |= GPGCD_WARNING_UNDECIDED;
    answer->other_degree = s->rival_degree;
  } else if (s->has_tested_rival || !(answer->warnings & GPGCD_WARNING_UNDECIDED)) {
    answer->warnings &= ~(unsigned)GPGCD_WARNING_UNDECIDED;
    answer->other_degree = s->believed > s->of->best.degree ? s->believed : -1;
  }
  if (!(answer->warnings & GPGCD_WARNING_UNDECIDED) && has_lost_digits(s->of))
    doubt_doublets(solver, s->of);
}

void reduce_fractions(solver_core *solver, reduction *reductions, int count) {
  descent *descents = arena_take(&solver->scratch, (size_t)count, sizeof *descents);
  int open = 0;
  for (int i = 0; i < count && !solver->scratch.failed && !solver->is_interrupted; i++)
    open += begin_descent(solver, &reductions[i], &descents[open]);
  while (!solver->scratch.failed && !solver->is_interrupted && try_next_degrees(solver, descents, open))
    ;
  for (int i = 0; i < open && !solver->scratch.failed && !solver->is_interrupted; i++)
    conclude(solver, &descents[i]);
}
