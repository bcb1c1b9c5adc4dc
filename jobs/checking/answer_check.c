#include "checking/answer_check.h"

#include "checking/checked_row.h"

answer_block answers_in(const results_block *block, bool is_several) {
  answer_block answers = {.question = block->batch->file->question,
                          .status = results_array_named(block, "status"),
                          .degree = results_array_named(block, "degree"),
                          .warnings = results_array_named(block, "warnings"),
                          .index = results_array_named(block, "index"),
                          .d = results_array_named(block, "d"),
                          .h = results_array_named(block, "H"),
                          .lower_bound = results_array_named(block, "lower_bound"),
                          .proven = results_array_named(block, "proven"),
                          .roots = results_array_named(block, "roots"),
                          .multiplicities = results_array_named(block, "multiplicities"),
                          .errors = results_array_named(block, "errors"),
                          .numerator = results_array_named(block, "numerator"),
                          .denominator = results_array_named(block, "denominator"),
                          .cancelled = results_array_named(block, "cancelled"),
                          .response_error = results_array_named(block, "response_error")};
  for (distance_kind kind = 0; kind < DISTANCE_KINDS; kind++)
    answers.distances[kind] = results_array_named(block, distance_name(kind));
  for (size_t k = 0; k < MOST_OPERANDS; k++)
    answers.operands[k] = operand_stored(block, &operand_names_for(is_several)[k]);
  return answers;
}

bool check_memory_failed(const check_memory *self) {
  return self->weights.failed || self->cleaned[0].failed || self->cleaned[1].failed || self->products.failed;
}

void check_memory_free(check_memory *self) {
  buffer_free(&self->weights);
  buffer_free(&self->cleaned[0]);
  buffer_free(&self->cleaned[1]);
  buffer_free(&self->products);
}

static bool check_status(const checked_row *self, const question_checks *checks) {
  const double claimed = self->answers->status.values[self->row];
  if (!(claimed >= 0 && claimed < MOST_STATUSES && gpgcd_status_name((int)claimed)))
    return faulty(self, "the status %g is unknown", claimed);
  const int status = (int)claimed;
  if (checks->is_due(self, status))
    return true;
  if (status >= GPGCD_STATUS_NOT_FINITE && status != GPGCD_STATUS_TOO_LARGE &&
      !checks->is_plausible(self, status))
    return faulty(self, "the status is %s, but the %s is not", gpgcd_status_name(status),
                  question_noun(self->answers->question));
  for (int due = 0; gpgcd_status_name(due); due++)
    if (checks->is_due(self, due))
      return faulty(self, "the status is %s, but must be %s", gpgcd_status_name(status),
                    gpgcd_status_name(due));
  return true;
}

static bool check_no_answer(const checked_row *self, const question_checks *checks) {
  const results_array *distances = self->answers->distances;
  bool blank = self->degree == -1 && checks->is_blank(self);
  for (distance_kind kind = 0; kind < DISTANCE_KINDS; kind++)
    blank &= !distances[kind].values || isnan(distances[kind].values[self->row]);
  return blank || faulty(self, "the status allows no answer, but the results are not NaN and degree -1");
}

/* In the powers below `length`. */
static bool same_values(coefficients p, coefficients q, size_t length) {
  for (size_t power = 0; power < length; power++)
    for (size_t part = 0; part < 2; part++) {
      const double a = coefficient_of(p, power, part), b = coefficient_of(q, power, part);
      if (a != b && !(isnan(a) && isnan(b)))
        return false;
    }
  return true;
}

static bool check_saved_polynomial(const checked_row *self, size_t position) {
  const operand_arrays *arrays = arrays_at(self, position);
  const posed_polynomial p = posed_at(self->posed, self->row, position);
  const coefficients saved = stored_at(self, &arrays->given, position);
  const char *differing = NULL;
  if (arrays->given.values &&
      (saved.length != p.values.length || !same_values(saved, p.values, saved.length)))
    differing = names_at(self, position)->given;
  else if (arrays->weights.values &&
           !same_values(stored_at(self, &arrays->weights, position), p.weights, p.values.length))
    differing = names_at(self, position)->weights;
  return !differing ||
         faulty(self, "the saved %s is not the input's", label_of(self, differing, position).text);
}

static bool check_copies(const checked_row *self) {
  const double *index = self->answers->index.values, *d = self->answers->d.values;
  if (index && index[self->row] != (double)(self->posed->first + self->row))
    return faulty(self, "index is %.0f, out of sequence", index[self->row]);
  if (d && d[self->row] != (self->posed->degrees ? self->posed->degrees[self->row] : -1))
    return faulty(self, "the saved d is not the input's");
  for (size_t position = 0; position < polynomial_count(self->posed); position++)
    if (!check_saved_polynomial(self, position))
      return false;
  return true;
}

static bool check_counts(const checked_row *self) {
  for (size_t k = 0; k < MOST_OPERANDS; k++) {
    const operand_arrays *arrays = &self->answers->operands[k];
    const size_t depth = self->posed->given[k].depth;
    if ((self->answers->question == QUESTION_DIVISOR && arrays->cofactors.depth != depth) ||
        (arrays->perturbed.values && arrays->perturbed.depth != depth))
      return faulty(self, "the results are not those of the %zu polynomials that the input has",
                    polynomial_count(self->posed));
  }
  return true;
}

bool answer_holds(const posed_block *posed, const answer_block *answers, size_t row, check_memory *memory,
                  answer_fault *fault) {
  static const question_checks *const by_question[] = {[QUESTION_DIVISOR] = &divisor_checks,
                                                       [QUESTION_ROOTS] = &roots_checks,
                                                       [QUESTION_LOWEST_TERMS] = &fraction_checks};
  const question_checks *checks = by_question[answers->question];
  const checked_row self = {posed,
                            answers,
                            row,
                            survey_problem(posed, row),
                            answers->degree.values[row],
                            answers->warnings.values ? results_bits(answers->warnings.values[row]) : 0,
                            memory,
                            fault};
  if (!check_counts(&self) || !check_copies(&self) || !check_status(&self, checks))
    return false;
  return answers->status.values[row] <= GPGCD_STATUS_NOT_CONVERGED ? checks->check_answer(&self)
                                                                   : check_no_answer(&self, checks);
}
