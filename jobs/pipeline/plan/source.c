#include "pipeline/plan/source.h"

#include "api/program.h"
#include "cli/messages.h"
#include "output/files.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

_Static_assert((int)INPUT_MAX_DEGREE == (int)GPGCD_MAX_DEGREE,
               "the reader must refuse what the solver cannot take");
_Static_assert((int)INPUT_MAX_POLYNOMIALS == (int)GPGCD_MAX_POLYNOMIALS, "likewise");

static bool open_file(source *self, const job_options *options, failure *why) {
  input_options reading = options->reading;
  reading.output = options->output;
  self->file = input_open(options->input, &reading, why);
  if (!self->file)
    return false;
  self->stamp = input_stamp(self->file);
  self->batch_count = input_batch_count(self->file);
  self->batches = calloc(self->batch_count, sizeof *self->batches);
  for (size_t batch = 0; self->batches && batch < self->batch_count; batch++)
    self->batches[batch] = *input_batch_at(self->file, batch);
  return self->batches || out_of_memory(why);
}

/* As the reader would describe the same point in a generated file. */
static input_batch describe_point(const grid_point *point, uint64_t count, const input_options *reading) {
  input_batch batch = {.pairs = count,
                       .f_width = (size_t)point->m + 1,
                       .g_width = point->polynomials ? 0 : (size_t)point->n + 1,
                       .is_complex = point->field == GPGCD_COMPLEX,
                       .real_name = "r",
                       .imaginary_name = "i",
                       .polynomials = (size_t)point->polynomials};
  const int32_t degree = reading->degree_source == INPUT_DEGREE_GIVEN ? reading->degree : point->d;
  if (reading->degree_source == INPUT_DEGREES_UNUSED)
    batch.highest_degree = INPUT_MAX_DEGREE;
  else if (degree <= point->m || degree <= point->n)
    batch.lowest_degree = batch.highest_degree = degree;
  return batch;
}

static bool open_grid(source *self, const job_options *options, failure *why) {
  if (!grid_create(&options->points, &self->grid, why))
    return false;
  self->batch_count = self->grid.point_count;
  self->batches = calloc(self->batch_count, sizeof *self->batches);
  self->names = calloc(self->batch_count, sizeof *self->names);
  if (!self->batches || !self->names)
    return out_of_memory(why);
  for (size_t batch = 0; batch < self->batch_count; batch++) {
    const grid_point *point = &self->grid.points[batch];
    (void)snprintf(self->names[batch].text, sizeof self->names[batch].text, "/%.94s", grid_name(point).text);
    self->batches[batch] = describe_point(point, self->grid.count, &options->reading);
    self->batches[batch].path = self->names[batch].text;
  }

  return true;
}

static bool check_method(const source *self, int method, failure *why) {
  for (size_t i = 0; i < self->batch_count && method != GPGCD_METHOD_GPGCD; i++)
    if (self->batches[i].polynomials > 2)
      return fail(why, FAILURE_USAGE,
                  "--method %s takes two polynomials only, as all the published methods do, and the batch %s "
                  "has %zu in each problem. Use --method gpgcd.",
                  gpgcd_method_name(method), self->batches[i].path, self->batches[i].polynomials);
  return true;
}

bool source_open(source *self, const job_options *options, failure *why) {
  *self = (source){.question = (question_kind)options->problem.find};
  if (!(options->input ? open_file(self, options, why) : open_grid(self, options, why)))
    return false;
  for (size_t i = 0; i < self->batch_count; i++)
    self->has_several |= self->batches[i].polynomials > 0;
  return check_method(self, options->problem.method, why);
}

void source_close(source *self) {
  if (self->file)
    input_close(self->file);
  grid_free(&self->grid);
  free(self->names);
  buffer_free(&self->warned);
  free(self->batches);
}

bool source_check_unchanged(const source *self, failure *why) {
  return !self->file || input_check_unchanged(self->file, why);
}

bool source_vouch_for_reads(const source *self, failure *why) {
  return !self->file || input_vouch_for_reads(self->file, why);
}

void source_check_only_on_request(source *self) {
  if (self->file)
    input_check_only_on_request(self->file);
}

void source_print_summary(const source *self, const job_options *options) {
  if (self->file)
    print_note("%s: %s", options->input, input_summary(self->file));
  else
    print_note("%zu grid point%s, %" PRIu64 " %s%s at each: %.200s", self->batch_count,
               self->batch_count == 1 ? "" : "s", self->grid.count, source_noun(self),
               self->grid.count == 1 ? "" : "s", self->grid.text);
}

const char *source_next_warning(const source *self) {
  return self->file ? input_next_warning(self->file) : NULL;
}

void source_print_warning(source *self, const char *warning) {
  buffer kind = {0};
  for (const char *letter = warning; *letter; letter++)
    if (!isdigit((unsigned char)*letter))
      buffer_append(&kind, letter, 1);
  const char *said = buffer_next_string(&self->warned, NULL);
  while (said && strcmp(said, buffer_text(&kind)) != 0)
    said = buffer_next_string(&self->warned, said);
  if (!said) {
    print_warning("%s", warning);
    buffer_add_string(&self->warned, buffer_text(&kind));
  }
  buffer_free(&kind);
}

void source_print_first_warnings(const source *self) {
  if (!self->file)
    grid_warn(&self->grid);
  for (const char *warning = NULL; (warning = source_next_warning(self));)
    print_warning("%s", warning);
}
