/* The library's remarks on a lone problem, kept to be printed after its answer. */
#ifndef GPGCD_PASTE_ANSWER_REMARKS_H
#define GPGCD_PASTE_ANSWER_REMARKS_H

#include "gpgcd.h"
#include "output/buffer.h"

typedef struct {
  buffer texts, kinds;
} remark_list;

/* The solver has the option `lone`. False when memory has run out. */
bool remarks_collect(gpgcd_solver *solver, const gpgcd_solved *solved, remark_list *self);

void print_remark(const char *text, gpgcd_remark_kind kind);
int exit_status_for(int status);

/* Prints them to stderr, and returns the exit status for a problem of this gpgcd_status. */
int remarks_print(const remark_list *self, int status);

void remarks_free(remark_list *self);

#endif
