/* A whole fraction. One that is printed with a line of dashes, or is a list over a list, is read a half at a
 * time, with the rest of the text blanked out, so that every character keeps its place. */
#include "paste/readers.h"

#include <stdlib.h>
#include <string.h>

/* How the lines begin that MATLAB, Octave and python-control print around a transfer function. */
static const char *const CAPTIONS[] = {">>",
                                       "Transfer function",
                                       "Zero/pole/gain:",
                                       "From input",
                                       "Name:",
                                       "Continuous-time",
                                       "Discrete-time",
                                       "Sample time",
                                       "Sampling time",
                                       "Model Properties",
                                       "<TransferFunction>",
                                       "Inputs (",
                                       "Outputs (",
                                       "dt = "};

typedef struct {
  char *start, *end;
} span;

static char *end_of_line(char *line) { return line + strcspn(line, "\n"); }
static char *next_line(char *line) { return end_of_line(line) + (*end_of_line(line) == '\n'); }

static void blank_out(char *start, const char *end) {
  for (; start < end; start++)
    *start = *start == '\n' ? '\n' : ' ';
}

/* True if they say that the system is sampled. */
static bool drop_captions(char *plain) {
  bool is_sampled = false;
  for (char *line = plain; *line; line = next_line(line))
    for (size_t i = 0; i < sizeof CAPTIONS / sizeof *CAPTIONS; i++) {
      scanner ahead = {.at = after_blanks(line)};
      if (!accept_word(&ahead, CAPTIONS[i]))
        continue;
      is_sampled |= strcmp(CAPTIONS[i], "Discrete-time") == 0;
      blank_out(line, end_of_line(line));
    }
  return is_sampled;
}

/* The line that holds only dashes and perhaps a label, if there is one. */
static bool find_dashes(const pasted_text *text, scanner *self, span *found) {
  for (char *line = text->plain; *line; line = next_line(line)) {
    const char *end = end_of_line(line), *dashes = after_blanks(after_label(text, after_blanks(line)));
    const bool is_bare = *dashes == '-' && after_blanks(dashes + strspn(dashes, "-")) == end;
    const char *run = is_bare ? dashes : memmem(line, (size_t)(end - line), "---", 3);
    if (run && found->start)
      return refuse(self, run, "this is a second fraction's line; give one fraction at a time");
    if (run && !is_bare)
      return refuse(
          self, run,
          "something stands beside this line, such as a delay or a sign; give the fraction alone, or "
          "write it as (N)/(D)");
    if (run)
      *found = (span){line, end_of_line(line)};
  }
  return true;
}

/* The slash of [1 2]/[1 3 2] or (1, 2)/(1, 3, 2), where it is all that stands outside two pairs of brackets.
 */
static span find_slash(char *plain) {
  char *slash = NULL;
  int depth = 0, groups = 0;
  for (char *at = plain; *at; at++) {
    if (!depth && *at == '/' && groups == 1 && !slash)
      slash = at;
    else if (!depth && closer_of(*at))
      groups++;
    else if (!depth && *at != ' ' && *at != '\n')
      return (span){0};
    depth += (closer_of(*at) != '\0') - (strchr(")]}", *at) != NULL);
  }
  return slash && groups == 2 ? (span){slash, slash + 1} : (span){0};
}

static bool read_halves(const pasted_text *text, scanner *self, span line, pasted_coefficients parts[2]) {
  const char kept = *line.start;
  *line.start = '\0';
  const bool ok = read_polynomial(text, self, &parts[0], NULL);
  *line.start = kept;
  if (!ok)
    return false;
  blank_out(text->plain, line.end);
  return read_polynomial(text, self, &parts[1], NULL);
}

bool read_fraction(const pasted_text *text, scanner *self, pasted_fraction *result) {
  pasted_coefficients *above = result->parts, *below = above + 1;
  result->is_sampled = drop_captions(text->plain);
  span line = {0};
  if (!find_dashes(text, self, &line))
    return false;
  result->is_printed = line.start != NULL;
  if (result->is_printed)
    return read_halves(text, self, line, result->parts);
  const bool ok = read_polynomial(text, self, above, below);
  if (ok && below->count) {
    memcpy(below->variable, above->variable, sizeof below->variable);
    below->is_complex = above->is_complex;
    return true;
  }
  line = find_slash(text->plain);
  if (!line.start)
    return ok;
  free(above->values);
  free(below->values);
  *result = (pasted_fraction){.is_sampled = result->is_sampled};
  return read_halves(text, self, line, result->parts);
}
