/* What is their own in the interface of the two questions that factor: roots, and lowest terms. */
#ifndef GPGCD_API_FACTORS_H
#define GPGCD_API_FACTORS_H

#include "api/solver.h"

question pose_factors(const gpgcd_solver *solver);

/* Refuse what belongs to another question. */
gpgcd_error check_factor_options(gpgcd_solver *solver, bool has_degrees, bool has_weights);
gpgcd_error check_factor_operands(gpgcd_solver *solver, const gpgcd_batch *batch);
gpgcd_error refuse_sampled(gpgcd_solver *solver);

/* Each spells into `text`, or returns NULL where the words for a divisor serve. `other_distance` is a lone
 * problem's, and infinite for a batch. */
const char *explain_factor_warning(const gpgcd_solver *solver, char *text, gpgcd_warning warning,
                                   double other_distance);
const char *explain_factor_status(const gpgcd_solver *solver, char *text, int status);

/* Of so many roots that the coefficients alone would cancel. */
const char *explain_held_back(const gpgcd_solver *solver, char *text, int count);

#endif
