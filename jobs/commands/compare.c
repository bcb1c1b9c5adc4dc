#include "checking/difference.h"
#include "checking/findings.h"
#include "cli/messages.h"
#include "cli/values.h"
#include "commands/commands.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LAST_NUMERICS_WITHOUT_WARNINGS = 2 };

typedef struct {
  double rtol; /* negative for bit for bit */
} settings;

typedef struct {
  results_file files[2];
  double rtol;
  uint64_t pairs, differing_pairs, findings;
  bool is_identical, lacks_later[2];
  double largest; /* of the differences that were let pass */
  buffer scratch[2];
} comparison;

/* One dataset of one batch that both files have, and what is found in it. */
typedef struct {
  const char *name;
  bool is_whole_number;
  results_array arrays[2]; /* of the present block */
  uint64_t count, first_pair, worst_pair;
  double worst, first_values[2];
} column_findings;

static const char *file_name(const comparison *self, int file) { return self->files[file].context.file; }

static bool is_named(const column_findings *found, const char *name) {
  return strcmp(found->name, name) == 0;
}

static bool is_excused(comparison *self, const results_block blocks[2], const column_findings *found,
                       size_t row, double difference) {
  if (self->rtol < 0)
    return false;
  /* Under a tolerance neither the way to the answer counts, nor what was learnt on it. */
  if (is_named(found, "iterations") || is_named(found, "path") || is_named(found, "proven") ||
      is_named(found, "other_distance") || (found->arrays->is_list && is_named(found, "errors")))
    return true;
  if (found->is_whole_number)
    return false;
  if (difference <= self->rtol)
    return true;
  /* These are relative already, and often only rounding. */
  if (self->files->question != QUESTION_DIVISOR &&
      (is_named(found, "distance") || is_named(found, "response_error")))
    return fabs(found->arrays[0].values[row] - found->arrays[1].values[row]) <= self->rtol;
  /* The allowance comes from the factors, of either file. */
  const long double rounding =
      rounding_in(&blocks[!self->files[0].has_factors], found->name, row, self->scratch);
  return rounding > 0 && fabs(found->arrays[0].values[row] - found->arrays[1].values[row]) <= rounding;
}

static bool compare_entry(comparison *self, const results_block blocks[2], size_t row, uint64_t pair,
                          column_findings *found) {
  if (rows_identical(found->arrays, row))
    return true;
  self->is_identical = false;
  const double difference = rows_relative_difference(found->arrays, row);
  if (is_excused(self, blocks, found, row, difference)) {
    if (!found->is_whole_number && difference <= self->rtol)
      self->largest = fmax(self->largest, difference);
    return true;
  }
  if (found->count++ == 0) {
    found->first_pair = found->worst_pair = pair;
    for (int file = 0; file < 2 && found->is_whole_number && !found->arrays->is_list; file++)
      found->first_values[file] = found->arrays[file].values[row];
  }
  if (difference > found->worst) {
    found->worst = difference;
    found->worst_pair = pair;
  }
  return false;
}

static void print_column(comparison *self, const char *batch, const column_findings *found) {
  const char *noun = question_noun(self->files->question);
  char amount[128];
  if (found->arrays->is_list && (found->is_whole_number || isinf(found->worst)))
    amount[0] = '\0';
  else if (found->is_whole_number)
    (void)snprintf(amount, sizeof amount, ": %.0f against %.0f", found->first_values[0],
                   found->first_values[1]);
  else if (found->worst == 0)
    (void)snprintf(amount, sizeof amount, ", only in the sign of a zero");
  else
    (void)snprintf(amount, sizeof amount, "; the largest relative difference is %.3g, in %s %" PRIu64,
                   found->worst, noun, found->worst_pair);
  print_finding(&self->findings, "%s: %s differs in %" PRIu64 " %s%s, first in %s %" PRIu64 "%s", batch,
                found->name, found->count, noun, plural(found->count), noun, found->first_pair, amount);
}

static void compare_blocks(comparison *self, const results_block blocks[2], uint64_t first_pair,
                           column_findings *found, size_t columns) {
  for (size_t i = 0; i < columns; i++)
    for (int file = 0; file < 2; file++)
      found[i].arrays[file] = results_array_named(&blocks[file], found[i].name);
  for (size_t row = 0; row < blocks->count; row++) {
    bool agree = true;
    for (size_t i = 0; i < columns; i++)
      agree &= compare_entry(self, blocks, row, first_pair + row, &found[i]);
    self->differing_pairs += !agree;
  }
}

/* Returns how many there are. */
static size_t list_common_columns(const results_batch batches[2], column_findings *found) {
  size_t count = 0;
  for (size_t i = 0; i < batches->column_count; i++) {
    const results_column *own = &batches->columns[i], *other = results_column_named(&batches[1], own->name);
    if (other)
      found[count++] = (column_findings){.name = own->name,
                                         .is_whole_number = own->is_whole_number && other->is_whole_number};
  }
  return count;
}

static bool compare_rows(comparison *self, const results_batch batches[2]) {
  column_findings *found = calloc(batches->column_count, sizeof *found);
  if (!found)
    return reading_out_of_memory(&self->files->context);
  const size_t columns = list_common_columns(batches, found);
  results_block blocks[2] = {0};
  bool ok = true;
  for (uint64_t first = 0; ok && first < batches->rows; first += blocks->count) {
    const size_t count =
        results_block_rows(&batches[1], first, results_block_rows(&batches[0], first, batches->rows - first));
    ok = results_read_block(&batches[0], first, count, &blocks[0]) &&
         results_read_block(&batches[1], first, count, &blocks[1]);
    if (ok)
      compare_blocks(self, blocks, batches->first_index + first, found, columns);
  }
  self->pairs += batches->rows;
  for (size_t i = 0; ok && i < columns; i++)
    if (found[i].count > 0)
      print_column(self, batches->entry->path, &found[i]);
  results_free_block(&blocks[0]);
  results_free_block(&blocks[1]);
  free(found);
  return ok;
}

/* Releases 1.0 and 1.1 do not store these, and so neither does what is resumed or merged from their work. */
static bool is_later_than(const results_file *file, const char *name) {
  int32_t lowest = 0, highest = 0;
  provenance_numerics(&file->record, &lowest, &highest);
  return lowest <= LAST_NUMERICS_WITHOUT_WARNINGS &&
         (strcmp(name, "warnings") == 0 || strcmp(name, "proven") == 0);
}

static void print_unmatched(comparison *self, const results_batch batches[2], int file) {
  const results_batch *own = &batches[file];
  for (size_t i = 0; i < own->column_count; i++) {
    const char *name = own->columns[i].name;
    if (strcmp(name, "index") == 0 || (!self->files[!file].has_factors && results_is_factor(name)) ||
        results_column_named(&batches[!file], name))
      continue;
    if (is_later_than(&self->files[!file], name))
      self->lacks_later[!file] = true;
    else
      print_finding(&self->findings, "%s: %s is only in %s", own->entry->path, name, file_name(self, file));
  }
  for (const char *name = NULL; (name = buffer_next_string(&own->strays, name));)
    print_line("note: %s: %s in %s is not a row of numbers for each pair, and is not compared",
               own->entry->path, name, file_name(self, file));
}

/* False if the rows are not those of the same pairs. */
static bool compare_layouts(comparison *self, const results_batch batches[2]) {
  const char *path = batches->entry->path;
  if (batches[0].rows != batches[1].rows || batches[0].first_index != batches[1].first_index) {
    print_finding(&self->findings,
                  "%s: %s has %" PRIu64 " pairs from pair %" PRIu64 " on, and %s has %" PRIu64
                  " from pair %" PRIu64 " on",
                  path, file_name(self, 0), batches[0].rows, batches[0].first_index, file_name(self, 1),
                  batches[1].rows, batches[1].first_index);
    return false;
  }
  const bool have_factors = self->files[0].has_factors && self->files[1].has_factors;
  if (have_factors && batches[0].is_complex != batches[1].is_complex && self->rtol < 0)
    print_finding(&self->findings, "%s: complex only in %s", path, file_name(self, batches[1].is_complex));
  for (int file = 0; file < 2; file++)
    print_unmatched(self, batches, file);
  return true;
}

static bool compare_batch(comparison *self, const results_entry *first, const results_entry *second) {
  results_batch batches[2] = {0};
  const bool ok = results_open_batch(&self->files[0], first, ALL_COLUMNS, &batches[0]) &&
                  results_open_batch(&self->files[1], second, ALL_COLUMNS, &batches[1]) &&
                  (!compare_layouts(self, batches) || compare_rows(self, batches));
  results_close_batch(&batches[0]);
  results_close_batch(&batches[1]);
  return ok;
}

static bool compare_files(comparison *self) {
  for (int file = 0; file < 2; file++)
    for (size_t i = 0; i < self->files[file].count; i++) {
      const results_entry *entry = &self->files[file].entries[i],
                          *other = results_find(&self->files[!file], entry->path);
      if (!other)
        print_finding(&self->findings, "%s: this batch is only in %s", entry->path, file_name(self, file));
      else if (file == 0 && !compare_batch(self, entry, other))
        return false;
    }
  return true;
}

static bool is_off(const char *value) { return !value[0] || strcmp(value, "no") == 0; }

/* What /provenance has that would explain a difference. */
static void print_causes(const comparison *self) {
  const provenance *first = &self->files[0].record, *second = &self->files[1].record;
  static const char *const names[] = {
      "input_digest", "degree",  "tolerance", "relative",    "componentwise", "weights",
      "find",         "sampled", "exact",     "sigma",       "min_degree",    "max_degree",
      "keep_tiny",    "effort",  "fix",       "method",      "starts",        "max_iterations",
      "stop",         "path",    "backend",   "blas_version"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
    const char *values[] = {provenance_get(first, names[i]), provenance_get(second, names[i])};
    /* A release from before a switch does not record it. */
    if (strcmp(values[0], values[1]) != 0 && !(is_off(values[0]) && is_off(values[1])))
      print_line("note: %s is %s in %s and %s in %s", names[i], values[0][0] ? values[0] : "not given",
                 file_name(self, 0), values[1][0] ? values[1] : "not given", file_name(self, 1));
  }
}

static int conclude(const comparison *self) {
  const char *a = file_name(self, 0), *b = file_name(self, 1);
  print_omitted(self->findings);
  if (self->files[0].numerics_version != self->files[1].numerics_version)
    print_line("note: numerics_version is %" PRId64 " in %s and %" PRId64
               " in %s, so equal bits are not promised",
               self->files[0].numerics_version, a, self->files[1].numerics_version, b);
  for (int file = 0; file < 2; file++)
    if (!self->files[file].has_factors)
      print_line("note: %s was made with --no-factors, so H, U and V are not compared",
                 file_name(self, file));
  for (int file = 0; file < 2; file++)
    if (self->lacks_later[file])
      print_line("note: %s is from before the datasets warnings and proven, which are not compared",
                 file_name(self, file));
  const char *noun = question_noun(self->files->question);
  if (self->findings > 0) {
    print_causes(self);
    if (self->differing_pairs > 0)
      print_line("%s and %s differ in %" PRIu64 " of %" PRIu64 " %s%s compared", a, b, self->differing_pairs,
                 self->pairs, noun, plural(self->pairs));
    else
      print_line("%s and %s differ in what they hold; the %" PRIu64 " %s%s compared agree", a, b, self->pairs,
                 noun, plural(self->pairs));
    return EXIT_FAILURE;
  }
  if (self->is_identical)
    print_line("%s and %s are identical: %" PRIu64 " %s%s", a, b, self->pairs, noun, plural(self->pairs));
  else
    print_line("%s and %s agree within %g: %" PRIu64 " %s%s, largest relative difference %.3g", a, b,
               self->rtol, self->pairs, noun, plural(self->pairs), self->largest);
  return EXIT_SUCCESS;
}

static int run(int argc, char **argv) {
  settings chosen = {.rtol = -1};
  operands paths;
  failure why;
  if (!parse_arguments(&compare_command, argc, argv, &chosen, &paths, &why))
    return print_failure(&why);
  comparison self = {.rtol = chosen.rtol, .is_identical = true};
  const bool ok = results_open(paths.words[0], &self.files[0], &why) &&
                  results_open(paths.words[1], &self.files[1], &why) && compare_files(&self);
  const int status = ok ? conclude(&self) : print_failure(&why);
  results_close(&self.files[0]);
  results_close(&self.files[1]);
  buffer_free(&self.scratch[0]);
  buffer_free(&self.scratch[1]);
  return status;
}

static const option own[] = {{"rtol", "R", read_double, offsetof(settings, rtol),
                              .help =
                                  "Let each number, and each polynomial in norm, differ by R times its "
                                  "size. Degrees and statuses must still be "
                                  "equal; iterations, paths, proofs and the errors of roots need not be."},
                             {0}};

static const option_group groups[] = {{"Options", own, 0}, {0}};

const command compare_command = {
    .name = "compare",
    .summary = "Say whether two result files hold the same results",
    .usage = "A B [--rtol R]",
    .description =
        "Compares every result bit for bit, and says where and by how much they differ. Provenance, padding "
        "and the names of complex parts do not count.\n"
        "Exits 0 if they are identical (or within R), 1 if not, and 2 if a file cannot be used.",
    .example = "gpgcd compare one_rank.h5 many_ranks.h5\ngpgcd compare lapack.h5 scalapack.h5 --rtol 1e-6",
    .groups = groups,
    .least_operands = 2,
    .most_operands = 2,
    .run = run};
