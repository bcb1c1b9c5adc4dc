/* What the program says on stderr. A message is one line, written in one piece, and safe for a terminal
 * whatever names from the user or from a file it holds. */
#ifndef GPGCD_CLI_MESSAGES_H
#define GPGCD_CLI_MESSAGES_H

#include "cli/printable.h"
#include "failure.h"

__attribute__((format(printf, 1, 2))) void print_note(const char *format, ...);    /* gpgcd: ... */
__attribute__((format(printf, 1, 2))) void print_warning(const char *format, ...); /* gpgcd: warning: ... */
__attribute__((format(printf, 1, 2))) void print_error(const char *format, ...);   /* gpgcd: error: ... */

/* Prints it as an error and returns its exit status. */
int print_failure(const failure *why);

#endif
