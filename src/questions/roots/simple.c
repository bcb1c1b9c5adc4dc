#include "questions/roots/simple.h"

#include "methods/roots.h"

#include <string.h>

enum {
  /* A cluster contracts only linearly, until its roots are told apart. */
  POLISHING_SWEEPS = 100,
  /* Up to here the worst order costs a product fewer digits than it has to spare. */
  MOST_IN_ANY_ORDER = 12
};

/* Convergence is cubic, so a correction below this share of the gap to the next root is the last. */
#define LAST_CORRECTION 1e-7

/* A value below this share of its terms is lost even in twice the precision. */
#define LOST_VALUE 1e-30

/* A running product is brought back to 1 when it leaves this factor of it. */
#define PRODUCT_RANGE 0x1p150

typedef struct {
  scalar value;
  int exponent;
} wide_scalar;

static inline wide_scalar normalised(wide_scalar x) {
  const double size = rough_size(x.value);
  if ((size > 1 / PRODUCT_RANGE && size < PRODUCT_RANGE) || size == 0 || !isfinite(size))
    return x;
  const int exponent = ilogb(size);
  return (wide_scalar){times_power_of_two(x.value, -exponent), x.exponent + exponent};
}

/* By formula, for a real polynomial of degree 1 or 2. False for any other, or for roots that nearly coincide.
 */
static bool solve_low_degree(const balanced_polynomial *p, scalar *roots) {
  const double *c = p->coefficients;
  if (p->field != GPGCD_REAL || p->degree > 2)
    return false;
  if (p->degree == 1)
    roots[0] = (scalar){-c[1] / c[0], 0};
  if (p->degree < 2)
    return true;
  const double discriminant = c[1] * c[1] - 4 * c[0] * c[2], width = sqrt(fabs(discriminant));
  const double larger = -(c[1] + copysign(width, c[1])) / 2;
  roots[0] = discriminant < 0 ? (scalar){-c[1] / (2 * c[0]), width / (2 * c[0])} : (scalar){larger / c[0], 0};
  roots[1] = discriminant < 0 ? conjugate(roots[0]) : (scalar){c[2] / larger, 0};
  /* Rounding may have put two close roots on the wrong line, which no correction would leave. */
  return width > 1e-6 * fabs(c[1]);
}

bool find_rough_roots(solver_core *solver, const balanced_polynomial *p, scalar *roots) {
  if (solve_low_degree(p, roots))
    return true;
  const arena_mark mark = solver->scratch.top;
  const scalar *found =
      find_roots(solver->kernels.isa, &solver->scratch, p->field, p->coefficients, p->degree);
  if (found)
    memcpy(roots, found, (size_t)p->degree * sizeof *found);
  arena_release(&solver->scratch, mark);
  return found != NULL;
}

bool find_residues(solver_core *solver, const balanced_polynomial *p, root_set *roots, scalar *residues) {
  const arena_mark mark = solver->scratch.top;
  point_value *values = arena_take(&solver->scratch, (size_t)roots->count, sizeof *values);
  if (!values)
    return false;
  solver->kernels.isa->roots->evaluate(p->field, p->coefficients, p->envelope, p->degree, roots->values,
                                       roots->count, values);
  const wide_scalar leading = normalised((wide_scalar){coefficient(p->field, p->coefficients, 0), 0});
  for (int i = 0; i < roots->count; i++) {
    wide_scalar slope = leading;
    for (int j = 0; j < roots->count; j++)
      if (j != i)
        slope = normalised(
            (wide_scalar){times(slope.value, minus(roots->values[i], roots->values[j])), slope.exponent});
    const scalar ratio = times_power_of_two(scaled(reciprocal(slope.value), values[i].size),
                                            values[i].exponent - slope.exponent);
    residues[i] = times(values[i].share, ratio);
    roots->sensitivities[i] = square(slope.value) > 0 ? modulus_of(ratio) : INFINITY;
  }
  arena_release(&solver->scratch, mark);
  return true;
}

/* Aberth's step in Börsch-Supan's form, which needs no derivative. Returns whether it was the last. */
static bool correct_roots(root_set *roots, const scalar *corrections, scalar *moves) {
  bool is_last = true;
  for (int i = 0; i < roots->count; i++) {
    const scalar z = roots->values[i];
    scalar pull = {1, 0};
    double crowding = 0;
    for (int j = 0; j < roots->count; j++)
      if (j != i) {
        const scalar inverse = reciprocal(minus(z, roots->values[j]));
        pull = plus(pull, times(corrections[j], inverse));
        crowding += square(inverse);
      }
    const double size = rough_size(corrections[i]);
    const bool is_lost = size <= LOST_VALUE * roots->sensitivities[i];
    moves[i] = times(corrections[i], reciprocal(pull));
    is_last &= isfinite(size) && (is_lost || size <= 2 * DBL_EPSILON * rough_size(z) ||
                                  (size * size * crowding <= LAST_CORRECTION * LAST_CORRECTION &&
                                   size <= LAST_CORRECTION * rough_size(z)));
    if ((is_lost && size > 2 * DBL_EPSILON * rough_size(z)) || !isfinite(rough_size(moves[i])))
      moves[i] = (scalar){0, 0};
  }
  for (int i = 0; i < roots->count; i++)
    roots->values[i] = minus(roots->values[i], moves[i]);
  return is_last;
}

bool polish_simple_roots(solver_core *solver, const balanced_polynomial *p, root_set *roots) {
  const arena_mark mark = solver->scratch.top;
  scalar *corrections = arena_take(&solver->scratch, 2 * (size_t)roots->count, sizeof *corrections);
  bool is_settled = false;
  for (int sweep = 0; corrections && sweep < POLISHING_SWEEPS && !is_settled && !solver->is_interrupted;
       sweep++)
    is_settled = find_residues(solver, p, roots, corrections) &&
                 correct_roots(roots, corrections, corrections + roots->count);
  arena_release(&solver->scratch, mark);
  return is_settled;
}

double polishing_error(const root_set *roots, int i) {
  return 2 * DBL_EPSILON * rough_size(roots->values[i]) + roots->count * LOST_VALUE * roots->sensitivities[i];
}

static void swap_roots(root_set *roots, int i, int j) {
  const scalar value = roots->values[i];
  const double sensitivity = roots->sensitivities[i];
  const int multiplicity = roots->multiplicities[i];
  roots->multiplicities[i] = roots->multiplicities[j];
  roots->multiplicities[j] = multiplicity;
  roots->values[i] = roots->values[j];
  roots->sensitivities[i] = roots->sensitivities[j];
  roots->values[j] = value;
  roots->sensitivities[j] = sensitivity;
}

void pair_conjugates(root_set *roots) {
  scalar *z = roots->values;
  for (int i = 0; i < roots->count; i++) {
    int partner = i;
    double least = square(minus(z[i], conjugate(z[i])));
    for (int j = i + 1; j < roots->count; j++) {
      const double gap = square(minus(z[j], conjugate(z[i])));
      partner = gap < least ? j : partner;
      least = gap < least ? gap : least;
    }
    if (partner == i) {
      z[i].im = 0;
      continue;
    }
    swap_roots(roots, i + 1, partner);
    z[i] = (scalar){(z[i].re + z[i + 1].re) / 2, fabs(z[i].im - z[i + 1].im) / 2};
    z[i + 1] = conjugate(z[i]);
    roots->sensitivities[i + 1] = roots->sensitivities[i];
    i++;
  }
}

static void bring_forward(root_set *roots, scalar z, int place) {
  for (int i = place; i < roots->count; i++)
    if (roots->values[i].re == z.re && roots->values[i].im == z.im) {
      swap_roots(roots, place, i);
      return;
    }
}

bool order_for_products(arena *memory, gpgcd_field field, root_set *roots) {
  if (roots->count <= MOST_IN_ANY_ORDER)
    return true;
  const arena_mark mark = memory->top;
  scalar *upper = arena_take(memory, (size_t)roots->count, sizeof *upper);
  if (!upper)
    return false;
  int count = 0;
  for (int i = 0; i < roots->count; i++)
    if (field == GPGCD_COMPLEX || !(roots->values[i].im < 0))
      upper[count++] = roots->values[i];
  spread_roots(memory, field, upper, count);
  for (int i = 0, next = 0; i < count; i++) {
    bring_forward(roots, upper[i], next++);
    if (field == GPGCD_REAL && upper[i].im > 0)
      bring_forward(roots, conjugate(upper[i]), next++);
  }
  arena_release(memory, mark);
  return !memory->failed;
}
