#include "paste/answer/remarks.h"

#include "cli/messages.h"

#include <stdlib.h>

bool remarks_collect(gpgcd_solver *solver, const gpgcd_solved *solved, remark_list *self) {
  gpgcd_remark_kind kind = GPGCD_REMARK_NOTE;
  const char *text = NULL;
  for (size_t i = 0; (text = gpgcd_remark(solver, solved, i, &kind)); i++) {
    buffer_add_string(&self->texts, text);
    buffer_append(&self->kinds, &kind, sizeof kind);
  }
  return !self->texts.failed && !self->kinds.failed;
}

void print_remark(const char *text, gpgcd_remark_kind kind) {
  (kind == GPGCD_REMARK_NOTE      ? print_note
   : kind == GPGCD_REMARK_WARNING ? print_warning
                                  : print_error)("%s", text);
}

int exit_status_for(int status) {
  if (status == GPGCD_STATUS_TOO_LARGE || status == GPGCD_STATUS_NOT_FINITE)
    return FAILURE_RUNNING;
  return status <= GPGCD_STATUS_NOT_CONVERGED ? EXIT_SUCCESS : FAILURE_USAGE;
}

int remarks_print(const remark_list *self, int status) {
  const gpgcd_remark_kind *kind = (const gpgcd_remark_kind *)self->kinds.data;
  for (const char *text = NULL; (text = buffer_next_string(&self->texts, text)); kind++)
    print_remark(text, *kind);
  return exit_status_for(status);
}

void remarks_free(remark_list *self) {
  buffer_free(&self->texts);
  buffer_free(&self->kinds);
}
