#include "pipeline/plan/plan.h"

#include "generator/attributes.h"
#include "output/checksums.h"
#include "output/digest.h"
#include "output/files.h"
#include "pipeline/transport/message.h"
#include "pipeline/worker/memory.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Lengths of ragged rows are fetched this many at a time. */
enum { LENGTHS_AT_ONCE = 256 };

enum { ALWAYS_HELD_BYTES = 1 << 30, DIGESTED_BYTES = 2 << 20 };

/* Gives the stored lengths of a batch's rows, one after another. */
typedef struct {
  const source *pairs;
  size_t batch;
  uint64_t next, fetched;
  uint32_t f[LENGTHS_AT_ONCE], g[LENGTHS_AT_ONCE];
} length_reader;

static pair_lengths next_lengths(length_reader *reader) {
  const size_t at = reader->fetched++ % LENGTHS_AT_ONCE;
  const uint64_t left = reader->pairs->batches[reader->batch].pairs - reader->next;
  if (at == 0)
    input_row_lengths(reader->pairs->file, reader->batch, reader->next,
                      left < LENGTHS_AT_ONCE ? left : LENGTHS_AT_ONCE, reader->f, reader->g);
  reader->next++;
  return (pair_lengths){reader->f[at], reader->g[at], 2};
}

static row_form form_of(const plan *self, const input_batch *batch) {
  const job_options *options = self->options;
  /* The batch's range of d says nothing about a few short rows of it. */
  return (row_form){.question = self->pairs->question,
                    .polynomials = batch->polynomials,
                    .f_width = batch->f_width,
                    .g_width = batch->g_width,
                    .lowest_degree = batch->variable_length ? 0 : batch->lowest_degree,
                    .highest_degree = batch->variable_length || problem_is_searched(&options->problem)
                                          ? options->problem.max_degree
                                          : batch->highest_degree,
                    .save = options->problem.save,
                    .is_complex = batch->is_complex,
                    .is_single = batch->is_single,
                    .is_exact = options->problem.exact,
                    .has_warnings = true,
                    .variable_length = batch->variable_length,
                    .has_weights = options->problem.weights,
                    .has_degrees = options->reading.degree_source != INPUT_DEGREES_UNUSED,
                    .is_weighted = problem_is_weighted(&options->problem),
                    .has_factors = !options->no_factors,
                    .has_index = options->shard.count > 0};
}

static double row_work(const plan *self, const input_batch *batch, const row_form *form,
                       pair_lengths lengths) {
  const int32_t degree = batch->lowest_degree == batch->highest_degree ? batch->lowest_degree : -1;
  return estimate_seconds(self->estimator, form, lengths, degree);
}

/* Goes through a batch from its start for as long as `budget` lasts. Gives the rows passed, and their work.
 */
static uint64_t spend(const plan *self, size_t index, double budget, double *spent) {
  const input_batch *batch = &self->pairs->batches[index];
  const row_form form = form_of(self, batch);
  if (!batch->ragged) {
    const double each = row_work(self, batch, &form, form_lengths(&form));
    const double rows = fmin(fmax(round(budget / each), 0), (double)batch->pairs);
    *spent = rows * each;
    return (uint64_t)rows;
  }
  length_reader reader = {.pairs = self->pairs, .batch = index};
  *spent = 0;
  for (uint64_t row = 0; row < batch->pairs; row++) {
    const double each = row_work(self, batch, &form, next_lengths(&reader));
    if (*spent + each / 2 > budget)
      return row;
    *spent += each;
  }
  return batch->pairs;
}

/* Where shard `cut` begins. Its neighbour finds the same place for its end, so no row is lost or doubled. */
static position find_cut(const plan *self, const double *works, uint64_t cut) {
  const size_t count = self->pairs->batch_count;
  if (cut == 0)
    return (position){0, 0};
  double work = 0;
  for (size_t batch = 0; batch < count; batch++)
    work += works[batch];
  work *= (double)cut / (double)self->options->shard.count;
  for (size_t batch = 0; batch < count && cut < self->options->shard.count; batch++) {
    if (work < works[batch]) {
      const uint64_t rows = spend(self, batch, work, &(double){0});
      return rows < self->pairs->batches[batch].pairs ? (position){batch, rows} : (position){batch + 1, 0};
    }
    work -= works[batch];
  }
  return (position){count, 0};
}

static stretch cut_shard(const plan *self, const double *works) {
  const shard_choice shard = self->options->shard;
  return (stretch){find_cut(self, works, shard.index), shard.count ? find_cut(self, works, shard.index + 1)
                                                                   : (position){self->pairs->batch_count, 0}};
}

static bool lies_within(position place, const source *pairs) {
  return place.batch < pairs->batch_count ? place.index <= pairs->batches[place.batch].pairs
                                          : place.batch == pairs->batch_count && place.index == 0;
}

static row_layout lay_out_batch(const void *context, size_t batch) {
  return stored_columns_of(&((const plan *)context)->batches[batch].form).layout;
}

static bool describe_batch(const void *context, size_t batch, hid_t group) {
  const plan *self = context;
  const pair_grid *grid = &self->pairs->grid;
  return self->pairs->file ||
         grid_write_attributes(group, &grid->points[self->batches[batch].source_batch], grid->seed);
}

static void add_batch(plan *self, output_batch *outputs, size_t index, range rows, double work) {
  const input_batch *batch = &self->pairs->batches[index];
  const member_names *names = &self->options->complex_names;
  const double each = batch->pairs ? work / (double)batch->pairs : 0;
  self->batches[self->output.batch_count] =
      (planned_batch){index, rows.begin, self->rows, self->work, each, form_of(self, batch)};
  outputs[self->output.batch_count++] = (output_batch){
      batch->path, rows.end - rows.begin, batch->variable_length,
      *names->real ? names->real : batch->real_name, *names->real ? names->imaginary : batch->imaginary_name};
  self->rows += rows.end - rows.begin;
  self->work += each * (double)(rows.end - rows.begin);
}

/* A problem travels whole, with its results. Any pair can, so a low limit is left to the solver's too_large.
 */
static bool check_sizes(const plan *self, failure *why) {
  const double most =
      fmin(fmax((double)self->options->memory_per_rank, ALWAYS_HELD_BYTES), MOST_MESSAGE_BYTES / 2);
  for (size_t i = 0; i < self->output.batch_count; i++) {
    const row_form *form = &self->batches[i].form;
    if (!form->polynomials || self->output.batches[i].rows == 0)
      continue;
    const row_layout layout = lay_out_batch(self, i);
    const double bytes = (double)(form_input_bytes(form) + layout_bytes(&layout));
    if (bytes > most)
      return fail(why, FAILURE_USAGE,
                  "one problem of %s, with %zu polynomials of %zu coefficients, takes %s of memory with its "
                  "results, and a rank can hold %s. Use fewer or shorter polynomials, or more memory a rank.",
                  self->output.batches[i].path, form->polynomials, form->f_width, spell_size(bytes).text,
                  spell_size(most).text);
  }
  return true;
}

bool plan_create(plan *self, const job_options *options, const source *pairs, const gpgcd_solver *estimator,
                 const stretch *given, failure *why) {
  const size_t count = pairs->batch_count;
  output_batch *outputs = calloc(count, sizeof *outputs);
  *self = (plan){options, pairs, estimator, calloc(count, sizeof *self->batches),
                 .output = {outputs, 0, lay_out_batch, describe_batch, self}};
  double *works = outputs && self->batches ? calloc(count, sizeof *works) : NULL;
  if (!works)
    return out_of_memory(why);
  for (size_t batch = 0; batch < count; batch++)
    (void)spend(self, batch, INFINITY, &works[batch]);
  self->cut = given && lies_within(given->begin, pairs) && lies_within(given->end, pairs)
                  ? *given
                  : cut_shard(self, works);
  const position begin = self->cut.begin, end = self->cut.end;
  for (size_t batch = begin.batch; batch < end.batch + (end.index > 0); batch++) {
    const range rows = {batch == begin.batch ? begin.index : 0,
                        batch == end.batch ? end.index : pairs->batches[batch].pairs};
    if (rows.begin < rows.end || pairs->batches[batch].pairs == 0)
      add_batch(self, outputs, batch, rows, works[batch]);
  }
  free(works);
  return check_sizes(self, why);
}

void plan_omit_warnings(const plan *self) {
  for (size_t i = 0; i < self->output.batch_count; i++)
    self->batches[i].form.has_warnings = false;
}

void plan_free(plan *self) {
  free(self->batches);
  free((void *)self->output.batches);
}

size_t plan_batch_of(const plan *self, uint64_t row) {
  size_t low = 0, high = self->output.batch_count;
  while (high - low > 1) {
    const size_t middle = low + (high - low) / 2;
    *(self->batches[middle].first_row <= row ? &low : &high) = middle;
  }
  return low;
}

static double work_before(const plan *self, uint64_t row) {
  const planned_batch *batch = &self->batches[plan_batch_of(self, row)];
  return batch->work_before + batch->row_work * (double)(row - batch->first_row);
}

double plan_work(const plan *self, range rows) {
  return work_before(self, rows.end) - work_before(self, rows.begin);
}

/* The results are about as large as the input, and a few numbers more. */
static size_t rows_within(size_t bytes, const row_form *form) {
  const size_t rows = bytes / (2 * (form_input_bytes(form) + 2 * coefficient_bytes(form->is_complex)));
  return rows ? rows : 1;
}

/* Variable-length rows are padded only to the longest among them, so a long one ends the chunk early. */
static void fit_ragged(const plan *self, chunk *unit, size_t bytes) {
  length_reader reader = {
      .pairs = self->pairs, .batch = self->batches[unit->batch].source_batch, .next = unit->index};
  unit->form.f_width = 1;
  unit->form.g_width = form_operands(&unit->form) - 1;
  for (size_t row = 0; row < unit->count; row++) {
    const pair_lengths next = next_lengths(&reader);
    row_form wider = unit->form;
    wider.f_width = next.f > wider.f_width ? next.f : wider.f_width;
    wider.g_width = next.g > wider.g_width ? next.g : wider.g_width;
    if (row >= rows_within(bytes, &wider))
      unit->count = row;
    else
      unit->form = wider;
  }
}

chunk plan_chunk(const plan *self, range rows, size_t bytes) {
  const size_t index = plan_batch_of(self, rows.begin);
  const planned_batch *planned = &self->batches[index];
  const input_batch *batch = &self->pairs->batches[planned->source_batch];
  const input_options *reading = &self->options->reading;
  const uint64_t batch_end = planned->first_row + self->output.batches[index].rows;
  chunk unit = {.batch = index,
                .count = (rows.end < batch_end ? rows.end : batch_end) - rows.begin,
                .row = rows.begin,
                .index = planned->first_index + rows.begin - planned->first_row,
                .batch_digest = digest_bytes(batch->path, strlen(batch->path)),
                .section_length = section_length(self->rows),
                .form = planned->form,
                .is_generated = !self->pairs->file};
  if (batch->variable_length)
    fit_ragged(self, &unit, bytes);
  const size_t most = rows_within(bytes, &unit.form);
  unit.count = unit.count < most ? unit.count : most;
  if (unit.is_generated) {
    unit.point = self->pairs->grid.points[planned->source_batch];
    unit.seed = self->pairs->grid.seed;
    unit.degree = reading->degree_source == INPUT_DEGREE_GIVEN ? reading->degree : unit.point.d;
  }
  return unit;
}

bool plan_read(const plan *self, const chunk *unit, const input_rows *into, failure *why) {
  return input_read(self->pairs->file, self->batches[unit->batch].source_batch, unit->index, unit->count,
                    into, why);
}

bool plan_digest_some(const plan *self, range *rows, uint64_t *digest, failure *why) {
  const chunk unit = plan_chunk(self, *rows, DIGESTED_BYTES);
  message *space = message_create(MESSAGE_CHUNK, chunk_pair_bytes(&unit));
  const input_rows pairs = chunk_pairs_at(&unit, space->data);
  const bool was_read = unit.is_generated ? chunk_generate(&unit, &pairs) || out_of_memory(why)
                                          : plan_read(self, &unit, &pairs, why);
  if (was_read) {
    *digest += chunk_digest(&unit, &pairs);
    rows->begin += unit.count;
  }
  message_release(space);
  return was_read;
}

bool plan_check_outcome(const plan *self, const outcome *result, failure *why) {
  return !result->error || fail(why, FAILURE_RUNNING, "cannot solve the pairs from %" PRIu64 " on in %s: %s.",
                                result->done.index, self->output.batches[result->done.batch].path,
                                gpgcd_error_message(result->error));
}
