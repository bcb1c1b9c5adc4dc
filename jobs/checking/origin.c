#include "checking/origin.h"

#include "cli/values.h"
#include "generator/pairs.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* NULL for an option that was not given. */
static const char *recorded(const origin *self, const char *name) {
  const char *value = provenance_get(&self->results->record, name);
  return value[0] ? value : NULL;
}

/* Leaves `value` alone for an option that was not given. */
static bool recall_number(const origin *self, const char *name, double most, double *value) {
  const char *text = recorded(self, name);
  return !text || (parse_decimal(text, strlen(text), value) && *value >= 0 && *value <= most) ||
         refuse(&self->results->context, "the %s in /provenance is damaged.", name);
}

static bool recall_question(origin *self) {
  posed_block *posed = &self->posed;
  double degree = 0;
  posed->max_degree = INPUT_MAX_DEGREE;
  posed->is_sampled = results_switch(self->results, "sampled");
  const bool ok = recall_number(self, "degree", INPUT_MAX_DEGREE, &degree) &&
                  recall_number(self, "tolerance", DBL_MAX, &posed->tolerance) &&
                  recall_number(self, "sigma", DBL_MAX, &posed->sigma) &&
                  recall_number(self, "min_degree", INPUT_MAX_DEGREE, &posed->min_degree) &&
                  recall_number(self, "max_degree", INPUT_MAX_DEGREE, &posed->max_degree);
  self->options.f_alone = self->results->question == QUESTION_ROOTS;
  self->options.degree = ok ? (int32_t)degree : 0;
  self->options.degree_source = results_degree_was_sought(self->results) ? INPUT_DEGREES_UNUSED
                                : recorded(self, "degree")               ? INPUT_DEGREE_GIVEN
                                                                         : INPUT_DEGREES_FROM_FILE;
  return ok;
}

static bool has_degrees(const origin *self) { return self->options.degree_source != INPUT_DEGREES_UNUSED; }

static bool open_grid(origin *self) {
  buffer text = {0};
  for (const option *item = grid_option_table; item->name; item++)
    if (recorded(self, item->name))
      buffer_print(&text, "%s--%s %s", text.size ? " " : "", item->name, recorded(self, item->name));
  failure why = {.message = "out of memory"};
  const bool ok = !text.failed && grid_from_text(buffer_text(&text), &self->grid, &why);
  buffer_free(&text);
  self->kind = ORIGIN_GENERATOR;
  return ok || refuse(&self->results->context, "cannot make the grid in /provenance again: %s", why.message);
}

/* Where it was or else, since files are often moved together, beside the results. */
static char *locate_input(const origin *self) {
  const char *path = provenance_get(&self->results->record, "input"), *results = self->results->context.file;
  if (access(path, F_OK) == 0)
    return strdup(path);
  const char *name = strrchr(path, '/'), *slash = strrchr(results, '/');
  char *beside = NULL;
  if (!name || asprintf(&beside, "%.*s%s", slash ? (int)(slash - results) + 1 : 0, results, name + 1) < 0)
    return NULL;
  if (access(beside, F_OK) == 0)
    return beside;
  free(beside);
  return NULL;
}

static bool open_file(origin *self, const char *input_path) {
  reading *context = &self->results->context;
  self->kind = ORIGIN_FILE;
  self->path = input_path ? strdup(input_path) : locate_input(self);
  if (!self->path)
    return refuse(context, "its input, %s, is no longer there. Name it with --input.",
                  provenance_get(&self->results->record, "input"));
  self->options.f_name = recorded(self, "f");
  self->options.g_name = recorded(self, "g");
  self->options.p_name = recorded(self, "p");
  self->options.weights = self->posed.rule.has_weights;
  self->options.group = recorded(self, "group");
  self->options.ascending = self->results->ascending;
  self->options.transpose = results_switch(self->results, "transpose");
  self->input = input_open(self->path, &self->options, context->why);
  return self->input != NULL;
}

typedef struct {
  char point_path[sizeof(grid_point_name) + 1];
  const char *path;
  uint64_t pairs;
} origin_batch;

static size_t batch_count(const origin *self) {
  return self->kind == ORIGIN_FILE ? input_batch_count(self->input) : self->grid.point_count;
}

static void describe_batch(const origin *self, size_t index, origin_batch *batch) {
  if (self->kind == ORIGIN_FILE) {
    batch->path = input_batch_at(self->input, index)->path;
    batch->pairs = input_batch_at(self->input, index)->pairs;
    return;
  }
  (void)snprintf(batch->point_path, sizeof batch->point_path, "/%s",
                 grid_name(&self->grid.points[index]).text);
  batch->path = batch->point_path;
  batch->pairs = self->grid.count;
}

static bool check_all_solved(const origin *self) {
  for (size_t i = 0; i < batch_count(self) && !self->results->is_shard; i++) {
    origin_batch batch;
    describe_batch(self, i, &batch);
    if (!results_find(self->results, batch.path))
      return refuse(
          &self->results->context,
          "there are no results for the batch %s of %s. Name the input that was solved with --input.",
          batch.path, origin_name(self));
  }
  return true;
}

bool origin_open(results_file *results, const char *input_path, origin *self) {
  *self = (origin){.kind = ORIGIN_SAVED, .results = results, .posed.rule = weighting_recorded(results)};
  if (!recall_question(self))
    return false;
  if (!input_path && strcmp(provenance_get(&results->record, "command"), "sweep") == 0)
    return open_grid(self) && check_all_solved(self);
  if (!input_path && strstr(provenance_get(&results->record, "save"), "inputs"))
    return true;
  return open_file(self, input_path) && check_all_solved(self);
}

void origin_close(origin *self) {
  input_close(self->input);
  grid_free(&self->grid);
  free(self->path);
  for (size_t k = 0; k < MOST_OPERANDS; k++) {
    buffer_free(&self->given[k]);
    buffer_free(&self->weights[k]);
  }
  buffer_free(&self->degrees);
}

const char *origin_name(const origin *self) {
  return self->kind == ORIGIN_FILE    ? self->path
         : self->kind == ORIGIN_SAVED ? "the saved inputs"
                                      : "the regenerated pairs";
}

static bool has_saved_several(const results_batch *batch) {
  return results_column_named(batch, "cofactors") || results_column_named(batch, "P");
}

static bool has_saved_inputs(const origin *self, const results_batch *batch) {
  const operand_names *names = operand_names_for(has_saved_several(batch));
  for (size_t k = 0; k < (self->options.f_alone ? 1 : MOST_OPERANDS) && names[k].given; k++)
    if (!results_column_named(batch, names[k].given) ||
        (self->posed.rule.has_weights && !results_column_named(batch, names[k].weights)))
      return false;
  return !has_degrees(self) || results_column_named(batch, "d");
}

/* The digest takes the saved inputs whole, so they must fit each other. */
static bool saved_inputs_agree(const posed_block *posed) {
  for (size_t k = 0; k < MOST_OPERANDS && posed->given[k].values; k++) {
    const results_array *given = &posed->given[k], *weights = &posed->weights[k];
    if (given->parts != posed->given->parts ||
        (weights->values &&
         (weights->parts != 1 || weights->depth != given->depth || weights->width != given->width)))
      return false;
  }
  return true;
}

bool origin_choose(origin *self, const results_batch *batch) {
  reading *context = &self->results->context;
  const results_entry *entry = batch->entry;
  if (self->kind == ORIGIN_SAVED)
    return has_saved_inputs(self, batch) ||
           refuse(context, "the saved inputs of %s are missing. Name the input with --input.", entry->path);
  /* Both are in one order, so the search from the last batch on is short. */
  for (size_t tried = 0; tried < batch_count(self);
       tried++, self->batch = (self->batch + 1) % batch_count(self)) {
    origin_batch found;
    describe_batch(self, self->batch, &found);
    if (strcmp(found.path, entry->path) == 0)
      return found.pairs == entry->whole_pairs ||
             refuse(context,
                    "the batch %s had %" PRIu64 " pairs, but has %" PRIu64
                    " in %s. Name the input that was solved with --input.",
                    entry->path, entry->whole_pairs, found.pairs, origin_name(self));
  }
  return refuse(context, "the batch %s is not in %s. Name the input that was solved with --input.",
                entry->path, origin_name(self));
}

/* Sets the arrays' shapes, for these rows of the input file or of the grid. */
static void find_shapes(const origin *self, uint64_t first, size_t count, posed_block *posed) {
  size_t widths[MOST_OPERANDS] = {1, 1}, polynomials = 0;
  bool is_complex = false;
  if (self->kind == ORIGIN_GENERATOR) {
    const grid_point *point = &self->grid.points[self->batch];
    is_complex = point->field == GPGCD_COMPLEX;
    polynomials = (size_t)point->polynomials;
    widths[0] = (size_t)point->m + 1;
    widths[1] = (size_t)point->n + 1;
  } else {
    is_complex = input_batch_at(self->input, self->batch)->is_complex;
    polynomials = input_batch_at(self->input, self->batch)->polynomials;
    for (size_t i = 0; i < count; i++) {
      uint32_t lengths[MOST_OPERANDS] = {0};
      input_row_lengths(self->input, self->batch, first + i, 1, &lengths[0], &lengths[1]);
      for (size_t k = 0; k < MOST_OPERANDS; k++)
        widths[k] = lengths[k] > widths[k] ? lengths[k] : widths[k];
    }
  }
  posed->is_several = polynomials > 0;
  posed->given[0] = (results_array){
      .depth = polynomials ? polynomials : 1, .width = widths[0], .parts = is_complex ? 2 : 1};
  posed->given[1] = polynomials || self->options.f_alone
                        ? (results_array){0}
                        : (results_array){.depth = 1, .width = widths[1], .parts = is_complex ? 2 : 1};
  for (size_t k = 0; k < MOST_OPERANDS; k++)
    posed->weights[k] =
        posed->rule.has_weights
            ? (results_array){.depth = posed->given[k].depth, .width = posed->given[k].width, .parts = 1}
            : (results_array){0};
}

size_t origin_block_rows(const origin *self, const results_batch *batch, range rows) {
  enum { MOST_COEFFICIENTS = 1 << 18 };
  size_t count = results_block_rows(batch, rows.begin, rows.end - rows.begin);
  for (; self->kind != ORIGIN_SAVED && count > 1; count /= 2) {
    posed_block shapes = self->posed;
    find_shapes(self, batch->first_index + rows.begin, count, &shapes);
    if (count * (shapes.given[0].depth * shapes.given[0].width + shapes.given[1].width) <= MOST_COEFFICIENTS)
      break;
  }
  return count;
}

/* NULL for an array that is not there, or if `memory` has failed. */
static double *make_room(results_array *array, size_t count, buffer *memory) {
  const size_t bytes = count * array->depth * array->width * array->parts * sizeof(double);
  double *values = bytes > 0 && buffer_resize(memory, bytes) ? (double *)memory->data : NULL;
  array->values = values;
  return values;
}

static bool fetch(origin *self, size_t count, int32_t *degrees) {
  reading *context = &self->results->context;
  posed_block *posed = &self->posed;
  find_shapes(self, posed->first, count, posed);
  const input_rows rows = {posed->given[0].width,
                           posed->given[1].width,
                           make_room(&posed->given[0], count, &self->given[0]),
                           make_room(&posed->given[1], count, &self->given[1]),
                           degrees,
                           make_room(&posed->weights[0], count, &self->weights[0]),
                           make_room(&posed->weights[1], count, &self->weights[1])};
  for (size_t k = 0; k < MOST_OPERANDS; k++)
    if (self->given[k].failed || self->weights[k].failed)
      return reading_out_of_memory(context);
  if (self->kind == ORIGIN_FILE)
    return input_read(self->input, self->batch, posed->first, count, &rows, context->why);
  if (posed->rule.has_weights)
    return refuse(context, "/provenance is damaged: a sweep has no weights.");
  const grid_point *point = &self->grid.points[self->batch];
  for (size_t i = 0; i < count; i++)
    degrees[i] = self->options.degree_source == INPUT_DEGREE_GIVEN ? self->options.degree : point->d;
  return generate_pairs(point, self->grid.seed, posed->first, count, rows.f, rows.g) ||
         reading_out_of_memory(context);
}

static bool take_saved(origin *self, const results_block *block, int32_t *degrees) {
  posed_block *posed = &self->posed;
  posed->is_several = has_saved_several(block->batch);
  for (size_t k = 0; k < MOST_OPERANDS; k++) {
    const operand_arrays saved = operand_stored(block, &operand_names_for(posed->is_several)[k]);
    posed->given[k] = saved.given;
    posed->weights[k] = posed->rule.has_weights ? saved.weights : (results_array){0};
  }
  const double *d = results_array_named(block, "d").values;
  for (size_t i = 0; d && i < block->count; i++)
    degrees[i] = d[i] >= 0 && d[i] <= INT32_MAX ? (int32_t)d[i] : -1;
  return saved_inputs_agree(posed) ||
         refuse(&self->results->context,
                "the saved inputs of %s do not fit each other. Name the input with --input.",
                block->batch->entry->path);
}

bool origin_read(origin *self, const results_block *block, digested_rows *pairs) {
  const results_batch *batch = block->batch;
  if (!buffer_resize(&self->degrees, block->count * sizeof(int32_t)))
    return reading_out_of_memory(&self->results->context);
  int32_t *degrees = (int32_t *)self->degrees.data;
  posed_block *posed = &self->posed;
  posed->first = batch->first_index + block->first;
  posed->degrees = has_degrees(self) ? degrees : NULL;
  if (!(self->kind == ORIGIN_SAVED ? take_saved(self, block, degrees) : fetch(self, block->count, degrees)))
    return false;
  *pairs = (digested_rows){.batch = digest_bytes(batch->entry->path, strlen(batch->entry->path)),
                           .first = posed->first,
                           .count = block->count,
                           .f_width = posed->given[0].width,
                           .g_width = posed->given[1].width,
                           .is_complex = posed->given->parts == 2,
                           .f = posed->given[0].values,
                           .g = posed->given[1].values,
                           .degrees = posed->degrees,
                           .polynomials = posed->is_several ? posed->given->depth : 0,
                           .f_weights = posed->weights[0].values,
                           .g_weights = posed->weights[1].values};
  return true;
}
