#include "paste/scanner.h"

#include "cli/printable.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const struct {
  unsigned first, last;
  char plain; /* '\0' for what has no width */
} lookalikes[] = {{'\t', '\t', ' '},      {'\n', '\r', '\n'},     {0xA0, 0xA0, ' '},
                  {0x2000, 0x200A, ' '},  {0x200B, 0x200F, '\0'}, {0x2010, 0x2013, '-'},
                  {0x2018, 0x2019, '\''}, {0x201C, 0x201D, '"'},  {0x2026, 0x2026, ELLIPSIS},
                  {0x2028, 0x2029, '\n'}, {0x202F, 0x202F, ' '},  {0x205F, 0x205F, ' '},
                  {0x2060, 0x2060, '\0'}, {0x2212, 0x2212, '-'},  {0x22EE, 0x22EF, ELLIPSIS},
                  {0x2500, 0x2500, '-'},  {0x3000, 0x3000, ' '},  {0xFEFF, 0xFEFF, '\0'}};

static char plain_character(unsigned code) {
  enum { FULL_WIDTH_SHIFT = 0xFF01 - '!' };
  for (size_t i = 0; i < sizeof lookalikes / sizeof *lookalikes; i++)
    if (code >= lookalikes[i].first && code <= lookalikes[i].last)
      return lookalikes[i].plain;
  if (code >= '!' + FULL_WIDTH_SHIFT && code <= '~' + FULL_WIDTH_SHIFT)
    return (char)(code - FULL_WIDTH_SHIFT);
  return (char)(code >= ' ' && code <= '~' ? code : FOREIGN);
}

/* Typesetters put a thin space between thousands, so there it must not part two numbers. */
static bool groups_digits(unsigned code, char before, const char *after) {
  return (code == 0x2009 || code == 0x202F) && isdigit((unsigned char)before) &&
         isdigit((unsigned char)*after);
}

/* The % of Maxima's and Scilab's %i and %pi. */
static bool marks_constant(const char *at) {
  const char *last = *at == '%' ? at + 1 + (at[1] == 'p') : at;
  return last > at && *last == 'i' && !isalnum((unsigned char)last[1]);
}

void copy_as_ascii(const char *text, char *plain, size_t *offsets) {
  size_t used = 0, at = 0;
  while (text[at]) {
    unsigned code;
    const size_t length = decode_utf8(text + at, &code);
    const bool foreign = !length || (used && groups_digits(code, plain[used - 1], text + at + length));
    offsets[used] = at;
    plain[used] = (char)(foreign ? FOREIGN : plain_character(code));
    used += plain[used] != '\0' && !marks_constant(text + at);
    at += length ? length : 1;
  }
  plain[used] = '\0';
  offsets[used] = at;
}

bool refuse(scanner *self, const char *place, const char *reason) {
  self->reached = self->at;
  self->at = place;
  self->reason = reason;
  return false;
}

static const char *explanation(const char *at) {
  if (*at == ELLIPSIS || strncmp(at, "..", 2) == 0)
    return "the text is shortened here; print it in full, without '...'";
  if (strncasecmp(at, "nan", 3) == 0 || strncasecmp(at, "inf", 3) == 0)
    return "coefficients must be finite";
  if (strncmp(at, "Polynomial", strlen("Polynomial")) == 0)
    return "a Polynomial has its lowest power first; give the bare list, and add --ascending";
  const char *variable = at + (*at == '*');
  if (*variable && strchr("xzst", *variable) && !isalpha((unsigned char)variable[1]))
    return "a list holds only numbers, and an expression such as x^2 - 3x + 2 has no commas or square "
           "brackets";
  if (*at == FOREIGN)
    return "this character is no part of a number";
  return *at ? "expected a number such as -3, 1.5e-3 or 1+2i, with commas or spaces between numbers"
             : "a number is missing";
}

bool refuse_here(scanner *self) { return refuse(self, self->at, explanation(self->at)); }

bool accept_word(scanner *self, const char *word) {
  const bool found = strncmp(self->at, word, strlen(word)) == 0;
  self->at += found ? strlen(word) : 0;
  return found;
}

const char *after_blanks(const char *text) { return text + strspn(text, " "); }
const char *after_digits(const char *text) { return text + strspn(text, "0123456789"); }

const char *after_name(const char *text) {
  if (isalpha((unsigned char)*text))
    while (isalnum((unsigned char)*text) || *text == '_' || *text == '.')
      text++;
  return text;
}

char closer_of(char opener) {
  static const char openers[] = "([{", closers[] = ")]}";
  return (char)(opener && strchr(openers, opener) ? closers[strchr(openers, opener) - openers] : '\0');
}

/* "Column 9", "Columns 1 through 8" or, from Octave, "Columns 9 and 10:". */
static bool skip_heading(scanner *self) {
  if (!accept_word(self, "Columns ") && !accept_word(self, "Column "))
    return false;
  self->at = after_digits(self->at);
  if (accept_word(self, " through ") || accept_word(self, " and "))
    self->at = after_digits(self->at);
  accept_word(self, ":");
  self->passed_heading = true;
  return true;
}

bool skip_space(scanner *self) {
  bool new_line = false;
  do {
    for (; *self->at == ' ' || *self->at == '\n'; self->at++)
      new_line |= *self->at == '\n';
  } while (skip_heading(self));
  return new_line;
}

/* "F =", "ans =" or IPython's "Out[3]:". */
static void skip_label(scanner *self) {
  scanner ahead = *self;
  if (accept_word(&ahead, "Out[")) {
    ahead.at = after_digits(ahead.at);
    if (accept_word(&ahead, "]:"))
      *self = ahead;
    return;
  }
  const char *end = after_name(self->at);
  if (end > self->at && *after_blanks(end) == '=')
    self->at = after_blanks(end) + 1;
}

/* "3-element Vector{Float64}:" */
static size_t skip_julia_header(scanner *self) {
  scanner ahead = {.at = after_digits(self->at)};
  if (!accept_word(&ahead, "-element ") || !strchr(ahead.at, ':'))
    return 0;
  const size_t length = strtoul(self->at, NULL, 10);
  self->at = strchr(ahead.at, ':') + 1;
  return length;
}

/* "1.0e+03 *", or Octave's "1.0000e+03 *". */
static void skip_common_factor(scanner *self) {
  scanner ahead = *self;
  if (!accept_word(&ahead, "1.0"))
    return;
  ahead.at += strspn(ahead.at, "0");
  if (!accept_word(&ahead, "e+") && !accept_word(&ahead, "e-"))
    return;
  const char *digits = ahead.at;
  ahead.at = after_digits(digits);
  const bool is_exponent = ahead.at > digits && ahead.at - digits <= 3;
  ahead.at = after_blanks(ahead.at);
  if (is_exponent && accept_word(&ahead, "*") && (*ahead.at == ' ' || *ahead.at == '\n')) {
    *self = ahead;
    self->scale = (int)strtol(digits - 1, NULL, 10);
  }
}

size_t skip_preamble(scanner *self) {
  skip_space(self);
  skip_label(self);
  skip_space(self);
  const size_t length = skip_julia_header(self);
  skip_common_factor(self);
  return length;
}
