/* The distinct roots of polynomials, with their multiplicities. docs/method.md has the method.
 */
#ifndef GPGCD_QUESTIONS_ROOTS_DISTINCT_H
#define GPGCD_QUESTIONS_ROOTS_DISTINCT_H

#include "questions/roots/finding.h"

void find_distinct_roots(solver_core *solver, root_finding *findings, int count);

#endif
