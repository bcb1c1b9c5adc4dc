/* What verify, compare and report print on stdout. */
#ifndef GPGCD_CHECKING_FINDINGS_H
#define GPGCD_CHECKING_FINDINGS_H

#include "results/results.h"

#include <stdio.h>

/* One line, safe for a terminal whatever names it holds. */
__attribute__((format(printf, 1, 2))) void print_line(const char *format, ...);

/* Counts a finding, and prints it if it is among the first few. */
__attribute__((format(printf, 2, 3))) void print_finding(uint64_t *count, const char *format, ...);

/* Says how many were not printed, if any. */
void print_omitted(uint64_t count);

/* Says how much of an unfinished run was seen, or that one is to replace this file; else nothing. */
void print_extent(const results_file *file, FILE *stream);

static inline const char *plural(uint64_t count) { return count == 1 ? "" : "s"; }

#endif
