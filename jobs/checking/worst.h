/* The rows of a file that ended farthest, and those that took the most iterations. */
#ifndef GPGCD_CHECKING_WORST_H
#define GPGCD_CHECKING_WORST_H

#include "results/results.h"

/* Up to `most` of each kind, file by file. Nothing is printed if a file cannot be read. */
bool worst_print(results_file *files, size_t file_count, size_t most, bool as_csv);

#endif
