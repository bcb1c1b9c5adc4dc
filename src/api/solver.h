/* The inside of a gpgcd_solver. */
#ifndef GPGCD_API_SOLVER_H
#define GPGCD_API_SOLVER_H

#include "api/program.h"
#include "base/environment.h"
#include "questions/questions.h"

/* The results of the last gpgcd_solve_batch(). */
typedef struct {
  arena memory, older; /* used in turn */
  gpgcd_field field;
  size_t pairs;
  result_sheet sheet;
  int *counts; /* of each pair's F and G, without padding */
} kept_results;

struct gpgcd_solver {
  solver_core core;
  question asked;
  unsigned save;
  kept_results kept;
  char last_error[160];
};

/* Keeps the text for gpgcd_last_error(), and returns GPGCD_ERROR_ARGUMENT. `solver` may be NULL. */
__attribute__((format(printf, 2, 3))) gpgcd_error refuse_argument(gpgcd_solver *solver, const char *format,
                                                                  ...);

/* The same for any other error. */
gpgcd_error report_error(gpgcd_solver *solver, gpgcd_error error);

/* Refuses a batch that cannot be read, or that the options do not allow. */
gpgcd_error check_batch(gpgcd_solver *solver, const gpgcd_batch *batch);

/* Solves a batch that has been checked. */
gpgcd_error solve_batch(gpgcd_solver *solver, const gpgcd_batch *batch, const result_sheet *sheet);

#endif
