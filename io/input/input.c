#include "input.h"

#include "catalogue.h"
#include "hdf5_attributes.h"
#include "hdf5_base.h"
#include "weights.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Looking at this many files costs little beside a read. */
enum { MOST_FILES_CHECKED_EACH_READ = 8 };

struct input_file {
  char *path;
  hid_t file;
  input_options options;
  reading context;
  catalogue found;
  /* Only one batch is open at a time: a file may have very many, each with its chunk caches. */
  const batch_record *current;
  open_batch opened;
  size_t warnings_taken;
  uint64_t stamp;
  file_watch holders;
  bool checks_each_read;
  char summary[320];
};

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
  size_t f_width = 1, g_width = 1, most = 0, complex_count = 0, count = input->found.count;
  bool is_reversed = false, is_by_names = false;
  for (size_t i = 0; i < count; i++) {
    const input_batch *batch = input_batch_at(input, i);
    pairs += batch->pairs;
    f_width = batch->f_width > f_width ? batch->f_width : f_width;
    g_width = batch->g_width > g_width ? batch->g_width : g_width;
    most = batch->polynomials > most ? batch->polynomials : most;
    is_by_names |= input->found.batches[i].is_by_names;
    complex_count += batch->is_complex;
    is_reversed |= input->found.batches[i].is_reversed;
  }
  char batches[48] = "";
  if (count > 1)
    (void)snprintf(batches, sizeof batches, " in %zu batches", count);
  const char *field = complex_count == 0 ? "real" : complex_count == count ? "complex" : "real and complex";
  char sizes[96];
  if (most > 0)
    (void)snprintf(sizes, sizeof sizes, "up to %zu polynomials each, degrees up to %zu", most, f_width - 1);
  else if (input->options.f_alone)
    (void)snprintf(sizes, sizeof sizes, "degrees up to %zu", f_width - 1);
  else
    (void)snprintf(sizes, sizeof sizes, "degrees up to %zu and %zu", f_width - 1, g_width - 1);
  const char *transposed = most > 0                 ? ", dimensions reversed"
                           : input->options.f_alone ? ", one a column"
                                                    : ", one pair a column";
  const char *noun = most > 0 ? "problem" : input->options.f_alone ? "polynomial" : "pair";
  (void)snprintf(input->summary, sizeof input->summary, "%" PRIu64 " %s%s%s, %s, %s, %s power first%s%s",
                 pairs, noun, pairs == 1 ? "" : "s", batches, sizes, field,
                 input->options.ascending ? "lowest" : "highest",
                 input->options.transpose ? transposed
                 : is_by_names            ? ", dimensions by their names"
                                          : "",
                 is_reversed ? ", dimensions as MATLAB and Octave show them" : "");
}

static bool recognise(input_file *input, failure *why) {
  struct stat about = {0};
  const bool is_watched = watch_add(&input->holders, input->path, &about);
  input->file = hdf5_open_file(input->path, why);
  input->context = (reading){.file = input->path,
                             .output = input->options.output,
                             .stamp = stamp_with(0, &about),
                             .holders = &input->holders,
                             .why = why};
  if (input->file < 0)
    return false;
  if (!is_watched)
    return fail(why, FAILURE_RUNNING, "cannot open %s: out of memory or of open files.", input->path);
  marks_note_writer(&input->context, input->file);
  const bool is_usable = check_version(&input->context, input->file) &&
                         catalogue_build(&input->context, &input->options, input->file, &input->found);
  input->context.holders = NULL;
  input->stamp = input->context.stamp;
  input->checks_each_read = input->holders.count <= MOST_FILES_CHECKED_EACH_READ;
  return input_check_unchanged(input, why) && is_usable;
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
  hdf5_now_reading(path);
  if (!hdf5_end_reading(recognise(input, why))) {
    input_close(input);
    return NULL;
  }
  summarise(input);
  return input;
}

void input_close(input_file *input) {
  if (!input)
    return;
  hdf5_now_reading(input->path);
  batch_close(&input->opened);
  catalogue_free(&input->found);
  reading_free(&input->context);
  (void)hdf5_end_reading(hdf5_close(input->file));
  watch_free(&input->holders);
  free(input->path);
  free(input);
}

size_t input_batch_count(const input_file *input) { return input->found.count; }

const input_batch *input_batch_at(const input_file *input, size_t batch) {
  return &input->found.batches[batch].described;
}

uint64_t input_stamp(const input_file *input) { return input->stamp; }

bool input_check_unchanged(const input_file *input, failure *why) {
  return watch_check(&input->holders, why);
}

bool input_vouch_for_reads(const input_file *input, failure *why) {
  return input->checks_each_read || input_check_unchanged(input, why);
}

void input_check_only_on_request(input_file *input) { input->checks_each_read = false; }

bool input_was_touched(const input_file *input) { return watch_saw_touch(&input->holders); }

const char *input_summary(const input_file *input) { return input->summary; }

const char *input_next_warning(input_file *input) {
  return input->warnings_taken < input->context.warning_count
             ? input->context.warnings[input->warnings_taken++]
             : NULL;
}

static bool make_current(input_file *input, const batch_record *record, failure *why) {
  reading *context = &input->context;
  context->why = why;
  if (input->current == record)
    return true;
  batch_close(&input->opened);
  listed_group group;
  bool ok = group_open(context, input->file, record->stored_path, record->path, &group) &&
            members_list(context, record->path, group.id, &group.members) &&
            batch_reopen(context, &input->options, &input->found.names, &group, record, &input->opened);
  group_close(&group);
  input->current = ok ? record : NULL;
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

/* With weights, a NaN may be a coefficient that is free. */
static void warn_of_nan_padding(input_file *input, const polynomials *from, uint64_t first, size_t count,
                                const row_target *target) {
  if (input->options.weights || variable_is_ragged(&from->first))
    return;
  const char *noun = batch_noun(&input->opened);
  const size_t depth = polynomials_depth(from);
  for (size_t i = 0; i < count * depth && !input->context.warned_of_nan; i++)
    if (is_padded_with_nan(target->values + i * target->width * target->parts, target->width,
                           target->parts)) {
      input->context.warned_of_nan = true;
      reading_warn(&input->context,
                   "%s %" PRIu64
                   " (from 0) of %s seems to be padded with NaN, and every such %s gets the status "
                   "not_finite. Pad with zeros instead, %s, on the side of the highest power.",
                   noun, first + i / depth, from->first.label, noun, target->reverse ? "behind" : "in front");
    }
}

/* Side 0 is F or P, and side 1 is G. */
static bool read_side(input_file *input, size_t side, uint64_t first, size_t count, const input_rows *rows) {
  const polynomials *from = &input->opened.of[side];
  const row_target target = {side ? rows->g : rows->f, side ? rows->g_width : rows->f_width,
                             input->current->described.is_complex ? 2 : 1, input->options.ascending};
  if (!polynomials_read(&input->context, from, first, count, &target))
    return false;
  warn_of_nan_padding(input, from, first, count, &target);
  const row_target weights = {side ? rows->g_weights : rows->f_weights, target.width, 1, target.reverse};
  return !input->options.weights || !weights.values ||
         weights_read(&input->context, &input->opened.weights[side], from, input->current->lengths[side],
                      first, count, &weights);
}

static bool read_degrees(input_file *input, size_t batch, uint64_t first, size_t count, int32_t *degrees,
                         failure *why) {
  const batch_record *record = &input->found.batches[batch];
  if (!record->has_one_degree)
    return make_current(input, record, why) &&
           degrees_read(&input->context, &input->opened.degrees, first, count, degrees);
  for (size_t i = 0; i < count; i++)
    degrees[i] = record->degree;
  return true;
}

/* A file gets its new time before its new bytes, so one that still has the old time gave the old bytes. A
 * change is also the better explanation of a read that failed. */
static bool end_read(const input_file *input, bool ok, failure *why) {
  return (hdf5_end_reading(ok) && !input->checks_each_read) || (input_check_unchanged(input, why) && ok);
}

bool input_read(input_file *input, size_t batch, uint64_t first, size_t count, const input_rows *rows,
                failure *why) {
  if (count == 0)
    return true;
  hdf5_now_reading(input->path);
  bool ok = make_current(input, &input->found.batches[batch], why);
  for (size_t side = 0; ok && side < input->opened.count; side++)
    ok = read_side(input, side, first, count, rows);
  return end_read(
      input, ok && (!rows->degrees || read_degrees(input, batch, first, count, rows->degrees, why)), why);
}

void input_row_lengths(const input_file *input, size_t batch, uint64_t first, size_t count,
                       uint32_t *f_lengths, uint32_t *g_lengths) {
  const batch_record *record = &input->found.batches[batch];
  for (size_t i = 0; i < count; i++) {
    f_lengths[i] = record->lengths[0] ? record->lengths[0][first + i] : (uint32_t)record->described.f_width;
    g_lengths[i] = record->lengths[1] ? record->lengths[1][first + i] : (uint32_t)record->described.g_width;
  }
}
