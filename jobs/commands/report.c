#include "checking/summary.h"
#include "cli/messages.h"
#include "cli/values.h"
#include "commands/commands.h"

#include <stdlib.h>

typedef struct {
  bool csv;
} settings;

static bool report(const operands *paths, bool csv, failure *why) {
  const size_t count = (size_t)paths->count;
  results_file *files = calloc(count, sizeof *files);
  if (!files)
    return fail(why, FAILURE_RUNNING, "out of memory");
  bool ok = true;
  for (size_t i = 0; ok && i < count; i++)
    ok = results_open(paths->words[i], &files[i], why);
  summary_table table = {0};
  ok = ok && summary_table_fill(files, count, &table);
  if (ok)
    (csv ? summary_print_csv : summary_print_text)(&table);
  summary_table_free(&table);
  for (size_t i = 0; i < count; i++)
    results_close(&files[i]);
  free(files);
  return ok;
}

static int run(int argc, char **argv) {
  settings chosen = {0};
  operands paths;
  failure why;
  const bool ok =
      parse_arguments(&report_command, argc, argv, &chosen, &paths, &why) && report(&paths, chosen.csv, &why);
  return ok ? EXIT_SUCCESS : print_failure(&why);
}

static const option own[] = {
    {"csv", NULL, read_flag, offsetof(settings, csv), .help = "Print CSV, with every status and all digits."},
    {0}};

static const option_group groups[] = {{"Options", own, 0}, {0}};

const command report_command = {
    .name = "report",
    .summary = "Summarise result files, one row a batch",
    .usage = "OUT... [--csv]",
    .description =
        "Prints each batch's pairs, statuses, mean error (the square of the distance), mean iterations "
        "and solving time, summed over the ranks. The means are over the pairs that have an answer. "
        "Several files stand side by side.",
    .example = "gpgcd report results.h5\ngpgcd report default.h5 paper.h5 --csv > table.csv",
    .groups = groups,
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run};
