/* Which dense work the ranks share. */
#ifndef GPGCD_PATHS_SHARING_H
#define GPGCD_PATHS_SHARING_H

#include "paths/core.h"

/* Whether ranks would have anything to divide among them. */
bool is_shareable(const solver_core *solver, const task *job);

/* The back end for the factorisations of that dense operation, or NULL if each rank does them for itself. */
const staircase_backend *shared_staircases(const solver_core *solver, path_operation operation,
                                           const task *job);

#endif
