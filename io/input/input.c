#include "input.h"

#include "catalogue.h"
#include "hdf5_attributes.h"
#include "hdf5_base.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct input_file {
  char *path;
  hid_t file;
  input_options options;
  reading context;
  catalogue found;
  /* Only one batch is open at a time: a file may have very many, each with its chunk caches. */
  const batch_layout *current;
  open_batch opened;
  size_t warnings_taken;
  uint64_t stamp;
  char summary[256];
};

static bool has_matlab_header(const char *path) {
  static const char header[] = "MATLAB 7.3";
  char start[sizeof header] = "";
  FILE *stream = fopen(path, "rb");
  if (!stream)
    return false;
  bool matches = fread(start, 1, sizeof header - 1, stream) > 0 && strcmp(start, header) == 0;
  (void)fclose(stream);
  return matches;
}

/* Only the files of `generate`, and results, have a format_version that is ours. */
static bool check_version(reading *context, hid_t file) {
  int64_t version = 0;
  bool is_ours = H5Aexists(file, "grid") > 0 || H5Aexists(file, "numerics_version") > 0;
  if (is_ours && hdf5_get_integer(file, "format_version", &version) && version > INPUT_FORMAT_VERSION)
    return refuse(context, "its format version is %" PRId64 ", from a newer gpgcd. Use that release.",
                  version);
  return true;
}

static void summarise(input_file *input) {
  uint64_t pairs = 0;
  size_t f_width = 1, g_width = 1, complex_count = 0, count = input->found.count;
  bool is_reversed = false;
  for (size_t i = 0; i < count; i++) {
    const input_batch *batch = input_batch_at(input, i);
    pairs += batch->pairs;
    f_width = batch->f_width > f_width ? batch->f_width : f_width;
    g_width = batch->g_width > g_width ? batch->g_width : g_width;
    complex_count += batch->is_complex;
    is_reversed |= input->found.batches[i].is_reversed;
  }
  char batches[48] = "";
  if (count > 1)
    (void)snprintf(batches, sizeof batches, " in %zu batches", count);
  const char *field = complex_count == 0 ? "real" : complex_count == count ? "complex" : "real and complex";
  (void)snprintf(input->summary, sizeof input->summary,
                 "%" PRIu64 " pair%s%s, degrees up to %zu and %zu, %s, %s power first%s%s", pairs,
                 pairs == 1 ? "" : "s", batches, f_width - 1, g_width - 1, field,
                 input->options.ascending ? "lowest" : "highest",
                 input->options.transpose ? ", one pair a column" : "",
                 is_reversed ? ", dimensions as MATLAB and Octave show them" : "");
}

input_file *input_open(const char *path, const input_options *options, failure *why) {
  input_file *input = calloc(1, sizeof *input);
  char *kept_path = strdup(path);
  if (!input || !kept_path) {
    free(input);
    free(kept_path);
    failure_set(why, FAILURE_RUNNING, "out of memory reading %s", path);
    return NULL;
  }
  input->path = kept_path;
  input->options = *options;
  struct stat about = {0};
  (void)stat(path, &about);
  input->file = hdf5_open_file(path, why);
  input->context = (reading){.file = kept_path,
                             .output = options->output,
                             .stamp = stamp_with(0, &about),
                             .is_matlab = input->file >= 0 && has_matlab_header(path),
                             .why = why};
  if (input->file < 0 || !check_version(&input->context, input->file) ||
      !catalogue_build(&input->context, options, input->file, &input->found)) {
    input_close(input);
    return NULL;
  }
  input->stamp = input->context.stamp;
  summarise(input);
  return input;
}

void input_close(input_file *input) {
  if (!input)
    return;
  batch_close(&input->opened);
  catalogue_free(&input->found);
  reading_free(&input->context);
  hdf5_close(input->file);
  free(input->path);
  free(input);
}

size_t input_batch_count(const input_file *input) { return input->found.count; }

const input_batch *input_batch_at(const input_file *input, size_t batch) {
  return &input->found.batches[batch].described;
}

uint64_t input_stamp(const input_file *input) { return input->stamp; }

const char *input_summary(const input_file *input) { return input->summary; }

const char *input_next_warning(input_file *input) {
  return input->warnings_taken < input->context.warning_count
             ? input->context.warnings[input->warnings_taken++]
             : NULL;
}

static bool make_current(input_file *input, const batch_layout *layout, failure *why) {
  reading *context = &input->context;
  context->why = why;
  if (input->current == layout)
    return true;
  batch_close(&input->opened);
  listed_group group = {.id = H5Gopen2(input->file, layout->stored_path, H5P_DEFAULT), .path = layout->path};
  bool ok = members_list(context, layout->path, group.id, &group.members) &&
            batch_open(context, &input->options, &group, &input->opened);
  members_free(&group.members);
  hdf5_close(group.id);
  input->current = ok ? layout : NULL;
  return ok;
}

/* NaN from one end of the row on, and none after that. */
static bool is_padded_with_nan(const double *row, size_t width, size_t parts) {
  if (isnan(row[0]) == isnan(row[(width - 1) * parts]))
    return false;
  size_t changes = 0;
  for (size_t k = 1; k < width; k++)
    changes += isnan(row[k * parts]) != isnan(row[(k - 1) * parts]);
  return changes == 1;
}

static bool read_polynomials(input_file *input, const polynomials *from, uint64_t first, size_t count,
                             const row_target *target) {
  if (!polynomials_read(&input->context, from, first, count, target))
    return false;
  for (size_t i = 0; i < count && !input->context.warned_of_nan && !variable_is_ragged(&from->first); i++)
    if (is_padded_with_nan(target->values + i * target->width * target->parts, target->width,
                           target->parts)) {
      input->context.warned_of_nan = true;
      reading_warn(&input->context,
                   "pair %" PRIu64
                   " (from 0) of %s seems to be padded with NaN, and every such pair gets the status "
                   "not_finite. Pad with zeros instead, %s, on the side of the highest power.",
                   first + i, from->first.label, target->reverse ? "behind" : "in front");
    }
  return true;
}

bool input_read(input_file *input, size_t batch, uint64_t first, size_t count, const input_rows *rows,
                failure *why) {
  if (count == 0)
    return true;
  const batch_layout *layout = &input->found.batches[batch];
  size_t parts = layout->described.is_complex ? 2 : 1;
  row_target f = {rows->f, rows->f_width, parts, input->options.ascending};
  row_target g = {rows->g, rows->g_width, parts, input->options.ascending};
  return make_current(input, layout, why) && read_polynomials(input, &input->opened.f, first, count, &f) &&
         read_polynomials(input, &input->opened.g, first, count, &g) &&
         (!rows->degrees || input_read_degrees(input, batch, first, count, rows->degrees, why));
}

bool input_read_degrees(input_file *input, size_t batch, uint64_t first, size_t count, int32_t *degrees,
                        failure *why) {
  const batch_layout *layout = &input->found.batches[batch];
  if (!layout->has_one_degree)
    return make_current(input, layout, why) &&
           degrees_read(&input->context, &input->opened.degrees, first, count, degrees);
  for (size_t i = 0; i < count; i++)
    degrees[i] = layout->degree;
  return true;
}

void input_row_lengths(const input_file *input, size_t batch, uint64_t first, size_t count,
                       uint32_t *f_lengths, uint32_t *g_lengths) {
  const batch_layout *layout = &input->found.batches[batch];
  for (size_t i = 0; i < count; i++) {
    f_lengths[i] = layout->f_lengths ? layout->f_lengths[first + i] : (uint32_t)layout->described.f_width;
    g_lengths[i] = layout->g_lengths ? layout->g_lengths[first + i] : (uint32_t)layout->described.g_width;
  }
}
