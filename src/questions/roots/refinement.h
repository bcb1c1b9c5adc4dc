/* The nearest polynomial whose roots have given multiplicities (Z. Zeng, "Computing multiple roots of inexact
 * polynomials", Mathematics of Computation 74, 2005), componentwise and with exact residuals. */
#ifndef GPGCD_QUESTIONS_ROOTS_REFINEMENT_H
#define GPGCD_QUESTIONS_ROOTS_REFINEMENT_H

#include "paths/core.h"
#include "questions/roots/balanced.h"

/* Moves the roots by Gauss-Newton steps, sets their sensitivities, and returns the distance of that
 * polynomial from p, without the roots' rounding. Infinity if they do not settle. Counts its steps. */
double refine_roots(solver_core *solver, const balanced_polynomial *p, root_set *roots, int *steps);

/* A spread counts if it explains this many times what is left. */
#define LEAST_SIGNIFICANCE 4

/* What the residual of refined roots says, to first order, of each being several. */
typedef struct {
  /* The e for which (x - z)^2 - e, in the place of two of z's factors, fits best. It is 0 where that explains
   * little, and for a double root, which it always fits. */
  scalar *squares;
  int count;       /* of distinct roots, if each that was tried were two */
  double distance; /* that is then left; infinite if none was */
} spreads;

spreads find_spreads(solver_core *solver, const balanced_polynomial *p, const root_set *roots);

/* The bytes that it takes for so many distinct roots. */
double refinement_bytes(const balanced_polynomial *p, int count);

/* The distance from p to the nearest polynomial with just these roots. Here and in the others they are in the
 * order for products. */
double distance_to_roots(arena *memory, const balanced_polynomial *p, const root_set *roots);

/* The monic polynomial with these simple roots, rounded once. False when memory has run out. */
bool multiply_out_roots(arena *memory, gpgcd_field field, const root_set *roots, double *coefficients);

#endif
