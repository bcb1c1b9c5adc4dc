#include "cli/messages.h"
#include "paste/paste.h"

#include <string.h>

/* Bytes shown on each side of the place. */
enum { CONTEXT = 36 };

static bool continues_character(char byte) { return ((unsigned char)byte & 0xC0) == 0x80; }

static int count_characters(const char *text, size_t length) {
  int count = 0;
  for (size_t i = 0; i < length; i++)
    count += !continues_character(text[i]);
  return count;
}

/* Whole characters only, and on one line. */
static void copy_piece(const char *from, const char *to, char *printable, size_t size) {
  char piece[CONTEXT + 1] = "";
  while (from < to && continues_character(*from))
    from++;
  while (from < to && continues_character(*to))
    to--;
  for (size_t i = 0; from + i < to; i++)
    piece[i] = (char)(strchr("\t\r\n", from[i]) ? ' ' : from[i]);
  make_printable(piece, printable, size);
}

void paste_print_error(const char *name, const char *text, const paste_error *error) {
  const char *place = text + error->offset;
  const bool cut_before = error->offset > CONTEXT, cut_after = strlen(place) > CONTEXT;
  char before[4 * CONTEXT + 1], after[4 * CONTEXT + 1];
  copy_piece(cut_before ? place - CONTEXT : text, place, before, sizeof before);
  copy_piece(place, place + (cut_after ? CONTEXT : strlen(place)), after, sizeof after);
  print_error("%s, character %d: %s", name, count_characters(text, error->offset) + 1, error->reason);
  (void)fprintf(stderr, "  %s%s%s%s\n  %*s^\n", cut_before ? "..." : "", before, after,
                cut_after ? "..." : "", count_characters(before, strlen(before)) + (cut_before ? 3 : 0), "");
}
