/* The answer on stdout, in forms that can be pasted back. */
#ifndef GPGCD_PASTE_ANSWER_PRINT_H
#define GPGCD_PASTE_ANSWER_PRINT_H

#include "paste/answer/entries.h"

void print_answer(const pair_answer *answer, answer_style style);

#endif
