/* --help, from the commands' own descriptions. Lists of commands end with NULL. */
#ifndef GPGCD_CLI_HELP_H
#define GPGCD_CLI_HELP_H

#include "cli/command.h"

extern const char program_description[];

void print_overview(const command *const *commands);
void print_help(const command *self);

#endif
