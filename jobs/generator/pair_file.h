/* A grid's pairs as an input file for solve. */
#ifndef GPGCD_GENERATOR_PAIR_FILE_H
#define GPGCD_GENERATOR_PAIR_FILE_H

#include "generator/grid.h"

#include <signal.h>

/* Of the coefficients alone. */
double pair_file_bytes(const pair_grid *grid);

/* Writes to `path`, which messages call `name`. Gives up soon after *stop becomes nonzero. */
bool pair_file_write(const char *path, const char *name, const pair_grid *grid,
                     const volatile sig_atomic_t *stop, failure *why);

#endif
