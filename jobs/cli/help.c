#include "cli/help.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { LINE_WIDTH = 80, HELP_COLUMN = 26 };

const char program_description[] =
    "Finds the approximate greatest common divisor of polynomials F and G with noisy coefficients: the "
    "nearest pair that has a common divisor H, and that H.";

/* Prints one paragraph from `column`, with later lines indented as far. */
static void print_wrapped(const char *text, const char *end, int column) {
  for (int at = column; text < end; text += strspn(text, " ")) {
    const int length = (int)strcspn(text, " \n");
    if (at > column && at + 1 + length > LINE_WIDTH)
      at = printf("\n%*s", column, "") - 1;
    at += printf("%s%.*s", at > column ? " " : "", length, text);
    text += length;
  }
  putchar('\n');
}

static void print_lines(const char *text, int indent, bool wrap) {
  while (*text) {
    const char *end = text + strcspn(text, "\n");
    if (wrap && *text != ' ')
      print_wrapped(text, end, 0);
    else
      printf("%*s%.*s\n", indent, "", (int)(end - text), text);
    if (wrap && *end && isalpha((unsigned char)end[1]) && end > text)
      putchar('\n');
    text = *end ? end + 1 : end;
  }
}

static void print_option(const option *entry) {
  int at = entry->letter ? printf("  -%c, ", entry->letter) : printf("  ");
  at += printf("--%s%s%s", entry->name, entry->value ? " " : "", entry->value ? entry->value : "");
  if (at + 2 > HELP_COLUMN) {
    putchar('\n');
    at = 0;
  }
  printf("%*s", HELP_COLUMN - at, "");
  print_wrapped(entry->help, entry->help + strcspn(entry->help, "\n"), HELP_COLUMN);
}

void print_help(const command *self) {
  printf("Usage: gpgcd %s %s\n\n", self->name, self->usage);
  print_lines(self->description, 0, true);
  for (const option_group *group = self->groups; group && group->title; group++) {
    printf("\n%s:\n", group->title);
    for (const option *entry = group->options; entry->name; entry++)
      print_option(entry);
  }
  printf("\nExample%s:\n", strchr(self->example, '\n') ? "s" : "");
  print_lines(self->example, 2, false);
}

void print_overview(const command *const *commands) {
  puts("Usage: gpgcd COMMAND [arguments]\n");
  print_lines(program_description, 0, true);
  puts("\nCommands:");
  for (; *commands; commands++)
    printf("  %-14s%s\n", (*commands)->name, (*commands)->summary);
  puts("\n'gpgcd COMMAND --help' explains a command; 'gpgcd --version' names this build.\n\n"
       "Examples:\n"
       "  gpgcd pair 1,-3,2.001 1,2,-3 --degree 1\n"
       "  gpgcd generate -o pairs.h5 --m 10:50:10\n"
       "  mpirun -n 4 gpgcd solve pairs.h5 -o results.h5\n"
       "  gpgcd report results.h5");
}
