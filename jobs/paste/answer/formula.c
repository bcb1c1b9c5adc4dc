#include "paste/answer/formula.h"

#include "problem/envelope.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { FORMULA_DIGITS = 10 }; /* hides rounding errors from the eye; the lists have every digit */

/* Beside the size to expect of a coefficient, a part this small is within the rounding errors of H. */
static const double NEGLIGIBLE = 1e-14;

static void print_term(const char *variable, double real, double imaginary, size_t power, bool first) {
  const bool is_one = fabs(fabs(real) - 1) < 0.5 * pow(10, -FORMULA_DIGITS) && imaginary == 0;
  const bool bare = is_one && power > 0;
  if (!first)
    printf(" %c ", real < 0 && imaginary == 0 ? '-' : '+');
  else if (real < 0 && imaginary == 0)
    putchar('-');
  if (imaginary != 0)
    printf("(%.*g%+.*gj)", FORMULA_DIGITS, real, FORMULA_DIGITS, imaginary);
  else if (!bare)
    printf("%.*g", FORMULA_DIGITS, fabs(real));
  if (power > 0)
    printf("%s%s", bare ? "" : " ", variable);
  if (power > 1)
    printf("^%zu", power);
}

static double size_of(gpgcd_field field, coefficient_list p, size_t i) {
  const double *value = p.values + doubles_in(field) * i;
  return hypot(value[0], field == GPGCD_COMPLEX ? value[1] : 0);
}

void print_terms(gpgcd_field field, coefficient_list p, const char *variable) {
  for (size_t i = 0; i < p.count; i++) {
    const double *value = p.values + doubles_in(field) * i;
    if (i == 0 || size_of(field, p, i) != 0)
      print_term(variable, value[0], field == GPGCD_COMPLEX ? value[1] : 0, p.count - 1 - i, i == 0);
  }
}

/* Roughly the size of the largest root of any polynomial, but at most 1. */
static double root_scale(const typed_problem *problem) {
  double largest = 0;
  for (size_t k = 0; k < problem->count; k++) {
    const coefficient_list p = unpadded(problem->field, problem->polynomials[k]);
    for (size_t i = 1; i < p.count; i++)
      largest =
          fmax(largest, pow(size_of(problem->field, p, i) / size_of(problem->field, p, 0), 1.0 / (double)i));
  }
  return largest > 0 ? fmin(1, largest) : 1;
}

/* The most roots at 0 that one of the polynomials has. */
static size_t most_zero_roots(const typed_problem *problem) {
  size_t most = 0;
  for (size_t k = 0; k < problem->count; k++) {
    const coefficient_list p = unpadded(problem->field, problem->polynomials[k]);
    size_t zeros = 0;
    while (zeros < p.count && size_of(problem->field, p, p.count - 1 - zeros) == 0)
      zeros++;
    most = zeros > most ? zeros : most;
  }
  return most;
}

/* A componentwise answer, or one that was checked so, is accurate in small coefficients too. Sets `sizes` to
 * its envelope, but for the terms in which a plain answer has rounding errors for roots at 0. False if out of
 * memory. */
static bool find_envelope(const pair_answer *self, coefficient_list h, double *sizes) {
  const typed_problem *problem = self->problem;
  const bool has_exact_zeros = problem->options.componentwise || answer_is_reweighted(self) ||
                               size_of(problem->field, h, h.count - 1) == 0;
  const size_t zeros = has_exact_zeros ? 0 : most_zero_roots(problem);
  const size_t count = h.count > zeros ? h.count - zeros : 1;
  hull_vertex *hull = calloc(count, sizeof *hull);
  if (!hull)
    return false;
  for (size_t i = 0; i < count; i++)
    sizes[i] = size_of(problem->field, h, i);
  raise_to_envelope(sizes, hull, newton_polygon(sizes, (int)count, hull));
  free(hull);
  return true;
}

static double shown(double part, double least) { return fabs(part) < least ? 0 : part; }

void print_formula(const pair_answer *self, const char *variable) {
  const typed_problem *problem = self->problem;
  const coefficient_list h = unpadded(problem->field, self->monic);
  const bool is_accurate = problem->options.componentwise ||
                           (problem->options.exact && problem->options.method == GPGCD_METHOD_GPGCD);
  double *envelope = calloc(h.count, sizeof *envelope);
  const bool has_envelope = is_accurate && envelope && find_envelope(self, h, envelope);
  /* Where all roots are small, so are the true coefficients, as in (s + 1e-8)^2. */
  const double scale = root_scale(problem);
  for (size_t i = 0; i < h.count; i++) {
    const double *value = h.values + doubles_in(problem->field) * i;
    const double least = NEGLIGIBLE * (has_envelope && envelope[i] > 0 ? envelope[i] : pow(scale, (double)i));
    const double real = shown(value[0], least),
                 imaginary = problem->field == GPGCD_COMPLEX ? shown(value[1], least) : 0;
    if (real != 0 || imaginary != 0)
      print_term(variable, real, imaginary, h.count - 1 - i, i == 0);
  }
  free(envelope);
}
