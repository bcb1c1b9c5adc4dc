/* The question of a fraction in lowest terms. */
#ifndef GPGCD_QUESTIONS_FRACTIONS_FRACTIONS_H
#define GPGCD_QUESTIONS_FRACTIONS_FRACTIONS_H

#include "questions/questions.h"

/* Solves and writes rows that have been read, with their junk, and whose last polynomial is not zero. May
 * reorder them. */
void answer_fractions(solver_core *solver, const question *asked, const result_sheet *sheet,
                      row_answer *answers, int count);

#endif
