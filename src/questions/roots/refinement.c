#include "questions/roots/refinement.h"

#include "questions/roots/least_squares.h"
#include "questions/roots/twofold.h"

#include <string.h>

enum {
  MOST_STEPS = 24,
  MOST_HALVINGS = 6,
  /* Very sensitive roots go on moving with the rounding errors of the steps, to no gain. */
  MOST_IDLE_STEPS = 3
};

/* What a step leaves undone is about the square of its move, and at this it is far below a root's last bit.
 */
#define NEGLIGIBLE_SQUARE 1e-24

/* A step that removes less than this share of the residual moves no root by more than that of its error. */
#define SETTLED_SHARE 1e-2

typedef struct {
  const balanced_polynomial *p;
  root_set *roots;
  scalar leading;
  twofold *product; /* leading times all the factors, laid out as p is */
  double *weights;
} factorisation;

static bool has_conjugate(gpgcd_field field, scalar z) { return field == GPGCD_REAL && z.im != 0; }

/* Each of these multiplies c, whose degree is given and which is followed by zeros, by a root's factor. */
static void multiply_by_real_root(twofold *c, int degree, double x) {
  for (int i = degree + 1; i > 0; i--)
    c[i] = twofold_add_product(c[i], c[i - 1], (twofold){-x, 0});
}

static void multiply_by_conjugate_roots(twofold *c, int degree, scalar z) {
  const twofold linear = {-2 * z.re, 0};
  const twofold constant = twofold_sum(exact_product(z.re, z.re), exact_product(z.im, z.im));
  for (int i = degree + 2; i > 1; i--)
    c[i] = twofold_add_product(twofold_add_product(c[i], c[i - 1], linear), c[i - 2], constant);
  c[1] = twofold_add_product(c[1], c[0], linear);
}

static void multiply_by_complex_root(twofold *c, int degree, scalar z) {
  const twofold re = {-z.re, 0}, im = {-z.im, 0}, negated_im = {z.im, 0};
  for (twofold *at = c + 2 * (degree + 1); at > c; at -= 2) {
    at[0] = twofold_add_product(twofold_add_product(at[0], at[-2], re), at[-1], negated_im);
    at[1] = twofold_add_product(twofold_add_product(at[1], at[-1], re), at[-2], im);
  }
}

/* A round of the distinct roots at a time, which keeps the partial products small. */
static void multiply_out(const factorisation *f) {
  const gpgcd_field field = f->p->field;
  memset(f->product, 0, field_doubles(field, (size_t)f->p->degree + 1) * sizeof *f->product);
  f->product[0].high = f->leading.re;
  if (field == GPGCD_COMPLEX)
    f->product[1].high = f->leading.im;
  for (int round = 0, degree = 0, before = -1; degree > before; round++) {
    before = degree;
    for (int i = 0; i < f->roots->count; i++) {
      const scalar z = f->roots->values[i];
      if (f->roots->multiplicities[i] <= round)
        continue;
      if (field == GPGCD_COMPLEX)
        multiply_by_complex_root(f->product, degree, z);
      else if (z.im == 0)
        multiply_by_real_root(f->product, degree, z.re);
      else if (z.im > 0)
        multiply_by_conjugate_roots(f->product, degree, z);
      degree += field == GPGCD_COMPLEX || z.im == 0 ? 1 : z.im > 0 ? 2 : 0;
    }
  }
}

/* Returns its norm. */
static double set_residual(const factorisation *f, double *residual) {
  const int parts = field_parts(f->p->field);
  double cost = 0;
  multiply_out(f);
  for (int i = 0, k = 0; i <= f->p->degree; i++)
    for (int part = 0; part < parts; part++, k++) {
      residual[k] = ((f->p->coefficients[k] - f->product[k].high) - f->product[k].low) * f->weights[i];
      cost += residual[k] * residual[k];
    }
  return sqrt(cost);
}

static scalar product_at(const factorisation *f, int i) {
  return f->p->field == GPGCD_COMPLEX ? (scalar){f->product[2 * i].high, f->product[2 * i + 1].high}
                                      : (scalar){f->product[i].high, 0};
}

static void copy_product(const factorisation *f, scalar *copy) {
  for (int i = 0; i <= f->p->degree; i++)
    copy[i] = product_at(f, i);
}

/* In place, which leaves a zero in front. Dividing from both ends towards the largest term leaves each
 * coefficient accurate beside the envelope (Peters and Wilkinson, 1971). */
static void divide_by_factor(const factorisation *f, scalar z, scalar *quotient) {
  const int degree = f->p->degree;
  const double radius = modulus_of(z);
  int turn = 0;
  while (turn < degree && f->p->envelope[turn + 1] > radius * f->p->envelope[turn])
    turn++;
  scalar above = {0, 0};
  for (int i = 0; i <= turn; i++) {
    const scalar next = plus(quotient[i], times(z, above));
    quotient[i] = above;
    above = next;
  }
  const scalar inverse = reciprocal(z);
  scalar below = {0, 0};
  for (int i = degree; i > turn; i--)
    quotient[i] = below = times(minus(below, quotient[i]), inverse);
}

/* The weighted change of the product for the real part of an unknown whose derivative is factor * slope, and
 * in the next column for its imaginary part if it has one. Returns how many columns that is. */
static int set_columns(const factorisation *f, const scalar *slope, double factor, bool is_pair,
                       double *column) {
  const int length = f->p->degree + 1;
  for (int i = 0; i < length; i++) {
    const scalar entry = scaled(slope[i], (is_pair ? 2 : 1) * factor * f->weights[i]);
    if (f->p->field == GPGCD_COMPLEX) {
      column[2 * i] = column[2 * (length + i) + 1] = entry.re;
      column[2 * i + 1] = entry.im;
      column[2 * (length + i)] = -entry.im;
    } else {
      column[i] = entry.re;
      if (is_pair)
        column[length + i] = -entry.im;
    }
  }
  return is_pair || f->p->field == GPGCD_COMPLEX ? 2 : 1;
}

/* The first unknown is the relative change of the leading coefficient; the roots follow if there is room. */
static void set_jacobian(const factorisation *f, linear_system system, scalar *slope) {
  copy_product(f, slope);
  int column = set_columns(f, slope, 1, false, system.entries);
  for (int i = 0; column < system.columns; i++) {
    const scalar z = f->roots->values[i];
    const bool is_pair = has_conjugate(f->p->field, z);
    copy_product(f, slope);
    divide_by_factor(f, z, slope);
    column += set_columns(f, slope, -f->roots->multiplicities[i], is_pair, column_of(system, column));
    i += is_pair;
  }
}

/* Root i's entries of a vector over the unknowns. */
static scalar entries_of(gpgcd_field field, const double *unknowns, int i, scalar z) {
  if (field == GPGCD_COMPLEX)
    return coefficient(field, unknowns, i + 1);
  if (z.im == 0)
    return (scalar){unknowns[i + 1], 0};
  return z.im > 0 ? (scalar){unknowns[i + 1], unknowns[i + 2]} : (scalar){unknowns[i], unknowns[i + 1]};
}

typedef struct {
  scalar leading, *values;
  double *step;
} departure;

/* Returns the largest move of a root over its size. */
static double take_step(factorisation *f, const departure *from, double share) {
  const gpgcd_field field = f->p->field;
  double largest = 0;
  f->leading = plus(from->leading, times(from->leading, scaled(coefficient(field, from->step, 0), share)));
  for (int i = 0; i < f->roots->count; i++) {
    const scalar z = from->values[i], move = scaled(entries_of(field, from->step, i, z), share);
    scalar *moved = &f->roots->values[i];
    *moved = plus(z, move);
    if (has_conjugate(field, z)) {
      moved->im = fabs(moved->im) > 0 ? fabs(moved->im) : z.im;
      moved[1] = conjugate(*moved);
      i++;
    }
    largest = rough_size(move) > largest * rough_size(z) ? rough_size(move) / rough_size(z) : largest;
  }
  return largest;
}

/* For the leading coefficient and `unknowns` roots. `entries` is NULL when memory has run out. */
static linear_system begin_factorisation(arena *memory, const balanced_polynomial *p, int unknowns,
                                         factorisation *f) {
  const int parts = field_parts(p->field), rows = parts * (p->degree + 1), columns = parts * (unknowns + 1);
  f->p = p;
  f->leading = coefficient(p->field, p->coefficients, 0);
  f->product = arena_take(memory, (size_t)rows, sizeof *f->product);
  f->weights = arena_take(memory, (size_t)p->degree + 1, sizeof *f->weights);
  double *entries = arena_take(memory, (size_t)rows * ((size_t)columns + 1), sizeof *entries);
  for (int i = 0; f->weights && i <= p->degree; i++)
    f->weights[i] = 1 / p->envelope[i];
  return (linear_system){f->product && f->weights ? entries : NULL, rows, columns};
}

double refinement_bytes(const balanced_polynomial *p, int count) {
  const double parts = field_parts(p->field);
  return parts * (p->degree + 1.0) * (parts * (count + 1.0) + 8) * sizeof(double);
}

/* A complex root moves as far in each direction, so one of its two rows says all. */
static void set_sensitivities(const factorisation *f, linear_system system, double *squares) {
  square_inverse_rows(system, squares, column_of(system, system.columns));
  for (int i = 0; i < f->roots->count; i++) {
    const scalar own = entries_of(f->p->field, squares, i, f->roots->values[i]);
    f->roots->sensitivities[i] = sqrt(f->p->field == GPGCD_COMPLEX ? own.re : own.re + own.im);
  }
}

/* What rounding the roots may add to the residual. */
static double rounding_of_roots(const balanced_polynomial *p) { return DBL_EPSILON * p->degree; }

/* No root has gone more than a quarter of the way to its neighbour. */
static bool has_moved_little(const root_set *roots, const scalar *from) {
  for (int i = 0; i < roots->count; i++)
    if (!(16 * square(minus(roots->values[i], from[i])) <=
          square(minus(roots->values[i], roots->values[nearest_root(roots, i)]))))
      return false;
  return true;
}

/* Halves the step until the residual falls, or else returns infinity. A short step is taken in any case:
 * where roots are sensitive, its square may swamp the residual, and the next step removes that. */
static double descend(factorisation *f, const departure *from, double before, double *residual) {
  for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
    take_step(f, from, 1.0 / (1U << halvings));
    const double after = set_residual(f, residual);
    if (after <= before + rounding_of_roots(f->p) || has_moved_little(f->roots, from->values))
      return after;
  }
  return INFINITY;
}

double refine_roots(solver_core *solver, const balanced_polynomial *p, root_set *roots, int *steps) {
  arena *memory = &solver->scratch;
  const arena_mark mark = memory->top;
  factorisation f = {.roots = roots};
  const linear_system system = begin_factorisation(memory, p, roots->count, &f);
  scalar *slope = arena_take(memory, (size_t)p->degree + 1, sizeof *slope);
  departure from = {.values = arena_take(memory, (size_t)roots->count, sizeof(scalar)),
                    .step = arena_take(memory, (size_t)system.columns, sizeof(double))};
  if (!system.entries || !slope || !from.values || !from.step)
    return INFINITY;
  double *residual = column_of(system, system.columns), distance = INFINITY;
  double norm = set_residual(&f, residual);
  for (int step = 0, idle = 0; step < MOST_STEPS && isfinite(norm) && !solver->is_interrupted; step++) {
    set_jacobian(&f, system, slope);
    const residual_parts parts = solve_least_squares(system);
    if (!polynomial_is_finite(GPGCD_REAL, residual, (size_t)system.columns))
      break;
    ++*steps;
    from.leading = f.leading;
    memcpy(from.values, roots->values, (size_t)roots->count * sizeof *from.values);
    memcpy(from.step, residual, (size_t)system.columns * sizeof *from.step);
    const double move = take_step(&f, &from, 1);
    const bool is_idle = parts.removed <= fmax(SETTLED_SHARE * parts.left, rounding_of_roots(p));
    const bool is_last = move <= 4 * DBL_EPSILON ||
                         (is_idle && move * move <= fmax(SETTLED_SHARE * parts.left, NEGLIGIBLE_SQUARE));
    idle += is_idle;
    if (is_last || idle == MOST_IDLE_STEPS) {
      if (!is_last)
        take_step(&f, &from, 0);
      set_sensitivities(&f, system, from.step);
      distance = parts.left;
      break;
    }
    norm = descend(&f, &from, norm, residual);
  }
  arena_release(memory, mark);
  return distance;
}

/* The columns of root i's spread. Those of a conjugate pair go with the upper one. */
static int spread_columns(gpgcd_field field, const root_set *roots, int i) {
  const double im = roots->values[i].im;
  return roots->multiplicities[i] <= 2 ? 0 : field == GPGCD_COMPLEX || im > 0 ? 2 : im == 0;
}

spreads find_spreads(solver_core *solver, const balanced_polynomial *p, const root_set *roots) {
  arena *memory = &solver->scratch;
  spreads found = {arena_take(memory, (size_t)roots->count, sizeof(scalar)), roots->count, INFINITY};
  for (int i = 0; i < roots->count; i++)
    found.count += roots->multiplicities[i] > 2;
  if (found.count == roots->count || refinement_bytes(p, found.count) > (double)solver->dense.memory_limit)
    return found;
  const arena_mark mark = memory->top;
  root_set held = *roots;
  factorisation f = {.roots = &held};
  const linear_system system = begin_factorisation(memory, p, found.count, &f);
  scalar *slope = arena_take(memory, (size_t)p->degree + 1, sizeof *slope);
  double *variances = arena_take(memory, 2 * (size_t)system.columns, sizeof *variances);
  double *explained = arena_take(memory, (size_t)roots->count, sizeof *explained);
  if (!found.squares || !system.entries || !slope || !variances || !explained)
    return found;
  const int first = field_parts(p->field) * (roots->count + 1);
  double *solution = column_of(system, system.columns);
  set_residual(&f, solution);
  set_jacobian(&f, (linear_system){system.entries, system.rows, first}, slope);
  for (int i = 0, column = first; i < roots->count; i++)
    if (spread_columns(p->field, roots, i) > 0) {
      const scalar z = roots->values[i];
      copy_product(&f, slope);
      divide_by_factor(&f, z, slope);
      divide_by_factor(&f, z, slope);
      column += set_columns(&f, slope, -1, has_conjugate(p->field, z), column_of(system, column));
    }
  const residual_parts parts = solve_least_squares(system);
  square_inverse_rows(system, variances, variances + system.columns);
  double most = 0;
  for (int i = 0, column = first; i < roots->count; i++) {
    const int own = spread_columns(p->field, roots, i);
    found.squares[i] = (scalar){own > 0 ? solution[column] : 0, own > 1 ? solution[column + 1] : 0};
    explained[i] = own > 0 ? sqrt(square(found.squares[i]) / variances[column]) : 0;
    most = fmax(most, explained[i]);
    column += own;
  }
  /* Close roots can stand in for each other, so that none explains much alone. */
  for (int i = 0; i < roots->count; i++)
    if (explained[i] < fmin(most, LEAST_SIGNIFICANCE * parts.left))
      found.squares[i] = (scalar){0, 0};
  found.distance = parts.left;
  arena_release(memory, mark);
  return found;
}

double distance_to_roots(arena *memory, const balanced_polynomial *p, const root_set *roots) {
  const arena_mark mark = memory->top;
  root_set held = *roots;
  factorisation f = {.roots = &held};
  const linear_system system = begin_factorisation(memory, p, 0, &f);
  scalar *slope = arena_take(memory, (size_t)p->degree + 1, sizeof *slope);
  if (!system.entries || !slope)
    return NAN;
  set_residual(&f, column_of(system, system.columns));
  set_jacobian(&f, system, slope);
  const double distance = solve_least_squares(system).left;
  arena_release(memory, mark);
  return distance;
}

bool multiply_out_roots(arena *memory, gpgcd_field field, const root_set *roots, double *coefficients) {
  const size_t doubles = field_doubles(field, (size_t)roots->count + 1);
  root_set held = *roots;
  const factorisation f = {&(balanced_polynomial){.field = field, .degree = roots->count},
                           &held,
                           {1, 0},
                           arena_take(memory, doubles, sizeof(twofold)),
                           NULL};
  if (!f.product)
    return false;
  multiply_out(&f);
  for (size_t k = 0; k < doubles; k++)
    coefficients[k] = f.product[k].high;
  return true;
}
