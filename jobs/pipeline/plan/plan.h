/* The rows that this run is to solve, all of them or a shard's, numbered through the batches from 0. */
#ifndef GPGCD_PIPELINE_PLAN_PLAN_H
#define GPGCD_PIPELINE_PLAN_PLAN_H

#include "pipeline/chunk.h"
#include "pipeline/plan/source.h"

typedef struct {
  size_t source_batch;
  uint64_t first_index; /* in that batch */
  uint64_t first_row;
  double work_before, row_work; /* estimated seconds */
  row_form form;
} planned_batch;

/* A place among all the source's rows. The end of a batch is the start of the next. */
typedef struct {
  size_t batch;
  uint64_t index;
} position;

typedef struct {
  position begin, end;
} stretch;

typedef struct {
  const job_options *options;
  const source *pairs;
  const gpgcd_solver *estimator;
  planned_batch *batches;
  output_plan output; /* one batch for each of those */
  uint64_t rows;
  double work;
  stretch cut;
} plan;

/* The rows are the `given` ones, or if that is NULL those that the options choose. After it, whatever it
 * returned, plan_free() may be called. */
bool plan_create(plan *self, const job_options *options, const source *pairs, const gpgcd_solver *estimator,
                 const stretch *given, failure *why);
void plan_free(plan *self);

/* For a draft that has no such dataset. */
void plan_omit_warnings(const plan *self);

size_t plan_batch_of(const plan *self, uint64_t row);
double plan_work(const plan *self, range rows);

/* The first of `rows` that lie in one batch and, with their results, fit about `bytes`. At least one. */
chunk plan_chunk(const plan *self, range rows, size_t bytes);

/* Reads a chunk's pairs from the file. */
bool plan_read(const plan *self, const chunk *unit, const input_rows *into, failure *why);

/* Adds the first of `*rows` to a digest of the input, and takes them off the range. */
bool plan_digest_some(const plan *self, range *rows, uint64_t *digest, failure *why);

/* Fails if the solver did. */
bool plan_check_outcome(const plan *self, const outcome *result, failure *why);

#endif
