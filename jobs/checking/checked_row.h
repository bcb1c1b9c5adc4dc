/* What the checks of the three questions share. */
#ifndef GPGCD_CHECKING_CHECKED_ROW_H
#define GPGCD_CHECKING_CHECKED_ROW_H

#include "checking/answer_check.h"
#include "checking/junk.h"
#include "gpgcd.h"

#include <stdio.h>

typedef struct {
  const posed_block *posed;
  const answer_block *answers;
  size_t row;
  problem_survey survey;
  double degree;
  unsigned warnings;
  check_memory *memory;
  answer_fault *fault;
} checked_row;

#define faulty(self, ...) ((void)snprintf((self)->fault->text, sizeof(self)->fault->text, __VA_ARGS__), false)

typedef struct {
  /* Whether the input calls for this status; and whether only solving could tell that it does not. */
  bool (*is_due)(const checked_row *self, int status);
  bool (*is_plausible)(const checked_row *self, int status);
  /* For a row without an answer, of the question's own datasets. */
  bool (*is_blank)(const checked_row *self);
  bool (*check_answer)(const checked_row *self);
} question_checks;

extern const question_checks divisor_checks, roots_checks, fraction_checks;

static inline const operand_names *names_at(const checked_row *self, size_t position) {
  return &operand_names_for(self->posed->is_several)[operand_of(self->posed, position)];
}

static inline const operand_arrays *arrays_at(const checked_row *self, size_t position) {
  return &self->answers->operands[operand_of(self->posed, position)];
}

static inline coefficients stored_at(const checked_row *self, const results_array *array, size_t position) {
  return without_padding(polynomial_at(array, self->row, place_of(self->posed, position)));
}

typedef struct {
  char text[48];
} polynomial_label;

/* "U", or "cofactors[3]". */
static inline polynomial_label label_of(const checked_row *self, const char *name, size_t position) {
  polynomial_label label;
  if (self->posed->is_several)
    (void)snprintf(label.text, sizeof label.text, "%s[%zu]", name, position);
  else
    (void)snprintf(label.text, sizeof label.text, "%s", name);
  return label;
}

/* The polynomial at `position` as it was solved, given the length and the roots at 0 that the answer gives
 * it. `which` is the one of memory->cleaned to use. */
static inline posed_polynomial solved_at(const checked_row *self, size_t position, size_t length,
                                         size_t zero_roots, size_t which) {
  const posed_polynomial p = posed_at(self->posed, self->row, position);
  return self->warnings & GPGCD_WARNING_JUNK
             ? without_junk(&p, length, zero_roots, &self->memory->cleaned[which])
             : p;
}

#endif
