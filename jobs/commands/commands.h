/* Each is defined in the file of its name, and listed in commands.c. */
#ifndef GPGCD_COMMANDS_H
#define GPGCD_COMMANDS_H

#include "cli/command.h"

extern const command solve_command, pair_command, roots_command, lowest_terms_command, generate_command,
    sweep_command, merge_command, report_command, verify_command, compare_command;

/* In the order of the help; NULL ends it. */
extern const command *const all_commands[];

#endif
