#include "failure.h"

#include <stdarg.h>
#include <stdio.h>

void failure_set(failure *why, failure_kind kind, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  why->kind = kind;
  (void)vsnprintf(why->message, sizeof why->message, format, arguments);
  va_end(arguments);
}
