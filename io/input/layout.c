#include "layout.h"

#include "hdf5_attributes.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Batches tend to have more pairs than coefficients; this many times fewer suggests columns. */
enum { SUSPICIOUS_ASPECT = 4 };

const char *f_name_of(const input_options *options) { return options->f_name ? options->f_name : "F"; }
const char *g_name_of(const input_options *options) { return options->g_name ? options->g_name : "G"; }

bool batch_open(reading *context, const input_options *options, const listed_group *group,
                open_batch *batch) {
  *batch = (open_batch){0};
  variable_use use = options->transpose ? USE_COLUMNS : USE_ROWS;
  return polynomials_open(context, group, f_name_of(options), use, &batch->f) &&
         polynomials_open(context, group, g_name_of(options), use, &batch->g) &&
         (options->degree_source != INPUT_DEGREES_FROM_FILE ||
          degrees_open(context, group, &batch->f.first, &batch->g.first, &batch->degrees));
}

void batch_close(open_batch *batch) {
  polynomials_close(&batch->f);
  polynomials_close(&batch->g);
  degrees_close(&batch->degrees);
}

static bool has_two_axes(const variable *array) {
  return !variable_is_ragged(array) && array->row_axis != NO_AXIS && array->coefficient_axis != NO_AXIS;
}

static bool fits_other_way(const variable *f, const variable *g) {
  return has_two_axes(f) && has_two_axes(g) && f->width == g->width;
}

static const char *other_way(const input_options *options, const variable *array) {
  if (array->width == 2 && !array->is_complex && !options->transpose)
    return " If each pair is a column, add --transpose; if the two columns are the real and imaginary parts "
           "of one polynomial, give it the shape 1 x n x 2.";
  return options->transpose ? " If each pair is a row, leave out --transpose."
                            : " If each pair is a column, add --transpose.";
}

static bool check_limits(reading *context, const input_options *options, const variable *array) {
  if (array->rows > INPUT_MAX_PAIRS)
    return refuse(context, "%s has %" PRIu64 " pairs, above the limit of %" PRIu64 " a batch. Split it.",
                  array->label, array->rows, INPUT_MAX_PAIRS);
  if (array->width > INPUT_MAX_DEGREE + 1)
    return refuse(context, "%s has polynomials of %" PRIu64 " coefficients, above the limit of degree %d.%s",
                  array->label, array->width, INPUT_MAX_DEGREE,
                  has_two_axes(array) ? other_way(options, array) : "");
  return true;
}

/* Beside one polynomial, [] is the zero polynomial. */
static bool is_lone_zero(const variable *array, const variable *other) {
  return array->rows == 0 && array->width == 0 && array->kind == VARIABLE_EMPTY && other->rows == 1;
}

static bool check_counts(reading *context, const input_options *options, const open_batch *batch,
                         uint64_t *pairs) {
  const variable *f = &batch->f.first, *g = &batch->g.first;
  const char *hint = fits_other_way(f, g) ? other_way(options, f) : "";
  char shapes[2][SHAPE_SIZE];
  if (f->rows != g->rows && !is_lone_zero(f, g) && !is_lone_zero(g, f))
    return refuse(context,
                  "%s (%s) holds %" PRIu64 " polynomial%s and %s (%s) holds %" PRIu64
                  ". Each pair needs one of each.%s",
                  f->label, variable_shape(f, shapes[0]), f->rows, f->rows == 1 ? "" : "s", g->label,
                  variable_shape(g, shapes[1]), g->rows, hint);
  *pairs = f->rows > g->rows ? f->rows : g->rows;
  const degree_list *degrees = &batch->degrees;
  if (options->degree_source == INPUT_DEGREES_FROM_FILE && degrees->count != 1 && degrees->count != *pairs)
    return refuse(context,
                  "%s has %" PRIu64 " values for %" PRIu64 " pair%s. Store one for all, or one for each.%s",
                  degrees->label, degrees->count, *pairs, *pairs == 1 ? "" : "s",
                  degrees->count == f->width ? hint : "");
  return true;
}

/* Finds the range of the possible values of d, which stays empty if there are none. */
static bool scan_degrees(reading *context, const input_options *options, open_batch *batch,
                         batch_layout *layout) {
  enum { STEP = 4096 };
  input_batch *described = &layout->described;
  size_t widest = described->f_width > described->g_width ? described->f_width : described->g_width;
  bool from_file = options->degree_source == INPUT_DEGREES_FROM_FILE;
  if (from_file && !degrees_measure(context, &batch->degrees))
    return false;
  uint64_t count = from_file ? batch->degrees.count : 1;
  int32_t degrees[STEP] = {options->degree};
  for (uint64_t first = 0; first < count; first += STEP) {
    size_t step = count - first < STEP ? count - first : STEP;
    if (from_file && !degrees_read(context, &batch->degrees, first, step, degrees))
      return false;
    if (first == 0)
      layout->degree = degrees[0];
    for (size_t i = 0; i < step; i++) {
      int32_t d = degrees[i];
      layout->has_one_degree &= d == layout->degree;
      if (d < 0 || (size_t)d >= widest)
        continue;
      described->lowest_degree = d < described->lowest_degree ? d : described->lowest_degree;
      described->highest_degree = d > described->highest_degree ? d : described->highest_degree;
    }
  }
  return true;
}

static void warn_if_transposed(reading *context, const input_options *options, const open_batch *batch,
                               const batch_layout *layout) {
  const variable *f = &batch->f.first, *g = &batch->g.first;
  bool degree_fits = layout->degree >= 0 && (uint64_t)layout->degree < f->rows && batch->degrees.count <= 1;
  if (!fits_other_way(f, g) || f->rows < 2 || !degree_fits)
    return;
  bool is_wide = f->width >= SUSPICIOUS_ASPECT * f->rows && !options->transpose;
  bool is_too_narrow = f->width == 1 || (uint64_t)layout->degree >= f->width;
  if (context->warned_of_columns || (!is_wide && !is_too_narrow))
    return;
  context->warned_of_columns = true;
  reading_warn(context,
               "%s and %s are read as %" PRIu64 " pairs of degree %" PRIu64 ", but could be %" PRIu64
               " of degree %" PRIu64 ".%s",
               f->label, g->label, f->rows, f->width - 1, f->width, f->rows - 1, other_way(options, f));
}

/* netCDF marks missing entries so. A NaN is noticed in the rows themselves. */
static void warn_of_fill_value(reading *context, const variable *rows) {
  double fill = 0;
  if (rows->kind == VARIABLE_MATRIX && hdf5_get_double(rows->object, "_FillValue", &fill) && fill != 0 &&
      !isnan(fill))
    reading_warn(context,
                 "%s has the _FillValue %g, which is read as a coefficient like any other. Pad short rows "
                 "with zeros on the side of the highest power instead.",
                 rows->label, fill);
}

static void choose_part_names(const open_batch *batch, batch_layout *layout) {
  static const part_names usual = {{"r", "i"}}, for_matlab = {{"real", "imag"}};
  const part_names *names = &batch->f.first.names;
  if (!names->of[PART_REAL][0])
    names = &batch->g.first.names;
  if (!names->of[PART_REAL][0])
    names = layout->is_reversed ? &for_matlab : &usual;
  (void)snprintf(layout->described.real_name, INPUT_MEMBER_NAME_SIZE, "%s", names->of[PART_REAL]);
  (void)snprintf(layout->described.imaginary_name, INPUT_MEMBER_NAME_SIZE, "%s", names->of[PART_IMAGINARY]);
}

static bool describe(reading *context, const input_options *options, open_batch *batch,
                     batch_layout *layout) {
  const variable *f = &batch->f.first, *g = &batch->g.first;
  input_batch *described = &layout->described;
  /* The limits come before measuring, which takes time and memory for each row, and again for what it finds.
   */
  if (!check_limits(context, options, f) || !check_limits(context, options, g) ||
      !check_counts(context, options, batch, &described->pairs) ||
      !polynomials_measure(context, &batch->f, &layout->f_lengths) ||
      !polynomials_measure(context, &batch->g, &layout->g_lengths) || !check_limits(context, options, f) ||
      !check_limits(context, options, g))
    return false;
  described->f_width = f->width ? f->width : 1;
  described->g_width = g->width ? g->width : 1;
  described->is_complex = polynomials_are_complex(&batch->f) || polynomials_are_complex(&batch->g);
  described->ragged = variable_is_ragged(f) || variable_is_ragged(g);
  described->variable_length = f->kind == VARIABLE_VLEN || g->kind == VARIABLE_VLEN;
  layout->is_reversed = f->is_reversed;
  choose_part_names(batch, layout);

  layout->has_one_degree = true;
  described->highest_degree = INPUT_MAX_DEGREE;
  if (options->degree_source != INPUT_DEGREES_UNUSED) {
    described->lowest_degree = INT32_MAX;
    described->highest_degree = 0;
    if (!scan_degrees(context, options, batch, layout))
      return false;
    if (described->lowest_degree > described->highest_degree)
      described->lowest_degree = 0;
  }
  warn_if_transposed(context, options, batch, layout);
  warn_of_fill_value(context, &batch->f.first);
  warn_of_fill_value(context, &batch->g.first);
  return true;
}

bool layout_recognise(reading *context, const input_options *options, const listed_group *group,
                      batch_layout *layout) {
  open_batch batch;
  bool ok = batch_open(context, options, group, &batch) && describe(context, options, &batch, layout);
  batch_close(&batch);
  return ok;
}

void layout_free(batch_layout *layout) {
  free(layout->path);
  free(layout->stored_path);
  free(layout->f_lengths);
  free(layout->g_lengths);
}
