#include "cli/messages.h"

#include <stdarg.h>

__attribute__((format(printf, 2, 0))) static void print_line(const char *kind, const char *format,
                                                             va_list arguments) {
  char text[FAILURE_MESSAGE_SIZE], printable[2 * FAILURE_MESSAGE_SIZE];
  (void)vsnprintf(text, sizeof text, format, arguments);
  make_printable(text, printable, sizeof printable);
  (void)fflush(stdout); /* keeps the order where both go to one log */
  (void)fprintf(stderr, "gpgcd: %s%s\n", kind, printable);
}

void print_note(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_line("", format, arguments);
  va_end(arguments);
}

void print_warning(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_line("warning: ", format, arguments);
  va_end(arguments);
}

void print_error(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_line("error: ", format, arguments);
  va_end(arguments);
}

int print_failure(const failure *why) {
  print_error("%s", why->message);
  return (int)why->kind;
}
