#include "questions/crowding.h"

#include "methods/roots.h"
#include "problem/scalar.h"
#include "problem/shapes.h"
#include "questions/questions.h"

/* A root of multiplicity m is a simple one of the derivative of order m - 1, and hardly ever crowded there.
 */
#define CROWDED_DERIVATIVE 3e-3

/* The sizes of p, p' and p'' / 2 at a point, and what that of p' would be if no terms cancelled. */
typedef struct {
  double value, slope, half_curvature, whole_slope;
} expansion;

static double modulus(scalar z) { return joint_norm(z.re, z.im); }

/* Of a multiple of p's derivative of this order. Outside the unit circle it is all taken in 1 / x, so that
 * nothing overflows. */
static expansion expand_at(gpgcd_field field, const double *p, int degree, int order, scalar x) {
  const bool is_reversed = square(x) > 1;
  const scalar z = is_reversed ? reciprocal(x) : x;
  const double radius = sqrt(square(z));
  scalar value = {0, 0}, slope = value, half_curvature = value;
  double whole = 0, whole_slope = 0, factor = 1;
  for (int i = 0; i <= degree - order; i++) {
    if (order > 0 && i > 0)
      factor *= (degree - order - i + 1.0) / (degree - i + 1);
    const scalar next = scaled(coefficient(field, p, is_reversed ? degree - i : i), factor);
    half_curvature = plus(times(half_curvature, z), slope);
    slope = plus(times(slope, z), value);
    value = plus(times(value, z), next);
    whole_slope = whole_slope * radius + whole;
    whole = whole * radius + (fabs(next.re) + fabs(next.im));
  }
  /* A smaller value is the luck of its own rounding. */
  return (expansion){fmax(modulus(value), DBL_EPSILON / 16 * whole), modulus(slope), modulus(half_curvature),
                     whole_slope};
}

/* 1 for NaN. */
static double crowding(expansion at) {
  const double found = 2 * (at.value / at.slope) * (at.half_curvature / at.slope);
  return found < 1 ? found : 1;
}

/* Of an H of degree 1 or 2. Returns how many there are: none if they are about equal, and so too uncertain to
 * judge by. */
static int simple_roots(const task *job, double errors, scalar roots[2]) {
  const gpgcd_field field = job->problem->field;
  const scalar inverse = reciprocal(coefficient(field, job->h, 0));
  const scalar mean = scaled(times(coefficient(field, job->h, 1), inverse), -1.0 / job->d);
  roots[0] = mean;
  if (job->d == 1)
    return 1;
  const scalar product = times(coefficient(field, job->h, 2), inverse);
  const scalar spread = square_root(minus(times(mean, mean), product));
  roots[0] =
      square(plus(mean, spread)) > square(minus(mean, spread)) ? plus(mean, spread) : minus(mean, spread);
  roots[1] = times(product, reciprocal(roots[0]));
  return square(spread) > ALIKE * errors * square(mean) ? 2 : 0;
}

crowding_range find_crowding(solver_core *solver, const task *job) {
  const problem *of = job->problem;
  const arena_mark mark = solver->scratch.top;
  scalar few[2], *roots = NULL;
  if (job->d <= 2 && simple_roots(job, DBL_EPSILON, few) == job->d)
    roots = few;
  else if (has_affordable_roots(shape_of_pair(of->pair, job->d), job->d))
    roots = find_roots(solver->kernels.isa, &solver->scratch, of->field, job->h, job->d);
  crowding_range found = {1, roots ? 0 : 1};
  for (int i = 0; roots && i < job->d; i++) {
    const double *p = of->coefficients;
    double own = 0;
    for (int k = 0; k < of->count; p += field_doubles(of->field, (size_t)of->degrees[k++] + 1))
      own = fmax(own, crowding(expand_at(of->field, p, of->degrees[k], 0, roots[i])));
    found = (crowding_range){fmin(found.least, own), fmax(found.most, own)};
  }
  arena_release(&solver->scratch, mark);
  return found;
}

bool lies_in_a_crowd(const task *job, double errors) {
  const problem *of = job->problem;
  scalar roots[2];
  const int count = simple_roots(job, errors, roots);
  const double *p = of->coefficients;
  for (int k = 0; k < of->count; p += field_doubles(of->field, (size_t)of->degrees[k++] + 1))
    for (int i = 0; i < count; i++) {
      expansion at = expand_at(of->field, p, of->degrees[k], 0, roots[i]);
      int order = 0;
      while (order + 1 < of->degrees[k] && at.slope <= errors * at.whole_slope)
        at = expand_at(of->field, p, of->degrees[k], ++order, roots[i]);
      if (crowding(at) > (order == 0 ? CROWDED : CROWDED_DERIVATIVE))
        return true;
    }
  return false;
}
