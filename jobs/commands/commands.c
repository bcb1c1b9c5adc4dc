#include "commands/commands.h"

const command *const all_commands[] = {
    &solve_command,

    &pair_command,

    &roots_command,

    &lowest_terms_command,

    &generate_command,

    &sweep_command,

    &merge_command,

    &report_command,

    &verify_command,

    &compare_command,

    NULL,
};
