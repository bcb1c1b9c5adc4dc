#include "pipeline/worker/solve_chunk.h"

#include "pipeline/worker/arrangement.h"

#include "output/checksums.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* A problem that leaves its chunk begins again, and alone in its lanes. Below this that cannot pay. */
#define LEAST_SLOW_SECONDS 0.05

typedef struct {
  pair_lengths *lengths;
  bool *is_set_aside;
} row_notes;

static double *coefficients_of(const input_rows *pairs, size_t operand) {
  return operand ? pairs->g : pairs->f;
}

static double *weights_of(const input_rows *pairs, size_t operand) {
  return operand ? pairs->g_weights : pairs->f_weights;
}

static void fill_own_columns(const chunk *unit, const input_rows *pairs, const column_role *roles,
                             const result_block *block) {
  for (size_t which = 0; which < block->layout.count; which++) {
    const column_role role = roles[which];
    const void *const copied[FROM_INDEX + 1] = {[FROM_COEFFICIENTS] = coefficients_of(pairs, role.operand),
                                                [FROM_WEIGHTS] = weights_of(pairs, role.operand),
                                                [FROM_DEGREES] = pairs->degrees};
    if (copied[role.source])
      memcpy(block->columns[which], copied[role.source], unit->count * column_bytes(&block->layout, which));
    for (size_t row = 0; role.source == FROM_INDEX && row < unit->count; row++)
      ((int64_t *)block->columns[which])[row] = (int64_t)(unit->index + row);
  }
}

/* Rows that are set aside become zero, which the solver passes over at once, whatever their weights. */
static void note_rows(const solver_setup *setup, const chunk *unit, const input_rows *pairs,
                      row_notes notes) {
  const row_form *form = &unit->form;
  pair_lengths judged = {0, 0, 0};
  bool is_long = false;
  for (size_t row = 0; row < unit->count; row++) {
    const pair_lengths lengths = chunk_lengths(unit, pairs, row);
    if (lengths.f != judged.f || lengths.g != judged.g || lengths.count != judged.count)
      is_long = estimate_seconds(setup->solver, form, lengths, -1) > setup->routes.long_seconds;
    judged = lengths;
    notes.lengths[row] = lengths;
    notes.is_set_aside[row] = unit->stage == STAGE_BULK && (is_long || setup->routes.shares_all);
    for (size_t operand = 0; notes.is_set_aside[row] && operand < form_operands(form); operand++) {
      const size_t bytes = form_depth(form) * form_width(form, operand) * coefficient_bytes(form->is_complex);
      memset((char *)coefficients_of(pairs, operand) + row * bytes, 0, bytes);
    }
  }
}

static int deferred_degree(const routing *routes, const chunk *unit) {
  if (unit->is_placed)
    return INT_MAX;
  if (unit->stage != STAGE_BULK)
    return unit->stage == STAGE_ALONE ? routes->shared_degree : NOTHING_SHARED;
  return routes->shared_degree != NOTHING_SHARED && routes->shared_degree < routes->long_degree
             ? routes->shared_degree
             : routes->long_degree;
}

static gpgcd_operand operand_of(const row_form *form, const input_rows *pairs, size_t operand) {
  const size_t depth = form_depth(form), width = form_width(form, operand);
  return (gpgcd_operand){
      depth,        width, coefficients_of(pairs, operand), depth * width, weights_of(pairs, operand),
      depth * width};
}

static gpgcd_operand take_last(gpgcd_operand *set, bool is_complex) {
  gpgcd_operand last = *set;
  set->polynomials--;
  last.polynomials = 1;
  last.coefficients += set->polynomials * set->width * (is_complex ? 2 : 1);
  return last;
}

static gpgcd_error solve(const solver_setup *setup, const chunk *unit, const input_rows *pairs,
                         const column_role *roles, const result_block *block, int8_t *warnings,
                         const journal *log) {
  const row_form *form = &unit->form;
  gpgcd_operand polynomials[] = {operand_of(form, pairs, 0), operand_of(form, pairs, 1)};
  const bool splits_p = form->polynomials && form->question == QUESTION_LOWEST_TERMS;
  if (splits_p)
    polynomials[1] = take_last(&polynomials[0], form->is_complex);
  const gpgcd_batch batch = {form->is_complex ? GPGCD_COMPLEX : GPGCD_REAL, unit->count, polynomials,
                             form_operands(form) + splits_p,
                             form->question == QUESTION_DIVISOR ? pairs->degrees : NULL};
  gpgcd_output outputs[MOST_COLUMNS + 1] = {{.name = "warnings"}};
  outputs[0].rows = warnings;
  size_t count = !form->has_warnings;
  for (size_t which = 0; which < block->layout.count; which++)
    if (roles[which].source == FROM_SOLVER)
      outputs[count++] = (gpgcd_output){roles[which].result, block->columns[which],
                                        block->layout.columns[which].width, roles[which].operand};
  const double slow_seconds =
      unit->stage == STAGE_BULK ? fmax(setup->routes.long_seconds, LEAST_SLOW_SECONDS) : 0;
  solver_defer_dense(setup->solver, (dense_deferral){deferred_degree(&setup->routes, unit),
                                                     unit->stage == STAGE_ALONE, slow_seconds});
  solver_set_backend(setup->solver, unit->stage == STAGE_SHARED ? setup->backend : NULL);
  (void)gpgcd_set_number(setup->solver, "single", form->is_single);
  solver_set_journal(setup->solver, unit->stage == STAGE_BULK ? NULL : log);
  return gpgcd_solve_into(setup->solver, &batch, outputs, count);
}

static void mark_set_aside(const result_block *block, const bool *is_set_aside) {
  int8_t *status = block_column(block, "status");
  for (size_t row = 0; row < block->count; row++)
    if (is_set_aside[row])
      status[row] = STATUS_DEFERRED;
}

/* A pair that goes on to a later stage is counted there, and one without an answer has its status. */
static void count_warnings(const result_block *block, const int8_t *warnings, uint64_t *counts) {
  const int8_t *status = block_column(block, "status");
  for (size_t row = 0; row < block->count; row++)
    if (warnings[row] && (status[row] == GPGCD_STATUS_OK || status[row] == GPGCD_STATUS_NOT_CONVERGED))
      for (int kind = 0; kind < WARNING_KINDS; kind++)
        counts[kind] += (uint8_t)warnings[row] >> kind & 1U;
}

static void sum_finished_rows(const chunk *unit, const result_block *block, uint64_t *checksums) {
  const int8_t *status = block_column(block, "status");
  for (size_t begin = 0, end = 0; begin < block->count; begin = end + 1) {
    const int8_t *deferred = memchr(status + begin, (uint8_t)STATUS_DEFERRED, block->count - begin);
    end = deferred ? (size_t)(deferred - status) : block->count;
    checksums_add(checksums, unit->section_length, unit->row, block, (range){begin, end});
  }
}

message *solve_chunk(const solver_setup *setup, message *request, const journal *log) {
  const chunk *unit = (const chunk *)request->data;
  const stored_columns stored = stored_columns_of(&unit->form);
  message *reply =
      message_create(MESSAGE_OUTCOME, sizeof(outcome) + block_bytes(&stored.layout, unit->count));
  outcome *result = (outcome *)reply->data;
  *result = (outcome){.done = *unit};
  const result_block block = block_at(result + 1, &stored.layout, unit->count);

  const size_t note_bytes = unit->count * sizeof(pair_lengths);
  const size_t pair_bytes = unit->is_generated ? chunk_pair_bytes(unit) : 0;
  message *scratch = message_create(MESSAGE_CHUNK, note_bytes + pair_bytes + 2 * unit->count);
  const row_notes notes = {(pair_lengths *)scratch->data,
                           (bool *)scratch->data + note_bytes + pair_bytes + unit->count};
  int8_t *warnings = unit->form.has_warnings ? block_column(&block, "warnings")
                                             : (int8_t *)scratch->data + note_bytes + pair_bytes;
  const input_rows pairs =
      chunk_pairs_at(unit, unit->is_generated ? scratch->data + note_bytes : request->data + sizeof *unit);
  if (unit->is_generated && !chunk_generate(unit, &pairs)) {
    result->error = GPGCD_ERROR_MEMORY;
  } else {
    result->digest = unit->stage == STAGE_BULK ? chunk_digest(unit, &pairs) : 0;
    fill_own_columns(unit, &pairs, stored.roles, &block);
    note_rows(setup, unit, &pairs, notes);
    result->error = solve(setup, unit, &pairs, stored.roles, &block, warnings, log);
    result->refused_bytes = solver_refused_bytes(setup->solver);
  }
  if (!result->error) {
    mark_set_aside(&block, notes.is_set_aside);
    arrange_rows(&block, stored.roles, notes.lengths, setup->ascending);
    count_warnings(&block, warnings, result->warning_counts);
    sum_finished_rows(unit, &block, result->checksums);
  }
  message_release(scratch);
  return reply;
}
