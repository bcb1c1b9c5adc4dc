/* Roots that are all taken to be simple. A function that needs memory and has none returns false. */
#ifndef GPGCD_QUESTIONS_ROOTS_SIMPLE_H
#define GPGCD_QUESTIONS_ROOTS_SIMPLE_H

#include "paths/core.h"
#include "questions/roots/balanced.h"

/* As many as p's degree, each as good as the rounding of p's terms allows. */
bool find_rough_roots(solver_core *solver, const balanced_polynomial *p, scalar *roots);

/* The residue of p / (p's leading coefficient times the product of all the x - root) at each root. If p has
 * as many roots, that is Weierstrass's correction, and the sensitivities that this sets are p's. */
bool find_residues(solver_core *solver, const balanced_polynomial *p, root_set *roots, scalar *residues);

/* From approximations, the roots of p as it is stored, to their last digits, and their sensitivities. False
 * also if they do not settle. */
bool polish_simple_roots(solver_core *solver, const balanced_polynomial *p, root_set *roots);

/* How far such a root may still be from the true one. */
double polishing_error(const root_set *roots, int i);

/* Makes a real polynomial's computed roots real or exactly conjugate, in the order of a root_set. */
void pair_conjugates(root_set *roots);

/* Reorders such roots so that products of their factors stay small. */
bool order_for_products(arena *memory, gpgcd_field field, root_set *roots);

#endif
