#include "cli/suggestion.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum { LONGEST_WORD = 32 };

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }
static bool same_letter(char a, char b) { return tolower((unsigned char)a) == tolower((unsigned char)b); }

/* Insertions, deletions, changes and swaps of neighbours that turn a into b. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
  size_t edits[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
  for (size_t i = 0; i <= a_length; i++)
    for (size_t j = 0; j <= b_length; j++) {
      if (i == 0 || j == 0) {
        edits[i][j] = i + j;
        continue;
      }
      edits[i][j] = smaller(smaller(edits[i - 1][j], edits[i][j - 1]) + 1,
                            edits[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1]))
        edits[i][j] = smaller(edits[i][j], edits[i - 2][j - 2] + 1);
    }
  return edits[a_length][b_length];
}

suggestion suggestion_for(const char *typed, size_t length) {
  /* Past one slip in three letters, a suggestion is a guess. */
  return (suggestion){typed, length, NULL, length / 3 + 1};
}

void suggestion_consider(suggestion *self, const char *known) {
  const size_t length = strlen(known);
  if (self->length > LONGEST_WORD || length > LONGEST_WORD)
    return;
  size_t edits = edit_distance(self->typed, self->length, known, length);
  if (self->length >= 3 && strncmp(self->typed, known, self->length) == 0)
    edits = smaller(edits, 1);
  if (edits < self->edits) {
    self->best = known;
    self->edits = edits;
  }
}
