/* What users ask about a cohort of rows. The methods are asked only for answers at given degrees. */
#ifndef GPGCD_QUESTIONS_QUESTIONS_H
#define GPGCD_QUESTIONS_QUESTIONS_H

#include "methods/methods.h"
#include "problem/output.h"

typedef struct {
  double tolerance; /* 0 if degrees are given */
  weighting weights;
  bool exact;
} question;

/* Solves each answer's task, at its degree or by the tolerance. */
void solve_answers(solver_core *solver, const question *asked, row_answer *answers, int count);

/* Set each answer's `condition`, and its `lower_bound`. */
void find_conditions(solver_core *solver, row_answer *answers, int count);
void find_lower_bounds(solver_core *solver, row_answer *answers, int count);

/* Rounds, measures and writes them. */
void write_answers(solver_core *solver, const question *asked, const result_sheet *sheet, row_answer *answers,
                   int count);

/* Gives each task, which is at degree 0, the highest degree that is found within the tolerance. */
void search_degrees(solver_core *solver, double tolerance, task_list tasks);

/* For unweighted answers that are exact to rounding: the last digits of H, from componentwise steps. */
void polish_componentwise(solver_core *solver, const question *asked, row_answer *answers, int count);

/* Replaces the unweighted answers that are far off componentwise; see gpgcd_set_exact(). */
void check_componentwise(solver_core *solver, const question *asked, row_answer *answers, int count);

#endif
