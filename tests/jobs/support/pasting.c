#include "pasting.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

size_t random_below(unsigned short *seed, size_t limit) { return (size_t)nrand48(seed) % limit; }

pasted_coefficients expect_accepted(const char *text) {
  pasted_coefficients result;
  paste_error error;
  if (!paste_parse(text, &result, &error))
    fail_msg("'%s' was refused at byte %zu: %s", text, error.offset, error.reason);
  return result;
}

void expect_refused_by(bool (*accepts)(const char *text, paste_error *error), const char *marked,
                       const char *reason) {
  const int place = (int)strcspn(marked, "@");
  char text[128];
  (void)snprintf(text, sizeof text, "%.*s%s", place, marked, marked + place + 1);
  paste_error error;
  if (accepts(text, &error))
    fail_msg("'%s' was accepted", text);
  if (error.offset != (size_t)place || !strstr(error.reason, reason))
    fail_msg("'%s' was refused at byte %zu: %s", marked, error.offset, error.reason);
}

static bool accepts_list(const char *text, paste_error *error) {
  pasted_coefficients list;
  return paste_parse(text, &list, error);
}

void expect_refused(const char *marked, const char *reason) {
  expect_refused_by(accepts_list, marked, reason);
}

bool try_splice(unsigned short *seed, const char *head, const char *middle, const char *tail) {
  char text[256];
  const int length = snprintf(text, sizeof text, "%.*s%.*s%s", (int)random_below(seed, strlen(head) + 1),
                              head, (int)random_below(seed, 4), middle + random_below(seed, strlen(middle)),
                              tail + random_below(seed, strlen(tail) + 1));
  if (length && random_below(seed, 2))
    text[random_below(seed, (size_t)length)] = (char)random_below(seed, 256);
  pasted_coefficients list;
  paste_error error;
  if (!paste_parse(text, &list, &error)) {
    assert_true(error.reason && error.offset <= strlen(text));
    return false;
  }
  assert_in_range(list.count, 1, *list.variable ? 100001 : strlen(text));
  for (size_t i = 0; i < 2 * list.count; i++)
    assert_true(isfinite(list.values[i]) && (list.is_complex || i % 2 == 0 || list.values[i] == 0));
  free(list.values);
  return true;
}
