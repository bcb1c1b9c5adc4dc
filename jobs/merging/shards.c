#include "merging/shards.h"

#include "checking/origin.h"
#include "cli/messages.h"
#include "output/partial.h"
#include "pipeline/options.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MISSING_NAMED = 20 };

typedef struct {
  char *path;
  shard_choice place;
  uint64_t job; /* a digest of the job and the number of shards */
  char stretch[96], stamp[24];
} shard;

static bool read_shard(char *path, shard *self, buffer *job, failure *why) {
  results_file file;
  *self = (shard){.path = path};
  const bool is_shard = results_open(path, &file, why) &&
                        (parse_shard(provenance_get(&file.record, "shard"), &self->place) ||
                         fail(why, FAILURE_USAGE, "%s is not a shard: it was not made with --shard.", path));
  if (is_shard) {
    job->size = 0;
    buffer_print(job, "%sthe number of shards=%" PRIu64 "\n", provenance_get(&file.record, "job"),
                 self->place.count);
    self->job = digest_bytes(job->data, job->size);
    (void)snprintf(self->stretch, sizeof self->stretch, "%s", provenance_get(&file.record, "stretch"));
    (void)snprintf(self->stamp, sizeof self->stamp, "%s", provenance_get(&file.record, "input_stamp"));
  }
  results_close(&file);
  return is_shard;
}

/* One of the job that more than half belong to, if there is such a job (Boyer and Moore's vote). */
static const shard *find_usual(const shard *all, size_t count, bool (*agree)(const shard *, const shard *)) {
  const shard *usual = all;
  for (size_t i = 0, margin = 0; i < count; i++) {
    usual = margin ? usual : &all[i];
    margin = agree(usual, &all[i]) ? margin + 1 : margin - 1;
  }
  return usual;
}

static bool have_same_job(const shard *a, const shard *b) { return a->job == b->job; }

static bool have_same_stamp(const shard *a, const shard *b) { return strcmp(a->stamp, b->stamp) == 0; }

static bool refuse_foreign(const shard *foreign, const shard *usual, failure *why) {
  buffer there = {0}, here = {0}, difference = {0};
  shard unused;
  if (read_shard(usual->path, &unused, &there, why) && read_shard(foreign->path, &unused, &here, why)) {
    (void)jobs_differ(buffer_text(&there), buffer_text(&here), &difference);
    failure_set(why, FAILURE_USAGE, "%s is foreign: it belongs to another job than %s (%s). Leave it out.",
                foreign->path, usual->path, buffer_text(&difference));
  }
  buffer_free(&there);
  buffer_free(&here);
  buffer_free(&difference);
  return false;
}

static int compare_places(const void *first, const void *second) {
  const shard *a = first, *b = second;
  return a->place.index != b->place.index ? (a->place.index > b->place.index ? 1 : -1)
                                          : strcmp(a->path, b->path);
}

static bool refuse_missing(const shard *all, size_t count, failure *why) {
  const uint64_t total = all->place.count, missing = total - count;
  buffer names = {0};
  for (uint64_t index = 0, found = 0; index < total && index - found < MOST_MISSING_NAMED; index++)
    if (found < count && all[found].place.index == index)
      found++;
    else
      buffer_print(&names, "%s%" PRIu64 "/%" PRIu64, names.size ? ", " : "", index, total);
  if (missing > MOST_MISSING_NAMED)
    buffer_print(&names, " and %" PRIu64 " more", missing - MOST_MISSING_NAMED);
  failure_set(why, FAILURE_USAGE,
              "shard%s %s %s missing. Run %s with --shard, and name all %" PRIu64 " files.",
              missing == 1 ? "" : "s", buffer_text(&names), missing == 1 ? "is" : "are",
              missing == 1 ? "it" : "them", total);
  buffer_free(&names);
  return false;
}

static bool meet(const shard *before, const shard *after) {
  const char *end = strchr(before->stretch, ' ');
  const size_t length = strcspn(after->stretch, " ");
  return end && strncmp(end + 1, after->stretch, length) == 0 && end[1 + length] == '\0';
}

static bool check_places(shard *all, size_t count, failure *why) {
  const shard *usual = find_usual(all, count, have_same_job);
  for (size_t i = 0; i < count; i++)
    if (!have_same_job(&all[i], usual))
      return refuse_foreign(&all[i], usual, why);
  qsort(all, count, sizeof *all, compare_places);
  for (size_t i = 1; i < count; i++)
    if (all[i].place.index == all[i - 1].place.index)
      return fail(why, FAILURE_USAGE,
                  "shard %" PRIu64 "/%" PRIu64 " is doubled: it is given twice, as %s and %s. Name it once.",
                  all[i].place.index, all[i].place.count, all[i - 1].path, all[i].path);
  if (count < all->place.count)
    return refuse_missing(all, count, why);
  for (size_t i = 1; i < count; i++)
    if (!meet(&all[i - 1], &all[i]))
      return fail(
          why, FAILURE_USAGE,
          "%s does not begin where %s ends: one is foreign, from another input or from a release that cuts "
          "shards differently. Run them again alike.",
          all[i].path, all[i - 1].path);
  return true;
}

static bool digest_batch(origin *input, const results_entry *entry, uint64_t *digest) {
  results_batch batch;
  bool was_read =
      results_open_batch(input->results, entry, FEWEST_COLUMNS, &batch) && origin_choose(input, &batch);
  for (results_block rows = {.batch = &batch}; was_read && rows.first < batch.rows;
       rows.first += rows.count) {
    digested_rows pairs;
    rows.count = origin_block_rows(input, &batch, (range){rows.first, batch.rows});
    was_read = origin_read(input, &rows, &pairs);
    *digest += was_read ? digest_rows(&pairs) : 0;
  }
  results_close_batch(&batch);
  return was_read;
}

/* False if the input cannot be read. */
static bool compare_with_input(const char *path, const char *input_path, bool *is_same) {
  failure ignored;
  results_file file;
  origin input = {0};
  uint64_t digest = 0;
  bool was_read = results_open(path, &file, &ignored) && origin_open(&file, input_path, &input);
  for (size_t i = 0; was_read && i < file.count; i++)
    was_read = digest_batch(&input, &file.entries[i], &digest);
  *is_same = digest == file.record.input_digest;
  origin_close(&input);
  results_close(&file);
  return was_read;
}

/* A shard knows only its own rows, so two inputs of one shape can be told apart only by reading one of them.
 */
static bool check_inputs(const shard *all, size_t count, failure *why) {
  const shard *usual = find_usual(all, count, have_same_stamp), *odd = NULL;
  for (size_t i = 0; i < count; i++)
    odd = have_same_stamp(&all[i], usual) ? odd : &all[i];
  if (!odd)
    return true;
  results_file file;
  bool fit = results_open(usual->path, &file, why), was_read = true;
  const char *input = provenance_get(&file.record, "input");
  for (size_t i = 0; i < count && fit && was_read; i++) {
    bool is_same = false;
    was_read = compare_with_input(all[i].path, input, &is_same);
    if (was_read && !is_same)
      fit =
          fail(why, FAILURE_USAGE,
               "%s is foreign: it was solved from another input than %s as it is now. Run that shard again.",
               all[i].path, input);
  }
  if (!was_read)
    print_warning(
        "%s and %s were solved from different files, or copies of one, and %s cannot be read to tell which. "
        "Check the merged file with 'gpgcd verify --input'.",
        usual->path, odd->path, input);
  results_close(&file);
  return fit;
}

static bool spares_its_input(const char *path, const char *output, failure *why) {
  results_file file;
  const bool is_spared = results_open(path, &file, why) &&
                         output_check_target(output, provenance_get(&file.record, "input"), true, why);
  results_close(&file);
  return is_spared;
}

bool shards_check(char **paths, size_t count, const char *output, failure *why) {
  shard *all = calloc(count, sizeof *all);
  if (!all)
    return fail(why, FAILURE_RUNNING, "out of memory.");
  buffer job = {0};
  bool fit = true;
  for (size_t i = 0; i < count && fit; i++)
    fit = read_shard(paths[i], &all[i], &job, why) && spares_its_input(paths[i], output, why);
  fit = fit && check_places(all, count, why) && check_inputs(all, count, why);
  for (size_t i = 0; i < count && fit; i++)
    paths[i] = all[i].path;
  buffer_free(&job);
  free(all);
  return fit;
}
