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

enum { MESSAGE_SIZE = 512 };

struct gpgcd_solver {
  solver_core core;
  question asked; /* as the options have it; see pose_question() */
  finding find;
  unsigned save;
  gpgcd_language language;
  bool has_user_defaults; /* see gpgcd_create_for() */
  bool is_lone;
  size_t workers;
  kept_results kept;
  char last_error[MESSAGE_SIZE], remark[MESSAGE_SIZE];
};

/* A new solver, or NULL when memory has run out. */
gpgcd_solver *solver_with_options_of(const gpgcd_solver *model);

/* As snprintf() into MESSAGE_SIZE bytes. Then each {option}, {option=value} and {switch=} in the text is
 * spelled as in the solver's language. Returns `text`. */
__attribute__((format(printf, 3, 4))) const char *spell(const gpgcd_solver *solver, char *text,
                                                        const char *format, ...);

/* Keeps such a text for gpgcd_last_error(), and returns GPGCD_ERROR_ARGUMENT. `solver` may be NULL. */
__attribute__((format(printf, 2, 3))) gpgcd_error refuse_argument(gpgcd_solver *solver, const char *format,
                                                                  ...);

/* The same for any other error. */
gpgcd_error report_error(gpgcd_solver *solver, gpgcd_error error);

/* What the options ask of this batch, which may be NULL if it is not known yet. */
question pose_question(const gpgcd_solver *solver, const gpgcd_batch *batch);

/* Refuses a batch that cannot be read, or that the options do not allow. */
gpgcd_error check_batch(gpgcd_solver *solver, const gpgcd_batch *batch);

/* The coefficients of one of an operand's polynomials, without its padding. A lone problem needs no padding,
 * so there a leading 0 with the weight 0 is a free coefficient. */
int given_length(const gpgcd_solver *solver, gpgcd_field field, const gpgcd_operand *operand, size_t row,
                 size_t place);

/* Finds the divisors of a batch that has been checked. */
gpgcd_error solve_batch(gpgcd_solver *solver, const question *asked, const gpgcd_batch *batch,
                        const result_sheet *sheet);

#endif
