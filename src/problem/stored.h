/* Between a task's answer and the numbers that the user gets. */
#ifndef GPGCD_PROBLEM_STORED_H
#define GPGCD_PROBLEM_STORED_H

#include "problem/input.h"
#include "problem/task.h"

/* Sets `to` to h with norm 1 and its highest nonzero coefficient positive, and returns what h was divided by.
 */
scalar store_divisor(gpgcd_field field, double *to, const double *h, int count);

/* to = from * by * power_of_two, without -0, whose sign could differ between kernels. */
void multiply_into(gpgcd_field field, double *to, const double *from, int count, scalar by,
                   double power_of_two);

/* Sets `to` to the task's H and cofactors as they are stored, each cofactor times its polynomial's scale. It
 * has room for the factors of the row as given, and may be the task's own if that is unweighted. False if
 * they are too large for doubles. */
bool round_factors(const task *job, double *to);

/* The same as a new task on the row as given, to be measured. NULL if there is none. */
task *task_as_stored(arena *memory, task *job);

/* The reverse, for H alone: sets that of a task from a stored one of its whole degree. */
void set_divisor_from_stored(task *job, const double *h);

/* The reverse for an unweighted task: gives it the factors of `stored`. */
void set_factors_from_stored(task *job, const task *stored);

/* Makes a task from task_as_stored() measure the weighted distance of `of`. False when memory has run out. */
bool weigh_stored(arena *memory, task *stored, const problem *of);

/* The distance that `of` minimises, in its units, from the measured costs of such a task. */
double minimised_distance(const task *stored, const problem *of);

#endif
