/* The one problem that `pair` was given, and all that it finds for it. */
#ifndef GPGCD_PASTE_ANSWER_ANSWER_H
#define GPGCD_PASTE_ANSWER_ANSWER_H

#include "cli/problem_options.h"
#include "paste/answer/remarks.h"

#include <stdint.h>

typedef struct {
  double *values; /* highest power first, as gpgcd.h has them; NULL if there is no answer */
  size_t count;
} coefficient_list;

typedef struct {
  problem_options options;
  bool wants_roots, wants_profile;
  gpgcd_field field;
  size_t count;
  coefficient_list *polynomials;
} typed_problem;

typedef struct {
  const typed_problem *problem;
  coefficient_list h, monic, *cofactors, *perturbed;
  coefficient_list roots, *cofactor_roots; /* complex, whatever the field */
  double distance, relative_distance, weighted_distance, condition, lower_bound;
  int32_t degree, other_degree, iterations;
  int8_t status, path;
  uint8_t warnings, proven;
  remark_list remarks;
  coefficient_list profile; /* real: the least distance at each degree from 0 */
  int32_t gap_degree;       /* the last before the profile's widest gap, or -1 */
  double gap_tolerance;
} pair_answer;

/* Call answer_free() whether or not this succeeds. A status other than ok is no failure. */
bool answer_find(const typed_problem *problem, pair_answer *answer, failure *why);
void answer_free(pair_answer *self);

static inline size_t doubles_in(gpgcd_field field) { return field == GPGCD_COMPLEX ? 2 : 1; }

/* Without its leading zeros. The zero polynomial has no coefficients left. */
coefficient_list unpadded(gpgcd_field field, coefficient_list p);

static inline bool answer_is_reweighted(const pair_answer *self) {
  return self->warnings & GPGCD_WARNING_REWEIGHTED;
}

static inline bool answer_is_weighted(const pair_answer *self) {
  return answer_is_reweighted(self) || problem_is_weighted(&self->problem->options);
}

/* What to add to the command, before another option, to measure as this answer does. */
static inline const char *added_weighting(const pair_answer *self) {
  return answer_is_reweighted(self) ? "--componentwise " : "";
}

#endif
