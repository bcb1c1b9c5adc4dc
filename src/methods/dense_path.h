/* The default method's operations by orthogonal factorisations, which do not square the condition. Each sets
 * the task's report as the kernel operation of the same name does. */
#ifndef GPGCD_METHODS_DENSE_PATH_H
#define GPGCD_METHODS_DENSE_PATH_H

#include "solver.h"

void dense_start(gpgcd_solver *solver, task *job);
void dense_fit_cofactors(gpgcd_solver *solver, task *job);

/* One step with the task's damping, after which U and V are fitted to the new H. It is taken only if it
 * helps. */
void dense_step(gpgcd_solver *solver, task *job);

void dense_separation(gpgcd_solver *solver, task *job);
void dense_condition(gpgcd_solver *solver, task *job);

#endif
