/* The known word that a mistyped one was probably meant to be. */
#ifndef GPGCD_CLI_SUGGESTION_H
#define GPGCD_CLI_SUGGESTION_H

#include <stddef.h>

typedef struct {
  const char *typed;
  size_t length;
  const char *best; /* NULL while nothing is near */
  size_t edits;
} suggestion;

suggestion suggestion_for(const char *typed, size_t length);
void suggestion_consider(suggestion *self, const char *known);

#endif
