#include "paste/answer/entries.h"

#include "cli/values.h"

#include <math.h>
#include <stdio.h>

void begin_entry(const printer *self, const char *key) {
  if (self->style.json)
    printf(",\n \"%s\": ", key);
  else
    printf("\n%-*s", LABEL_WIDTH, key);
}

static void print_number(const printer *self, double value) {
  (void)fputs(self->style.json && !isfinite(value) ? "null" : spell_double(value + 0.0).text, stdout);
}

static void print_complex(const printer *self, const double *value) {
  const bool json = self->style.json;
  (void)fputs(json ? "[" : "", stdout);
  print_number(self, value[0]);
  (void)fputs(json ? ", " : value[1] < 0 ? "" : "+", stdout);
  print_number(self, value[1]);
  putchar(json ? ']' : 'j');
}

void print_coefficients(const printer *self, coefficient_list list) {
  for (size_t i = 0; i < list.count; i++) {
    const size_t place = self->style.ascending ? list.count - 1 - i : i;
    (void)fputs(i ? ", " : "", stdout);
    if (self->field == GPGCD_REAL)
      print_number(self, list.values[place]);
    else
      print_complex(self, list.values + 2 * place);
  }
}

/* In JSON every root has both parts, so that a reader need not tell two forms apart. */
void print_roots(const printer *self, coefficient_list roots) {
  for (size_t i = 0; i < roots.count; i++) {
    const double *root = roots.values + 2 * i;
    (void)fputs(i ? ", " : "", stdout);
    if (!self->style.json && root[1] == 0)
      print_number(self, root[0]);
    else
      print_complex(self, root);
  }
}

void print_numbers(const printer *self, coefficient_list list) {
  for (size_t i = 0; i < list.count; i++) {
    (void)fputs(i ? ", " : "", stdout);
    print_number(self, list.values[i]);
  }
}

void print_list(const printer *self, const char *key, list_printer *print, coefficient_list list) {
  begin_entry(self, key);
  if (!list.values) {
    (void)fputs("null", stdout);
    return;
  }
  putchar('[');
  print(self, list);
  putchar(']');
}

void print_scalar(const printer *self, const char *key, double value) {
  begin_entry(self, key);
  print_number(self, value);
}

void print_integer(const printer *self, const char *key, int value) {
  begin_entry(self, key);
  printf("%d", value);
}

/* JSON has the number, as the result files do, and the name beside it. */
void print_flag(const printer *self, const char *key, int value, const char *name) {
  begin_entry(self, key);
  if (self->style.json)
    printf("%d,\n \"%s_name\": \"%s\"", value, key, name);
  else
    (void)fputs(name, stdout);
}

void print_warnings(const printer *self, unsigned warnings) {
  const char *separator = "";
  begin_entry(self, "warnings");
  if (self->style.json)
    printf("%u", warnings);
  for (int bit = 0; !self->style.json && gpgcd_warning_name(bit); bit++)
    if (warnings >> bit & 1) {
      printf("%s%s", separator, gpgcd_warning_name(bit));
      separator = ", ";
    }
}
