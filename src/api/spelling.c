/* Messages name options as the user types them. */
#include "api/solver.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const struct {
  const char *before, *between, *on, *quote;
} STYLES[] = {[GPGCD_LANGUAGE_C] = {"", " = ", " = 1", "\""},
              [GPGCD_LANGUAGE_SHELL] = {"--", " ", "", ""},
              [GPGCD_LANGUAGE_PYTHON] = {"", "=", "=True", "\""},
              [GPGCD_LANGUAGE_OCTAVE] = {"", ", ", ", true", "\""},
              [GPGCD_LANGUAGE_JULIA] = {"", "=", "=true", "\""}};

/* `option` is what stands between the braces. */
static void spell_option(gpgcd_language language, char *option, char *to, size_t room) {
  char *equals = strchr(option, '=');
  const char *value = equals ? equals + 1 : "";
  if (equals)
    *equals = '\0';
  for (char *dash = option; language == GPGCD_LANGUAGE_SHELL && (dash = strchr(dash, '_'));)
    *dash = '-';
  const char *around = equals && language == GPGCD_LANGUAGE_OCTAVE ? "\"" : "";
  const char *quote = islower((unsigned char)*value) ? STYLES[language].quote : "";
  const char *between = !equals ? "" : *value ? STYLES[language].between : STYLES[language].on;
  (void)snprintf(to, room, "%s%s%s%s%s%s%s%s", STYLES[language].before, around, option, around, between,
                 quote, value, quote);
}

__attribute__((format(printf, 3, 0))) static void spell_list(gpgcd_language language, char *text,
                                                             const char *format, va_list values) {
  char plain[MESSAGE_SIZE];
  (void)vsnprintf(plain, sizeof plain, format, values);
  size_t used = 0;
  for (char *from = plain; *from && used + 1 < MESSAGE_SIZE; from++) {
    char *end = *from == '{' ? strchr(from, '}') : NULL;
    if (end) {
      *end = '\0';
      spell_option(language, from + 1, text + used, MESSAGE_SIZE - used);
      used += strlen(text + used);
      from = end;
    } else {
      text[used++] = *from;
    }
  }
  text[used] = '\0';
}

const char *spell(const gpgcd_solver *solver, char *text, const char *format, ...) {
  va_list values;
  va_start(values, format);
  spell_list(solver->language, text, format, values);
  va_end(values);
  return text;
}

gpgcd_error refuse_argument(gpgcd_solver *solver, const char *format, ...) {
  va_list values;
  va_start(values, format);
  if (solver)
    spell_list(solver->language, solver->last_error, format, values);
  va_end(values);
  return GPGCD_ERROR_ARGUMENT;
}
