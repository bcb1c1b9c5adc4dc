/* Users' text, made safe for a terminal. */
#ifndef GPGCD_CLI_PRINTABLE_H
#define GPGCD_CLI_PRINTABLE_H

#include <stddef.h>
#include <stdio.h>

/* Copies text with \xNN for each byte of a control character, of a mark that reorders text, or of what is not
 * UTF-8. Stops at a whole character where `size` runs out; four times the length, and one, is enough. */
void make_printable(const char *text, char *printable, size_t size);

/* Writes text in the same way, for stdout. */
void put_printable(const char *text, FILE *stream);

/* The length of the UTF-8 character at `text`, with its code point; 0 if it is not valid. */
size_t decode_utf8(const char *text, unsigned *code_point);

#endif
