/* A call that keeps its own results, so that a binding need only copy them. */
#include "api/columns.h"
#include "api/crew.h"
#include "base/huge_pages.h"

#include <stdlib.h>
#include <string.h>

/* In coefficients cubed, times iterations. It is one pair of degree 100, or 900 of degree 10, with the
 * default options: enough that a thread's start costs little beyond it, and a fraction of a second if all is
 * needed. */
static const double QUICK_WORK = 2e9;

struct gpgcd_call {
  gpgcd_solver *solver;
  gpgcd_batch batch;
  gpgcd_solved solved;
  gpgcd_result *results; /* one for each output; NULL if those are the caller's */
  crew *running;
  gpgcd_error error;
  gpgcd_array *arrays; /* once it is finished */
  size_t array_count;
  gpgcd_output *outputs; /* if they are its own. An arena's first block would cost a small call its speed */
  char *rows;
};

static bool is_quick(const gpgcd_solver *solver, const gpgcd_batch *batch) {
  double length = 0;
  for (size_t k = 0; k < batch->operand_count; k++)
    length += (double)(batch->operands[k].polynomials * batch->operands[k].width);
  const solver_core *core = &solver->core;
  const double degrees = solver->find == FIND_PROFILE ? length : 1;
  return (double)batch->problems * degrees * length * length * length * core->starts *
             fmax(core->max_iterations, 200) * fmax(core->effort, 1) <=
         QUICK_WORK;
}

/* In whole doubles, so that the next output is aligned. */
static size_t room_for(const gpgcd_batch *batch, const gpgcd_output *output) {
  return (batch->problems * output_row_bytes(batch, output) / sizeof(double) + 1) * sizeof(double);
}

static gpgcd_error make_outputs(gpgcd_call *self) {
  size_t count = 0;
  const gpgcd_error error = gpgcd_list_results(self->solver, &self->batch, NULL, 0, &count);
  if (error)
    return error;
  self->results = calloc(count, sizeof *self->results);
  gpgcd_output *outputs = self->outputs = calloc(count, sizeof *outputs);
  if (!self->results || !outputs)
    return report_error(self->solver, GPGCD_ERROR_MEMORY);
  (void)gpgcd_list_results(self->solver, &self->batch, self->results, count, &count);
  size_t bytes = 0;
  for (size_t i = 0; i < count; i++) {
    outputs[i] =
        (gpgcd_output){self->results[i].name, NULL, self->results[i].width, self->results[i].operand};
    bytes += room_for(&self->batch, &outputs[i]);
  }
  char *rows = self->rows = malloc(bytes + 1);
  if (!rows)
    return report_error(self->solver, GPGCD_ERROR_MEMORY);
  prefer_huge_pages(rows, bytes);
  for (size_t i = 0; i < count; rows += room_for(&self->batch, &outputs[i++]))
    outputs[i].rows = rows;
  self->solved = (gpgcd_solved){&self->batch, outputs, count};
  return GPGCD_SUCCESS;
}

static gpgcd_call *new_call(gpgcd_solver *solver, const gpgcd_batch *batch) {
  gpgcd_call *self = malloc(sizeof *self);
  if (self)
    *self = (gpgcd_call){.solver = solver, .batch = *batch};
  return self;
}

static void start(gpgcd_call *self) {
  if (!is_quick(self->solver, &self->batch))
    self->running = crew_start(self->solver, &self->solved);
  if (!self->running)
    self->error =
        gpgcd_solve_into(self->solver, &self->batch, self->solved.outputs, self->solved.output_count);
}

gpgcd_error gpgcd_begin_call(gpgcd_solver *solver, const gpgcd_batch *batch, gpgcd_call **call) {
  IN_DEFAULT_ENVIRONMENT;
  if (call)
    *call = NULL;
  if (!solver || !batch || !call)
    return refuse_argument(solver, "%s is NULL", batch ? "call" : "batch");
  gpgcd_call *self = new_call(solver, batch);
  const gpgcd_error error = self ? make_outputs(self) : report_error(solver, GPGCD_ERROR_MEMORY);
  if (!self || error) {
    gpgcd_discard(self);
    return error;
  }
  start(*call = self);
  return GPGCD_SUCCESS;
}

gpgcd_error gpgcd_begin_into(gpgcd_solver *solver, const gpgcd_solved *work, gpgcd_call **call) {
  IN_DEFAULT_ENVIRONMENT;
  if (call)
    *call = NULL;
  if (!solver || !work || !call)
    return refuse_argument(solver, "%s is NULL", work ? "call" : "work");
  const gpgcd_error error = check_batch(solver, work->batch);
  if (error || is_quick(solver, work->batch))
    return error ? error : gpgcd_solve_into(solver, work->batch, work->outputs, work->output_count);
  result_sheet sheet;
  const gpgcd_error refusal = sheet_of_outputs(solver, work, &sheet); /* before they are cut into slices */
  if (refusal)
    return refusal;
  if (!(*call = new_call(solver, work->batch)))
    return report_error(solver, GPGCD_ERROR_MEMORY);
  (*call)->solved = (gpgcd_solved){&(*call)->batch, work->outputs, work->output_count};
  start(*call);
  return GPGCD_SUCCESS;
}

int gpgcd_wait(gpgcd_call *call, double seconds) {
  IN_DEFAULT_ENVIRONMENT;
  return !call || !call->running || crew_wait(call->running, seconds);
}

/* The arrays in an output: one for each of its polynomials. */
static size_t arrays_in(const gpgcd_call *self, size_t i) {
  const gpgcd_output *output = &self->solved.outputs[i];
  return output->width
             ? output_row_bytes(&self->batch, output) / (output->width * entry_bytes(self->results[i].type))
             : 1;
}

/* `spans` is NULL for a batch. */
static void add_arrays(gpgcd_call *self, size_t i, const size_t *spans, size_t polynomials) {
  const gpgcd_result *result = &self->results[i];
  const size_t count = arrays_in(self, i), width = result->width ? result->width : 1,
               bytes = entry_bytes(result->type);
  for (size_t k = 0; k < count; k++) {
    const char *rows = (const char *)self->solved.outputs[i].rows + k * width * bytes;
    size_t span[2] = {0, width};
    if (spans && result->width && count == 1)
      memcpy(span, spans + 2 * i, sizeof span);
    else if (spans && result->width)
      span[0] = width - (size_t)fmax(unpadded_count(self->batch.field, (const double *)rows, width), 1);
    self->arrays[self->array_count++] = (gpgcd_array){.attribute = result->attribute,
                                                      .entries = rows + span[0] * bytes,
                                                      .problems = self->batch.problems,
                                                      .width = span[1] - span[0],
                                                      .stride = count * width,
                                                      .members = result->is_per_operand ? polynomials
                                                                 : count > 1            ? count
                                                                                        : 0,
                                                      .type = result->type,
                                                      .is_number = !result->width};
  }
}

static gpgcd_error describe_arrays(gpgcd_call *self) {
  const size_t outputs = self->solved.output_count;
  size_t count = 0, polynomials = 0;
  for (size_t i = 0; i < outputs; i++)
    count += arrays_in(self, i);
  for (size_t k = 0; k < self->batch.operand_count; k++)
    polynomials += self->batch.operands[k].polynomials;
  self->arrays = calloc(count + 1, sizeof *self->arrays);
  size_t *spans = calloc(outputs + 1, 2 * sizeof *spans);
  if (!self->arrays || !spans) {
    free(spans);
    return report_error(self->solver, GPGCD_ERROR_MEMORY);
  }
  const bool is_lone = self->solver->is_lone && self->batch.problems == 1;
  const gpgcd_error error = is_lone ? gpgcd_find_spans(self->solver, &self->solved, spans) : GPGCD_SUCCESS;
  for (size_t i = 0; !error && i < outputs; i++)
    add_arrays(self, i, is_lone ? spans : NULL, polynomials);
  free(spans);
  return error;
}

gpgcd_error gpgcd_finish(gpgcd_call *call) {
  if (!call)
    return GPGCD_ERROR_ARGUMENT;
  if (call->running) {
    const gpgcd_error error = crew_join(call->running);
    call->error = error ? report_error(call->solver, error) : GPGCD_SUCCESS;
    call->running = NULL;
  }
  if (!call->error && call->results && !call->arrays)
    call->error = describe_arrays(call);
  return call->error;
}

const gpgcd_array *gpgcd_array_at(const gpgcd_call *call, size_t index) {
  return call && index < call->array_count ? &call->arrays[index] : NULL;
}

const char *gpgcd_remark_at(gpgcd_call *call, size_t index, gpgcd_remark_kind *kind) {
  return call && call->array_count ? gpgcd_remark(call->solver, &call->solved, index, kind) : NULL;
}

void gpgcd_discard(gpgcd_call *call) {
  if (!call)
    return;
  if (call->running) {
    crew_interrupt(call->running);
    (void)crew_join(call->running);
  }
  free(call->results);
  free(call->outputs);
  free(call->rows);
  free(call->arrays);
  free(call);
}
