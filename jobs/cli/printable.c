#include "cli/printable.h"

#include <stdbool.h>
#include <string.h>

enum { ESCAPE_LENGTH = 4, LONGEST_CHARACTER = 4 };

size_t decode_utf8(const char *text, unsigned *code_point) {
  static const unsigned lowest[] = {0, 0, 0x80, 0x800, 0x10000};
  const unsigned char *bytes = (const unsigned char *)text;
  *code_point = bytes[0];
  if (bytes[0] < 0x80)
    return 1;
  if (bytes[0] < 0xC0 || bytes[0] >= 0xF8)
    return 0;
  const size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
  *code_point &= 0x7FU >> length;
  for (size_t i = 1; i < length; i++) {
    if ((bytes[i] & 0xC0) != 0x80)
      return 0;
    *code_point = *code_point << 6 | (bytes[i] & 0x3FU);
  }
  const bool surrogate = *code_point >= 0xD800 && *code_point <= 0xDFFF;
  return *code_point < lowest[length] || *code_point > 0x10FFFF || surrogate ? 0 : length;
}

static bool is_printable(unsigned code) {
  const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
  const bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return !control && !reorders;
}

/* Returns the text that did not fit. */
static const char *copy_printable(const char *text, char *printable, size_t size) {
  size_t used = 0;
  while (*text) {
    unsigned code;
    const size_t length = decode_utf8(text, &code);
    const bool plain = length && is_printable(code);
    if (used + (plain ? length : ESCAPE_LENGTH) >= size)
      break;
    if (plain)
      memcpy(printable + used, text, length);
    else
      (void)snprintf(printable + used, size - used, "\\x%02x", (unsigned char)*text);
    used += plain ? length : ESCAPE_LENGTH;
    text += plain ? length : 1;
  }
  printable[used] = '\0';
  return text;
}

void make_printable(const char *text, char *printable, size_t size) { copy_printable(text, printable, size); }

void put_printable(const char *text, FILE *stream) {
  while (*text) {
    char piece[64 * LONGEST_CHARACTER];
    text = copy_printable(text, piece, sizeof piece);
    (void)fputs(piece, stream);
  }
}
