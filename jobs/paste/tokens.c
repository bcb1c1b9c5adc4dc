#include "paste/tokens.h"

#include "cli/printable.h"
#include "paste/paste.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { GREEK_PI = 0x3C0, SUPERSCRIPT_MINUS = 0x207B };

typedef struct {
  const pasted_text *text;
  scanner place;
  /* numpy's poly1d, SymPy and Maple print powers on a line of their own. `raised` is the next of them, and
   * `raised + drop` is the same column in the line below. */
  const char *raised;
  ptrdiff_t drop;
} lexer;

static unsigned code_at(const pasted_text *text, const char *at) {
  unsigned code;
  if (*at == FOREIGN && decode_utf8(text->typed + text->offsets[at - text->plain], &code))
    return code;
  return (unsigned char)*at;
}

static int superscript_digit(unsigned code) {
  static const unsigned digits[] = {0x2070, 0xB9, 0xB2, 0xB3, 0x2074, 0x2075, 0x2076, 0x2077, 0x2078, 0x2079};
  for (int digit = 0; digit < 10; digit++)
    if (code == digits[digit])
      return digit;
  return -1;
}

/* Greek, Cyrillic, and the italics of typeset formulas. */
static bool is_foreign_letter(unsigned code) {
  return (code >= 0x391 && code <= 0x3C9) || (code >= 0x410 && code <= 0x44F) ||
         (code >= 0x1D44E && code <= 0x1D467);
}

static bool is_subscript(unsigned code) { return code >= 0x2080 && code <= 0x2089; }

const char *after_symbol(const pasted_text *text, const char *at) {
  const bool is_plain = isalpha((unsigned char)at[*at == '_']);
  if (!is_plain && !is_foreign_letter(code_at(text, at)))
    return at;
  /* A Greek letter stands alone, so that 2πs and jω are products. */
  bool takes_letters = is_plain;
  for (at++;; at++) {
    takes_letters |= *at == '_';
    if (*at != '_' && !isdigit((unsigned char)*at) && !is_subscript(code_at(text, at)) &&
        !(takes_letters && isalpha((unsigned char)*at)))
      return at;
  }
}

static bool is_one_of(const token *name, const char *const *words) {
  const size_t length = (size_t)(name->end - name->at);
  while (*words && (strlen(*words) != length || strncmp(name->at, *words, length) != 0))
    words++;
  return *words != NULL;
}

/* Why a name may be something other than a variable, or NULL. */
static const char *doubt_about(const pasted_text *text, const token *name) {
  const char *at = name->at, *digits = at + 1;
  const ptrdiff_t length = name->end - at;
  if (text->offsets[name->end - text->plain] - text->offsets[at - text->plain] >= VARIABLE_SIZE)
    return "this name is too long for a variable";
  if (after_digits(digits) == name->end && length > 1 && (length > 2 || *digits > '1'))
    return "this may be a power or part of a name; write x^2 or x_2";
  if (length == 2 && isalpha((unsigned char)at[0]) && isalpha((unsigned char)at[1]) &&
      !is_one_of(name, (const char *const[]){"mu", "nu", "xi", NULL}))
    return "this may be one name or a product of two; write i*x for a product, and use one variable";
  if (length > 2 && (*name->end == '(' || *name->end == '['))
    return "the only function that is known is sqrt; write * for a product";
  return NULL;
}

static bool read_name(lexer *self, token *next) {
  static const char *const no_numbers[] = {"oo",      "zoo",    "None",    "NA", "null",
                                           "missing", "Column", "Columns", NULL};
  next->end = after_symbol(self->text, next->at);
  if (strncasecmp(next->at, "nan", 3) == 0 || strncasecmp(next->at, "inf", 3) == 0 ||
      is_one_of(next, no_numbers))
    return refuse_here(&self->place);
  self->place.at = next->end;
  if (is_one_of(next, (const char *const[]){"i", "j", "I", "J", "im", NULL}))
    next->kind = TOKEN_UNIT;
  else if (is_one_of(next, (const char *const[]){"pi", "Pi", "PI", NULL}) ||
           (code_at(self->text, next->at) == GREEK_PI && next->end == next->at + 1))
    next->kind = TOKEN_PI;
  else if (is_one_of(next, (const char *const[]){"sqrt", "Sqrt", NULL}))
    next->kind = TOKEN_ROOT;
  else {
    next->kind = TOKEN_VARIABLE;
    next->reason = doubt_about(self->text, next);
  }
  return true;
}

static bool read_number(lexer *self, token *next) {
  next->kind = TOKEN_NUMBER;
  if (!scan_digits(&self->place))
    return false;
  const char *end = next->digits_end = self->place.at;
  /* Fortran and Julia print 3.0D+2 with a point, so the 3D+2 of D^2+3D+2 is a sum. */
  const bool is_sum =
      after_digits(next->at) == end && *end && strchr("dDf", *end) && !isdigit((unsigned char)end[1]);
  next->exponent = is_sum ? 0 : scan_exponent(&self->place);
  return true;
}

static long with_digit(long value, int digit) { return value > HUGE_EXPONENT ? value : 10 * value + digit; }

static bool read_superscript(lexer *self, token *next) {
  const bool negative = code_at(self->text, next->at) == SUPERSCRIPT_MINUS;
  const char *first = next->at + negative, *at = first;
  for (int digit; (digit = superscript_digit(code_at(self->text, at))) >= 0; at++)
    next->exponent = with_digit(next->exponent, digit);
  if (at == first)
    return refuse(&self->place, next->at, "this character is no part of a number or an expression");
  next->kind = TOKEN_SUPERSCRIPT;
  next->exponent *= negative ? -1 : 1;
  self->place.at = at;
  return true;
}

static bool read_sign(lexer *self, token *next) {
  static const struct {
    const char *spelling;
    token_kind kind;
  } plain[] = {{"**", TOKEN_POWER}, {".^", TOKEN_POWER},  {"^", TOKEN_POWER},   {".*", TOKEN_TIMES},
               {"*", TOKEN_TIMES},  {"//", TOKEN_DIVIDE}, {"./", TOKEN_DIVIDE}, {"/", TOKEN_DIVIDE},
               {"+", TOKEN_PLUS},   {"-", TOKEN_MINUS},   {"(", TOKEN_OPEN},    {"{", TOKEN_OPEN},
               {")", TOKEN_CLOSE},  {"}", TOKEN_CLOSE},   {"]", TOKEN_CLOSE}};
  static const struct {
    unsigned code;
    token_kind kind;
  } foreign[] = {{0xB7, TOKEN_TIMES},   {0xD7, TOKEN_TIMES},   {0x2217, TOKEN_TIMES},
                 {0x2219, TOKEN_TIMES}, {0x22C5, TOKEN_TIMES}, {0x2062, TOKEN_TIMES},
                 {0xF7, TOKEN_DIVIDE},  {0x2148, TOKEN_UNIT},  {0x221A, TOKEN_ROOT}};
  for (size_t i = 0; i < COUNT(plain); i++)
    if (accept_word(&self->place, plain[i].spelling)) {
      next->kind = plain[i].kind;
      return true;
    }
  for (size_t i = 0; i < COUNT(foreign); i++)
    if (code_at(self->text, next->at) == foreign[i].code) {
      next->kind = foreign[i].kind;
      self->place.at++;
      return true;
    }
  return read_superscript(self, next);
}

static bool read_token(lexer *self, token *next, const token *previous) {
  const char *at = next->at;
  if (!*at || *at == ',' || *at == ';' || *at == ':') {
    next->kind = TOKEN_END;
    return true;
  }
  if (strncmp(at, "---", 3) == 0)
    return refuse(&self->place, at,
                  "this looks like a fraction's line; give a fraction alone, to gpgcd lowest-terms");
  if (*at == '=')
    return refuse(&self->place, at, "this is an equation; bring all terms to one side, and give that side");
  if (*at == ELLIPSIS || strncmp(at, "..", 2) == 0)
    return refuse_here(&self->place);
  if (isdigit((unsigned char)at[*at == '.']))
    return read_number(self, next);
  if (after_symbol(self->text, at) > at)
    return read_name(self, next);
  /* Only Mathematica's Sqrt[2]. Elsewhere [x -1] may be a list. */
  if (previous && previous->kind == TOKEN_ROOT && accept_word(&self->place, "[")) {
    next->kind = TOKEN_OPEN;
    return true;
  }
  if (*at == '[')
    return refuse(&self->place, at, "square brackets may mean a list or an index; group with round ones");
  return read_sign(self, next);
}

static const char *line_start(const lexer *self, const char *at) {
  while (at > self->text->plain && at[-1] != '\n')
    at--;
  return at;
}

/* Steps over a line that holds nothing but whole numbers, unless it is the last. */
static void skip_raised_line(lexer *self) {
  const char *at = self->place.at, *end = at + strspn(at, " 0123456789"), *below = end + strspn(end, "\n");
  if (*end != '\n' || !below[strspn(below, " \n")])
    return;
  self->raised = at;
  self->drop = below - line_start(self, at);
  self->place.at = after_blanks(below);
}

static bool read_raised_power(lexer *self, token *next) {
  if (!self->raised || self->place.at - self->raised != self->drop || isgraph((unsigned char)*self->place.at))
    return false;
  *next = (token){.kind = TOKEN_SUPERSCRIPT, .at = self->raised};
  for (; isdigit((unsigned char)*self->raised); self->raised++)
    next->exponent = with_digit(next->exponent, *self->raised - '0');
  next->end = self->raised;
  self->raised = *after_blanks(self->raised) == '\n' ? NULL : after_blanks(self->raised);
  return true;
}

/* Steps to the next token. A line may break only beside a sign, since two lines may be two polynomials. */
static bool skip_between(lexer *self, const token *previous) {
  scanner *place = &self->place;
  place->at = after_blanks(place->at);
  const bool continued = strncmp(place->at, "...\n", 4) == 0; /* as MATLAB does it */
  place->at += continued ? 3 : 0;
  if (previous && *place->at && *place->at != '\n')
    return true;
  if (self->raised)
    return refuse(
        place, self->raised,
        "this may be a power of the line below, but does not stand just after a variable; write x^2");
  place->at += strspn(place->at, " \n");
  skip_raised_line(self);
  const char *at = place->at;
  if (!previous || continued || previous->kind > TOKEN_SUPERSCRIPT || !*at || *at == ')' ||
      ((*at == '+' || *at == '-') && (at[1] == ' ' || at[1] == '-')))
    return true;
  return refuse(place, at, "this line may continue the last or be another polynomial; put all on one line");
}

void read_tokens(const pasted_text *text, const char *start, token *tokens) {
  lexer self = {.text = text, .place = {.at = start}};
  for (token *next = tokens;; next++) {
    const token *previous = next > tokens ? next - 1 : NULL;
    const bool takes_power = previous && (previous->kind == TOKEN_VARIABLE || previous->kind == TOKEN_CLOSE);
    if (takes_power && read_raised_power(&self, next))
      continue;
    const char *before = self.place.at;
    bool ok = skip_between(&self, previous);
    *next = (token){.at = self.place.at, .spaced = self.place.at > before};
    ok = ok && read_token(&self, next, previous);
    if (ok && next->kind == TOKEN_END && self.raised)
      ok = refuse(&self.place, self.raised, "this power belongs to nothing in the line below");
    next->end = self.place.at;
    if (!ok)
      *next = (token){.kind = TOKEN_FAULT, .at = self.place.at, .reason = self.place.reason};
    if (next->kind >= TOKEN_END)
      return;
  }
}
