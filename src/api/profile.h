/* The least distance at every degree, and which tolerance to take from it. */
#ifndef GPGCD_API_PROFILE_H
#define GPGCD_API_PROFILE_H

#include "api/solver.h"

/* As gpgcd_profile(), for this question, and a batch of one problem that has been checked. */
gpgcd_error find_profile(gpgcd_solver *solver, question asked, const gpgcd_batch *batch, double *distances,
                         size_t count);

/* The results of FIND_PROFILE. */
gpgcd_error write_profiles(gpgcd_solver *solver, const gpgcd_batch *batch, const result_sheet *sheet);

/* For a lone problem in which a search found no divisor: sets the solver's `remark` to what would find one.
 * False if nothing would. */
bool find_hint(gpgcd_solver *solver, const gpgcd_batch *batch, bool is_reweighted);

/* To that many decimal digits. */
double rounded_to(double value, int digits);

#endif
