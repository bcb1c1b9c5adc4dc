/* Gets the pairs of a result file again: from its input, from the generator, or from its saved inputs. */
#ifndef GPGCD_CHECKING_ORIGIN_H
#define GPGCD_CHECKING_ORIGIN_H

#include "checking/problem.h"
#include "generator/grid.h"
#include "input/input.h"
#include "output/digest.h"
#include "results/results.h"

typedef struct {
  enum { ORIGIN_FILE, ORIGIN_GENERATOR, ORIGIN_SAVED } kind;
  results_file *results;
  input_options options;
  posed_block posed; /* the problems that were read last */
  char *path;        /* of the input file */
  input_file *input;
  pair_grid grid;
  size_t batch; /* the place of the chosen batch, in the input or the grid */
  buffer given[MOST_OPERANDS], weights[MOST_OPERANDS], degrees;
} origin;

/* `input_path` may be NULL. These fill the failure of `results`. Close the origin even on failure. */
bool origin_open(results_file *results, const char *input_path, origin *self);
void origin_close(origin *self);

/* For messages: the input's path, or some words. */
const char *origin_name(const origin *self);

/* Batches are chosen in the order of the results. */
bool origin_choose(origin *self, const results_batch *batch);

/* Sets `posed` to the problems of a block of the chosen batch, and `pairs` to the same in the form that is
 * digested. They last until the next call. */
bool origin_read(origin *self, const results_block *block, digested_rows *pairs);

/* As results_block_rows(), but heeds the widths of the input, which those of the results need not show. */
size_t origin_block_rows(const origin *self, const results_batch *batch, range rows);

#endif
