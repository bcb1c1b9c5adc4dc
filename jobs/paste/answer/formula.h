/* Polynomials as people write them. */
#ifndef GPGCD_PASTE_ANSWER_FORMULA_H
#define GPGCD_PASTE_ANSWER_FORMULA_H

#include "paste/answer/answer.h"

/* The monic H on stdout, without terms that are as small as its rounding errors. */
void print_formula(const pair_answer *self, const char *variable);

/* Any polynomial, with all its terms. */
void print_terms(gpgcd_field field, coefficient_list p, const char *variable);

#endif
