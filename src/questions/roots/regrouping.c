#include "questions/roots/regrouping.h"

#include "questions/roots/clusters.h"
#include "questions/roots/refinement.h"
#include "questions/roots/simple.h"

/* A trade changes p by about the roots' relative gap over their crowding, and never this much less. */
#define TRADE_MARGIN 300

static const fit NO_FIT = {.distance = INFINITY};

/* In a real field, its conjugate follows. */
static void add_with_conjugate(gpgcd_field field, root_set *roots, scalar z, int multiplicity) {
  if (field == GPGCD_REAL && z.im != 0) {
    add_root(roots, (scalar){z.re, fabs(z.im)}, multiplicity);
    z.im = -fabs(z.im);
  }
  add_root(roots, z, multiplicity);
}

/* Two roots with this mean, whose squared deviations from it add up to twice the square of `spread`. */
static void add_two(gpgcd_field field, root_set *roots, scalar mean, scalar spread, int first, int second) {
  const double reach = sqrt(2.0 / ((double)first * second * (first + second)));
  add_with_conjugate(field, roots, plus(mean, scaled(spread, reach * second)), first);
  add_with_conjugate(field, roots, minus(mean, scaled(spread, reach * first)), second);
}

static bool is_mirrored(gpgcd_field field, scalar z) { return field == GPGCD_REAL && z.im < 0; }

static fit refined(solver_core *solver, const balanced_polynomial *p, root_set roots, int *steps) {
  if (refinement_bytes(p, roots.count) > (double)solver->dense.memory_limit ||
      !order_for_products(&solver->scratch, p->field, &roots))
    return NO_FIT;
  const double distance = refine_roots(solver, p, &roots, steps);
  return (fit){roots, distance};
}

fit split_roots(solver_core *solver, const balanced_polynomial *p, const fit *from, int *steps) {
  const root_set *roots = &from->roots;
  const spreads seen = find_spreads(solver, p, roots);
  const scalar *squares = seen.squares;
  root_set split;
  if (!(LEAST_SIGNIFICANCE * seen.distance < from->distance) ||
      !root_set_begin(&solver->scratch, p->degree, &split))
    return NO_FIT;
  for (int i = split.count = 0; i < roots->count; i++) {
    const scalar z = roots->values[i];
    const int multiplicity = roots->multiplicities[i], half = multiplicity / 2;
    if (is_mirrored(p->field, z))
      continue;
    if (!(rough_size(squares[i]) > 0)) {
      add_with_conjugate(p->field, &split, z, multiplicity);
    } else if (p->field == GPGCD_REAL && z.im == 0 && squares[i].re < 0) {
      add_with_conjugate(p->field, &split, (scalar){z.re, sqrt(-squares[i].re / half)}, half);
      if (multiplicity % 2)
        add_root(&split, z, 1);
    } else {
      add_two(p->field, &split, z, square_root(squares[i]), half, multiplicity - half);
    }
  }
  fit finer = refined(solver, p, split, steps);
  trade_while_nearer(solver, p, &finer, steps);
  return finer;
}

fit trade_multiplicity(solver_core *solver, const balanced_polynomial *p, const root_set *from, int i,
                       int gain, double reach, int *steps) {
  const int j = nearest_root(from, i), first = from->multiplicities[i], second = from->multiplicities[j];
  const scalar x = from->values[i], y = from->values[j], gap = minus(x, y);
  const bool are_alike = p->field == GPGCD_COMPLEX || (x.im > 0 && y.im > 0) || (x.im == 0 && y.im == 0);
  root_set traded;
  if (!are_alike || first + gain < 1 || second - gain < 1 ||
      !(modulus_of(gap) < TRADE_MARGIN * reach * crowding(from, i) * modulus_of(x)) ||
      !root_set_begin(&solver->scratch, from->count + 2, &traded))
    return NO_FIT;
  const double share = (double)first / (first + second);
  traded.count = 0;
  add_two(p->field, &traded, plus(y, scaled(gap, share)), scaled(gap, sqrt(share * second / 2)), first + gain,
          second - gain);
  for (int k = 0; k < from->count; k++)
    if (k != i && k != j && !is_mirrored(p->field, from->values[k]))
      add_with_conjugate(p->field, &traded, from->values[k], from->multiplicities[k]);
  return traded.count == from->count ? refined(solver, p, traded, steps) : NO_FIT;
}

void trade_while_nearer(solver_core *solver, const balanced_polynomial *p, fit *best, int *steps) {
  const arena_mark mark = solver->scratch.top;
  for (int move = 0; move < 2 * best->roots.count && isfinite(best->distance); move++) {
    const fit other =
        trade_multiplicity(solver, p, &best->roots, move / 2, move % 2 ? 1 : -1, best->distance, steps);
    if (other.distance < (1 - 1.0 / 64) * best->distance) {
      root_set_copy(&best->roots, &other.roots);
      best->distance = other.distance;
      move = -1;
    }
    arena_release(&solver->scratch, mark);
  }
}
