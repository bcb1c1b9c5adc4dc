/* Brackets and separators. Lists may nest as long as they make one row or one column. */
#include "paste/readers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST_NESTING = 8 };

enum { BY_BLANK = 1, BY_LINE = 2, BY_COMMA = 4, BY_SEMICOLON = 8 };

/* What has been seen in one list, to judge at its end whether it has only one reading. */
typedef struct {
  size_t items;
  unsigned separators;
  const char *mixed;         /* where a second kind of separator first came */
  const char *gap;           /* the first coefficient's gap */
  const char *decimal_comma; /* the first comma that stands as in 1,5 */
  const char *row;           /* the first item with several coefficients */
  const char *debit;         /* the first item like (3.25), which is how spreadsheets may show -3.25 */
  bool spaced_comma;
  size_t like_numpy, gaps;
} list_survey;

static bool parse_list(const pasted_text *text, scanner *self, pasted_coefficients *result, int depth);

static bool ends_list(const char *at) { return !*at || strchr(")]}", *at) || strncmp(at, "dtype=", 6) == 0; }

/* Steps over the name of a container or a number type, such as np.array, np.float64 or Complex{Int64}, and
 * says whether it is a complex type. Other functions, such as poly or roots, would change the numbers. */
static bool skip_type_name(scanner *self) {
  static const char *const known[] = {"array",  "asarray",  "matrix",   "tensor",  "poly1d",
                                      "vector", "list",     "c",        "any",     "number",
                                      "float",  "int",      "bigfloat", "bigint",  "double",
                                      "real",   "rational", "complex",  "complexf"};
  const char *end = after_name(self->at), *name = self->at;
  for (const char *at = name; at < end; at++)
    name = *at == '.' ? at + 1 : name;
  size_t length = (size_t)(end - name);
  while (length && isdigit((unsigned char)name[length - 1]))
    length--;
  if (*end == '{')
    end += strspn(end, "{}, 0123456789ABCFIRabegilmnoptx");
  for (size_t i = 0; i < sizeof known / sizeof *known; i++)
    if (strlen(known[i]) == length && strncasecmp(name, known[i], length) == 0 && closer_of(*end)) {
      self->at = end;
      return strncasecmp(name, "complex", strlen("complex")) == 0;
    }
  return false;
}

/* MATLAB's .' only transposes; ' conjugates too. */
static bool skip_transpose(scanner *self, const pasted_coefficients *result) {
  if (accept_word(self, ".'") || !accept_word(self, "'") || !result->is_complex)
    return true;
  return refuse(self, self->at - 1,
                "in MATLAB and Julia ' also conjugates; leave it out, or write the conjugates");
}

/* complex(1, 2) */
static bool join_parts(scanner *self, const char *opener, pasted_coefficients *result, size_t first) {
  double *parts = result->values + 2 * first;
  if (result->count - first > 2 || (result->count - first == 2 && (parts[1] != 0 || parts[3] != 0)))
    return refuse(self, opener, "expected a real and an imaginary part in these brackets");
  if (result->count - first == 2)
    parts[1] = parts[2];
  result->count = first + 1;
  result->is_complex = true;
  return true;
}

static bool parse_bracketed(const pasted_text *text, scanner *self, pasted_coefficients *result, int depth,
                            bool complex_type) {
  const char *opener = self->at++;
  const size_t first = result->count;
  if (depth == DEEPEST_NESTING)
    return refuse(self, opener, "there are too many brackets within brackets");
  /* Not complex([1 2]), which has two coefficients. */
  const bool takes_parts = complex_type && *opener == '(' && *after_blanks(self->at) != '[';
  if (!parse_list(text, self, result, depth + 1))
    return false;
  if (accept_word(self, "dtype="))
    self->at = after_name(self->at);
  if (*self->at != closer_of(*opener))
    return refuse(self, opener, "this bracket is not closed by its own kind; is the list cut short?");
  self->at++;
  return (!takes_parts || join_parts(self, opener, result, first)) && skip_transpose(self, result);
}

/* By MATLAB's rule a blank ends an entry, unless it is within brackets or on both sides of a sign. NULL if
 * the entry cannot be a formula: it has no sign of one, or is all in one pair of brackets. */
static const char *end_of_formula(const char *start) {
  const char *at = start, *first_closed = NULL;
  bool has_sign = false;
  for (int depth = 0; *at && (depth || !strchr(",;\n)]}", *at)); at++) {
    if (!depth && *at == ' ') {
      at = after_blanks(at);
      if (!*at || !strchr("+-*/^", *at) || at[1] != ' ')
        break;
      has_sign |= strchr("*/^", *at) != NULL;
      at = after_blanks(at + 1) - 1;
    }
    has_sign |= strchr("*/^qpP", *at) || *at == FOREIGN;
    depth += (closer_of(*at) != '\0') - (strchr(")]}", *at) != NULL);
    if (!first_closed && !depth && closer_of(*start))
      first_closed = at;
  }
  while (at > start && at[-1] == ' ')
    at--;
  return has_sign && first_closed != at - 1 ? at : NULL;
}

static bool parse_item(const pasted_text *text, scanner *self, pasted_coefficients *result, int depth,
                       list_survey *seen) {
  const char *start = self->at;
  const size_t first = result->count;
  const char *end = self->scale ? NULL : end_of_formula(start);
  pasted_coefficients formula = {0};
  const bool ok = !end || read_formula(text, self, end, &formula);
  seen->items++;
  if (ok && formula.count) {
    memcpy(result->values + 2 * result->count++, formula.values, 2 * sizeof *formula.values);
    result->is_complex |= formula.is_complex;
  }
  free(formula.values);
  if (!ok || formula.count)
    return ok;
  const bool complex_type = skip_type_name(self);
  if (closer_of(*self->at)) {
    if (!parse_bracketed(text, self, result, depth, complex_type))
      return false;
    if (!seen->debit && start[0] == '(' && start[1 + strspn(start + 1, "0123456789.")] == ')')
      seen->debit = start;
    seen->row = !seen->row && result->count > first + 1 ? start : seen->row;
    return true;
  }
  coefficient next;
  if (!scan_coefficient(self, &next))
    return false;
  result->values[2 * first] = next.real;
  result->values[2 * first + 1] = next.imaginary;
  result->count++;
  result->is_complex |= next.has_imaginary;
  seen->gap = seen->gap ? seen->gap : next.gap;
  seen->gaps += next.gap != NULL;
  seen->like_numpy += next.like_numpy;
  return true;
}

static void survey_comma(list_survey *seen, const char *item, const char *comma) {
  const char *digits = item + (*item == '-' || *item == '+');
  if (!seen->decimal_comma && after_digits(digits) == comma && isdigit((unsigned char)comma[1]) &&
      *after_digits(comma + 1) != '.')
    seen->decimal_comma = comma;
  seen->spaced_comma |= comma[1] == ' ';
}

/* Steps from the end of `item` to the next one, or to the end of the list. */
static bool parse_separator(scanner *self, const char *item, int depth, list_survey *seen) {
  const char *end = self->at;
  self->passed_heading = false;
  const bool new_line = skip_space(self);
  const char *mark = self->at;
  unsigned kind = accept_word(self, ",") ? BY_COMMA : accept_word(self, ";") ? BY_SEMICOLON : 0;
  skip_space(self);
  if (ends_list(self->at))
    return true;
  if (kind == BY_COMMA)
    survey_comma(seen, item, mark);
  if (!kind) {
    if (mark == end)
      return refuse_here(self);
    if ((*mark == '-' || *mark == '+') && mark[1] == ' ')
      return refuse(self, mark,
                    "this sign stands apart from its number; join them, or put a comma before it");
    /* Within brackets numpy breaks a long row anywhere. */
    kind = new_line && depth == 0 && !self->passed_heading ? BY_LINE : BY_BLANK;
    mark = end;
  }
  if (!seen->mixed && (seen->separators & ~kind))
    seen->mixed = mark;
  seen->separators |= kind;
  return true;
}

static bool check_one_reading(scanner *self, const list_survey *seen) {
  if (seen->decimal_comma && (seen->mixed || seen->spaced_comma))
    return refuse(self, seen->decimal_comma,
                  "this may be a decimal comma or a thousands separator; write decimals with a point, and "
                  "part all coefficients in the same way");
  if (seen->mixed)
    return refuse(self, seen->mixed,
                  "the separator changes here, as in a matrix; part all coefficients in the same way");
  if (seen->row && seen->items > 1)
    return refuse(
        self, seen->row,
        "this inner list may be a row of a matrix or a complex number; give one list, such as 1+2i, 3");
  if (seen->debit && seen->items > 1)
    return refuse(self, seen->debit,
                  "these brackets may mean a negative number; write it with its sign instead");
  /* numpy pads its shorter real parts: [1.25+2.j 3.  -1.j]. */
  const bool padded_by_numpy = seen->like_numpy == seen->items && seen->gaps < seen->items;
  if (seen->gap && seen->separators <= BY_BLANK && !padded_by_numpy)
    return refuse(
        self, seen->gap,
        "this space may part two coefficients or lie within one; write '1+2i' for one, or '1, 2i' for two");
  return true;
}

static bool parse_list(const pasted_text *text, scanner *self, pasted_coefficients *result, int depth) {
  list_survey seen = {0};
  skip_space(self);
  do {
    const char *item = self->at;
    if (!parse_item(text, self, result, depth, &seen) || !parse_separator(self, item, depth, &seen))
      return false;
  } while (!ends_list(self->at));
  return check_one_reading(self, &seen);
}

bool read_list(const pasted_text *text, scanner *self, pasted_coefficients *result) {
  const char *start = self->at;
  result->values = malloc(2 * (strlen(start) + 1) * sizeof *result->values);
  if (!result->values)
    return refuse(self, start, "out of memory");
  const size_t announced = skip_preamble(self);
  if (!parse_list(text, self, result, 0))
    return false;
  if (*self->at)
    return refuse(self, self->at, "this belongs to no opening bracket; is the start of the list missing?");
  if (announced && announced != result->count)
    return refuse(self, start, "the list does not have the length that is announced here; copy all of it");
  return true;
}
