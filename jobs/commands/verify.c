#include "checking/answer_check.h"
#include "checking/findings.h"
#include "checking/origin.h"
#include "cli/messages.h"
#include "cli/values.h"
#include "commands/commands.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
  const char *input;
} settings;

typedef struct {
  uint64_t pairs, wrong, unanswered, digest;
  bool lacks_digest;
} verdicts;

static bool verify_block(const origin *source, const results_block *block, verdicts *counted) {
  const posed_block *posed = &source->posed;
  const answer_block answers = answers_in(block, posed->is_several);
  check_memory memory = {0};
  for (size_t row = 0; row < block->count && !check_memory_failed(&memory); row++) {
    answer_fault fault;
    if (answer_holds(posed, &answers, row, &memory, &fault))
      counted->unanswered += answers.status.values[row] > GPGCD_STATUS_NOT_CONVERGED;
    else if (!check_memory_failed(&memory))
      print_finding(&counted->wrong, "%s, %s %" PRIu64 ": %s", block->batch->entry->path,
                    question_noun(answers.question), posed->first + row, fault.text);
  }
  counted->pairs += block->count;
  const bool ok = !check_memory_failed(&memory) || reading_out_of_memory(&source->results->context);
  check_memory_free(&memory);
  return ok;
}

static bool verify_batch(origin *source, const results_entry *entry, verdicts *counted) {
  results_batch batch;
  results_block block = {0};
  bool ok = results_open_batch(source->results, entry, ALL_COLUMNS, &batch) && origin_choose(source, &batch);
  for (range rows = results_rows_from(&batch, ROWS_DIGESTED, 0); ok && rows.begin < rows.end;
       rows = results_rows_from(&batch, ROWS_DIGESTED, rows.begin + block.count)) {
    const range solved = results_rows_from(&batch, ROWS_SOLVED, rows.begin);
    const bool is_solved = solved.begin == rows.begin;
    const uint64_t end = is_solved ? solved.end : solved.begin;
    rows.end = end < rows.end ? end : rows.end;
    digested_rows pairs;
    ok = results_read_block(&batch, rows.begin, origin_block_rows(source, &batch, rows), &block) &&
         origin_read(source, &block, &pairs) && (!is_solved || verify_block(source, &block, counted));
    counted->digest += ok ? digest_rows(&pairs) : 0;
    /* The saved input of a long pair need not be whole before its answer is. */
    counted->lacks_digest |= !is_solved && source->kind == ORIGIN_SAVED;
  }
  results_free_block(&block);
  results_close_batch(&batch);
  return ok;
}

static int conclude(const origin *source, const verdicts *counted) {
  const results_file *results = source->results;
  const bool same_input = counted->lacks_digest || counted->digest == results->record.input_digest;
  print_omitted(counted->wrong);
  if (!same_input)
    print_line("the input has changed: the digest of %s is %016" PRIx64 ", but %016" PRIx64 " was solved",
               origin_name(source), counted->digest, results->record.input_digest);
  char unanswered[80] = "";
  if (counted->unanswered > 0)
    (void)snprintf(unanswered, sizeof unanswered, ", %" PRIu64 " of them without an answer",
                   counted->unanswered);
  print_line("%s: %" PRIu64 " of %" PRIu64 " %s%s verified against %s%s", results->context.file,
             counted->pairs - counted->wrong, counted->pairs, question_noun(results->question),
             plural(counted->pairs), origin_name(source), unanswered);
  print_extent(results, stdout);
  return counted->wrong == 0 && same_input ? EXIT_SUCCESS : EXIT_FAILURE;
}

static bool check_has_factors(results_file *results) {
  return results->has_factors ||
         refuse(
             &results->context,
             "it was made with --no-factors, and its distances cannot be verified without H, U and V. Solve "
             "again without that option; 'gpgcd compare' then checks this file against the new one.");
}

static int run(int argc, char **argv) {
  settings chosen = {0};
  operands paths;
  failure why;
  results_file results = {0};
  origin source = {0};
  verdicts counted = {0};
  bool ok = parse_arguments(&verify_command, argc, argv, &chosen, &paths, &why) &&
            results_open_even_unfinished(paths.words[0], &results, &why) && check_has_factors(&results) &&
            origin_open(&results, chosen.input, &source);
  for (size_t i = 0; ok && i < results.count; i++)
    ok = verify_batch(&source, &results.entries[i], &counted);
  const int status = ok ? conclude(&source, &counted) : print_failure(&why);
  origin_close(&source);
  results_close(&results);
  return status;
}

static const option own[] = {{"input", "IN", read_path, offsetof(settings, input),
                              .help = "The file that was solved. It is read with the options that OUT "
                                      "records. Default: the saved inputs if OUT has "
                                      "them, else the path that OUT records, else a file of that name beside "
                                      "OUT. A sweep's pairs are made again."},
                             {0}};

static const option_group groups[] = {{"Options", own, 0}, {0}};

const command verify_command = {
    .name = "verify",
    .summary = "Recompute every distance of a result file",
    .usage = "OUT [--input IN]",
    .description =
        "Multiplies out H and the cofactors in extended precision, with none of the solver's code, and "
        "checks each "
        "pair's distances, degrees, held coefficients and status against the input. Of a run that is stopped "
        "or still going, it checks the pairs that are finished.\n"
        "Exits 0 if all hold, 1 if a pair is wrong or the input has changed, and 2 if a file cannot be used.",
    .example = "gpgcd verify results.h5\ngpgcd verify results.h5 --input moved/pairs.h5",
    .groups = groups,
    .least_operands = 1,
    .most_operands = 1,
    .run = run};
