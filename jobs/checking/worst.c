#include "checking/worst.h"

#include "checking/csv.h"
#include "checking/findings.h"
#include "checking/summary.h"
#include "gpgcd.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum { BY_DISTANCE, BY_ITERATIONS, RANKING_KINDS } ranking_kind;

typedef struct {
  double key;
  const results_entry *batch;
  uint64_t pair;
  double distance, iterations;
  int status, degree;
} ranked_row;

/* Holds up to twice `most` rows, and is then sorted and cut back. */
typedef struct {
  buffer rows;
  double threshold; /* a row must be above it to be among them */
} ranking;

typedef struct {
  const char *measure;
  size_t most;
  ranking rankings[RANKING_KINDS];
} worst_rows;

static size_t row_count(const ranking *self) { return self->rows.size / sizeof(ranked_row); }

/* Of equals, the earlier comes first. */
static int compare_rows(const void *first, const void *second) {
  const ranked_row *a = first, *b = second;
  if (a->key != b->key)
    return a->key > b->key ? -1 : 1;
  if (a->batch != b->batch)
    return a->batch < b->batch ? -1 : 1;
  return (a->pair > b->pair) - (a->pair < b->pair);
}

static void cut_back(ranking *self, size_t most) {
  if (!self->rows.data)
    return;
  qsort(self->rows.data, row_count(self), sizeof(ranked_row), compare_rows);
  if (row_count(self) < most)
    return;
  self->rows.size = most * sizeof(ranked_row);
  self->threshold = ((const ranked_row *)self->rows.data)[most - 1].key;
}

static bool rank_block(const results_block *block, void *context) {
  worst_rows *self = context;
  const double *statuses = results_array_named(block, "status").values,
               *degrees = results_array_named(block, "degree").values,
               *keys[] = {results_array_named(block, self->measure).values,
                          results_array_named(block, "iterations").values};
  for (ranking_kind kind = 0; kind < RANKING_KINDS; kind++) {
    ranking *list = &self->rankings[kind];
    for (size_t i = 0; i < block->count; i++) {
      if (!(keys[kind][i] > list->threshold))
        continue;
      if (!summary_check_status(block, statuses[i]))
        return false;
      const ranked_row row = {keys[kind][i],
                              block->batch->entry,
                              block->batch->first_index + block->first + i,
                              keys[BY_DISTANCE][i],
                              keys[BY_ITERATIONS][i],
                              (int)statuses[i],
                              (int)fmax(-1, fmin(degrees[i], GPGCD_MAX_DEGREE))};
      buffer_append(&list->rows, &row, sizeof row);
      if (row_count(list) == 2 * self->most)
        cut_back(list, self->most);
    }
    if (list->rows.failed)
      return reading_out_of_memory(&block->batch->file->context);
  }
  return true;
}

static bool rank_file(results_file *file, size_t most, worst_rows *self) {
  *self = (worst_rows){results_minimised(file), most, {{.threshold = -1}, {.threshold = -1}}};
  bool ok = true;
  for (size_t i = 0; ok && i < file->count; i++) {
    results_batch batch;
    ok = results_open_batch(file, &file->entries[i], FEWEST_COLUMNS, &batch) &&
         results_require(&batch, self->measure) && results_require(&batch, "degree") &&
         results_require(&batch, "iterations") && results_visit(&batch, rank_block, self);
    results_close_batch(&batch);
  }
  for (ranking_kind kind = 0; kind < RANKING_KINDS; kind++)
    cut_back(&self->rankings[kind], most);
  return ok;
}

static void print_text(const results_file *file, const worst_rows *self, ranking_kind kind) {
  const ranking *list = &self->rankings[kind];
  if (row_count(list) == 0)
    return;
  print_line("%s", "");
  print_line("%s in %s:", kind == BY_DISTANCE ? "The farthest" : "The most iterations", file->context.file);
  printf("%17s  %10s  %6s  %-16s  %10s  batch\n", self->measure, "iterations", "degree", "status",
         question_noun(file->question));
  for (size_t i = 0; i < row_count(list); i++) {
    const ranked_row *row = (const ranked_row *)list->rows.data + i;
    print_line("%17.6e  %10.0f  %6d  %-16s  %10" PRIu64 "  %s", row->distance, row->iterations, row->degree,
               gpgcd_status_name(row->status), row->pair, row->batch->path);
  }
}

static void print_csv(const results_file *file, const worst_rows *self, ranking_kind kind) {
  const ranking *list = &self->rankings[kind];
  for (size_t i = 0; i < row_count(list); i++) {
    const ranked_row *row = (const ranked_row *)list->rows.data + i;
    printf("\"%s", strchr("./", file->context.file[0]) ? "" : "./");
    csv_put_escaped(file->context.file);
    printf("\",%s,\"", kind == BY_DISTANCE ? "distance" : "iterations");
    csv_put_escaped(row->batch->path);
    printf("\",%" PRIu64 ",%s", row->pair, gpgcd_status_name(row->status));
    csv_put_number(row->degree);
    printf(",%s", self->measure);
    csv_put_number(row->distance);
    csv_put_number(row->iterations);
    printf("\n");
  }
}

bool worst_print(results_file *files, size_t file_count, size_t most, bool as_csv) {
  worst_rows *found = calloc(file_count, sizeof *found);
  if (!found)
    return reading_out_of_memory(&files->context);
  bool ok = true;
  for (size_t f = 0; ok && f < file_count; f++)
    ok = rank_file(&files[f], most, &found[f]);
  if (ok && as_csv)
    printf("file,ranked_by,batch,pair,status,degree,measure,distance,iterations\n");
  for (size_t f = 0; f < file_count; f++)
    for (ranking_kind kind = 0; kind < RANKING_KINDS; kind++) {
      if (ok)
        (as_csv ? print_csv : print_text)(&files[f], &found[f], kind);
      buffer_free(&found[f].rankings[kind].rows);
    }
  free(found);
  return ok;
}
