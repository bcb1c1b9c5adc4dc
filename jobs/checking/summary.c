#include "checking/summary.h"

#include "checking/arithmetic.h"
#include "checking/median.h"
#include "gpgcd.h"

#include <math.h>
#include <stdlib.h>

const char *summary_proof_name(int bit) { return bit ? "proven_highest" : "proven_nearest"; }

uint64_t summary_answered(const summary *self) {
  return self->statuses[GPGCD_STATUS_OK] + self->statuses[GPGCD_STATUS_NOT_CONVERGED];
}

long double summary_mean(const summary *self, long double sum) {
  return summary_answered(self) > 0 ? sum / (long double)summary_answered(self) : NAN;
}

bool summary_check_status(const results_block *block, double status) {
  if (status >= 0 && status < REPORTED_STATUSES && gpgcd_status_name((int)status))
    return true;
  char label[LABEL_SIZE];
  label_join(label, block->batch->entry->path, "status");
  return refuse(&block->batch->file->context, "%s holds the unknown status %g. The file has been altered.",
                label, status);
}

static long double error_of(double distance) { return (long double)distance * distance; }

static void count_bits(const double *column, size_t row, uint64_t *counts, int kinds) {
  const unsigned bits = column ? results_bits(column[row]) : 0;
  for (int bit = 0; bits >> bit && bit < kinds; bit++)
    counts[bit] += bits >> bit & 1U;
}

static bool add_block(const results_block *block, void *context) {
  summary *self = context;
  const double *statuses = results_array_named(block, "status").values,
               *distances = results_array_named(block, "distance").values,
               *weighted = results_array_named(block, "weighted_distance").values,
               *iterations = results_array_named(block, "iterations").values,
               *degrees = results_array_named(block, "degree").values,
               *warnings = results_array_named(block, "warnings").values,
               *proven = results_array_named(block, "proven").values,
               *responses = results_array_named(block, "response_error").values;
  const results_array multiplicities = results_array_named(block, "multiplicities");
  for (size_t i = 0; i < block->count; i++) {
    if (!summary_check_status(block, statuses[i]))
      return false;
    self->statuses[(int)statuses[i]]++;
    if (statuses[i] > GPGCD_STATUS_NOT_CONVERGED)
      continue;
    const long double error = error_of(distances[i]);
    self->error += error;
    self->max_error = error > self->max_error ? error : self->max_error;
    self->weighted_error += weighted ? error_of(weighted[i]) : 0;
    self->iterations += iterations[i];
    self->degree += degrees[i];
    self->distinct_roots += (long double)list_at(&multiplicities, i).length;
    self->max_response_error = fmax(self->max_response_error, responses ? responses[i] : 0);
    count_bits(warnings, i, self->warnings, WARNING_KINDS);
    count_bits(proven, i, self->proofs, PROOF_KINDS);
  }
  self->pairs += block->count;
  return true;
}

static bool add_distances(const results_block *block, void *search) {
  const double *statuses = results_array_named(block, "status").values,
               *distances = results_array_named(block, "distance").values;
  for (size_t i = 0; i < block->count; i++)
    if (statuses[i] <= GPGCD_STATUS_NOT_CONVERGED)
      median_add(search, distances[i]);
  return true;
}

/* `batch` is a copy, so that it can leave out the columns that were opened after the distances. */
static bool find_median(results_batch batch, summary *self) {
  batch.column_count = (size_t)(results_column_named(&batch, "distance") - batch.columns) + 1;
  median_search search = {0};
  bool ok = median_begin(&search, summary_answered(self)) || reading_out_of_memory(&batch.file->context);
  do
    ok = ok && results_visit(&batch, add_distances, &search);
  while (ok && !median_end_pass(&search));
  self->median_error = (error_of(search.middle[0]) + error_of(search.middle[1])) / 2;
  median_free(&search);
  return ok;
}

static bool summarise(results_file *file, const results_entry *entry, bool with_median, summary *self) {
  results_batch batch;
  const bool is_weighted = results_are_weighted(file);
  const bool has_roots = file->question == QUESTION_ROOTS,
             has_fractions = file->question == QUESTION_LOWEST_TERMS;
  bool ok = results_open_batch(file, entry, FEWEST_COLUMNS, &batch) && results_require(&batch, "distance") &&
            results_require(&batch, "iterations") && results_require(&batch, "degree") &&
            (!is_weighted || results_require(&batch, "weighted_distance")) &&
            (!has_roots || results_require(&batch, "multiplicities")) &&
            (!has_fractions || results_require(&batch, "response_error")) &&
            results_open_column(&batch, "warnings") && results_open_column(&batch, "proven");
  *self = (summary){.is_there = true,
                    .is_weighted = is_weighted,
                    .is_searched = results_degree_was_sought(file),
                    .is_unfinished = file->draft != NULL,
                    .has_roots = has_roots,
                    .has_fractions = has_fractions,
                    .has_warnings = results_column_named(&batch, "warnings") != NULL,
                    .has_proofs = results_column_named(&batch, "proven") != NULL,
                    .seconds = entry->seconds};
  ok = ok && results_visit(&batch, add_block, self) &&
       (!with_median || summary_answered(self) == 0 || find_median(batch, self));
  self->unsolved = batch.rows - self->pairs;
  results_close_batch(&batch);
  return ok;
}

static void add_counts(uint64_t *total, const uint64_t *part, int kinds) {
  for (int kind = 0; kind < kinds; kind++)
    total[kind] += part[kind];
}

static void add_summary(summary *total, const summary *part) {
  total->is_there |= part->is_there;
  total->is_weighted |= part->is_weighted;
  total->is_searched |= part->is_searched;
  total->is_unfinished |= part->is_unfinished;
  total->has_roots |= part->has_roots;
  total->has_fractions |= part->has_fractions;
  total->has_warnings |= part->has_warnings;
  total->has_proofs |= part->has_proofs;
  total->pairs += part->pairs;
  total->unsolved += part->unsolved;
  add_counts(total->statuses, part->statuses, REPORTED_STATUSES);
  add_counts(total->warnings, part->warnings, WARNING_KINDS);
  add_counts(total->proofs, part->proofs, PROOF_KINDS);
  total->error += part->error;
  total->weighted_error += part->weighted_error;
  total->iterations += part->iterations;
  total->degree += part->degree;
  total->distinct_roots += part->distinct_roots;
  total->max_response_error = fmax(total->max_response_error, part->max_response_error);
  total->seconds += part->seconds;
}

static void list_batches(summary_table *table) {
  for (size_t f = 0; f < table->file_count; f++)
    for (size_t i = 0; i < table->files[f].count; i++) {
      const char *path = table->files[f].entries[i].path;
      size_t earlier = 0;
      while (earlier < f && !results_find(&table->files[earlier], path))
        earlier++;
      if (earlier == f)
        table->batches[table->row_count++] = path;
    }
}

bool summary_table_fill(results_file *files, size_t file_count, bool with_medians, summary_table *table) {
  size_t most_rows = 1;
  for (size_t f = 0; f < file_count; f++)
    most_rows += files[f].count;
  *table =
      (summary_table){.files = files, .file_count = file_count, .batches = calloc(most_rows, sizeof(char *))};
  if (!table->batches)
    return reading_out_of_memory(&files->context);
  list_batches(table);
  table->cells = calloc((table->row_count + 1) * file_count + 1, sizeof *table->cells);
  if (!table->cells)
    return reading_out_of_memory(&files->context);
  summary *totals = &table->cells[table->row_count * file_count];
  for (size_t row = 0; row < table->row_count; row++)
    for (size_t f = 0; f < file_count; f++) {
      const results_entry *entry = results_find(&files[f], table->batches[row]);
      summary *cell = &table->cells[row * file_count + f];
      if (entry && !summarise(&files[f], entry, with_medians, cell))
        return false;
      add_summary(&totals[f], cell);
      add_summary(&table->all, cell);
    }
  return true;
}

void summary_table_free(summary_table *table) {
  free(table->batches);
  free(table->cells);
}
