#include "checking/summary.h"

#include "cli/messages.h"
#include "gpgcd.h"

#include <inttypes.h>
#include <string.h>

enum {
  FIELD_PAIRS,
  FIELD_UNSOLVED,
  FIELD_STATUSES,
  FIELD_ERROR = FIELD_STATUSES + REPORTED_STATUSES,
  FIELD_WEIGHTED_ERROR,
  FIELD_ITERATIONS,
  FIELD_TIME_A_PAIR,
  FIELD_TIME,
  FIELD_DEGREE,
  FIELD_DISTINCT,
  FIELD_RESPONSE,
  FIELD_PROOFS,
  FIELD_WARNINGS = FIELD_PROOFS + PROOF_KINDS,
  FIELD_COUNT = FIELD_WARNINGS + WARNING_KINDS
};

enum { GAP = 2, NAME_SIZE = 4096 };

typedef struct {
  char text[32];
} field_text;

static const char *heading(int field) {
  static const char *const headings[FIELD_COUNT] = {[FIELD_PAIRS] = "pairs",
                                                    [FIELD_UNSOLVED] = "unsolved",
                                                    [FIELD_DEGREE] = "degree",
                                                    [FIELD_DISTINCT] = "distinct",
                                                    [FIELD_RESPONSE] = "response",
                                                    [FIELD_ERROR] = "mean error",
                                                    [FIELD_WEIGHTED_ERROR] = "weighted",
                                                    [FIELD_ITERATIONS] = "iterations",
                                                    [FIELD_TIME_A_PAIR] = "time/pair",
                                                    [FIELD_TIME] = "time"};
  if (field >= FIELD_PROOFS)
    return field < FIELD_WARNINGS ? summary_proof_name(field - FIELD_PROOFS)
                                  : gpgcd_warning_name(field - FIELD_WARNINGS);
  return headings[field] ? headings[field] : gpgcd_status_name(field - FIELD_STATUSES);
}

static field_text spell_seconds(double seconds) {
  /* The limits are where three digits would round up to 1000. */
  const double scale = seconds < 999.5e-6 ? 1e6 : seconds < 999.5e-3 ? 1e3 : 1, value = seconds * scale;
  field_text spelt;
  (void)snprintf(spelt.text, sizeof spelt.text, "%.*f %s",
                 value < 9.995   ? 2
                 : value < 99.95 ? 1
                                 : 0,
                 value,
                 scale > 1e3 ? "us"
                 : scale > 1 ? "ms"
                             : "s");
  return spelt;
}

static field_text spell_count(bool is_known, uint64_t count) {
  field_text spelt = {"-"};
  if (is_known)
    (void)snprintf(spelt.text, sizeof spelt.text, "%" PRIu64, count);
  return spelt;
}

static field_text spell_figure(bool is_known, long double value, bool is_error) {
  field_text spelt = {"-"};
  if (is_known)
    (void)snprintf(spelt.text, sizeof spelt.text, is_error ? "%.3Le" : "%.2Lf", value);
  return spelt;
}

static field_text spell_mean(const summary *cell, bool is_known, long double sum, bool is_error) {
  return spell_figure(is_known && summary_answered(cell) > 0, summary_mean(cell, sum), is_error);
}

static field_text spell_field(const summary *cell, int field) {
  switch (field) {
  case FIELD_PAIRS:
    return spell_count(cell->is_there, cell->pairs);
  case FIELD_UNSOLVED:
    return spell_count(cell->is_there, cell->unsolved);
  case FIELD_ERROR:
    return spell_mean(cell, true, cell->error, true);
  case FIELD_WEIGHTED_ERROR:
    return spell_mean(cell, cell->is_weighted, cell->weighted_error, true);
  case FIELD_ITERATIONS:
    return spell_mean(cell, true, cell->iterations, false);
  case FIELD_TIME_A_PAIR:
    return cell->pairs > 0 ? spell_seconds(cell->seconds / (double)cell->pairs) : (field_text){"-"};
  case FIELD_TIME:
    return cell->is_there ? spell_seconds(cell->seconds) : (field_text){"-"};
  case FIELD_DEGREE:
    return spell_mean(cell, true, cell->degree, false);
  case FIELD_DISTINCT:
    return spell_mean(cell, cell->has_roots, cell->distinct_roots, false);
  case FIELD_RESPONSE:
    return spell_figure(cell->has_fractions && summary_answered(cell) > 0, cell->max_response_error, true);
  default:
    return field < FIELD_ERROR      ? spell_count(cell->is_there, cell->statuses[field - FIELD_STATUSES])
           : field < FIELD_WARNINGS ? spell_count(cell->has_proofs, cell->proofs[field - FIELD_PROOFS])
                                    : spell_count(cell->has_warnings, cell->warnings[field - FIELD_WARNINGS]);
  }
}

static bool is_shown(const summary_table *table, int field) {
  const summary *all = &table->all;
  switch (field) {
  case FIELD_UNSOLVED:
    return all->is_unfinished;
  case FIELD_WEIGHTED_ERROR:
    return all->is_weighted;
  case FIELD_DISTINCT:
    return all->has_roots;
  case FIELD_RESPONSE:
    return all->has_fractions;
  case FIELD_TIME:
    return table->file_count == 1;
  case FIELD_DEGREE:
    return all->is_searched;
  case FIELD_PROOFS:
    return all->has_proofs;
  case FIELD_PROOFS + 1:
    return all->has_proofs && all->is_searched;
  default:
    if (field > FIELD_STATUSES && field < FIELD_ERROR)
      return all->statuses[field - FIELD_STATUSES] > 0;
    return field < FIELD_WARNINGS || all->warnings[field - FIELD_WARNINGS] > 0;
  }
}

/* The characters that put_printable() writes. */
static int shown_length(const char *text) {
  char printable[4 * NAME_SIZE + 1];
  make_printable(text, printable, sizeof printable);
  int length = 0;
  for (const char *byte = printable; *byte; byte++)
    length += (*byte & 0xC0) != 0x80;
  return length;
}

static void put_padded(const char *text, int width) {
  const int length = shown_length(text);
  put_printable(text, stdout);
  printf("%*s", width > length ? width - length : 0, "");
}

/* The same for every file. A field that is left out has width 0. */
typedef struct {
  int name, fields[FIELD_COUNT];
} text_widths;

static void widen(int *width, int needed) { *width = needed > *width ? needed : *width; }

static text_widths measure(const summary_table *table, size_t rows) {
  text_widths widths = {.name = (int)strlen("batch")};
  for (size_t row = 0; row < table->row_count; row++)
    widen(&widths.name, shown_length(table->batches[row]));
  for (int field = 0; field < FIELD_COUNT; field++) {
    if (!heading(field) || !is_shown(table, field))
      continue;
    int width = (int)strlen(heading(field));
    for (size_t i = 0; i < rows * table->file_count; i++)
      widen(&width, (int)strlen(spell_field(&table->cells[i], field).text));
    widths.fields[field] = GAP + width;
  }
  return widths;
}

/* With several files, each stands under its name and method, and is at least as wide as they are. */
static void print_titles(const summary_table *table, text_widths *widths) {
  int span = 0, needed = 0;
  for (int field = 0; field < FIELD_COUNT; field++)
    span += widths->fields[field];
  for (int pass = 0; pass < 2; pass++) {
    if (pass == 1)
      put_padded("", widths->name);
    for (size_t file = 0; file < table->file_count; file++) {
      char title[NAME_SIZE];
      (void)snprintf(title, sizeof title, "  %s (%s)", table->files[file].context.file,
                     provenance_get(&table->files[file].record, "method"));
      if (pass == 1) {
        printf("  |");
        put_padded(title, file + 1 < table->file_count ? needed : 0);
      }
      widen(&needed, shown_length(title));
    }
    widen(&needed, span);
  }
  printf("\n");
  widths->fields[FIELD_PAIRS] += needed - span;
}

/* `row` is NULL for the headings. */
static void print_row(const summary_table *table, const text_widths *widths, const char *name,
                      const size_t *row) {
  put_padded(name, widths->name);
  for (size_t file = 0; file < table->file_count; file++) {
    const summary cell = row ? table->cells[*row * table->file_count + file] : (summary){0};
    printf("%s", table->file_count > 1 ? "  |" : "");
    for (int field = 0; field < FIELD_COUNT; field++)
      if (widths->fields[field] > 0)
        printf("%*s", widths->fields[field], row ? spell_field(&cell, field).text : heading(field));
  }
  printf("\n");
}

void summary_print_text(const summary_table *table) {
  const size_t rows = table->row_count + (table->row_count > 1); /* the last is the total */
  text_widths widths = measure(table, rows);
  if (table->file_count > 1)
    print_titles(table, &widths);
  print_row(table, &widths, "batch", NULL);
  for (size_t row = 0; row < rows; row++)
    print_row(table, &widths, row < table->row_count ? table->batches[row] : "all", &row);
}
