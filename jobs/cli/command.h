/* A command describes itself once. Parsing, --help, the man page and the completion all come from that.
 *
 *   typedef struct { const char *output; problem_options problem; } settings;
 *   static const option own[] = {
 *       {"output", "OUT", read_path, offsetof(settings, output), "The result file.", .letter = 'o',
 *        .required = true},
 *       {0}};
 *   static const option_group groups[] = {
 *       {"Options", own, 0}, {"What to solve", problem_option_table, offsetof(settings, problem)}, {0}};
 */
#ifndef GPGCD_CLI_COMMAND_H
#define GPGCD_CLI_COMMAND_H

#include "failure.h"

#include <stddef.h>

/* The exit statuses beside those of failure_kind and EXIT_SUCCESS. */
enum { EXIT_NOT_ALL_OK = 3, EXIT_STOPPED = 75 };

typedef struct option_entry option;

/* Stores the value that `text` spells in `target`. On failure it says only what is wrong with the value; the
 * parser puts the option and the text in front. values.h has the usual ones. */
typedef bool option_reader(const option *self, const char *text, void *target, failure *why);

struct option_entry {
  const char *name;  /* without the dashes; NULL ends a table */
  const char *value; /* what the help calls the value; NULL for a flag */
  option_reader *read;
  size_t offset;    /* of the target, within the group's settings */
  const char *help; /* whole sentences, wrapped when shown */
  char letter;
  bool required;
  double least, most;         /* for the readers of numbers; a `most` of 0 is the type's own limit */
  const char *const *choices; /* for read_choice and read_choices, and completed for any; NULL ends them */
};

typedef struct {
  const char *title; /* NULL ends a list of groups */
  const option *options;
  size_t offset; /* of the group's settings, within the command's */
} option_group;

enum { ANY_NUMBER = -1 };

typedef struct {
  const char *name;
  const char *summary; /* one line without a full stop, for the list of commands */
  const char *usage;   /* what follows the name, such as "IN -o OUT [options]" */
  const char
      *description;    /* wrapped when shown; '\n' ends a paragraph, and indented lines stay as they are */
  const char *example; /* command lines, with '\n' between them */
  const option_group *groups;
  int least_operands, most_operands;
  int (*run)(int argc,
             char **argv); /* argv[0] is the name; main() has dealt with --help. Returns the status */
} command;

typedef struct {
  int count;
  char **words; /* lives as long as the program; see parse_arguments */
} operands;

/* Reads the options into `settings`, which holds the defaults, and prints nothing. Names must be given whole,
 * so that a later release's option breaks no script. Of a repeated option the last counts. A word such as -3
 * is an operand. Like getopt, this reorders argv: keep a copy of the command line first if it is needed. */
bool parse_arguments(const command *self, int argc, char **argv, void *settings, operands *found,
                     failure *why);

/* Whether --help or -h stands before any "--". */
bool asks_for_help(int argc, char **argv);

#endif
