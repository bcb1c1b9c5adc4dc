#include "paste/answer/factoring.h"

#include "cli/messages.h"
#include "cli/values.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const option factoring_option_table[] = {
    {"tolerance", "T", read_positive, offsetof(factoring_options, tolerance),
     .help =
         "The coefficients are noisy or rounded: each may change by about T of its size. Without it they are "
         "exact but for the rounding of the program that made them."},
    {"keep-tiny", NULL, read_flag, offsetof(factoring_options, keep_tiny),
     .help = "Keep end coefficients so tiny that they would be taken for rounding errors, and so for zeros."},
    {"json", NULL, read_flag, offsetof(factoring_options, style.json),
     .help = "Print one JSON object, with complex numbers as [re, im]."},
    {"ascending", NULL, read_flag, offsetof(factoring_options, style.ascending),
     .help =
         "Lists of coefficients have the lowest power first, in and out, as in numpy.polynomial. Expressions "
         "are read as written."},
    {0}};

const gpgcd_array *array_named(const gpgcd_call *call, const char *attribute) {
  const gpgcd_array *array;
  for (size_t i = 0; (array = gpgcd_array_at(call, i)) && strcmp(array->attribute, attribute) != 0;)
    i++;
  return array;
}

double number_named(const gpgcd_call *call, const char *attribute) {
  const gpgcd_array *array = array_named(call, attribute);
  switch (array->type) {
  case GPGCD_TYPE_DOUBLE:
    return *(const double *)array->entries;
  case GPGCD_TYPE_INT32:
    return *(const int32_t *)array->entries;
  default:
    return *(const uint8_t *)array->entries;
  }
}

static bool has_answer(const gpgcd_call *call) {
  return number_named(call, "status") <= GPGCD_STATUS_NOT_CONVERGED;
}

coefficient_list list_of(const gpgcd_call *call, const gpgcd_array *array) {
  return has_answer(call) ? (coefficient_list){(double *)array->entries, array->width}
                          : (coefficient_list){0};
}

/* All but the denominator share an operand, with leading zeros. */
static double *lay_out(const typed_problem *problem, gpgcd_operand arrays[2]) {
  const size_t count = problem->count - (problem->count > 1), parts = doubles_in(problem->field);
  size_t width = 1;
  for (size_t k = 0; k < count; k++)
    width = problem->polynomials[k].count > width ? problem->polynomials[k].count : width;
  double *padded = calloc(count * width + 1, parts * sizeof *padded);
  for (size_t k = 0; padded && k < count; k++) {
    const coefficient_list p = problem->polynomials[k];
    memcpy(padded + parts * ((k + 1) * width - p.count), p.values, parts * p.count * sizeof *padded);
  }
  const coefficient_list last = problem->polynomials[problem->count - 1];
  arrays[0] = (gpgcd_operand){.polynomials = count, .width = width, .coefficients = padded};
  arrays[1] = (gpgcd_operand){.polynomials = 1, .width = last.count, .coefficients = last.values};
  return padded;
}

static gpgcd_error set_options(gpgcd_solver *solver, const char *find, const factoring_options *options) {
  gpgcd_error error = gpgcd_set_text(solver, "find", find);
  error = error ? error : gpgcd_set_number(solver, "lone", 1);
  error = error ? error : gpgcd_set_number(solver, "keep_tiny", options->keep_tiny);
  error = error ? error : gpgcd_set_number(solver, "sampled", options->sampled);
  return error ? error : gpgcd_set_tolerance(solver, options->tolerance);
}

static void print_entries(const printer *self, const gpgcd_call *call, factors_printer *print) {
  const bool json = self->style.json;
  const int status = (int)number_named(call, "status");
  if (json)
    printf("{\"degree\": %d", (int)number_named(call, "degree"));
  print(self, call);
  print_scalar(self, "distance", number_named(call, "distance"));
  print_flag(self, "status", status, gpgcd_status_name(status));
  if (json || number_named(call, "warnings") != 0)
    print_warnings(self, (unsigned)number_named(call, "warnings"));
  if (json) {
    print_integer(self, "iterations", (int)number_named(call, "iterations"));
    print_scalar(self, "other_distance", number_named(call, "other_distance"));
  }
  puts(json ? "}" : "");
}

static int report(gpgcd_call *call, const printer *self, factors_printer *print) {
  if (self->style.json || has_answer(call))
    print_entries(self, call, print);
  (void)fflush(stdout);
  gpgcd_remark_kind kind = GPGCD_REMARK_NOTE;
  const char *text;
  for (size_t i = 0; (text = gpgcd_remark_at(call, i, &kind)); i++)
    print_remark(text, kind);
  return exit_status_for((int)number_named(call, "status"));
}

int factor_and_print(const char *find, const typed_problem *problem, const factoring_options *options,
                     factors_printer *print) {
  gpgcd_operand arrays[2];
  double *padded = lay_out(problem, arrays);
  const gpgcd_batch batch = {problem->field, 1, arrays, problem->count > 1 ? 2 : 1, NULL};
  gpgcd_solver *solver = NULL;
  gpgcd_call *call = NULL;
  gpgcd_error error = padded ? gpgcd_create_for(&solver, GPGCD_LANGUAGE_SHELL) : GPGCD_ERROR_MEMORY;
  error = error ? error : set_options(solver, find, options);
  error = error ? error : gpgcd_begin_call(solver, &batch, &call);
  error = error ? error : gpgcd_finish(call);
  int status = error == GPGCD_ERROR_MEMORY ? FAILURE_RUNNING : FAILURE_USAGE;
  if (error)
    print_error("%s", solver ? gpgcd_last_error(solver) : gpgcd_error_message(error));
  else
    status = report(call, &(printer){options->style, problem->field}, print);
  gpgcd_discard(call);
  gpgcd_destroy(solver);
  free(padded);
  return status;
}
