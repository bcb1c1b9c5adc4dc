/* Whether the roots of a divisor could be common by accident, because the polynomials' roots crowd there. */
#ifndef GPGCD_QUESTIONS_CROWDING_H
#define GPGCD_QUESTIONS_CROWDING_H

#include "methods/methods.h"

/* A root's crowding is the largest |p p'' / p'^2| there over the polynomials, and at most 1. It is about its
 * distance from the nearest root of p over that from the next, and so the chance of falling that near by
 * accident. */
typedef struct {
  double least, most; /* over the roots of H */
} crowding_range;

/* From here on, a root is hardly nearer to one root of a polynomial than to the next. */
#define CROWDED 0.1

/* Roots that crowd less than this stand apart, whatever the distance. */
#define APART 1e-4

crowding_range find_crowding(solver_core *solver, const task *job);

/* For an H of degree 1 or 2: whether a simple root of it lies where roots of some p are so close that errors
 * of this share of the coefficients blur them, though they are not one multiple root. Any point there would
 * do. Where p's slope is lost in the errors, its first derivative that has one is judged. */
bool lies_in_a_crowd(const task *job, double errors);

#endif
