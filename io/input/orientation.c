#include "orientation.h"

#include "shape.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* Batches tend to have more pairs than coefficients; this many times fewer suggests columns. */
enum { SUSPICIOUS_ASPECT = 4 };

bool has_two_axes(const variable *array) {
  return !variable_is_ragged(array) && array->row_axis != NO_AXIS && array->coefficient_axis != NO_AXIS;
}

bool fits_other_way(const variable *f, const variable *g) {
  return has_two_axes(f) && has_two_axes(g) && f->width == g->width;
}

const char *other_way(const input_options *options, const variable *array) {
  if (use_is_sets(array->use))
    return options->transpose ? " If the coefficients run along the last dimension, leave out --transpose."
                              : " If the coefficients run along the first dimension, add --transpose.";
  if (options->f_alone && (array->width != 2 || array->is_complex || options->transpose))
    return options->transpose ? " If each polynomial is a row, leave out --transpose."
                              : " If each polynomial is a column, add --transpose.";
  if (array->width == 2 && !array->is_complex && !options->transpose)
    return " If each pair is a column, add --transpose; if the two columns are the real and imaginary parts "
           "of one polynomial, give it the shape 1 x n x 2.";
  return options->transpose ? " If each pair is a row, leave out --transpose."
                            : " If each pair is a column, add --transpose.";
}

static const char *name_along(const variable *array, int axis) {
  return dimension_name(&array->dimensions, axis);
}

static bool has_names(const variable *array) {
  return has_two_axes(array) &&
         (name_along(array, array->row_axis)[0] || name_along(array, array->depth_axis)[0] ||
          name_along(array, array->coefficient_axis)[0]);
}

/* The axes of an array with names, in the order that `roles` gives them. */
typedef struct {
  int of[3], count;
  bool is_clear;
} axis_order;

static axis_order order_of(const dimension_roles *roles, const variable *array) {
  axis_order order = {.of = {array->row_axis, array->depth_axis}, .count = array->has_sets ? 3 : 2};
  order.of[order.count - 1] = array->coefficient_axis;
  order.is_clear = has_names(array) && dimensions_sort(roles, &array->dimensions, order.of, order.count);
  return order;
}

static void learn_roles(dimension_roles *roles, const variable *array) {
  if (!has_names(array))
    return;
  const axis_order order = order_of(roles, array);
  dimension_roles_add(roles, name_along(array, order.of[order.count - 1]), ROLE_COEFFICIENT);
  if (use_is_sets(array->use))
    dimension_roles_add(roles, name_along(array, order.of[order.count - 2]), ROLE_POLYNOMIAL);
  if (array->has_sets || !use_is_sets(array->use))
    dimension_roles_add(roles, name_along(array, order.of[0]), ROLE_PROBLEM);
}

/* The axis of F whose dimension is the only one that G has too. */
static int only_shared_axis(const variable *f, const variable *g) {
  int shared = NO_AXIS, count = 0;
  const int axes[] = {f->row_axis, f->coefficient_axis};
  for (int i = 0; i < 2 && f != g && has_names(f) && has_names(g); i++) {
    const char *name = name_along(f, axes[i]);
    if (name[0] && (strcmp(name, name_along(g, g->row_axis)) == 0 ||
                    strcmp(name, name_along(g, g->coefficient_axis)) == 0)) {
      shared = axes[i];
      count++;
    }
  }
  return count == 1 ? shared : NO_AXIS;
}

/* The evidence, strongest first: --transpose, the dimension of d, the words, and a dimension that is shared.
 */
orientation orientation_decide(const input_options *options, const batch_arrays *arrays) {
  const variable *f = arrays->f, *g = arrays->g;
  orientation self = {.roles.trusts_words = !options->transpose, .basis = BY_POSITION};
  if (!has_names(f) && !has_names(g))
    return self;
  const variable *lead = has_names(f) ? f : g;
  self.basis = BY_NAMES;
  if (options->transpose) {
    if (order_of(&(dimension_roles){.trusts_words = true}, lead).of[0] != lead->row_axis)
      self.basis = AGAINST_NAMES;
  } else {
    if (arrays->degree_count > 1)
      dimension_roles_add(&self.roles, name_along(arrays->d, arrays->d->row_axis), ROLE_PROBLEM);
    const int shared = only_shared_axis(f, g);
    const bool is_clear = order_of(&self.roles, f).is_clear || order_of(&self.roles, g).is_clear;
    const bool has_equal_rest = f->rows * f->width == g->rows * g->width;
    /* If the dimensions that they do not share differ in length, only the shared one can count the pairs. */
    if (shared != NO_AXIS && (!is_clear || !has_equal_rest))
      dimension_roles_add(&self.roles, name_along(f, shared), ROLE_PROBLEM);
    if (!is_clear && (shared == NO_AXIS || (shared != f->row_axis && has_equal_rest)))
      self.basis = BY_UNCLEAR_NAMES;
    if (!order_of(&self.roles, f).is_clear && order_of(&self.roles, g).is_clear)
      lead = g;
  }
  learn_roles(&self.roles, lead);
  learn_roles(&self.roles, lead == f ? g : f);
  return self;
}

static void warn_of_parts(reading *context, const variable *array) {
  const char *name = name_along(array, array->part_axis);
  char shape[SHAPE_SIZE];
  if (array->part_axis != NO_AXIS &&
      (array->is_reversed || (name[0] && dimension_role_by_word(name) != ROLE_PART)))
    reading_warn(
        context,
        "%s (%s) is real, but is read as complex: its last dimension of 2 is taken for the real and "
        "imaginary parts. If it is so, store %s. If not, store the two halves as batches of their own.",
        array->label, variable_shape(array, shape),
        array->is_reversed ? "complex numbers" : "it with that dimension named \"complex\"");
  if (array->has_sets && array->is_reversed && !array->is_complex && array->width == 2 &&
      array->use == USE_SETS && !variable_is_ragged(array))
    reading_warn(
        context,
        "%s (%s) is read as real polynomials of degree 1. If its two pages are the real and imaginary "
        "parts, store complex numbers.",
        array->label, variable_shape(array, shape));
}

static void warn_of_powers(reading *context, const input_options *options, const variable *array) {
  const char *name = name_along(array, array->coefficient_axis);
  if (name[0] &&
      dimension_power_trend(array->object, array->coefficient_axis, name) == (options->ascending ? -1 : 1))
    reading_warn(context,
                 "the coordinates of the dimension %s %s, but the %s power is read first. If they are the "
                 "powers, %s --ascending.",
                 name, options->ascending ? "fall" : "rise", options->ascending ? "lowest" : "highest",
                 options->ascending ? "leave out" : "add");
}

/* R and Julia store a matrix by columns, and their users keep pairs either way. */
static bool is_stored_by_columns(const reading *context, const variable *array) {
  return context->is_jld2 || is_from_r(array->object);
}

static void warn_if_transposed(reading *context, const input_options *options, const orientation *self,
                               const batch_arrays *arrays, int32_t degree) {
  const variable *f = arrays->f, *g = arrays->g;
  if (context->warned_of_columns || self->basis == BY_NAMES || !fits_other_way(f, g) || f->rows < 2)
    return;
  const bool is_guess =
      self->basis != BY_POSITION || (!options->transpose && is_stored_by_columns(context, f));
  const bool is_wide = f->width >= SUSPICIOUS_ASPECT * f->rows && !options->transpose && !use_is_sets(f->use);
  const bool is_too_narrow = f->width == 1 || (uint64_t)degree >= f->width;
  const bool degrees_fit = arrays->degree_count <= 1 ? degree >= 0 && (uint64_t)degree < f->rows
                                                     : is_guess && arrays->degree_count == f->width;
  if (!degrees_fit || (!is_guess && !is_wide && !is_too_narrow))
    return;
  context->warned_of_columns = true;
  const char *advice = other_way(options, f);
  if (self->basis == BY_UNCLEAR_NAMES)
    advice =
        " The names of the dimensions do not tell: name one \"pair\" or \"coefficient\", or give --transpose "
        "to read along the last.";
  else if (self->basis == AGAINST_NAMES)
    advice = " The names of the dimensions say so: leave out --transpose to follow them.";
  else if (is_guess)
    advice =
        " In R and Julia the coefficients of a polynomial are read down a column. If they run along a row "
        "there, add --transpose.";
  char subject[2 * LABEL_SIZE + 16];
  if (f == g)
    (void)snprintf(subject, sizeof subject, "%s is", f->label);
  else
    (void)snprintf(subject, sizeof subject, "%s and %s are", f->label, g->label);
  reading_warn(context,
               "%s read as %" PRIu64 " %s of degree %" PRIu64 ", but could be %" PRIu64 " of degree %" PRIu64
               ".%s",
               subject, f->rows,
               f != g        ? "pairs"
               : f->has_sets ? "problems"
                             : "polynomials",
               f->width - 1, f->width, f->rows - 1, advice);
}

void orientation_warn(reading *context, const input_options *options, const orientation *self,
                      const batch_arrays *arrays, int32_t degree) {
  warn_if_transposed(context, options, self, arrays, degree);
  warn_of_parts(context, arrays->f);
  warn_of_parts(context, arrays->g);
  warn_of_powers(context, options, arrays->f);
  warn_of_powers(context, options, arrays->g);
}
