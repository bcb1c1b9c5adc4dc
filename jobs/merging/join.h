/* Lays shards end to end, in the file that one run would have written. */
#ifndef GPGCD_MERGING_JOIN_H
#define GPGCD_MERGING_JOIN_H

#include "output/provenance.h"

/* The shards are checked and in order. `whole`, empty at first, gets the new file's provenance. */
bool shards_join(char *const *paths, size_t count, const char *output, provenance *whole, failure *why);

#endif
