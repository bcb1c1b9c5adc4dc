#include "paste/polynomials.h"

#include "cli/messages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A word as short as x^100000 takes megabytes. */
enum { MAX_COEFFICIENTS = 10000000 };

static const char QUOTING[] = "each word is one polynomial, so quote those that hold spaces";

typedef enum { FOR_DIVISOR, FOR_ROOTS, FOR_FRACTION } purpose;

typedef struct {
  operands typed;
  purpose purpose;
  int count; /* of polynomials: a word each, or two from one word */
  pasted_coefficients *lists;
  fraction_form form;
} reading;

typedef struct {
  char text[16];
} polynomial_name;

static polynomial_name name_of(const reading *self, int k) {
  const bool is_last = k == self->count - 1;
  polynomial_name name = {
      {self->purpose == FOR_ROOTS ? 'P' : (self->purpose == FOR_DIVISOR ? "FG" : "ND")[is_last]}};
  if (self->count > 2 && (self->purpose == FOR_DIVISOR || !is_last))
    (void)snprintf(name.text, sizeof name.text, "%c%d", self->purpose == FOR_DIVISOR ? 'P' : 'N', k + 1);
  return name;
}

static bool refuse_word(const reading *self, int k, const paste_error *error) {
  if (self->count > self->typed.count)
    paste_print_error("the fraction", self->typed.words[0], error);
  else
    paste_print_error(name_of(self, k).text, self->typed.words[k], error);
  return false;
}

static bool parse_whole_fraction(reading *self) {
  pasted_fraction whole;
  paste_error error;
  if (!paste_parse_fraction(self->typed.words[0], &whole, &error))
    return refuse_word(self, 0, &error);
  memcpy(self->lists, whole.parts, sizeof whole.parts);
  self->form.is_printed = whole.is_printed;
  self->form.is_sampled = whole.is_sampled;
  if (!whole.parts[1].count)
    print_error("this is one polynomial; give %s. For its roots and their multiplicities, use 'gpgcd roots'",
                self->purpose == FOR_DIVISOR ? "two or more"
                                             : "a denominator too, or the fraction as '(N)/(D)'");
  return whole.parts[1].count > 0;
}

static bool parse_all(reading *self) {
  if (self->count > self->typed.count)
    return parse_whole_fraction(self);
  size_t total = 0;
  for (int k = 0; k < self->count; k++) {
    paste_error error;
    if (!paste_parse(self->typed.words[k], &self->lists[k], &error)) {
      refuse_word(self, k, &error);
      if (self->count > 2)
        print_note("%s", QUOTING);
      return false;
    }
    total += self->lists[k].count;
    if (total > MAX_COEFFICIENTS || k == GPGCD_MAX_POLYNOMIALS) {
      print_error("a command takes at most %d polynomials, with %d coefficients in all",
                  GPGCD_MAX_POLYNOMIALS, MAX_COEFFICIENTS);
      return false;
    }
  }
  return true;
}

static bool agree_on_variable(reading *self) {
  const char *first = "";
  for (int k = 0; k < self->count && !*first; k++)
    first = self->lists[k].variable;
  for (int k = 0; k < self->count; k++) {
    paste_error error;
    if (!paste_fits_variable(&self->lists[k], first, &error))
      return refuse_word(self, k, &error);
  }
  (void)snprintf(self->form.variable, VARIABLE_SIZE, "%s", first);
  return true;
}

/* A lone number among several polynomials is most likely a piece of one that the shell has split. */
static bool check_constants(const reading *self) {
  const pasted_coefficients *lists = self->lists;
  int numbers = 0, nonzero = -1;
  for (int k = self->count; k-- > 0;) {
    numbers += lists[k].count == 1;
    if (lists[k].count == 1 && (lists[k].values[0] != 0 || lists[k].values[1] != 0))
      nonzero = k;
  }
  if (self->count <= 2 || nonzero < 0)
    return true;
  if (numbers == self->count)
    print_error("all %d polynomials are single numbers; %s", numbers, QUOTING);
  else
    print_warning("%s is a single number, so the divisor can only be 1; %s", name_of(self, nonzero).text,
                  QUOTING);
  return numbers < self->count;
}

static void warn_of_shift(const char *name, const pasted_coefficients *list) {
  if (list->shift)
    print_warning("%s has negative powers, so the answer is for %s^%d times %s", name, list->variable,
                  list->shift, name);
}

/* Puts the highest power first, in place. */
static void arrange(pasted_coefficients *list, bool ascending) {
  double *values = list->values;
  const bool reversed = ascending && !*list->variable;
  for (size_t i = 0; reversed && i < list->count / 2 * 2; i++) {
    const size_t mirror = 2 * (list->count - 1 - i / 2) + i % 2;
    const double kept = values[i];
    values[i] = values[mirror];
    values[mirror] = kept;
  }
}

/* Multiplies all by the same power of the variable, so that the fraction keeps its value. */
static bool share_shift(reading *self) {
  int shift = 0;
  for (int k = 0; k < self->count; k++)
    shift = self->lists[k].shift > shift ? self->lists[k].shift : shift;
  if ((size_t)shift * (size_t)self->count > MAX_COEFFICIENTS) {
    print_error("clearing the negative powers would take more than %d coefficients", MAX_COEFFICIENTS);
    return false;
  }
  self->form.is_sampled |=
      strcmp(self->form.variable, "z") == 0 || (shift && strchr("Zq", *self->form.variable));
  for (pasted_coefficients *list = self->lists; list < self->lists + self->count; list++) {
    const size_t added = (size_t)(shift - list->shift), size = 2 * sizeof *list->values;
    double *grown = realloc(list->values, (list->count + added) * size);
    if (!grown) {
      print_error("%s", gpgcd_error_message(GPGCD_ERROR_MEMORY));
      return false;
    }
    memset(grown + 2 * list->count, 0, added * size);
    *list =
        (pasted_coefficients){.values = grown, .count = list->count + added, .is_complex = list->is_complex};
  }
  return true;
}

static coefficient_list packed(pasted_coefficients *list, gpgcd_field field) {
  for (size_t i = 0; field == GPGCD_REAL && i < list->count; i++)
    list->values[i] = list->values[2 * i];
  return (coefficient_list){list->values, list->count};
}

static int read_for(reading *self, bool ascending, typed_problem *problem) {
  self->count = self->typed.count == 1 && self->purpose != FOR_ROOTS ? 2 : self->typed.count;
  pasted_coefficients *lists = self->lists = calloc((size_t)self->count, sizeof *lists);
  problem->polynomials = calloc((size_t)self->count, sizeof *problem->polynomials);
  if (!lists || !problem->polynomials) {
    free(lists);
    print_error("%s", gpgcd_error_message(GPGCD_ERROR_MEMORY));
    return FAILURE_RUNNING;
  }
  bool ok = parse_all(self) && agree_on_variable(self) && check_constants(self);
  problem->count = (size_t)self->count;
  problem->field = GPGCD_REAL;
  for (int k = 0; k < self->count; k++) {
    arrange(&lists[k], ascending);
    if (lists[k].is_complex)
      problem->field = GPGCD_COMPLEX;
  }
  ok = ok && (self->purpose != FOR_FRACTION || share_shift(self));
  for (int k = 0; k < self->count; k++) {
    if (ok)
      warn_of_shift(name_of(self, k).text, &lists[k]);
    problem->polynomials[k] = packed(&lists[k], problem->field);
  }
  free(lists);
  return ok ? EXIT_SUCCESS : FAILURE_USAGE;
}

int read_polynomials(operands typed, bool ascending, typed_problem *problem, char variable[VARIABLE_SIZE]) {
  reading self = {.typed = typed, .purpose = FOR_DIVISOR};
  const int status = read_for(&self, ascending, problem);
  (void)snprintf(variable, VARIABLE_SIZE, "%s", *self.form.variable ? self.form.variable : "x");
  return status;
}

int read_lone_polynomial(operands typed, bool ascending, typed_problem *problem) {
  return read_for(&(reading){.typed = typed, .purpose = FOR_ROOTS}, ascending, problem);
}

int read_typed_fraction(operands typed, bool ascending, typed_problem *problem, fraction_form *form) {
  reading self = {.typed = typed, .purpose = FOR_FRACTION};
  const int status = read_for(&self, ascending, problem);
  *form = self.form;
  return status;
}

void free_polynomials(typed_problem *problem) {
  for (size_t k = 0; k < problem->count; k++)
    free(problem->polynomials[k].values);
  free(problem->polynomials);
}
