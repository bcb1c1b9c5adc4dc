#include "pipeline/chunk.h"

#include "generator/pairs.h"
#include "output/digest.h"

/* Reading, hashing and writing a pair, which the solver's estimate leaves out. */
static const double handling_seconds = 5e-8;

result_block outcome_block(outcome *self) {
  const stored_columns stored = stored_columns_of(&self->done.form);
  return block_at(self + 1, &stored.layout, self->done.count);
}

static size_t parts(const chunk *self) { return self->form.is_complex ? 2 : 1; }

size_t chunk_pair_bytes(const chunk *self) {
  return self->count * (form_input_bytes(&self->form) + sizeof(int32_t));
}

input_rows chunk_pairs_at(const chunk *self, void *memory) {
  const row_form *form = &self->form;
  const size_t f_count = self->count * form_depth(form) * form->f_width,
               g_count = self->count * form->g_width;
  double *f = memory, *g = f + f_count * parts(self), *rest = g + g_count * parts(self);
  if (!form->has_weights)
    return (input_rows){form->f_width, form->g_width, f, g, (int32_t *)rest, NULL, NULL};
  return (input_rows){form->f_width, form->g_width, f, g, (int32_t *)(rest + f_count + g_count),
                      rest,          rest + f_count};
}

bool chunk_generate(const chunk *self, const input_rows *pairs) {
  for (size_t row = 0; row < self->count; row++)
    pairs->degrees[row] = self->degree;
  return generate_pairs(&self->point, self->seed, self->index, self->count, pairs->f, pairs->g);
}

uint64_t chunk_digest(const chunk *self, const input_rows *pairs) {
  const row_form *form = &self->form;
  return digest_rows(&(digested_rows){self->batch_digest, self->index, self->count, form->f_width,
                                      form->g_width, form->is_complex, pairs->f, pairs->g,
                                      form->has_degrees ? pairs->degrees : NULL, form->polynomials,
                                      pairs->f_weights, pairs->g_weights});
}

pair_lengths form_lengths(const row_form *form) {
  return form->polynomials ? (pair_lengths){form->f_width, form->f_width, form->polynomials}
                           : (pair_lengths){form->f_width, form->g_width, 2};
}

static size_t length_at(const chunk *self, const double *rows, size_t width, size_t row) {
  return unpadded_length(rows + row * width * parts(self), width, self->form.is_complex);
}

pair_lengths chunk_lengths(const chunk *self, const input_rows *pairs, size_t row) {
  const size_t depth = self->form.polynomials;
  if (!depth)
    return (pair_lengths){length_at(self, pairs->f, pairs->f_width, row),
                          length_at(self, pairs->g, pairs->g_width, row), 2};
  pair_lengths lengths = {0, 0, 0};
  for (size_t k = row * depth; k < (row + 1) * depth; k++) {
    const size_t length = length_at(self, pairs->f, pairs->f_width, k);
    if (length > 0)
      lengths = (pair_lengths){length > lengths.f ? length : lengths.f,
                               length < lengths.g || !lengths.count ? length : lengths.g, lengths.count + 1};
  }
  return lengths;
}

problem_size estimated_size(const row_form *form, pair_lengths lengths, int32_t degree) {
  const int m = lengths.f > 2 ? (int)lengths.f - 1 : 1;
  /* Multiple roots are those that a polynomial shares with its derivative. */
  const size_t second = form->question == QUESTION_ROOTS ? (size_t)m : lengths.g;
  const int n = second > 2 ? (int)second - 1 : 1;
  const int lower = m < n ? m : n;
  return (problem_size){form->is_complex ? GPGCD_COMPLEX : GPGCD_REAL,
                        lengths.count > 2 ? (int)lengths.count : 2, m, n,
                        degree < 1 || degree > lower ? (lower + 1) / 2 : degree};
}

double estimate_seconds(const gpgcd_solver *solver, const row_form *form, pair_lengths lengths,
                        int32_t degree) {
  const problem_size size = estimated_size(form, lengths, degree);
  return handling_seconds +
         1e-9 * solver_estimate_work(solver, size.field, size.polynomials,
                                     form->has_weights || form->question != QUESTION_DIVISOR, size.m, size.n,
                                     size.d);
}
