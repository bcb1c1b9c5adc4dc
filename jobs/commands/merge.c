#include "cli/messages.h"
#include "cli/values.h"
#include "commands/commands.h"
#include "merging/join.h"
#include "merging/shards.h"
#include "output/partial.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
  const char *output;
  bool overwrite, quiet;
} settings;

static const option own[] = {
    {"output", "OUT", read_path, offsetof(settings, output), "The result file.", .letter = 'o',
     .required = true},
    {"overwrite", NULL, read_flag, offsetof(settings, overwrite),
     .help = "Replace OUT, once the new one is complete."},
    {"quiet", NULL, read_flag, offsetof(settings, quiet), .help = "Print only warnings and errors."},
    {0}};

static const option_group groups[] = {{"Options", own, 0}, {0}};

static void announce(const settings *chosen, const provenance *whole, int shards) {
  int32_t lowest = 0, highest = 0;
  provenance_numerics(whole, &lowest, &highest);
  if (lowest != highest)
    print_warning(
        "the shards were solved under numerics versions %d to %d. All are kept, and /provenance records "
        "which run had which, but one run would give other bits.",
        lowest, highest);
  if (!chosen->quiet)
    print_note("wrote %" PRIu64 " pairs from %d shard%s to %s", provenance_pairs(whole), shards,
               shards == 1 ? "" : "s", chosen->output);
}

static bool merge(const settings *chosen, const operands *shards, failure *why) {
  for (int i = 0; i < shards->count; i++)
    if (!output_check_target(chosen->output, shards->words[i], chosen->overwrite, why))
      return false;
  if (!shards_check(shards->words, (size_t)shards->count, chosen->output, why))
    return false;
  partial *folder = partial_claim_afresh(chosen->output, chosen->overwrite, why);
  provenance whole = {0};
  const bool merged =
      folder && shards_join(shards->words, (size_t)shards->count, partial_draft_path(folder), &whole, why) &&
      partial_publish(folder, why);
  if (merged)
    announce(chosen, &whole, shards->count);
  provenance_free(&whole);
  partial_discard(folder);
  return merged;
}

static int run(int argc, char **argv) {
  settings chosen = {0};
  operands shards;
  failure why;
  return parse_arguments(&merge_command, argc, argv, &chosen, &shards, &why) && merge(&chosen, &shards, &why)
             ? EXIT_SUCCESS
             : print_failure(&why);
}

const command merge_command = {
    .name = "merge",
    .summary = "Join the shards of a job into one result file",
    .usage = "-o OUT SHARD... [options]",
    .description =
        "Takes the results of all N runs with --shard I/N, in any order, and writes the file that one run "
        "would have written. A shard that is missing, doubled or from another job is named, and nothing "
        "is written.",
    .example = "gpgcd merge -o results.h5 part*.h5",
    .groups = groups,
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run};
