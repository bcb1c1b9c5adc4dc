#include "checking/findings.h"

#include "cli/messages.h"

#include <inttypes.h>
#include <stdarg.h>

enum { PRINTED_FINDINGS = 20 };

__attribute__((format(printf, 1, 0))) static void print_formatted(const char *format, va_list arguments) {
  char line[FAILURE_MESSAGE_SIZE];
  (void)vsnprintf(line, sizeof line, format, arguments);
  put_printable(line, stdout);
  printf("\n");
}

void print_line(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_formatted(format, arguments);
  va_end(arguments);
}

void print_finding(uint64_t *count, const char *format, ...) {
  if (++*count > PRINTED_FINDINGS)
    return;
  va_list arguments;
  va_start(arguments, format);
  print_formatted(format, arguments);
  va_end(arguments);
}

void print_omitted(uint64_t count) {
  if (count > PRINTED_FINDINGS)
    printf("... and %" PRIu64 " more\n", count - PRINTED_FINDINGS);
}

void print_extent(const results_file *file, FILE *stream) {
  if (!file->draft && !file->has_successor)
    return;
  put_printable(file->context.file, stream);
  if (file->draft)
    (void)fprintf(
        stream,
        " is unfinished: these are the %" PRIu64 " of %" PRIu64 " %s%s that its last checkpoint holds\n",
        file->planned - file->unsolved, file->planned, question_noun(file->question), plural(file->planned));
  else
    (void)fprintf(stream,
                  " is to be replaced by an unfinished run; to see that one, name its .partial folder\n");
}
