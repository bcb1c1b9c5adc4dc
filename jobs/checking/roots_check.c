/* Roots are multiplied out, and the nearest multiple of their product is held against the polynomial. */
#include "checking/checked_row.h"
#include "checking/wide_number.h"

#include <stdlib.h>

/* The solver's envelope comes from logarithms in doubles, and its least-squares fit is in doubles too. */
static const double DISTANCE_DIGITS = 1e-6;

typedef struct {
  number value;
  long double reach; /* the product of its relative distances from the roots before it */
  size_t left;       /* of its multiplicity */
} factor;

static bool is_due(const checked_row *self, int status) {
  const problem_survey *survey = &self->survey;
  return (status == GPGCD_STATUS_NOT_FINITE && survey->has_not_finite) ||
         (status == GPGCD_STATUS_EMPTY && survey->count == 0) ||
         (status == GPGCD_STATUS_CONSTANT && survey->shortest == 1);
}

/* All but the last coefficient may have been junk. */
static bool is_plausible(const checked_row *self, int status) {
  const coefficients p = posed_at(self->posed, self->row, 0).values;
  const long double spread = spread_of(p, p);
  return (status == GPGCD_STATUS_NOT_FINITE && spread > DBL_MAX * DBL_EPSILON) ||
         (status == GPGCD_STATUS_CONSTANT && spread > 1e5 && !is_zero_at(p, 0));
}

static bool is_without_roots(const checked_row *self) {
  const answer_block *answers = self->answers;
  return list_at(&answers->roots, self->row).length == 0 &&
         list_at(&answers->errors, self->row).length == 0 &&
         list_at(&answers->multiplicities, self->row).length == 0;
}

static bool has_conjugate(coefficients roots, const double *multiplicities, size_t i) {
  const double *z = roots.values;
  /* They are sorted, so those of one real part lie symmetrically. */
  size_t first = i, last = i;
  while (first > 0 && z[2 * first - 2] == z[2 * i])
    first--;
  while (last + 1 < roots.length && z[2 * last + 2] == z[2 * i])
    last++;
  const size_t mirror = first + last - i;
  return z[2 * mirror + 1] == -z[2 * i + 1] && multiplicities[mirror] == multiplicities[i];
}

static bool check_lists(const checked_row *self, coefficients roots, coefficients multiplicities) {
  const coefficients errors = list_at(&self->answers->errors, self->row);
  if (roots.parts != 2 || multiplicities.length != roots.length || errors.length != roots.length)
    return faulty(self, "there are %zu complex roots, but %zu multiplicities and %zu errors",
                  roots.parts == 2 ? roots.length : 0, multiplicities.length, errors.length);
  if (!all_finite(roots))
    return faulty(self, "a root is not finite");
  double sum = 0;
  for (size_t i = 0; i < roots.length; i++) {
    const double *z = roots.values + 2 * i, multiplicity = multiplicities.values[i];
    if (!(multiplicity >= 1 && multiplicity == floor(multiplicity) && errors.values[i] >= 0))
      return faulty(self, "root %zu has the multiplicity %g and the error %g", i, multiplicity,
                    errors.values[i]);
    if (i > 0 && !(z[-2] < z[0] || (z[-2] == z[0] && z[-1] < z[1])))
      return faulty(self, "roots %zu and %zu are equal, or out of order", i - 1, i);
    sum += multiplicity;
  }
  for (size_t i = 0; i < roots.length && self->posed->given->parts == 1; i++)
    if (!has_conjugate(roots, multiplicities.values, i))
      return faulty(self, "the polynomial is real, but root %zu has no conjugate", i);
  return sum == self->degree ||
         faulty(self, "the multiplicities sum to %g, but the degree is %g", sum, self->degree);
}

static long double rounded_as_double(long double x) {
  const long double split = x * (1 + (long double)DBL_EPSILON / LDBL_EPSILON);
  return split - (split - x);
}

/* Multiplies by x - root. `rough` is the same product with the precision of doubles. */
static void multiply(number *fine, number *rough, size_t degree, number root) {
  fine[degree + 1] = rough[degree + 1] = 0;
  for (size_t i = degree + 1; i > 0; i--) {
    fine[i] -= root * fine[i - 1];
    const number next = rough[i] - root * rough[i - 1];
    rough[i] = rounded_as_double(creall(next)) + I * rounded_as_double(cimagl(next));
  }
}

/* In Leja's order, each root as far from the earlier ones as can be, which keeps the partial products small.
 * A multiple root comes round again, once for each turn through the others. */
static void multiply_out(factor *factors, size_t count, size_t degree, number *fine, number *rough) {
  for (size_t i = 0; i < count; i++) {
    size_t best = i;
    for (size_t k = i + 1; k < count; k++)
      best = factors[k].reach > factors[best].reach ? k : best;
    const factor chosen = factors[best];
    factors[best] = factors[i];
    factors[i] = chosen;
    for (size_t k = i + 1; k < count; k++) {
      const number gap = factors[k].value - chosen.value;
      factors[k].reach *= rough_size(gap) / rough_size(chosen.value);
    }
  }
  fine[0] = rough[0] = 1;
  for (size_t done = 0; done < degree;)
    for (factor *each = factors; each < factors + count; each++)
      if (each->left > 0) {
        each->left--;
        multiply(fine, rough, done++, each->value);
      }
}

static long double square(number z) { return creall(z) * creall(z) + cimagl(z) * cimagl(z); }

/* Without the root at 0, whose zeros are met exactly. False if memory has run out. */
static bool measure(const checked_row *self, const posed_polynomial *p, coefficients roots,
                    const double *multiplicities, measurement *found) {
  const size_t length = p->values.length - p->zero_roots;
  buffer *memory = &self->memory->products;
  const long double *weights = weigh((weighting_rule){.componentwise = true}, p, &self->memory->weights);
  if (!weights || !buffer_resize(memory, 3 * length * sizeof(number) + roots.length * sizeof(factor)))
    return false;
  number *fine = (number *)memory->data, *rough = fine + length, *given = rough + length;
  factor *factors = (factor *)(given + length);
  size_t count = 0;
  for (size_t i = 0; i < roots.length; i++)
    if (roots.values[2 * i] != 0 || roots.values[2 * i + 1] != 0)
      factors[count++] = (factor){roots.values[2 * i] + I * (long double)roots.values[2 * i + 1], 1,
                                  (size_t)multiplicities[i]};
  multiply_out(factors, count, length - 1, fine, rough);
  const long double unit = 1 / weights[p->values.length - 1];
  number overlap = 0;
  long double size = 0, drift = 0, residual = 0;
  for (size_t i = 0; i < length; i++) {
    const size_t power = p->values.length - 1 - i;
    given[i] = weights[power] * coefficient_at(p->values, power);
    drift += square(weights[power] * unit * (rough[i] - fine[i]));
    fine[i] *= weights[power] * unit;
    overlap += conjl(fine[i]) * given[i];
    size += square(fine[i]);
  }
  for (size_t i = 0; i < length; i++)
    residual += square(given[i] - overlap / size * fine[i]);
  /* What doubles lose shows what the product in long double has lost. */
  const long double lost = 64 * sqrtl(drift) * (LDBL_EPSILON / DBL_EPSILON);
  *found = (measurement){sqrtl(residual), DISTANCE_DIGITS * sqrtl(residual) + lost + norm_rounding(length)};
  return true;
}

static bool check_answer(const checked_row *self) {
  const coefficients roots = list_at(&self->answers->roots, self->row),
                     multiplicities = list_at(&self->answers->multiplicities, self->row);
  if (!check_lists(self, roots, multiplicities))
    return false;
  if (self->degree < 1 || self->degree >= (double)self->survey.shortest)
    return faulty(self, "the degree %g is impossible for this polynomial", self->degree);
  size_t zero_roots = 0;
  for (size_t i = 0; i < roots.length; i++)
    zero_roots += is_zero_at(roots, roots.length - 1 - i) ? (size_t)multiplicities.values[i] : 0;
  const posed_polynomial p = solved_at(self, 0, (size_t)self->degree + 1, zero_roots, 0);
  if ((double)p.values.length != self->degree + 1 || p.zero_roots != zero_roots)
    return faulty(self, "there are %g roots, %zu of them at 0, but the polynomial has %zu and %zu",
                  self->degree, zero_roots, p.values.length - 1, p.zero_roots);
  measurement found;
  if (!measure(self, &p, roots, multiplicities.values, &found))
    return faulty(self, "out of memory");
  const double stored = self->answers->distances[DISTANCE_PLAIN].values[self->row];
  return fabsl(stored - found.value) <= found.slack ||
         faulty(self, "distance is stored as %.6g, but the roots give %.6Lg", stored, found.value);
}

const question_checks roots_checks = {is_due, is_plausible, is_without_roots, check_answer};
