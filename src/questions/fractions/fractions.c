#include "questions/fractions/fractions.h"

#include "problem/envelope.h"
#include "problem/junk.h"
#include "questions/fractions/reduction.h"
#include "questions/roots/roots.h"

#include <string.h>

/* Zeros are far if they change the response by no more than this at the outermost pole. */
#define FAR_ZEROS_CHANGE 1e-5

static double size_at(const given_row *row, const given_polynomial *p, int i) {
  return rough_size(coefficient(row->field, p->coefficients, i));
}

static int count_far_zeros(const given_row *row, const given_polynomial *numerator) {
  const given_polynomial *d = &row->polynomials[row->count - 1];
  double outermost = 0, share = 0;
  for (int i = 1; i < d->length; i++)
    if (size_at(row, d, i) > 0)
      outermost = fmax(
          outermost,
          binary_power((binary_logarithm(size_at(row, d, i)) - binary_logarithm(size_at(row, d, 0))) / i));
  int count = 0;
  for (int i = 1; outermost > 0 && i < numerator->length && share < INFINITY; i++) {
    share = (share + size_at(row, numerator, i - 1)) * outermost;
    count = share > 0 && share <= FAR_ZEROS_CHANGE * size_at(row, numerator, i) ? i : count;
  }
  return count;
}

/* A conversion that loses many digits leaves larger junk in front of a numerator. Far zeros are taken for
 * that if the row has other junk, or several of them look like it. `doubted` is the row without all that may
 * be. */
static void drop_far_zeros(arena *memory, row_answer *answer, const given_row *doubted) {
  given_row *row = &answer->row;
  given_polynomial *kept = NULL;
  const bool has_junk = answer->warnings & GPGCD_WARNING_JUNK;
  for (int k = 0; k < row->count - 1; k++) {
    const bool is_suspect = has_junk || row->polynomials[k].length - doubted->polynomials[k].length > 1;
    const int count = is_suspect ? count_far_zeros(row, &row->polynomials[k]) : 0;
    if (count == 0)
      continue;
    if (!kept && !(kept = arena_take(memory, (size_t)row->slots, sizeof *kept)))
      return;
    row->polynomials = memmove(kept, row->polynomials, (size_t)row->slots * sizeof *kept);
    kept[k].coefficients += field_doubles(row->field, (size_t)count);
    kept[k].length -= count;
    measure_polynomial(row->field, &kept[k]);
    answer->warnings |= GPGCD_WARNING_JUNK;
  }
}

/* Returns whether tiny end coefficients were left in doubt, since they may hide common roots. */
static bool clean_row(arena *memory, const question *asked, row_answer *answer) {
  if (!asked->zeroes_junk)
    return false;
  remove_junk(memory, asked, answer);
  given_row doubted = answer->row;
  const bool is_in_doubt = zero_doubtful_junk(memory, &doubted);
  drop_far_zeros(memory, answer, &doubted);
  return is_in_doubt && asked->tolerance == 0 && doubted.count > 1 && !has_constant(&answer->row);
}

/* Brings those that need the solver to the front, and counts them. */
static int prepare_rows(solver_core *solver, const question *asked, row_answer *answers,
                        reduction *reductions, int count) {
  arena *memory = &solver->scratch;
  int open = 0;
  for (int i = 0; i < count && !memory->failed && !solver->is_interrupted; i++) {
    given_row *row = &answers[i].row;
    reductions[i] = (reduction){.answer = &answers[i],
                                .given = row->polynomials,
                                .rival_distance = NAN,
                                .where = {row->field, asked->is_sampled, accuracy_of(asked, row)}};
    const bool is_in_doubt = clean_row(memory, asked, &answers[i]);
    answers[i].job.problem = NULL;
    answers[i].job.fate = TASK_ACTIVE;
    if (!may_cancel(solver, &reductions[i]) && !is_in_doubt)
      continue;
    const row_answer answer = answers[open];
    const reduction other = reductions[open];
    answers[open] = answers[i];
    answers[i] = answer;
    reductions[open] = reductions[i];
    reductions[i] = other;
    reductions[i].answer = &answers[i];
    reductions[open].answer = &answers[open];
    open++;
  }
  return open;
}

/* A divisor's coefficients have no errors beyond those of the row that it was solved from. */
static bool begin_finding(arena *memory, const reduction *r, root_finding *found) {
  const gpgcd_field field = r->where.field;
  const int length = r->best.degree - r->best.zero_roots + 1;
  *found = (root_finding){.known = {0, r->where.known.rounding}};
  return balance(memory, field, r->best.divisor,
                 length - 1 - count_zero_roots(field, r->best.divisor, length), &found->p);
}

/* Sorted, and each as often as its multiplicity. */
static scalar *list_cancelled(arena *memory, const terms *best, const root_finding *found) {
  listed_root *roots = arena_take(memory, (size_t)found->roots.count + 2, sizeof *roots);
  scalar *cancelled = arena_take(memory, (size_t)best->degree + 1, sizeof *cancelled);
  if (!roots || !cancelled)
    return NULL;
  int count = 0;
  for (; count < found->roots.count; count++) {
    roots[count] = list_root(found, count);
    roots[count].value.re += best->is_shifted;
  }
  roots[count++] = (listed_root){{0, 0}, 0, best->zero_roots};
  roots[count++] = (listed_root){{best->is_shifted, 0}, 0, best->degree - best->zero_roots - found->p.degree};
  sort_roots(roots, count);
  for (int i = 0, next = 0; i < count; i++)
    for (int k = 0; k < roots[i].multiplicity; k++)
      cancelled[next++] = roots[i].value;
  return cancelled;
}

static bool has_unstable_pole(const solver_core *solver, const reduction *r, const scalar *cancelled) {
  const given_row *row = &r->answer->row;
  for (int i = 0; i < r->best.degree; i++)
    if (is_clearly_unstable(solver, r->where, view_of(&row->polynomials[row->count - 1]), cancelled[i]))
      return true;
  return false;
}

static void write_terms(const result_sheet *sheet, const given_row *row, const terms *best) {
  for (int k = 0; k < row->slots; k++) {
    const polynomial_view part = k < row->count ? part_of(row, best, k) : (polynomial_view){NULL, 0};
    if (k == row->count - 1)
      write_polynomial(sheet, row, RESULT_DENOMINATOR, NULL, part.coefficients, part.length, 1);
    else
      write_polynomial(sheet, row, RESULT_NUMERATOR, &row->polynomials[k], part.coefficients, part.length, 1);
  }
}

static void write_answer(solver_core *solver, const result_sheet *sheet, const reduction *r,
                         const root_finding *found) {
  row_answer *answer = r->answer;
  const terms *best = &r->best;
  const task_fate fate = found->fate > answer->job.fate ? found->fate : answer->job.fate;
  if (fate == TASK_DEFERRED || (fate == TASK_TOO_LARGE && best->degree == best->zero_roots) ||
      !are_finite(&answer->row, best)) {
    write_refusal(sheet, answer,
                  fate == TASK_DEFERRED    ? STATUS_DEFERRED
                  : fate == TASK_TOO_LARGE ? GPGCD_STATUS_TOO_LARGE
                                           : GPGCD_STATUS_NOT_FINITE);
    return;
  }
  const scalar *cancelled = list_cancelled(&solver->scratch, best, found);
  if (!cancelled)
    return;
  answer->warnings |= (has_unstable_pole(solver, r, cancelled) ? GPGCD_WARNING_UNSTABLE : 0) |
                      (fate == TASK_TOO_LARGE ? GPGCD_WARNING_MEMORY : 0);
  write_terms(sheet, &answer->row, best);
  write_root_list(sheet, RESULT_CANCELLED, answer->row.index, cancelled, best->degree);
  write_summary(sheet, answer, GPGCD_STATUS_OK, best->degree, best->distance);
  write_number(sheet, RESULT_RESPONSE_ERROR, answer->row.index, best->response_error);
  if (answer->warnings & GPGCD_WARNING_UNDECIDED)
    write_number(sheet, RESULT_OTHER_DISTANCE, answer->row.index, r->rival_distance);
}

void answer_fractions(solver_core *solver, const question *asked, const result_sheet *sheet,
                      row_answer *answers, int count) {
  arena *memory = &solver->scratch;
  reduction *reductions = arena_take(memory, (size_t)count, sizeof *reductions);
  root_finding *findings = arena_take(memory, (size_t)count, sizeof *findings);
  const int open = memory->failed ? 0 : prepare_rows(solver, asked, answers, reductions, count);
  if (memory->failed || solver->is_interrupted)
    return;
  find_componentwise_degrees(solver, asked, answers, open);
  for (int i = 0; i < open; i++) /* the response says more of how exact an answer is */
    answers[i].warnings &= ~(unsigned)GPGCD_WARNING_INEXACT;
  if (!memory->failed)
    reduce_fractions(solver, reductions, count);
  for (int i = 0; i < count && !memory->failed && !solver->is_interrupted; i++)
    begin_finding(memory, &reductions[i], &findings[i]);
  if (!memory->failed && !solver->is_interrupted)
    find_distinct_roots(solver, findings, count);
  const arena_mark mark = memory->top;
  for (int i = 0; i < count && !memory->failed && !solver->is_interrupted; i++) {
    write_answer(solver, sheet, &reductions[i], &findings[i]);
    arena_release(memory, mark);
  }
}
