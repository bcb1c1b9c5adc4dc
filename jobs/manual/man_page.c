#include "cli/help.h"
#include "gpgcd.h"
#include "manual.h"

#include <string.h>

static const char ending[] =
    ".SH ENVIRONMENT\n"
    ".TP\n.B GPGCD_ISA\n"
    "generic, avx2 or avx512: the kernel to use instead of the best that the processor has.\n"
    "All give the same results.\n"
    ".SH EXIT STATUS\n"
    ".TP\n.B 0\nComplete. Pairs that are not ok get a warning.\n"
    ".TP\n.B 1\nA failure while running, or a difference found by verify or compare.\n"
    ".TP\n.B 2\nBad usage or unusable input.\n"
    ".TP\n.B 3\nUnder \\-\\-strict, a pair is not ok.\n"
    ".TP\n.B 75\nStopped at a checkpoint. Continue with \\-\\-resume.\n"
    ".SH SEE ALSO\n"
    ".BR mpirun (1),\n.BR sbatch (1),\n.BR h5dump (1)\n"
    ".PP\n.B gpgcd\\-plot \\-\\-help\nexplains how to draw results.\n"
    "The manual in the documentation folder describes the files, the method and the C library.\n"
    ".PP\nAkira Terui, GPGCD: An iterative method for calculating approximate GCD of univariate "
    "polynomials,\n"
    "Theoretical Computer Science 479 (2013), 127\\(en149.\n";

/* So that options and examples can be copied from the page, ASCII signs are kept from becoming typographic.
 */
static void put_escaped(const char *text, size_t length, FILE *page) {
  static const char special[] = "\\-'`^~";
  static const char *const escapes[] = {"\\e", "\\-", "\\(aq", "\\(ga", "\\(ha", "\\(ti"};
  (void)fputs("\\&", page);
  for (size_t i = 0; i < length; i++) {
    const char *found = strchr(special, text[i]);
    if (found)
      (void)fputs(escapes[found - special], page);
    else
      (void)fputc(text[i], page);
  }
}

static void put_text(const char *before, const char *text, const char *after, FILE *page) {
  (void)fputs(before, page);
  put_escaped(text, strlen(text), page);
  (void)fputs(after, page);
}

static void put_lines(const char *text, bool verbatim, FILE *page) {
  while (*text) {
    const size_t length = strcspn(text, "\n");
    const bool as_it_is = verbatim || *text == ' ';
    if (length) {
      (void)fputs(as_it_is ? ".EX\n" : ".PP\n", page);
      put_escaped(text, length, page);
      (void)fputs(as_it_is ? "\n.EE\n" : "\n", page);
    }
    text += length + (text[length] == '\n');
  }
}

static void put_option(const option *entry, FILE *page) {
  (void)fputs(".TP\n", page);
  if (entry->letter)
    (void)fprintf(page, "\\fB\\-%c\\fR, ", entry->letter);
  put_text("\\fB\\-\\-", entry->name, "\\fR", page);
  if (entry->value)
    put_text(" \\fI", entry->value, "\\fR", page);
  put_text("\n", entry->help, "\n", page);
}

/* The first command that has this very table of options. */
static const command *first_user(const command *const *commands, const option *table) {
  for (; *commands; commands++)
    for (const option_group *group = (*commands)->groups; group && group->title; group++)
      if (group->options == table)
        return *commands;
  return NULL;
}

static void put_command(const command *const *commands, const command *self, FILE *page) {
  (void)fprintf(page, ".SH gpgcd %s\n", self->name);
  put_lines(self->description, false, page);
  for (const option_group *group = self->groups; group && group->title; group++) {
    put_text(".SS ", group->title, "\n", page);
    const command *first = first_user(commands, group->options);
    if (first && first != self)
      (void)fprintf(page, "As for\n.BR \"gpgcd %s\" .\n", first->name);
    else
      for (const option *entry = group->options; entry->name; entry++)
        put_option(entry, page);
  }
  (void)fputs(".SS Examples\n", page);
  put_lines(self->example, true, page);
}

void write_man_page(const command *const *commands, FILE *page) {
  (void)fprintf(page,
                ".TH GPGCD 1 \"\" \"gpgcd %s\" \"User Commands\"\n.nh\n.ad l\n"
                ".SH NAME\ngpgcd \\- approximate GCD of polynomials with noisy coefficients\n.SH SYNOPSIS\n",
                gpgcd_version());
  for (const command *const *each = commands; *each; each++) {
    (void)fprintf(page, ".B gpgcd %s\n", (*each)->name);
    put_text("", (*each)->usage, "\n.br\n", page);
  }
  (void)fputs(".B gpgcd \\-\\-help\n|\n.B \\-\\-version\n.SH DESCRIPTION\n", page);
  put_lines(program_description, false, page);
  for (const command *const *each = commands; *each; each++) {
    (void)fprintf(page, ".TP 10\n.B %s\n", (*each)->name);
    put_text("", (*each)->summary, ".\n", page);
  }
  for (const command *const *each = commands; *each; each++)
    put_command(commands, *each, page);
  (void)fputs(ending, page);
}
