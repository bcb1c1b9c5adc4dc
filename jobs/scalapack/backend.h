/* The back end of matrix/matrix.h that ranks share: ScaLAPACK, with a 2-D block-cyclic layout.
 *
 * Every rank of the communicator makes the same calls in the same order, and gets the same bits and outcomes.
 * A journal that is used with it must therefore recall the same on all of them. */
#ifndef GPGCD_SCALAPACK_BACKEND_H
#define GPGCD_SCALAPACK_BACKEND_H

#include "matrix/matrix.h"

#include <mpi.h>

typedef struct {
  int rows, columns;
} process_grid;

/* The grid of exactly that many ranks that is nearest to square, with no more rows than columns. */
process_grid scalapack_default_grid(int ranks);

/* Collective. The grid is {0, 0} for the default, or else has exactly as many places as there are ranks.
 * Gives NULL on all ranks if it has not, or if memory ran out. */
dense_backend *scalapack_create(MPI_Comm ranks, process_grid grid);

/* Collective, and before MPI_Finalize. NULL is allowed. */
void scalapack_destroy(dense_backend *backend);

process_grid scalapack_grid(const dense_backend *backend);

#endif
