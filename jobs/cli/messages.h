/* What the program says on stderr. A message is one line, written in one piece, and safe for a terminal
 * whatever names from the user or from a file it holds. */
#ifndef GPGCD_CLI_MESSAGES_H
#define GPGCD_CLI_MESSAGES_H

#include "failure.h"

#include <stddef.h>
#include <stdio.h>

__attribute__((format(printf, 1, 2))) void print_note(const char *format, ...);    /* gpgcd: ... */
__attribute__((format(printf, 1, 2))) void print_warning(const char *format, ...); /* gpgcd: warning: ... */
__attribute__((format(printf, 1, 2))) void print_error(const char *format, ...);   /* gpgcd: error: ... */

/* Prints it as an error and returns its exit status. */
int print_failure(const failure *why);

/* Copies text with \xNN for each byte of a control character, of a mark that reorders text, or of what is not
 * UTF-8. Stops at a whole character where `size` runs out; four times the length, and one, is enough. */
void make_printable(const char *text, char *printable, size_t size);

/* Writes text in the same way, for stdout. */
void put_printable(const char *text, FILE *stream);

/* The length of the UTF-8 character at `text`, with its code point; 0 if it is not valid. */
size_t decode_utf8(const char *text, unsigned *code_point);

#endif
