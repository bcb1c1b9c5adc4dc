#include "cli/values.h"

#include "cli/suggestion.h"

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 127 };

/* Doubles hold every whole number up to here. */
static const double LARGEST_EXACT = 0x1p53;

bool parse_decimal(const char *text, size_t length, double *value) {
  char copy[LONGEST_NUMBER + 1];
  if (length == 0 || length > LONGEST_NUMBER)
    return false;
  memcpy(copy, text, length);
  copy[length] = '\0';
  if (strspn(copy, "0123456789+-.eE") != length) /* strtod would take nan, hexadecimal and blanks */
    return false;
  char *end;
  errno = 0;
  *value = strtod(copy, &end) + 0.0; /* no negative zero */
  const bool lost = errno == ERANGE && (*value == 0 || isinf(*value));
  return *end == '\0' && !lost;
}

bool parse_whole(const char *text, size_t length, uint64_t *value) {
  size_t digits = 0;
  for (*value = 0; digits < length && isdigit((unsigned char)text[digits]); digits++)
    if (__builtin_mul_overflow(*value, 10, value) ||
        __builtin_add_overflow(*value, text[digits] - '0', value))
      return false;
  if (digits == length)
    return length > 0;
  double number;
  if (!parse_decimal(text, length, &number) || number < 0 || number >= LARGEST_EXACT ||
      number != floor(number))
    return false;
  *value = (uint64_t)number;
  return true;
}

number_text spell_double(double value) {
  number_text shortest = {""};
  /* More digits can be shorter: 1e+02 and 100. */
  for (int digits = 1; digits <= DBL_DECIMAL_DIG; digits++) {
    number_text next;
    (void)snprintf(next.text, sizeof next.text, "%.*g", digits, value);
    const bool same = strtod(next.text, NULL) == value || digits == DBL_DECIMAL_DIG;
    if (same && (!shortest.text[0] || strlen(next.text) <= strlen(shortest.text)))
      shortest = next;
    if (same && !strstr(next.text, "e+"))
      break;
  }
  return shortest;
}

void spell_choices(const char *const *choices, unsigned set, const char *separator, char *text, size_t size) {
  text[0] = '\0';
  for (unsigned i = 0; choices[i]; i++)
    if (set >> i & 1U) {
      const size_t used = strlen(text);
      (void)snprintf(text + used, size - used, "%s%s", used ? separator : "", choices[i]);
    }
}

bool read_flag(const option *self, const char *text, void *target, failure *why) {
  (void)self, (void)text, (void)why;
  *(bool *)target = true;
  return true;
}

bool read_text(const option *self, const char *text, void *target, failure *why) {
  (void)self;
  *(const char **)target = text;
  return text[0] || fail(why, FAILURE_USAGE, "the value is empty");
}

bool read_path(const option *self, const char *text, void *target, failure *why) {
  (void)self;
  *(const char **)target = text;
  return text[0] || fail(why, FAILURE_USAGE, "the file name is empty");
}

static bool read_whole(const option *self, const char *text, uint64_t limit, uint64_t *value, failure *why) {
  const uint64_t least = (uint64_t)self->least;
  const uint64_t most = self->most > 0 ? (uint64_t)self->most : limit;
  if (parse_whole(text, strlen(text), value) && *value >= least && *value <= most)
    return true;
  return fail(why, FAILURE_USAGE, "expected a whole number from %ju to %ju", (uintmax_t)least,
              (uintmax_t)most);
}

bool read_int(const option *self, const char *text, void *target, failure *why) {
  uint64_t value;
  if (!read_whole(self, text, INT_MAX, &value, why))
    return false;
  *(int *)target = (int)value;
  return true;
}

bool read_uint64(const option *self, const char *text, void *target, failure *why) {
  return read_whole(self, text, UINT64_MAX, target, why);
}

static bool read_number(const option *self, const char *text, bool positive, double *value, failure *why) {
  if (parse_decimal(text, strlen(text), value) && (positive ? *value > 0 : *value >= self->least) &&
      (self->most == 0 || *value <= self->most))
    return true;
  return fail(why, FAILURE_USAGE, "expected a number %s %s%s%s, written like 0.5 or 1e-6",
              positive ? "above" : "of at least", spell_double(positive ? 0 : self->least).text,
              self->most > 0 ? " and at most " : "", self->most > 0 ? spell_double(self->most).text : "");
}

bool read_double(const option *self, const char *text, void *target, failure *why) {
  return read_number(self, text, false, target, why);
}

bool read_positive(const option *self, const char *text, void *target, failure *why) {
  return read_number(self, text, true, target, why);
}

/* The bytes in a unit such as "M", "MB" or "MiB"; 0 for what is none. */
static double unit_bytes(const char *unit) {
  static const char prefixes[] = "KMGTP";
  if (!unit[0] || strcasecmp(unit, "B") == 0)
    return 1;
  const char *prefix = strchr(prefixes, toupper((unsigned char)unit[0]));
  if (!prefix || (unit[1] && strcasecmp(unit + 1, "B") != 0 && strcasecmp(unit + 1, "iB") != 0))
    return 0;
  return ldexp(1024, 10 * (int)(prefix - prefixes));
}

bool read_size(const option *self, const char *text, void *target, failure *why) {
  (void)self;
  const size_t length = strspn(text, "0123456789.eE+");
  double number;
  const double bytes = parse_decimal(text, length, &number) ? number * unit_bytes(text + length) : 0;
  if (bytes < 1 || bytes >= (double)SIZE_MAX)
    return fail(why, FAILURE_USAGE,
                "expected a size such as 512M or 1.5G (K, M, G and T are powers of 1024)");
  if (text[length] == 0 && bytes < unit_bytes("M")) /* Slurm would read it as megabytes */
    return fail(why, FAILURE_USAGE, "give a unit, as in %sM", text);
  *(size_t *)target = (size_t)bytes;
  return true;
}

static bool find_choice(const option *self, const char *text, size_t length, int *index, failure *why) {
  suggestion nearest = suggestion_for(text, length);
  for (int i = 0; self->choices[i]; i++) {
    if (strlen(self->choices[i]) == length && strncmp(self->choices[i], text, length) == 0) {
      *index = i;
      return true;
    }
    suggestion_consider(&nearest, self->choices[i]);
  }
  char all[256];
  spell_choices(self->choices, UINT_MAX, ", ", all, sizeof all);
  if (nearest.best)
    return fail(why, FAILURE_USAGE, "the choices are %s; did you mean %s?", all, nearest.best);
  return fail(why, FAILURE_USAGE, "the choices are %s", all);
}

bool read_choice(const option *self, const char *text, void *target, failure *why) {
  return find_choice(self, text, strlen(text), target, why);
}

bool read_choices(const option *self, const char *text, void *target, failure *why) {
  for (;; text++) {
    text += strspn(text, " ");
    const size_t length = strcspn(text, ",");
    int index;
    if (!find_choice(self, text, length, &index, why))
      return false;
    *(unsigned *)target |= 1U << index;
    text += length;
    if (!*text)
      return true;
  }
}
