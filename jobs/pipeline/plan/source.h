/* Where the pairs come from: a file, or a grid whose pairs the solving rank makes. */
#ifndef GPGCD_PIPELINE_PLAN_SOURCE_H
#define GPGCD_PIPELINE_PLAN_SOURCE_H

#include "output/buffer.h"
#include "pipeline/options.h"

typedef struct {
  input_file *file; /* NULL for a grid */
  uint64_t stamp;   /* of the file's size and time */
  pair_grid grid;
  grid_point_name *names;
  input_batch *batches;
  size_t batch_count;
  question_kind question;
  bool has_several; /* some batch has P */
  buffer warned;    /* the warnings that were printed, without their digits */
} source;

/* After it, whatever it returned, source_close() may be called. */
bool source_open(source *self, const job_options *options, failure *why);
void source_close(source *self);

/* As for an input_file. A grid cannot change. */
bool source_check_unchanged(const source *self, failure *why);
bool source_vouch_for_reads(const source *self, failure *why);
void source_check_only_on_request(source *self);

/* What messages call a row. */
static inline const char *source_noun(const source *self) {
  return self->has_several ? "problem" : question_noun(self->question);
}

void source_print_summary(const source *self, const job_options *options);

/* What opening it has shown. */
void source_print_first_warnings(const source *self);

/* The next that has not been taken yet, or NULL. Reading can add some. */
const char *source_next_warning(const source *self);

/* Every rank that reads may find the same thing in its own rows, so warnings that differ only in numbers are
 * printed once. */
void source_print_warning(source *self, const char *warning);

#endif
