/* The man page and the bash completion, which the build writes from the commands' own descriptions. */
#ifndef GPGCD_MANUAL_H
#define GPGCD_MANUAL_H

#include "cli/command.h"

#include <stdio.h>

void write_man_page(const command *const *commands, FILE *page);
void write_completion(const command *const *commands, FILE *script);

#endif
