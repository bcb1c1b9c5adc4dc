#include "questions/roots/roots.h"

#include "questions/roots/printed.h"
#include "questions/roots/refinement.h"

#include <stdlib.h>

/* Junk puts a root at 0 in doubt by this many times the mean of the roots that it stood for. */
#define JUNK_DOUBT 4

/* An iteration leaves a part that should be 0 below this share of the root, far under its last bit. */
#define TRACE 1e-24

accuracy accuracy_of(const question *asked, const given_row *row) {
  return (accuracy){asked->tolerance, (has_single_rounding(asked, row) ? FLT_EPSILON : DBL_EPSILON) / 2};
}

listed_root list_root(const root_finding *found, int i) {
  const scalar z = times_power_of_two(found->roots.values[i], found->p.x_exponent);
  const double trace = TRACE * fmin(rough_size(z), DBL_MAX);
  return (listed_root){{fabs(z.re) <= trace ? 0 : z.re, fabs(z.im) <= trace ? 0 : z.im},
                       ldexp(root_error(found, i), found->p.x_exponent),
                       found->roots.multiplicities[i]};
}

static int compare_roots(const void *first, const void *second) {
  const scalar a = ((const listed_root *)first)->value, b = ((const listed_root *)second)->value;
  return a.re != b.re ? (a.re > b.re) - (a.re < b.re) : (a.im > b.im) - (a.im < b.im);
}

void sort_roots(listed_root *roots, int count) { qsort(roots, (size_t)count, sizeof *roots, compare_roots); }

/* The size of the first coefficient that was zeroed at the low end, over that of the last that was kept: the
 * sum of the roots that the junk stood for. */
static double junk_sum(const given_row *row, const given_polynomial *given, int zeros) {
  const int first = given->length - zeros;
  return zeros == 0 ? 0
                    : rough_size(coefficient(row->field, given->coefficients, first)) /
                          rough_size(coefficient(row->field, given->coefficients, first - 1));
}

/* The root at 0, or one of multiplicity 0. */
static listed_root root_at_zero(const given_row *row, const given_polynomial *given) {
  const given_polynomial *p = row->polynomials;
  const int zeros = count_zero_roots(row->field, p->coefficients, p->length);
  return (listed_root){{0, 0}, JUNK_DOUBT * junk_sum(row, given, zeros) / (zeros ? zeros : 1), zeros};
}

static void write_roots(arena *memory, const result_sheet *sheet, size_t index, const listed_root *roots,
                        int count) {
  scalar *values = arena_take(memory, (size_t)count, sizeof *values);
  double *errors = arena_take(memory, (size_t)count, sizeof *errors);
  int32_t *multiplicities = arena_take(memory, (size_t)count, sizeof *multiplicities);
  if (!values || !errors || !multiplicities)
    return;
  for (int i = 0; i < count; i++) {
    values[i] = roots[i].value;
    errors[i] = roots[i].error;
    multiplicities[i] = roots[i].multiplicity;
  }
  write_root_list(sheet, RESULT_ROOTS, index, values, count);
  write_root_list(sheet, RESULT_ERRORS, index, errors, count);
  write_root_list(sheet, RESULT_MULTIPLICITIES, index, multiplicities, count);
}

static unsigned warnings_of(const root_finding *found) {
  return (found->rival_distance > 0 || !are_told_apart(found) ? GPGCD_WARNING_UNDECIDED : 0) |
         (found->is_cut_short ? GPGCD_WARNING_CUT_SHORT : 0) |
         (found->fate == TASK_TOO_LARGE ? GPGCD_WARNING_MEMORY : 0);
}

/* Where all the roots are simple, no equation measures the coefficients' errors, but their digits may. */
static void allow_for_printing(const given_row *row, root_finding *found) {
  const given_polynomial *p = row->polynomials;
  if (found->roots.count == found->p.degree && found->known.tolerance == 0)
    found->known.rounding =
        fmax(found->known.rounding,
             printed_rounding(p->coefficients, field_doubles(row->field, (size_t)p->length)));
}

/* `found` is of the roots other than 0, and may have none. */
static void write_answer(arena *memory, const result_sheet *sheet, row_answer *answer,
                         const given_polynomial *given, const root_finding *found) {
  listed_root *roots = arena_take(memory, (size_t)found->roots.count + 1, sizeof *roots);
  if (!roots)
    return;
  int count = 0;
  bool is_finite = true;
  for (; count < found->roots.count; count++) {
    roots[count] = list_root(found, count);
    is_finite &= isfinite(roots[count].value.re) && isfinite(roots[count].value.im);
  }
  answer->job.iterations = found->iterations;
  if (found->fate == TASK_DEFERRED || !is_finite) {
    write_refusal(sheet, answer, is_finite ? STATUS_DEFERRED : GPGCD_STATUS_NOT_FINITE);
    return;
  }
  const double distance = count > 0 ? distance_to_roots(memory, &found->p, &found->roots) : 0;
  /* Roots whose squares leave the range of doubles stop where they are. */
  const bool is_sound = found->is_settled && distance <= found->distance + EXACT_TOLERANCE;
  roots[count] = root_at_zero(&answer->row, given);
  count += roots[count].multiplicity > 0;
  sort_roots(roots, count);
  answer->warnings |= warnings_of(found);
  write_roots(memory, sheet, answer->row.index, roots, count);
  write_summary(sheet, answer, is_sound ? GPGCD_STATUS_OK : GPGCD_STATUS_NOT_CONVERGED,
                answer->row.polynomials->length - 1, distance);
  if (found->rival_distance > 0)
    write_number(sheet, RESULT_OTHER_DISTANCE, answer->row.index, found->rival_distance);
}

void answer_roots(solver_core *solver, const question *asked, const result_sheet *sheet, row_answer *answers,
                  int count) {
  arena *memory = &solver->scratch;
  root_finding *findings = arena_take(memory, (size_t)count, sizeof *findings);
  const given_polynomial **given = arena_take(memory, (size_t)count, sizeof(given_polynomial *));
  for (int i = 0; i < count && !memory->failed; i++) {
    given_row *row = &answers[i].row;
    findings[i] = (root_finding){.known = accuracy_of(asked, row)};
    given[i] = row->polynomials;
    remove_junk(memory, asked, &answers[i]);
    const given_polynomial *p = row->polynomials;
    const int zeros = count_zero_roots(row->field, p->coefficients, p->length);
    balance(memory, row->field, p->coefficients, p->length - 1 - zeros, &findings[i].p);
    /* Junk shows how large the errors of its neighbours are. */
    findings[i].known.rounding = fmax(findings[i].known.rounding,
                                      ldexp(junk_sum(row, given[i], zeros), -findings[i].p.x_exponent - 1));
  }
  if (!memory->failed)
    find_distinct_roots(solver, findings, count);
  const arena_mark mark = memory->top;
  for (int i = 0; i < count && !memory->failed && !solver->is_interrupted; i++) {
    allow_for_printing(&answers[i].row, &findings[i]);
    if (answers[i].row.polynomials->length == 1)
      write_refusal(sheet, &answers[i], GPGCD_STATUS_CONSTANT);
    else
      write_answer(memory, sheet, &answers[i], given[i], &findings[i]);
    arena_release(memory, mark);
  }
}
