/* The starts, in the order in which they are tried. */
#ifndef GPGCD_METHODS_STARTS_TABLE_H
#define GPGCD_METHODS_STARTS_TABLE_H

#include "methods/starts/start.h"

/* NULL follows the last. */
extern const start *const STARTS[MOST_STARTS];

#endif
