/* An expression as a whole: what toolboxes print around it, and which name is its variable. */
#include "cli/printable.h"
#include "paste/grammar.h"
#include "paste/readers.h"

#include <stdlib.h>
#include <string.h>

static const char *after_space(const char *text) { return text + strspn(text, " \n"); }

const char *after_label(const pasted_text *text, const char *start) {
  scanner ahead = {.at = after_symbol(text, start)};
  if (ahead.at == start)
    return start;
  const char closer = closer_of(*ahead.at);
  if (closer) {
    ahead.at = after_digits(after_symbol(text, ahead.at + 1));
    if (*ahead.at++ != closer)
      return start;
  }
  ahead.at = after_blanks(ahead.at);
  if (!accept_word(&ahead, ":=") && !accept_word(&ahead, "=") && !accept_word(&ahead, ": ") &&
      !accept_word(&ahead, ":\n"))
    return start;
  accept_word(&ahead, " (sym)");
  return ahead.at;
}

/* SymPy's Poly, and the types of Julia's Polynomials. */
static bool skip_wrapper(scanner *self) {
  static const char *const names[] = {"Poly(", "Polynomial(", "ImmutablePolynomial(", "SparsePolynomial(",
                                      "LaurentPolynomial("};
  self->at = after_space(self->at);
  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    if (accept_word(self, names[i]))
      return true;
  return false;
}

static bool spell_alike(const pasted_text *text, const token *a, const token *b) {
  const size_t *offsets = text->offsets;
  if (a->end - a->at != b->end - b->at)
    return false;
  for (const char *ours = a->at, *theirs = b->at; ours < a->end; ours++, theirs++) {
    unsigned codes[2] = {(unsigned char)*ours, (unsigned char)*theirs};
    if (*ours == FOREIGN && *theirs == FOREIGN) {
      decode_utf8(text->typed + offsets[ours - text->plain], &codes[0]);
      decode_utf8(text->typed + offsets[theirs - text->plain], &codes[1]);
    }
    if (codes[0] != codes[1])
      return false;
  }
  return true;
}

static bool is_variable_at(const pasted_text *text, const char *at, const token *variable) {
  return spell_alike(text, &(token){.at = at, .end = after_symbol(text, at)}, variable);
}

/* The rest of Poly(x + 1, x, domain='ZZ'). Other domains, such as GF(5), have other divisors. */
static void skip_generator(const pasted_text *text, scanner *self, const token *variable) {
  static const char *const domains[] = {"ZZ'", "QQ'", "RR'", "CC'", "EX'", "ZZ_I'", "QQ_I'"};
  if (*self->at != ',' || !is_variable_at(text, after_space(self->at + 1), variable))
    return;
  self->at = after_symbol(text, after_space(self->at + 1));
  scanner ahead = *self;
  if (accept_word(&ahead, ", domain='"))
    for (size_t i = 0; i < sizeof domains / sizeof *domains; i++)
      if (accept_word(&ahead, domains[i]))
        self->at = ahead.at;
}

static bool check_end(const pasted_text *text, scanner *self, const token *variable, bool wrapped) {
  if (wrapped) {
    skip_generator(text, self, variable);
    if (!accept_word(self, ")"))
      return refuse(self, self->at,
                    "expected the closing bracket of a polynomial with real or complex coefficients");
  }
  self->at = after_space(self->at);
  if (*self->at == ',')
    return refuse(self, self->at,
                  "an expression has no commas; write decimals with a point, and one polynomial at a time");
  if (!accept_word(self, ";"))
    accept_word(self, ":");
  self->at = after_space(self->at);
  return !*self->at ||
         refuse(self, self->at, "the expression has ended before this; is an opening bracket missing?");
}

/* The first sign, from `from` on, that the text is meant as an expression: a name, or a power of i. */
static const token *find_sign_of_expression(const token *tokens, const char *from) {
  for (const token *next = tokens; next->kind < TOKEN_END; next++) {
    const bool is_raised = next[1].kind == TOKEN_POWER || next[1].kind == TOKEN_SUPERSCRIPT;
    if ((next->kind == TOKEN_VARIABLE && next->at >= from) || (next->kind == TOKEN_UNIT && is_raised))
      return next;
  }
  return NULL;
}

static const token *find_first(const token *tokens, token_kind kind) {
  while (tokens->kind != kind && tokens->kind < TOKEN_END)
    tokens++;
  return tokens->kind == kind ? tokens : NULL;
}

/* 2e+1 where the variable is e, or a 2e that ends the text and has no other e to show that it is whole. */
static bool may_be_either(const token *number, const token *variable) {
  if (variable->end > variable->at + 1 || *number->digits_end != *variable->at)
    return false;
  return number->end > number->digits_end ||
         (number + 1 == variable && variable[1].kind == TOKEN_END && strchr("eE", *variable->at));
}

static bool check_names(const pasted_text *text, scanner *self, const token *tokens, const token *variable) {
  const token *unit = find_first(tokens, TOKEN_UNIT);
  for (const token *next = tokens; next->kind < TOKEN_END; next++) {
    if (next->reason)
      return refuse(self, next->at, next->reason);
    if ((next->kind == TOKEN_VARIABLE && !spell_alike(text, next, variable)) ||
        (next->kind == TOKEN_UNIT && !spell_alike(text, next, unit)))
      return refuse(self, next->at,
                    "this is a second variable; a polynomial has one, and numbers for coefficients");
    if (next->kind == TOKEN_NUMBER && may_be_either(next, variable))
      return refuse(self, next->digits_end, EXPONENT_OR_VARIABLE);
  }
  return true;
}

/* Foreign letters as they were typed, without any invisible characters between them. */
static void copy_name(const pasted_text *text, const token *name, char *copy) {
  for (const char *at = name->at; at < name->end; at++) {
    const char *source = *at == FOREIGN ? text->typed + text->offsets[at - text->plain] : at;
    const size_t length = decode_utf8(source, &(unsigned){0});
    memcpy(copy, source, length);
    copy += length;
  }
  *copy = '\0';
}

static bool read_with(const pasted_text *text, scanner *self, token *tokens, pasted_coefficients *result,
                      pasted_coefficients *below) {
  const char *label = after_space(text->plain), *start = after_label(text, label);
  scanner body = {.at = start};
  const bool wrapped = skip_wrapper(&body);
  read_tokens(text, body.at, tokens);
  const token *sign = find_sign_of_expression(tokens, self->reached),
              *variable = find_first(tokens, TOKEN_VARIABLE);
  if (!sign)
    return false;
  if (!variable)
    return refuse(self, sign->at, "this may be a variable or the imaginary unit; call the variable x");
  if (start > label && is_variable_at(text, label, variable))
    return refuse(self, label, "this may be a name or one side of an equation; leave it out, or subtract it");
  if (!check_names(text, self, tokens, variable))
    return false;
  const token *end = evaluate_tokens(tokens, variable, result, below, self);
  if (!end)
    return false;
  result->is_complex = find_first(tokens, TOKEN_UNIT) != NULL;
  result->letter_offset = text->offsets[variable->at - text->plain];
  copy_name(text, variable, result->variable);
  self->at = end->at;
  return check_end(text, self, variable, wrapped);
}

/* Whether these tokens have no variable, and do more than a plain coefficient such as 1/3 + 2*i does. */
static bool is_formula(const token *tokens) {
  bool computes = false;
  const token *next = tokens;
  for (; next->kind < TOKEN_END; next++) {
    const bool times = next->kind == TOKEN_TIMES;
    computes |= next->kind == TOKEN_POWER || next->kind == TOKEN_ROOT || next->kind == TOKEN_PI;
    if (next > tokens && (times || next->kind == TOKEN_DIVIDE))
      computes |= next[-1].kind != TOKEN_NUMBER || next[1].kind != (times ? TOKEN_UNIT : TOKEN_NUMBER);
  }
  return computes && next->kind == TOKEN_END && !*next->at && !find_sign_of_expression(tokens, tokens->at);
}

bool read_formula(const pasted_text *text, scanner *self, const char *end, pasted_coefficients *result) {
  char *const cut = text->plain + (end - text->plain), kept = *end;
  token *tokens = calloc((size_t)(end - self->at) + 1, sizeof *tokens);
  if (!tokens)
    return refuse(self, self->at, "out of memory");
  *cut = '\0';
  read_tokens(text, self->at, tokens);
  const bool applies = is_formula(tokens);
  const token *last = applies ? evaluate_tokens(tokens, NULL, result, NULL, self) : NULL;
  if (last) {
    self->at = last->at;
    result->is_complex = find_first(tokens, TOKEN_UNIT) != NULL;
  }
  *cut = kept;
  free(tokens);
  return !applies || last;
}

bool read_expression(const pasted_text *text, scanner *self, pasted_coefficients *result,
                     pasted_coefficients *below) {
  token *tokens = calloc(strlen(text->plain) + 1, sizeof *tokens);
  const bool ok =
      tokens ? read_with(text, self, tokens, result, below) : refuse(self, text->plain, "out of memory");
  free(tokens);
  return ok;
}
