/* A block of problems and their results, as the checks see them: F and G, F alone, or P, are its operands. */
#ifndef GPGCD_CHECKING_PROBLEM_H
#define GPGCD_CHECKING_PROBLEM_H

#include "checking/residual.h"

enum { MOST_OPERANDS = 2 };

/* The datasets that belong to one of F, G and P. */
typedef struct {
  const char *given, *weights, *cofactors, *perturbed;
} operand_names;

/* Of F and G, or of P and then NULLs. */
const operand_names *operand_names_for(bool is_several);

typedef struct {
  results_array given, weights, cofactors, perturbed;
} operand_arrays;

/* What a block of results holds for one operand. */
operand_arrays operand_stored(const results_block *block, const operand_names *names);

typedef struct {
  weighting_rule rule;
  double tolerance, sigma; /* or 0 */
  double min_degree, max_degree;
  const int32_t *degrees; /* that were asked for, or NULL if they were sought */
  uint64_t first;         /* the index of row 0 in its batch */
  bool is_several, is_sampled;
  results_array given[MOST_OPERANDS], weights[MOST_OPERANDS];
} posed_block;

static inline size_t polynomial_count(const posed_block *posed) {
  return posed->given[0].depth + posed->given[1].depth;
}

static inline size_t operand_of(const posed_block *posed, size_t position) {
  return position >= posed->given[0].depth;
}

static inline size_t place_of(const posed_block *posed, size_t position) {
  return position - operand_of(posed, position) * posed->given[0].depth;
}

posed_polynomial posed_at(const posed_block *posed, size_t row, size_t position);

/* What the input of one problem shows without any solving. */
typedef struct {
  size_t count, shortest;       /* the polynomials that are not zero, and the least length among them */
  size_t free_count, most_free; /* coefficients of weight 0: in all, and in any one polynomial */
  bool has_bad_weight, has_held;
  bool has_missing, has_not_finite; /* a coefficient that is not finite: one that is free, and any other */
} problem_survey;

problem_survey survey_problem(const posed_block *posed, size_t row);

bool degree_is_possible(const problem_survey *survey, double degree);

/* Whether there are as many known coefficients as the factors have unknown ones. */
bool degree_is_determined(const problem_survey *survey, double degree);

#endif
