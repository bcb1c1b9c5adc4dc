/* The distance of the coefficients says little about a response, so each degree is checked from the highest
 * down. The poles of a system that is sampled fast crowd near z = 1, where the solver cannot tell which are
 * common. In z - 1 they spread out as a continuous system's do, so each degree gets a second try there. */
#include "questions/fractions/reduction.h"

#include "questions/fractions/response.h"

/* Where so many degrees in a row have spoilt the response, the rest are not tried. */
enum { MOST_DEGREES = 32 };

/* An answer this near is as good as the coefficients, and needs no second try. */
#define ROUNDING_DISTANCE 1e-14

/* A componentwise change below this leaves the end coefficients their meaning. */
#define FARTHEST_SHIFTED 0.25

typedef struct {
  reduction *of;
  located_roots *located; /* of each of the row's polynomials */
  terms spare;
  task *trial; /* of this round */
  int degree, lowest;
  double allowed; /* distance, in z */
  bool is_shifted, has_terms;
} descent;

static bool has_junk(const reduction *r) { return r->given != r->answer->row.polynomials; }

/* Rounding alone may take a marginal pole across the boundary, and it is then put back. */
static bool keep_stable(solver_core *solver, const descent *s, terms *found, located_roots *poles) {
  const given_row *row = &s->of->answer->row;
  const int last = row->count - 1, allowed = s->located[last].unstable;
  return locate_roots(solver, s->of->where, part_of(row, found, last), poles) &&
         (poles->unstable <= allowed ||
          (mirror_marginal_roots(solver, s->of->where, found->parts[last], poles) &&
           poles->unstable <= allowed));
}

/* Sets the terms' response error, and returns whether they will do. Junk is no part of that decision, and
 * where it takes over the response its own roots are near. */
static bool check_terms(solver_core *solver, const descent *s, terms *found) {
  const given_row *row = &s->of->answer->row;
  const int last = row->count - 1;
  const double allowed = allowed_response_error(s->of->where.known);
  located_roots poles;
  const bool is_stable = keep_stable(solver, s, found, &poles);
  found->response_error = 0;
  for (int k = 0; k < last && !solver->scratch.failed; k++) {
    const response_change change =
        compare_responses(solver, s->of->where,
                          &(comparison){&s->located[k],
                                        &s->located[last],
                                        {view_of(&s->of->given[k]), view_of(&s->of->given[last])},
                                        {part_of(row, found, k), part_of(row, found, last)},
                                        &poles.roots});
    found->response_error =
        fmax(found->response_error, fmax(change.from_clean, fmin(change.from_given, allowed)));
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
  s->is_shifted = s->of->where.is_sampled && !s->is_shifted &&
                  !(s->has_terms && s->of->best.distance <= ROUNDING_DISTANCE);
  if (!s->is_shifted)
    s->degree = s->has_terms ? 0 : s->degree - 1;
}

static bool is_open(const descent *s) {
  return s->degree >= s->lowest && s->of->answer->job.fate == TASK_ACTIVE;
}

static void review_trial(solver_core *solver, descent *s) {
  const arena_mark mark = solver->scratch.top;
  const given_row *row = &s->of->answer->row;
  task *trial = s->trial;
  if (trial)
    task_charge(&s->of->answer->job, trial);
  if (trial && trial->fate != TASK_DEFERRED && trial->distance <= trial->target &&
      read_terms(&solver->scratch, row, trial, s->is_shifted, &s->spare) && check_terms(solver, s, &s->spare))
    keep_if_better(s);
  step_down(s);
  arena_release(&solver->scratch, mark);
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
  trial->target = (s->is_shifted ? FARTHEST_SHIFTED : s->allowed) * of->scale;
  return trial;
}

/* False if no descent is open. */
static bool try_next_degrees(solver_core *solver, descent *descents, int count) {
  const arena_mark mark = solver->scratch.top;
  task_list trials = task_list_reserve(&solver->scratch, count);
  bool has_open = false;
  for (descent *s = descents; s < descents + count; s++) {
    s->trial = is_open(s) ? begin_trial(solver, s) : NULL;
    has_open |= is_open(s);
    if (s->trial && s->trial->d > 0)
      task_list_add(&trials, s->trial);
  }
  solve_tasks(solver, trials);
  for (descent *s = descents; s < descents + count && !solver->scratch.failed; s++)
    if (s->trial || is_open(s))
      review_trial(solver, s);
  arena_release(&solver->scratch, mark);
  return has_open;
}

/* Takes the first terms from the answer's own task. False if they need no check. */
static bool begin_descent(solver_core *solver, reduction *r, descent *s) {
  arena *memory = &solver->scratch;
  const given_row *row = &r->answer->row;
  task *job = &r->answer->job;
  const bool has_divisor = job->problem && job->d > 0 && has_answer(job) && job->fate != TASK_DEFERRED;
  if (!terms_begin(memory, row, &r->best))
    return false;
  const bool has_terms = has_divisor && read_terms(memory, row, job, false, &r->best);
  if ((has_terms ? make_terms_exact(memory, row, &r->best)
                 : cancel_zero_roots(memory, row, &r->best) && !has_divisor) &&
      !has_junk(r))
    return false;
  *s = (descent){
      .of = r, .located = arena_take(memory, (size_t)row->count, sizeof(located_roots)), .lowest = 1};
  for (int k = 0; s->located && k < row->count; k++)
    locate_roots(solver, s->of->where, view_of(&row->polynomials[k]), &s->located[k]);
  if (!has_divisor || memory->failed || !terms_begin(memory, row, &s->spare))
    return !memory->failed;
  s->degree = job->d + job->zero_roots;
  s->lowest = job->zero_roots + (job->d > MOST_DEGREES ? job->d - MOST_DEGREES + 1 : 1);
  s->allowed = s->of->where.known.tolerance > 0
                   ? s->of->where.known.tolerance
                   : fmax(ROUNDING_DISTANCE, 10 * job->distance / job->problem->scale);
  const arena_mark mark = memory->top;
  s->has_terms = has_terms && check_terms(solver, s, &r->best);
  arena_release(memory, mark);
  step_down(s);
  return true;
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

void reduce_fractions(solver_core *solver, reduction *reductions, int count) {
  descent *descents = arena_take(&solver->scratch, (size_t)count, sizeof *descents);
  int open = 0;
  for (int i = 0; i < count && !solver->scratch.failed && !solver->is_interrupted; i++)
    open += begin_descent(solver, &reductions[i], &descents[open]);
  while (!solver->scratch.failed && !solver->is_interrupted && try_next_degrees(solver, descents, open))
    ;
  for (int i = 0; i < open && !solver->scratch.failed && !solver->is_interrupted; i++)
    if (!descents[i].has_terms)
      cancel_nothing(solver, &descents[i]);
}
