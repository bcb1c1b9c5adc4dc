/* Roots that H might have, each with what it would cost. */
#ifndef GPGCD_METHODS_PRICING_H
#define GPGCD_METHODS_PRICING_H

#include "methods/roots.h"
#include "paths/path.h"

typedef struct {
  scalar z;
  int degree;  /* 2 where it stands for a real polynomial's pair of conjugates */
  double cost; /* of making it, alone, a root of every polynomial */
  int place;   /* settles ties */
} priced_root;

typedef struct {
  const double *p;
  int degree, count;
  const priced_root *roots; /* costliest first */
} root_source;

/* The same roots, with the best spread of them last. A subset of exactly common roots is as near as it is
 * well conditioned. */
root_source order_by_spread(arena *memory, gpgcd_field field, root_source from);

/* The roots of p, or NULL if finding them would take far longer than solving the task. */
const scalar *affordable_roots(solver_core *solver, const task *job, const double *p, int degree);

/* Those of p, as the task's problem prices them. Empty without `roots`. */
root_source price_roots(solver_core *solver, const task *job, const double *p, int degree,
                        const scalar *roots);

/* Those of the task's own H. */
root_source price_divisor(solver_core *solver, const task *job);

/* Those of some of its cofactors, each of which has one near any further common root. */
root_source price_cofactors(solver_core *solver, const task *job);

/* The roots of F, those of G, and the means of those that are nearest to each other. */
enum { PAIR_SOURCES = 3 };
void find_pair_sources(solver_core *solver, const task *job, root_source sources[PAIR_SOURCES]);

#endif
