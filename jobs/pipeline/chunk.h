/* The contents of messages: consecutive pairs of one batch, what became of them, and a long pair's steps. */
#ifndef GPGCD_PIPELINE_CHUNK_H
#define GPGCD_PIPELINE_CHUNK_H

#include "api/program.h"
#include "generator/grid.h"
#include "input/input.h"
#include "output/checkpoint.h"
#include "pipeline/stored_columns.h"
#include "scalapack/cost.h"

/* Followed by the pairs, unless they are generated, and then by the journal. */
typedef struct {
  _Alignas(64) pair_stage stage;
  size_t batch, count;
  uint64_t row;   /* of the first pair, through all the batches of the result file */
  uint64_t index; /* of the same, in its batch of the input */
  uint64_t batch_digest, section_length;
  row_form form;
  bool is_assigned; /* to the worker that solves it, which also reads and writes it */
  bool is_placed;   /* on one rank by its cost, so only a lack of memory sends it on to be shared */
  bool is_generated;
  grid_point point; /* these three only if it is generated */
  uint64_t seed;
  int32_t degree;
  size_t journal_bytes;
  double estimate; /* in seconds */
} chunk;

/* Followed by a result_block. */
typedef struct {
  chunk done;
  gpgcd_error error;
  uint64_t digest; /* in STAGE_BULK */
  uint64_t warning_counts[WARNING_KINDS];
  uint64_t checksums[SECTIONS]; /* of the rows that are not deferred */
  double seconds, refused_bytes;
} outcome;

/* Followed by what replaces the pair's journal from `offset` on. */
typedef struct {
  size_t batch;
  uint64_t row, index, offset, count;
  int iteration, ranks;
  double seconds;
} step_report;

result_block outcome_block(outcome *self);

size_t chunk_pair_bytes(const chunk *self);
input_rows chunk_pairs_at(const chunk *self, void *memory);
bool chunk_generate(const chunk *self, const input_rows *pairs); /* false if there is no memory */
uint64_t chunk_digest(const chunk *self, const input_rows *pairs);

/* The lengths of a pair's F and G without padding. Of P, those of the longest and the shortest polynomial. */
typedef struct {
  size_t f, g;
  size_t count; /* of the polynomials */
} pair_lengths;

/* Of a row that has no padding. */
pair_lengths form_lengths(const row_form *form);
pair_lengths chunk_lengths(const chunk *self, const input_rows *pairs, size_t row);

/* Any degree will do; a negative one stands for "not known". */
problem_size estimated_size(const row_form *form, pair_lengths lengths, int32_t degree);

/* Estimated seconds for one pair of that size. */
double estimate_seconds(const gpgcd_solver *solver, const row_form *form, pair_lengths lengths,
                        int32_t degree);

#endif
