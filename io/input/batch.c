#include "batch.h"

#include "shape.h"
#include "weights.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Both are the same in a batch without G. */
static const variable *f_of(const open_batch *batch) { return &batch->of[0].first; }
static const variable *g_of(const open_batch *batch) { return &batch->of[batch->count - 1].first; }

static batch_arrays arrays_of(const open_batch *batch) {
  return (batch_arrays){f_of(batch), g_of(batch), &batch->degrees.stored, batch->degrees.count};
}

static variable_use use_of(const input_options *options, const open_batch *batch) {
  if (batch->is_several)
    return options->transpose ? USE_SETS_REVERSED : USE_SETS;
  return options->transpose ? USE_COLUMNS : USE_ROWS;
}

static bool open_arrays(reading *context, const input_options *options, const batch_names *names,
                        const listed_group *group, open_batch *batch) {
  for (size_t i = 0; i < batch->count; i++)
    if (!polynomials_open(context, group, names->of[i], use_of(options, batch), &batch->oriented.roles,
                          &batch->of[i]))
      return false;
  return options->degree_source != INPUT_DEGREES_FROM_FILE ||
         degrees_open(context, group, f_of(batch), g_of(batch), &batch->degrees);
}

static bool batch_open(reading *context, const input_options *options, const batch_names *names,
                       const listed_group *group, open_batch *batch) {
  *batch = (open_batch){.count = names->count, .is_several = names->is_several};
  const uint64_t stamp = context->stamp;
  if (!open_arrays(context, options, names, group, batch))
    return false;
  const batch_arrays arrays = arrays_of(batch);
  batch->oriented = orientation_decide(options, &arrays);
  if (batch->oriented.basis != BY_POSITION) {
    batch_close(batch);
    context->stamp = stamp; /* each file counts once */
    if (!open_arrays(context, options, names, group, batch))
      return false;
  }
  for (size_t i = 0; options->weights && i < batch->count; i++)
    if (!weights_open(context, group, names->of[i], use_of(options, batch), &batch->oriented.roles,
                      &batch->weights[i]))
      return false;
  return true;
}

bool batch_reopen(reading *context, const input_options *options, const batch_names *names,
                  const listed_group *group, const batch_record *record, open_batch *batch) {
  bool ok = batch_open(context, options, names, group, batch);
  for (size_t i = 0; ok && i < batch->count; i++)
    ok = polynomials_restore(context, &batch->of[i], record->of_polynomials[i]) &&
         (!options->weights || polynomials_restore(context, &batch->weights[i], record->of_weights[i]));
  return ok;
}

void batch_close(open_batch *batch) {
  for (size_t i = 0; i < batch->count; i++) {
    polynomials_close(&batch->of[i]);
    polynomials_close(&batch->weights[i]);
  }
  degrees_close(&batch->degrees);
}

const char *batch_noun(const open_batch *batch) {
  return batch->is_several ? "problem" : batch->count == 1 ? "polynomial" : "pair";
}

static bool check_limits(reading *context, const input_options *options, const open_batch *batch) {
  for (size_t i = 0; i < batch->count; i++) {
    const variable *array = &batch->of[i].first;
    const char *hint = has_two_axes(array) ? other_way(options, array) : "";
    if (polynomials_depth(&batch->of[i]) > INPUT_MAX_POLYNOMIALS)
      return refuse(context, "%s has %" PRIu64 " polynomials in a problem, above the limit of %d.%s",
                    array->label, polynomials_depth(&batch->of[i]), INPUT_MAX_POLYNOMIALS,
                    array->has_sets ? "" : hint);
    if (array->rows > INPUT_MAX_PAIRS)
      return refuse(context, "%s has %" PRIu64 " %ss, above the limit of %" PRIu64 " a batch. Split it.",
                    array->label, array->rows, batch_noun(batch), INPUT_MAX_PAIRS);
    if (array->width > INPUT_MAX_DEGREE + 1)
      return refuse(context,
                    "%s has polynomials of %" PRIu64 " coefficients, above the limit of degree %d.%s",
                    array->label, array->width, INPUT_MAX_DEGREE, hint);
  }
  return true;
}

/* Beside one polynomial, [] is the zero polynomial. */
static bool is_lone_zero(const variable *array, const variable *other) {
  return array->rows == 0 && array->width == 0 && array->kind == VARIABLE_EMPTY && other->rows == 1;
}

static bool check_counts(reading *context, const input_options *options, const open_batch *batch,
                         uint64_t *pairs) {
  const variable *f = f_of(batch), *g = g_of(batch);
  const char *hint = fits_other_way(f, g) ? other_way(options, f) : "";
  char shapes[2][SHAPE_SIZE];
  if (f->rows != g->rows && !is_lone_zero(f, g) && !is_lone_zero(g, f))
    return refuse(context,
                  "%s (%s) holds %" PRIu64 " polynomial%s and %s (%s) holds %" PRIu64
                  ". Each pair needs one of each.%s",
                  f->label, variable_shape(f, shapes[0]), f->rows, f->rows == 1 ? "" : "s", g->label,
                  variable_shape(g, shapes[1]), g->rows, hint);
  *pairs = polynomials_count(&batch->of[f->rows < g->rows]);
  const degree_list *degrees = &batch->degrees;
  if (options->degree_source == INPUT_DEGREES_FROM_FILE && degrees->count != 1 && degrees->count != *pairs)
    return refuse(context,
                  "%s has %" PRIu64 " values for %" PRIu64 " %s%s. Store one for all, or one for each.%s",
                  degrees->label, degrees->count, *pairs, batch_noun(batch), *pairs == 1 ? "" : "s",
                  degrees->count == f->width ? hint : "");
  return true;
}

/* netCDF stores no more of a variable than was written, and shows the rest of its dimensions as missing. */
static bool check_shared_dimension(reading *context, const variable *f, const variable *g) {
  const char *name = dimension_name(&f->dimensions, f->coefficient_axis);
  if (!context->is_netcdf || f->width == g->width || !name[0] ||
      strcmp(name, dimension_name(&g->dimensions, g->coefficient_axis)) != 0)
    return true;
  return refuse(
      context,
      "%s and %s were written to different lengths along the dimension %s. Pad the shorter with zeros "
      "on the side of the highest power.",
      f->label, g->label, name);
}

static bool check_depth(reading *context, const polynomials *set) {
  char shape[SHAPE_SIZE];
  return polynomials_count(set) == 0 || polynomials_depth(set) >= 2 ||
         refuse(context,
                "%s has the shape %s, but a problem needs at least two polynomials. Store it as problems x "
                "polynomials x coefficients, or one problem in two dimensions.",
                set->first.label, variable_shape(&set->first, shape));
}

/* Finds the range of the possible values of d, which stays empty if there are none. */
static bool scan_degrees(reading *context, const input_options *options, open_batch *batch,
                         batch_record *record) {
  enum { STEP = 4096 };
  input_batch *described = &record->described;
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
      record->degree = degrees[0];
    for (size_t i = 0; i < step; i++) {
      int32_t d = degrees[i];
      record->has_one_degree &= d == record->degree;
      if (d < 0 || (size_t)d >= widest)
        continue;
      described->lowest_degree = d < described->lowest_degree ? d : described->lowest_degree;
      described->highest_degree = d > described->highest_degree ? d : described->highest_degree;
    }
  }
  return true;
}

static void warn_of_fill_value(reading *context, const variable *rows) {
  double fill = 0;
  if (rows->kind == VARIABLE_RECTANGULAR && missing_declared_fill(rows->object, &fill))
    reading_warn(context,
                 "%s has the _FillValue %g. Entries with that value are missing, and are not coefficients.",
                 rows->label, fill);
}

static void choose_part_names(const open_batch *batch, batch_record *record) {
  static const part_names usual = {{"r", "i"}}, for_matlab = {{"real", "imag"}};
  const part_names *names = &f_of(batch)->names;
  if (!names->of[PART_REAL][0])
    names = &g_of(batch)->names;
  if (!names->of[PART_REAL][0])
    names = record->is_reversed ? &for_matlab : &usual;
  (void)snprintf(record->described.real_name, INPUT_MEMBER_NAME_SIZE, "%s", names->of[PART_REAL]);
  (void)snprintf(record->described.imaginary_name, INPUT_MEMBER_NAME_SIZE, "%s", names->of[PART_IMAGINARY]);
}

/* The limits come before measuring, which takes time and memory for each row, and again for what it finds. */
static bool measure(reading *context, const input_options *options, open_batch *batch, batch_record *record) {
  bool ok = check_limits(context, options, batch) &&
            check_counts(context, options, batch, &record->described.pairs) &&
            check_shared_dimension(context, f_of(batch), g_of(batch));
  for (size_t i = 0; ok && i < batch->count; i++)
    ok = polynomials_measure(context, &batch->of[i], &record->lengths[i]);
  ok = ok && check_limits(context, options, batch) &&
       (!batch->is_several || check_depth(context, &batch->of[0]));
  for (size_t i = 0; ok && i < batch->count; i++) {
    ok = !options->weights || weights_measure(context, &batch->weights[i], &batch->of[i]);
    record->of_polynomials[i] = polynomials_measures(&batch->of[i]);
    record->of_weights[i] = polynomials_measures(&batch->weights[i]);
  }
  return ok;
}

static void describe_rows(const open_batch *batch, batch_record *record) {
  const variable *f = f_of(batch), *g = g_of(batch);
  input_batch *described = &record->described;
  described->f_width = f->width ? f->width : 1;
  described->is_complex = polynomials_are_complex(&batch->of[0]) || polynomials_are_complex(&batch->of[1]);
  described->is_single = f->is_single || g->is_single;
  record->is_reversed = f->is_reversed;
  record->is_by_names = batch->oriented.basis != BY_POSITION && has_two_axes(f);
  choose_part_names(batch, record);
  if (batch->is_several) {
    const uint64_t depth = polynomials_depth(&batch->of[0]);
    described->polynomials = depth < 2 ? 2 : depth; /* less only where there are no problems */
    free(record->lengths[0]);
    record->lengths[0] = NULL;
    return;
  }
  described->g_width = batch->count == 1 ? 0 : g->width ? g->width : 1;
  described->ragged = variable_is_ragged(f) || variable_is_ragged(g);
  described->variable_length = f->kind == VARIABLE_VLEN || g->kind == VARIABLE_VLEN;
}

static bool describe(reading *context, const input_options *options, open_batch *batch,
                     batch_record *record) {
  if (!measure(context, options, batch, record))
    return false;
  describe_rows(batch, record);
  input_batch *described = &record->described;
  record->has_one_degree = true;
  described->highest_degree = INPUT_MAX_DEGREE;
  if (options->degree_source != INPUT_DEGREES_UNUSED) {
    described->lowest_degree = INT32_MAX;
    described->highest_degree = 0;
    if (!scan_degrees(context, options, batch, record))
      return false;
    if (described->lowest_degree > described->highest_degree)
      described->lowest_degree = 0;
  }
  const batch_arrays arrays = arrays_of(batch);
  orientation_warn(context, options, &batch->oriented, &arrays, record->degree);
  warn_of_fill_value(context, arrays.f);
  warn_of_fill_value(context, arrays.g);
  return true;
}

bool batch_recognise(reading *context, const input_options *options, const batch_names *names,
                     const listed_group *group, batch_record *record) {
  open_batch batch;
  bool ok = batch_open(context, options, names, group, &batch) && describe(context, options, &batch, record);
  batch_close(&batch);
  return ok;
}

void batch_record_free(batch_record *record) {
  free(record->path);
  free(record->stored_path);
  free(record->lengths[0]);
  free(record->lengths[1]);
}
