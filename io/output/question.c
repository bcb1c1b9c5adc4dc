#include "output/question.h"

#include <string.h>

const char *const question_names[QUESTION_KINDS + 1] = {"divisor", "roots", "lowest-terms", NULL};

question_kind question_named(const char *name) {
  question_kind kind = QUESTION_KINDS - 1;
  while (kind != QUESTION_DIVISOR && strcmp(name, question_names[kind]) != 0)
    kind--;
  return kind;
}

const char *question_noun(question_kind kind) {
  static const char *const nouns[QUESTION_KINDS] = {"pair", "polynomial", "fraction"};
  return nouns[kind];
}
