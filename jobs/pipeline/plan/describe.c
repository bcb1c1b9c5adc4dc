#include "pipeline/plan/describe.h"

#include "cli/build_info.h"
#include "cli/values.h"
#include "output/digest.h"
#include "pipeline/worker/blas.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  provenance *origin;
  buffer job, repeat;
} description;

/* Whether an option belongs in the command that repeats a run, and also in `job`. */
typedef enum { ONLY_RECORDED, REPEATED, DECISIVE } option_role;

static const char yes[] = "yes", no[] = "no";

static void record(provenance *origin, const char *name, const char *value) {
  char attribute[64];
  (void)snprintf(attribute, sizeof attribute, "%s", name);
  for (char *dash = attribute; (dash = strchr(dash, '-'));)
    *dash = '_';
  provenance_set(origin, attribute, value);
}

/* A switch has `yes` or `no` themselves as its value. Options that are not given stay out of `job`, so that a
 * later release with more options still knows the job. */
static void add(description *all, option_role role, const char *name, const char *value) {
  record(all->origin, name, value ? value : "");
  if (!value || !*value || value == no || role == ONLY_RECORDED)
    return;
  buffer_print(&all->repeat, " --%s", name);
  if (value != yes)
    buffer_add_shell_word(&all->repeat, value);
  if (role == DECISIVE)
    buffer_print(&all->job, "--%s=%s\n", name, value);
}

/* `spelt` is such as "--relative --starts 4". */
static void add_table(description *all, const option *table, const char *spelt) {
  for (const option *each = table; each->name; each++) {
    const size_t length = strlen(each->name);
    const char *found = strstr(spelt, "--");
    while (found && (strncmp(found + 2, each->name, length) != 0 || !strchr(" ", found[2 + length])))
      found = strstr(found + 2, "--");
    buffer value = {0};
    if (found && each->value)
      buffer_print(&value, "%.*s", (int)strcspn(found + length + 3, " "), found + length + 3);
    add(all, DECISIVE, each->name, each->value ? buffer_text(&value) : found ? yes : no);
    buffer_free(&value);
  }
}

static void add_input(description *all, const job_options *options, const source *pairs) {
  char *path = realpath(options->input, NULL);
  provenance_set(all->origin, "input", path ? path : options->input);
  buffer_add_shell_word(&all->repeat, path ? path : options->input);
  free(path);
  add(all, DECISIVE, "f", options->reading.f_name);
  add(all, DECISIVE, "g", options->reading.g_name);
  add(all, DECISIVE, "p", options->reading.p_name);
  add(all, DECISIVE, "group", options->reading.group ? pairs->batches[0].path : NULL);
  add(all, DECISIVE, "ascending", options->reading.ascending ? yes : no);
  add(all, DECISIVE, "transpose", options->reading.transpose ? yes : no);
}

static void add_running(description *all, const job_options *options) {
  char text[2 * INPUT_MEMBER_NAME_SIZE];
  (void)snprintf(text, sizeof text, "%s,%s", options->complex_names.real, options->complex_names.imaginary);
  add(all, DECISIVE, "complex-names", *options->complex_names.real ? text : NULL);
  add(all, DECISIVE, "no-factors", options->no_factors ? yes : no);
  add(all, REPEATED, "backend", backend_names[options->backend]);
  (void)snprintf(text, sizeof text, "%dx%d", options->grid.rows, options->grid.columns);
  add(all, REPEATED, "grid", options->grid.rows ? text : NULL);
  (void)snprintf(text, sizeof text, "%d", options->scalapack_degree);
  add(all, REPEATED, "scalapack-degree", options->scalapack_degree == BY_COST ? NULL : text);
  (void)snprintf(text, sizeof text, "%zu", options->memory_per_rank);
  add(all, REPEATED, "memory-per-rank", text);
  add(all, ONLY_RECORDED, "checkpoint-seconds", spell_double(options->checkpoint_seconds).text);
  const number_text limit = spell_double(options->time_limit);
  add(all, ONLY_RECORDED, "time-limit", options->time_limit > 0 ? limit.text : NULL);
  add(all, ONLY_RECORDED, "io", io_names[options->io]);
  add(all, ONLY_RECORDED, "status-file", options->status_file);
  add(all, ONLY_RECORDED, "resume", options->resume ? yes : no);
  add(all, ONLY_RECORDED, "retry", options->retry ? yes : no);
  add(all, ONLY_RECORDED, "overwrite", options->overwrite ? yes : no);
  add(all, ONLY_RECORDED, "require-progress", options->require_progress ? yes : no);
  add(all, ONLY_RECORDED, "strict", options->strict ? yes : no);
  add(all, ONLY_RECORDED, "quiet", options->quiet ? yes : no);
  /* Last, for merge to cut off. */
  (void)snprintf(text, sizeof text, "%" PRIu64 "/%" PRIu64, options->shard.index, options->shard.count);
  add(all, REPEATED, "shard", options->shard.count ? text : NULL);
}

static uint64_t digest_shapes(const source *pairs) {
  buffer text = {0};
  for (size_t i = 0; i < pairs->batch_count; i++) {
    const input_batch *batch = &pairs->batches[i];
    buffer_print(&text, "%s\n%" PRIu64 " %zu %zu %d %d %d %d %s %s\n", batch->path, batch->pairs,
                 batch->f_width, batch->g_width, batch->is_complex, batch->variable_length,
                 batch->lowest_degree, batch->highest_degree, batch->real_name, batch->imaginary_name);
    if (batch->polynomials)
      buffer_print(&text, "%zu polynomials\n", batch->polynomials);
  }
  const uint64_t digest = digest_bytes(text.data, text.size);
  buffer_free(&text);
  return digest;
}

static void describe_build(provenance *origin) {
  provenance_set(origin, "version", this_build.version);
  provenance_set(origin, "commit", this_build.commit);
  provenance_set(origin, "compiler", this_build.compiler);
  provenance_set(origin, "compiler_flags", this_build.flags);
  char text[MPI_MAX_LIBRARY_VERSION_STRING];
  MPI_Get_library_version(text, &(int){0});
  text[strcspn(text, "\n")] = '\0';
  provenance_set(origin, "mpi_version", text);
  unsigned major = 0, minor = 0, release = 0;
  (void)H5get_libversion(&major, &minor, &release);
  (void)snprintf(text, sizeof text, "%u.%u.%u", major, minor, release);
  provenance_set(origin, "hdf5_version", text);
  buffer blas = {0};
  blas_describe(&blas);
  provenance_set(origin, "blas_version", buffer_text(&blas));
  buffer_free(&blas);
}

/* What merge needs to tell that shards fit together. */
static void describe_stretch(const plan *rows, provenance *origin) {
  char text[96] = "";
  if (rows->options->shard.count)
    (void)snprintf(text, sizeof text, "%zu:%" PRIu64 " %zu:%" PRIu64, rows->cut.begin.batch,
                   rows->cut.begin.index, rows->cut.end.batch, rows->cut.end.index);
  provenance_set(origin, "stretch", text);
  (void)snprintf(text, sizeof text, "%016" PRIx64, rows->pairs->stamp);
  provenance_set(origin, "input_stamp", rows->pairs->file ? text : "");
}

void describe_job(const plan *rows, provenance *origin) {
  const job_options *options = rows->options;
  const char *name = options->input ? "solve" : "sweep";
  description all = {.origin = origin};
  origin->needs_format_2 = options->no_factors || options->problem.exact || options->problem.sigma > 0 ||
                           problem_is_weighted(&options->problem) || rows->pairs->has_several;
  describe_build(origin);
  describe_stretch(rows, origin);
  provenance_set(origin, "command", name);
  provenance_set(origin, "input", "");
  buffer_print(&all.job, "command=%s\n", name);
  buffer_print(&all.repeat, "gpgcd %s", name);
  if (options->input)
    add_input(&all, options, rows->pairs);
  else
    add_table(&all, grid_option_table, rows->pairs->grid.text);
  add_table(&all, find_option_table, problem_spell(&options->problem).text);
  add_table(&all, problem_option_table, problem_spell(&options->problem).text);
  add_table(&all, weights_option_table, problem_spell(&options->problem).text);
  add_running(&all, options);
  buffer_print(&all.job, "shapes=%016" PRIx64 "\n", digest_shapes(rows->pairs));
  provenance_set(origin, "job", buffer_text(&all.job));
  provenance_set(origin, "repeat", buffer_text(&all.repeat));
  origin->texts.failed |= all.job.failed || all.repeat.failed;
  buffer_free(&all.job);
  buffer_free(&all.repeat);
  for (size_t i = 0; i < rows->output.batch_count; i++) {
    const input_batch *batch = &rows->pairs->batches[rows->batches[i].source_batch];
    buffer_add_string(&origin->lists[LIST_BATCHES], batch->path);
    buffer_append(&origin->lists[LIST_BATCH_PAIRS], &batch->pairs, sizeof batch->pairs);
  }
}

void describe_run(const run_facts *run, buffer lists[RUN_LISTS]) {
  char grid[32];
  (void)snprintf(grid, sizeof grid, "%dx%d", run->grid.rows, run->grid.columns);
  buffer_add_string(&lists[LIST_RUN_COMMAND], buffer_text(&run->command_line));
  buffer_add_string(&lists[LIST_RUN_HOSTS], buffer_text(&run->hosts));
  buffer_append(&lists[LIST_RUN_RANKS], &(int32_t){run->ranks}, sizeof(int32_t));
  buffer_add_string(&lists[LIST_RUN_GRID], grid);
  buffer_add_string(&lists[LIST_RUN_KERNEL], buffer_text(&run->kernels));
  buffer_add_string(&lists[LIST_RUN_VERSION], this_build.version);
  buffer_append(&lists[LIST_RUN_NUMERICS], &(int32_t){gpgcd_numerics_version()}, sizeof(int32_t));
}
