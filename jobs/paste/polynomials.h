/* The words of a command line as the polynomials of one problem, in one variable and one field. */
#ifndef GPGCD_PASTE_POLYNOMIALS_H
#define GPGCD_PASTE_POLYNOMIALS_H

#include "paste/answer/answer.h"
#include "paste/paste.h"

/* Sets the problem's field and polynomials, and `variable`, which is x if all are lists. One word may be a
 * fraction, for F and G. Prints its own errors and warnings, and returns an exit status. Call
 * free_polynomials() in any case. */
int read_polynomials(operands typed, bool ascending, typed_problem *problem, char variable[VARIABLE_SIZE]);

/* The same for one polynomial, whose roots are sought. */
int read_lone_polynomial(operands typed, bool ascending, typed_problem *problem);

/* What a fraction's text says beside its coefficients. */
typedef struct {
  char variable[VARIABLE_SIZE]; /* empty if all are lists */
  bool is_printed;              /* with a line of dashes */
  bool is_sampled;              /* by its caption, its variable z or its negative powers of q */
} fraction_form;

/* The same for numerators and then their denominator, or for one word that is a whole fraction. */
int read_typed_fraction(operands typed, bool ascending, typed_problem *problem, fraction_form *form);

void free_polynomials(typed_problem *problem);

#endif
