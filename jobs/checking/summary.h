/* What `report` says of each batch, and the two ways in which it prints that. */
#ifndef GPGCD_CHECKING_SUMMARY_H
#define GPGCD_CHECKING_SUMMARY_H

#include "results/results.h"

/* Room for the statuses that have names. */
enum { REPORTED_STATUSES = 16 };

/* The bits of the dataset `proven`. */
enum { PROOF_KINDS = 2 };
const char *summary_proof_name(int bit);

typedef struct {
  bool is_there, is_weighted, is_searched, is_unfinished, has_warnings, has_proofs, has_roots, has_fractions;
  uint64_t pairs, unsolved, statuses[REPORTED_STATUSES];
  /* The rest but `seconds` are of the pairs with an answer. An error is the square of a distance, and can
   * pass a double's range. */
  uint64_t warnings[WARNING_KINDS], proofs[PROOF_KINDS];
  long double error, weighted_error, iterations, degree, distinct_roots; /* sums */
  long double max_error, median_error;                                   /* of one batch only */
  double max_response_error;
  double seconds;
} summary;

/* A row for each batch that any of the files has, and in it a cell for each file. */
typedef struct {
  const results_file *files;
  size_t file_count, row_count;
  const char **batches;
  summary *cells; /* with one more row, of each file's totals */
  summary all;    /* of all the files: it tells which fields are worth showing */
} summary_table;

/* Medians take further passes, so they are found only on request. Free the table even on failure. */
bool summary_table_fill(results_file *files, size_t file_count, bool with_medians, summary_table *table);
void summary_table_free(summary_table *table);

/* The pairs whose status is ok or not_converged. */
uint64_t summary_answered(const summary *self);

/* Over those pairs; NaN if there are none. */
long double summary_mean(const summary *self, long double sum);

/* Refuses a status without a name. */
bool summary_check_status(const results_block *block, double status);

void summary_print_text(const summary_table *table);
void summary_print_csv(const summary_table *table);

#endif
