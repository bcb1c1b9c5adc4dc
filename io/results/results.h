/* Reads result files a block of rows at a time, as doubles with the highest power first, whatever the names
 * of the complex parts, the order of powers or the lengths of the rows. */
#ifndef GPGCD_IO_RESULTS_RESULTS_H
#define GPGCD_IO_RESULTS_RESULTS_H

#include "input/variable.h"
#include "output/block.h"
#include "output/provenance.h"
#include "output/question.h"
#include "output/ranges.h"

typedef struct {
  const char *path;
  uint64_t whole_pairs; /* in the input; a shard may hold fewer */
  double seconds;
  size_t place;       /* in the order of solving */
  uint64_t first_row; /* in a draft, through all the batches */
} results_entry;

typedef struct results_draft results_draft;

typedef struct {
  hid_t id;
  results_draft *draft;       /* in its place, for an unfinished run */
  uint64_t planned, unsolved; /* the pairs of such a run */
  bool has_successor;         /* the file is finished, and an unfinished run is to replace it */
  reading context;            /* has the file's name, and the failure that every call on this file fills */
  provenance record;
  int64_t numerics_version;
  question_kind question;
  bool is_shard, ascending, has_factors;
  results_entry *entries;  /* the batches that it holds, in the order of solving */
  results_entry **by_path; /* the same, sorted */
  size_t count;
} results_file;

/* `path` and `why` must outlive the file. Close it even on failure. */
bool results_open(const char *path, results_file *file, failure *why);
void results_close(results_file *file);

/* The same, but also takes an unfinished run: by the name of its folder, or by OUT's while there is no OUT.
 */
bool results_open_even_unfinished(const char *path, results_file *file, failure *why);

/* NULL if the file has no such batch. */
const results_entry *results_find(const results_file *file, const char *path);

/* Whether a switch such as "relative" was in force. */
bool results_switch(const results_file *file, const char *name);

/* Whether weighted_distance is what was minimised. */
bool results_are_weighted(const results_file *file);

/* The name of the distance that was minimised. */
const char *results_minimised(const results_file *file);

/* Whether the degree is among the answers, and was not given. */
bool results_degree_was_sought(const results_file *file);

/* An entry of a column of bits, which is a byte with or without a sign. */
static inline unsigned results_bits(double entry) {
  return entry >= INT8_MIN && entry <= UINT8_MAX ? (uint8_t)(int)entry : 0;
}

/* A dataset with a row for each problem: one number, a list, one polynomial, or several polynomials. */
typedef struct {
  char *name;
  size_t depth, width;
  uint32_t *lengths; /* of variable-length rows */
  bool is_complex, has_polynomials, is_list, is_whole_number;
  variable stored; /* in a finished file */
  cell_kind kind;  /* these three in a draft, with `starts` for variable-length rows */
  uint64_t offset, *starts;
} results_column;

typedef struct {
  results_file *file;
  const results_entry *entry;
  hid_t group;
  uint64_t rows, first_index; /* the rows are consecutive in the input's batch, from `first_index` on */
  bool is_complex;
  results_column *columns; /* those that are open */
  size_t column_count;
  buffer strays; /* the names of datasets that are no columns, which a user may have added */
} results_batch;

/* `status` is always opened. */
typedef enum { FEWEST_COLUMNS, ALL_COLUMNS } results_scope;

/* For ALL_COLUMNS, refuses a batch that lacks one which every such result has. Close it even on failure. */
bool results_open_batch(results_file *file, const results_entry *entry, results_scope scope,
                        results_batch *batch);
void results_close_batch(results_batch *batch);

/* Opens one more column, which must be there. */
bool results_require(results_batch *batch, const char *name);

/* Opens it if it is there. */
bool results_open_column(results_batch *batch, const char *name);

/* NULL unless it is open. */
const results_column *results_column_named(const results_batch *batch, const char *name);

/* How far a row has come. A long pair is in the input's digest before it is solved. */
typedef enum { ROWS_DIGESTED, ROWS_SOLVED, PROGRESS_KINDS } results_progress;

/* The next consecutive rows from `first` on that have come so far: in a finished file, all the rest. Empty if
 * there are none. */
range results_rows_from(const results_batch *batch, results_progress reached, uint64_t first);

/* Whether --no-factors leaves this dataset out. */
bool results_is_factor(const char *name);

/* Rows in memory, each of `depth` polynomials that are padded in front to `width` coefficients of `parts`
 * doubles. A number is a polynomial of one real coefficient. A list is padded behind, with NaN, or with 0 if
 * it is of whole numbers. All zeros stands for what is not there. */
typedef struct {
  const double *values;
  size_t depth, width, parts;
  bool is_list, is_whole_number;
} results_array;

/* Rows of the open columns. All zeros is an empty one. */
typedef struct {
  const results_batch *batch;
  uint64_t first;
  size_t count;
  buffer arrays, memory;
} results_block;

/* How many rows from `first` on make a block of a few megabytes: at least one, and no more than `most`. */
size_t results_block_rows(const results_batch *batch, uint64_t first, uint64_t most);

bool results_read_block(const results_batch *batch, uint64_t first, size_t count, results_block *block);
void results_free_block(results_block *block);

/* Reads all the solved rows, and gives `visit` each block until it returns false. */
typedef bool block_visitor(const results_block *block, void *context);
bool results_visit(const results_batch *batch, block_visitor *visit, void *context);

/* It lasts until the next block is read. */
results_array results_array_named(const results_block *block, const char *name);

#endif
