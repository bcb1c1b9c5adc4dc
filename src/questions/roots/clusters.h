/* Multiple roots that errors have scattered only a little show as tight clusters of simple ones. */
#ifndef GPGCD_QUESTIONS_ROOTS_CLUSTERS_H
#define GPGCD_QUESTIONS_ROOTS_CLUSTERS_H

#include "questions/roots/balanced.h"

/* The share of the way to its nearest neighbour by which a componentwise change of 1 brings them together. */
double crowding(const root_set *roots, int i);

/* Whether a componentwise change of this size might make the root a multiple one, or more so. */
bool may_merge(const root_set *roots, int i, double change);

/* Puts one root in the place of each cluster that such a change might merge. False if there is none, or
 * memory has run out. */
bool merge_clusters(arena *memory, gpgcd_field field, const root_set *roots, double change, root_set *merged);

/* For a base and an exponent that are not negative. Beyond 1e100 and 1e-100 it is only large or small. */
double power_of(double base, int exponent);

/* Simple roots seldom come nearer to a multiple one by chance than this. */
#define RARE_CHANCE 1e-3

#endif
