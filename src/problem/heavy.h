/* A weight that dwarfs the others cannot be used as it stands: the rounding of its one coefficient would
 * outweigh the whole distance. Such a coefficient is solved as a held one, whose penalty stops rising at the
 * true weight. So the answer tends to that for infinity. */
#ifndef GPGCD_PROBLEM_HEAVY_H
#define GPGCD_PROBLEM_HEAVY_H

#include "problem/row.h"

/* The row itself, or a copy with infinity in place of each heavy weight. NULL when memory has run out. */
const given_row *hold_heavy_weights(arena *memory, const given_row *row);

#endif
