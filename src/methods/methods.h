/* What is done with a cohort of tasks. Each function may reorder its list. */
#ifndef GPGCD_METHODS_H
#define GPGCD_METHODS_H

#include "solver.h"

/* By the solver's method and number of starts, at each task's degree. */
void solve_tasks(gpgcd_solver *solver, task_list tasks);

/* Gives each task the highest degree, down to 0, at which solve_tasks() ends within the tolerance. */
void search_degrees(gpgcd_solver *solver, task_list tasks);

/* Sets report.sigma_k, the reciprocal of the condition. */
void find_conditions(gpgcd_solver *solver, task_list tasks);

/* Sets `threshold` to a distance that no pair with a divisor of the task's degree comes within. */
void find_lower_bounds(gpgcd_solver *solver, task_list tasks);

/* A perturbation of norm 1 moves a singular value of N by no more than this. */
double subresultant_sensitivity(shape size);

/* Sets each highest[i] to the last degree from task i's own up that is not ruled out: past it, N's smallest
 * singular value is proven to exceed the task's `threshold`, times the sensitivity if that is a distance. */
void bisect_degrees(gpgcd_solver *solver, task_list tasks, bool is_distance, int *highest);

#endif
