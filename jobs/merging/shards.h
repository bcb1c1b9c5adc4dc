/* Whether some files are all the shards of one job, each once. Only one is open at a time. */
#ifndef GPGCD_MERGING_SHARDS_H
#define GPGCD_MERGING_SHARDS_H

#include "failure.h"

#include <stddef.h>

/* On success the paths are in the order of their shards, and `output` is not their input. */
bool shards_check(char **paths, size_t count, const char *output, failure *why);

#endif
