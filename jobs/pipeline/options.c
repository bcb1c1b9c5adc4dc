#include "pipeline/options.h"

#include "api/program.h"
#include "cli/values.h"
#include "file_kind.h"

#include <stdio.h>
#include <string.h>

/* Slurm's largest job array has four million tasks, and no grid has a side of a million ranks. */
enum { MOST_SHARDS = 10000000, LONGEST_GRID_SIDE = 1000000 };

const char *const backend_names[] = {"auto", "local", "scalapack", NULL};
const char *const io_names[] = {"auto", "master", "ranks", NULL};

static bool parse_two(const char *text, const char *separators, uint64_t *first, uint64_t *second) {
  const size_t length = strcspn(text, separators);
  return text[length] && parse_whole(text, length, first) &&
         parse_whole(text + length + 1, strlen(text + length + 1), second);
}

bool parse_shard(const char *text, shard_choice *shard) {
  return parse_two(text, "/", &shard->index, &shard->count) && shard->index < shard->count &&
         shard->count <= MOST_SHARDS;
}

static bool read_shard(const option *self, const char *text, void *target, failure *why) {
  (void)self;
  return parse_shard(text, target) ||
         fail(why, FAILURE_USAGE, "expected I/N with I from 0 to N - 1, such as 0/4, and N at most %d",
              MOST_SHARDS);
}

static bool read_grid(const option *self, const char *text, void *target, failure *why) {
  (void)self;
  uint64_t rows = 0, columns = 0;
  if (!parse_two(text, "xX", &rows, &columns) || rows < 1 || columns < 1 || rows > LONGEST_GRID_SIDE ||
      columns > LONGEST_GRID_SIDE)
    return fail(why, FAILURE_USAGE, "expected rows and columns of ranks, such as 2x3");
  *(process_grid *)target = (process_grid){(int)rows, (int)columns};
  return true;
}

static bool read_member_names(const option *self, const char *text, void *target, failure *why) {
  (void)self;
  member_names *names = target;
  int used = 0;
  _Static_assert(sizeof names->real == 32, "the format below spells this size out");
  if (sscanf(text, "%31[^, \t\n],%31[^, \t\n]%n", names->real, names->imaginary, &used) != 2 || text[used] ||
      strcmp(names->real, names->imaginary) == 0)
    return fail(why, FAILURE_USAGE, "expected two different names of at most 31 bytes, such as real,imag");
  return true;
}

#define AT(member) .offset = offsetof(job_options, member)

const option output_option_table[] = {
    {"output", "OUT", read_path, AT(output),
     "The result file. Until it is complete, the work is in OUT.partial.", .letter = 'o', .required = true},
    {"overwrite", NULL, read_flag, AT(overwrite), "Replace OUT, once the new one is complete."},
    {"complex-names", "RE,IM", read_member_names, AT(complex_names),
     "The names of a complex number's parts in OUT. Octave and MATLAB want real,imag. Default: the input's, "
     "or "
     "r,i."},
    {"no-factors", NULL, read_flag, AT(no_factors),
     "Store everything but H, U, V and cofactors, for runs that want only the statistics."},
    {"strict", NULL, read_flag, AT(strict), "Exit with status 3 if any pair's status is not ok."},
    {"quiet", NULL, read_flag, AT(quiet), "Print only warnings and errors."},
    {0}};

const option reading_option_table[] = {
    {"f", "NAME", read_text, AT(reading.f_name), "The name of the dataset F."},
    {"g", "NAME", read_text, AT(reading.g_name), "The name of the dataset G."},
    {"p", "NAME", read_text, AT(reading.p_name),
     "The name of the dataset P, which holds several polynomials a problem in place of F and G."},
    {"group", "PATH", read_text, AT(reading.group), "Solve only the batch in this group."},
    {"ascending", NULL, read_flag, AT(reading.ascending), "The lowest power comes first, in IN and in OUT."},
    {"transpose", NULL, read_flag, AT(reading.transpose), "IN has one pair a column."},
    {0}};

const option running_option_table[] = {
    {"resume", NULL, read_flag, AT(resume),
     "Continue an interrupted run. Starts afresh if there is none, and does nothing if OUT is complete."},
    {"retry", NULL, read_flag, AT(retry),
     "Solve again only the pairs of a complete OUT that are not ok or were cut short. The memory, --effort, "
     "--starts and --max-iterations may differ from the first time."},
    {"checkpoint-seconds", "S", read_positive, AT(checkpoint_seconds),
     "A crash loses at most this much finished work. Default 60."},
    {"time-limit", "S", read_positive, AT(time_limit),
     "Stop at a checkpoint after S seconds, with status 75, as SIGUSR1, SIGTERM and SIGINT do."},
    {"require-progress", NULL, read_flag, AT(require_progress),
     "A run that is stopped before it has gained anything exits with status 1, so that a script does not "
     "requeue "
     "it for ever."},
    {"status-file", "FILE", read_path, AT(status_file),
     "Also write the exit status into FILE, for scripts whose launcher loses it."},
    {"io", "NAME", read_choice, AT(io),
     "Who reads and writes the pairs: master (rank 0, for all), ranks (each its own, on a shared file "
     "system) or auto (the default: ranks where that is faster and possible).",
     .choices = io_names},
    {"shard", "I/N", read_shard, AT(shard), "Do the I-th of N parts, from 0, for 'gpgcd merge' to join."},
    {"backend", "NAME", read_choice, AT(backend),
     "Where dense work is done: local (on one rank), scalapack (on all ranks together; implies --path dense) "
     "or "
     "auto (the default: on all ranks where that ends the run sooner, or a pair does not fit on one).",
     .choices = backend_names},
    {"grid", "PxQ", read_grid, AT(grid), "ScaLAPACK's grid of ranks. Default: as square as possible."},
    {"scalapack-degree", "N", read_int, AT(scalapack_degree),
     "Under --backend auto, the ranks share the dense work on a pair of degree N or more, whatever that "
     "costs."},
    {"memory-per-rank", "SIZE", read_size, AT(memory_per_rank),
     "The memory that a rank may take, such as 512M. Default: from Slurm, the cgroup or the machine."},
    {0}};

static bool check_question(const job_options *options, failure *why) {
  const int find = options->problem.find;
  if (find != QUESTION_DIVISOR && options->no_factors)
    return fail(why, FAILURE_USAGE,
                "--no-factors is only for a divisor: with --find %s it would leave no answer",
                question_names[find]);
  if (find == QUESTION_ROOTS && (options->reading.g_name || options->reading.p_name))
    return fail(why, FAILURE_USAGE,
                "--find roots reads one dataset, with a polynomial in each row: name it with --f, not --%s",
                options->reading.g_name ? "g" : "p");
  return true;
}

bool job_options_parse(const command *self, int argc, char **argv, job_options *options, failure *why) {
  *options = (job_options){.problem = problem_defaults,
                           .points = grid_defaults,
                           .scalapack_degree = BY_COST,
                           .checkpoint_seconds = 60};
  operands found;
  if (!parse_arguments(self, argc, argv, options, &found, why) || !problem_check(&options->problem, why))
    return false;
  options->input = found.count ? found.words[0] : NULL;
  const char *status_file = options->status_file;
  if (status_file &&
      (strcmp(status_file, options->output) == 0 || is_same_file(status_file, options->output) ||
       (options->input && is_same_file(status_file, options->input))))
    return fail(why, FAILURE_USAGE,
                "--status-file %s would replace the input or the results. Give it another name.",
                status_file);
  if (options->reading.p_name && (options->reading.f_name || options->reading.g_name))
    return fail(why, FAILURE_USAGE, "--p and --%s exclude each other: P stands in place of F and G",
                options->reading.f_name ? "f" : "g");
  if (!check_question(options, why))
    return false;
  options->reading.f_alone = options->problem.find == QUESTION_ROOTS;
  options->reading.weights = options->problem.weights;
  if (options->backend == BACKEND_SCALAPACK)
    options->problem.path = GPGCD_PATH_DENSE;
  if (problem_is_searched(&options->problem)) {
    options->reading.degree_source = INPUT_DEGREES_UNUSED;
  } else if (options->problem.degree != NO_DEGREE) {
    options->reading.degree_source = INPUT_DEGREE_GIVEN;
    options->reading.degree = options->problem.degree;
  }
  return true;
}
