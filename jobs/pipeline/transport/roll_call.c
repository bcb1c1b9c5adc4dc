#include "pipeline/transport/roll_call.h"

#include "cli/messages.h"
#include "output/buffer.h"

#include <stdlib.h>

enum { MOST_NAMED = 16 };

roll_call roll_call_start(int ranks) {
  return (roll_call){calloc((size_t)ranks, sizeof(bool)), .ranks = ranks, .missing = ranks - 1};
}

void roll_call_note(roll_call *self, int rank) {
  if (self->has_answered)
    self->has_answered[rank] = true;
  self->missing--;
  self->silence = (patience){0};
}

bool roll_call_wait(roll_call *self, double seconds) {
  sleep_seconds(nap_after(0));
  return patience_lasts(&self->silence, seconds);
}

static void name_missing(const roll_call *self, const char *(*host_of)(int rank)) {
  buffer names = {0};
  for (int rank = 1, named = 0; self->has_answered && rank < self->ranks && named < MOST_NAMED; rank++)
    if (!self->has_answered[rank])
      buffer_print(&names, "%srank %d (%s)", named++ ? ", " : "", rank, host_of(rank));
  if (self->missing > MOST_NAMED)
    buffer_print(&names, " and %d more", self->missing - MOST_NAMED);
  print_warning(
      "no answer from %s, which may be frozen or cut off. The run ends without %s, and the launcher may "
      "complain.",
      buffer_text(&names), self->missing == 1 ? "it" : "them");
  buffer_free(&names);
}

bool roll_call_end(roll_call *self, const char *(*host_of)(int rank)) {
  if (self->missing > 0)
    name_missing(self, host_of);
  free(self->has_answered);
  return self->missing == 0;
}
