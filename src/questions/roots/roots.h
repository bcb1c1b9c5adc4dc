/* The question of one polynomial's roots and their multiplicities. */
#ifndef GPGCD_QUESTIONS_ROOTS_ROOTS_H
#define GPGCD_QUESTIONS_ROOTS_ROOTS_H

#include "questions/questions.h"
#include "questions/roots/distinct.h"

/* Solves and writes rows that have been read, with their junk. */
void answer_roots(solver_core *solver, const question *asked, const result_sheet *sheet, row_answer *answers,
                  int count);

accuracy accuracy_of(const question *asked, const given_row *row);

/* A root as the user gets it. */
typedef struct {
  scalar value;
  double error;
  int multiplicity;
} listed_root;

/* Root i, in the units of the polynomial that was balanced. */
listed_root list_root(const root_finding *found, int i);

/* By real and then imaginary part. */
void sort_roots(listed_root *roots, int count);

#endif
