#include "checking/summary.h"

#include "checking/csv.h"
#include "generator/grid.h"

#include <inttypes.h>
#include <math.h>

/* One function lists a file's fields, and prints either their headings or a cell's values. */
typedef struct {
  const summary_table *table;
  size_t file;
  const summary *cell; /* NULL for the headings */
} csv_line;

static bool put_heading(const csv_line *line, const char *name) {
  if (line->cell)
    return false;
  if (line->table->file_count == 1) {
    printf(",%s", name);
    return true;
  }
  printf(",\"%s (", name);
  csv_put_escaped(line->table->files[line->file].context.file);
  printf(")\"");
  return true;
}

static void put_count(const csv_line *line, const char *name, bool is_known, uint64_t count) {
  if (put_heading(line, name))
    return;
  printf(",");
  if (is_known)
    printf("%" PRIu64, count);
}

static void put_figure(const csv_line *line, const char *name, bool is_known, long double value) {
  if (!put_heading(line, name))
    csv_put_number(is_known ? value : NAN);
}

/* Later statuses get columns only where they occur, so scripts that count columns go on working. */
static int statuses_shown(const summary *all) {
  int shown = REPORTED_STATUSES;
  while (shown > FIRST_STATUSES && all->statuses[shown - 1] == 0)
    shown--;
  return shown;
}

/* Scripts may know these by their places, so nothing goes between them. */
static void put_first_fields(const csv_line *line, const summary *cell) {
  const summary *all = &line->table->all;
  put_count(line, "pairs", cell->is_there, cell->pairs);
  for (int status = 0; status < statuses_shown(all); status++)
    put_count(line, gpgcd_status_name(status), cell->is_there, cell->statuses[status]);
  put_figure(line, "mean_error", true, summary_mean(cell, cell->error));
  put_figure(line, "mean_iterations", true, summary_mean(cell, cell->iterations));
  put_figure(line, "seconds", cell->is_there, cell->seconds);
  if (all->is_weighted)
    put_figure(line, "mean_weighted_error", cell->is_weighted, summary_mean(cell, cell->weighted_error));
}

static void put_later_fields(const csv_line *line, const summary *cell) {
  const summary *all = &line->table->all;
  put_figure(line, "mean_degree", true, summary_mean(cell, cell->degree));
  put_figure(line, "median_error", summary_answered(cell) > 0, cell->median_error);
  put_figure(line, "max_error", summary_answered(cell) > 0, cell->max_error);
  for (int bit = 0; gpgcd_warning_name(bit); bit++)
    put_count(line, gpgcd_warning_name(bit), cell->has_warnings, cell->warnings[bit]);
  for (int bit = 0; bit < PROOF_KINDS && all->has_proofs; bit++)
    put_count(line, summary_proof_name(bit), cell->has_proofs, cell->proofs[bit]);
  if (all->has_roots)
    put_figure(line, "mean_distinct_roots", cell->has_roots, summary_mean(cell, cell->distinct_roots));
  if (all->has_fractions)
    put_figure(line, "max_response_error", cell->has_fractions && summary_answered(cell) > 0,
               cell->max_response_error);
  if (all->is_unfinished)
    put_count(line, "unsolved", cell->is_there, cell->unsolved);
}

static void put_point(const char *batch, bool shows_polynomials) {
  grid_point point;
  if (!batch) {
    printf(",field,m,n,d,noise%s", shows_polynomials ? ",polynomials" : "");
  } else if (!grid_point_named(batch, &point)) {
    printf(",,,,,%s", shows_polynomials ? "," : "");
  } else {
    printf(",%s,%d,%d,%d", field_names[point.field], point.m, point.n, point.d);
    csv_put_number(point.noise);
    if (shows_polynomials)
      printf(",%d", point.polynomials ? point.polynomials : 2);
  }
}

/* `cells` and `batch` are NULL for the headings. */
static void put_line(const summary_table *table, const summary *cells, const char *batch,
                     bool shows_polynomials) {
  for (int half = 0; half < 2; half++) {
    if (half == 1)
      put_point(batch, shows_polynomials);
    for (size_t file = 0; file < table->file_count; file++) {
      const csv_line line = {table, file, cells ? &cells[file] : NULL};
      (half ? put_later_fields : put_first_fields)(&line, cells ? line.cell : &table->all);
    }
  }
  printf("\n");
}

void summary_print_csv(const summary_table *table) {
  bool shows_polynomials = false;
  for (size_t row = 0; row < table->row_count; row++) {
    grid_point point;
    shows_polynomials |= grid_point_named(table->batches[row], &point) && point.polynomials > 0;
  }
  printf("batch");
  put_line(table, NULL, NULL, shows_polynomials);
  for (size_t row = 0; row < table->row_count; row++) {
    printf("\"");
    csv_put_escaped(table->batches[row]);
    printf("\"");
    put_line(table, &table->cells[row * table->file_count], table->batches[row], shows_polynomials);
  }
}
