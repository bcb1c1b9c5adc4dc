/* Text is a list if it can be read as one, and otherwise an expression. */
#include "paste/readers.h"

#include <stdlib.h>
#include <string.h>

/* Blanks out quotes around the whole text, which a shell did not take. */
static void drop_quotes(char *plain) {
  char *first = plain + strspn(plain, " \n");
  char *last = *first == '"' || *first == '\'' ? strrchr(first, *first) : first;
  if (last > first && last[1 + strspn(last + 1, " \n")] == '\0')
    *first = *last = ' ';
}

/* Maxima's "(%o3)", wherever it stands. */
static void drop_maxima_label(char *plain) {
  char *label = strstr(plain, "(%o");
  if (label && *after_digits(label + 3) == ')')
    memset(label, ' ', (size_t)(after_digits(label + 3) - label) + 1);
}

bool read_polynomial(const pasted_text *text, scanner *self, pasted_coefficients *result,
                     pasted_coefficients *below) {
  *self = (scanner){.at = text->plain};
  if (read_list(text, self, result)) {
    if (result->count == 1 && self->exponent) {
      result->exponent_letter = *self->exponent;
      result->letter_offset = text->offsets[self->exponent - text->plain];
    }
    return true;
  }
  free(result->values);
  *result = (pasted_coefficients){0};
  return read_expression(text, self, result, below);
}

static bool parse(const char *typed, bool as_fraction, pasted_fraction *result, paste_error *error) {
  const size_t size = strlen(typed) + 1;
  const pasted_text text = {typed, malloc(size), malloc(size * sizeof(size_t))};
  *result = (pasted_fraction){0};
  *error = (paste_error){0, "out of memory"};
  bool ok = text.plain && text.offsets;
  if (ok) {
    copy_as_ascii(typed, text.plain, text.offsets);
    drop_quotes(text.plain);
    drop_maxima_label(text.plain);
    scanner reader = {.at = text.plain};
    ok = as_fraction ? read_fraction(&text, &reader, result)
                     : read_polynomial(&text, &reader, result->parts, NULL);
    *error = (paste_error){text.offsets[reader.at - text.plain], reader.reason};
  }
  if (!ok) {
    free(result->parts[0].values);
    free(result->parts[1].values);
    *result = (pasted_fraction){0};
  }
  free(text.plain);
  free(text.offsets);
  return ok;
}

bool paste_parse(const char *typed, pasted_coefficients *result, paste_error *error) {
  pasted_fraction whole;
  const bool ok = parse(typed, false, &whole, error);
  *result = whole.parts[0];
  return ok;
}

bool paste_parse_fraction(const char *typed, pasted_fraction *result, paste_error *error) {
  return parse(typed, true, result, error);
}

bool paste_fits_variable(const pasted_coefficients *self, const char *variable, paste_error *error) {
  *error = (paste_error){self->letter_offset, NULL};
  if (*variable && *self->variable && strcmp(self->variable, variable) != 0)
    error->reason = "an earlier polynomial has another variable; write all in the same one";
  if (*variable && self->exponent_letter == variable[0] && !variable[1])
    error->reason = EXPONENT_OR_VARIABLE;
  return !error->reason;
}
