#include "checking/findings.h"
#include "checking/summary.h"
#include "checking/worst.h"
#include "cli/messages.h"
#include "cli/values.h"
#include "commands/commands.h"

#include <stdlib.h>

enum { MOST_WORST = 1000000 };

typedef struct {
  bool csv;
  int worst;
} settings;

static bool print_summary(results_file *files, size_t count, bool csv) {
  summary_table table = {0};
  const bool ok = summary_table_fill(files, count, csv, &table);
  if (ok)
    (csv ? summary_print_csv : summary_print_text)(&table);
  summary_table_free(&table);
  return ok;
}

static bool report(const operands *paths, const settings *chosen, failure *why) {
  const size_t count = (size_t)paths->count;
  results_file *files = calloc(count, sizeof *files);
  if (!files)
    return fail(why, FAILURE_RUNNING, "out of memory");
  bool ok = true;
  for (size_t i = 0; ok && i < count; i++)
    ok = results_open_even_unfinished(paths->words[i], &files[i], why);
  /* A CSV file holds one table, and nothing else. */
  ok = ok && ((chosen->csv && chosen->worst) || print_summary(files, count, chosen->csv)) &&
       (!chosen->worst || worst_print(files, count, (size_t)chosen->worst, chosen->csv));
  for (size_t i = 0; i < count; i++) {
    if (ok)
      print_extent(&files[i], chosen->csv ? stderr : stdout);
    results_close(&files[i]);
  }
  free(files);
  return ok;
}

static int run(int argc, char **argv) {
  settings chosen = {0};
  operands paths;
  failure why;
  const bool ok =
      parse_arguments(&report_command, argc, argv, &chosen, &paths, &why) && report(&paths, &chosen, &why);
  return ok ? EXIT_SUCCESS : print_failure(&why);
}

static const option own[] = {
    {"csv", NULL, read_flag, offsetof(settings, csv),
     .help = "Print CSV, with all digits, and with each batch's grid point, median and largest error."},
    {"worst", "K", read_int, offsetof(settings, worst),
     .help = "Also list the K pairs that ended farthest, and the K that took the most iterations. With "
             "--csv, only those.",
     .least = 1, .most = MOST_WORST},
    {0}};

static const option_group groups[] = {{"Options", own, 0}, {0}};

const command report_command = {
    .name = "report",
    .summary = "Summarise result files, one row a batch",
    .usage = "OUT... [--csv] [--worst K]",
    .description =
        "Prints each batch's pairs, statuses, mean error (the square of the distance), mean iterations "
        "and solving time, summed over the ranks. It adds the mean degree if that was searched for, and "
        "counts proofs and warnings. The means are over the pairs that have an answer. Several files stand "
        "side by side.\n"
        "Of a run that is stopped or still going, it reads the pairs that are finished, without disturbing "
        "it.",
    .example = "gpgcd report results.h5 --worst 5\ngpgcd report default.h5 paper.h5 --csv > table.csv",
    .groups = groups,
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run};
