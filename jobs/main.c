#include "base/environment.h"
#include "cli/build_info.h"
#include "cli/help.h"
#include "cli/messages.h"
#include "cli/suggestion.h"
#include "commands/commands.h"
#include "crash.h"
#include "gpgcd.h"
#include "pipeline/worker/blas.h"
#include "pipeline/worker/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Under mpirun every rank gets here, before MPI has started; one of them speaks for all. */
static bool is_first_rank(void) {
  static const char *const variables[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"};
  for (size_t i = 0; i < sizeof variables / sizeof *variables; i++) {
    const char *rank = getenv(variables[i]);
    if (rank)
      return strcmp(rank, "0") == 0;
  }
  return true;
}

static int print_version(void) {
  printf("gpgcd %s\n", this_build.version);
  printf("commit:    %s\n", this_build.commit);
  printf("compiler:  %s\n", this_build.compiler);
  printf("flags:     %s\n", this_build.flags);
  printf("numerics:  version %d\n", gpgcd_numerics_version());
  gpgcd_solver *solver;
  const gpgcd_error error = gpgcd_create(&solver);
  if (error) {
    print_error("%s", gpgcd_error_message(error));
    return FAILURE_USAGE;
  }
  printf("kernel:    %s\n", gpgcd_kernel_name(solver));
  gpgcd_destroy(solver);
  return EXIT_SUCCESS;
}

static const command *find_command(const char *name) {
  for (const command *const *known = all_commands; *known; known++)
    if (strcmp((*known)->name, name) == 0)
      return *known;
  return NULL;
}

static int refuse_unknown(const char *word) {
  suggestion nearest = suggestion_for(word, strlen(word));
  for (const command *const *known = all_commands; *known; known++)
    suggestion_consider(&nearest, (*known)->name);
  suggestion_consider(&nearest, "--version");
  suggestion_consider(&nearest, "--help");
  if (strcmp(word, "gcd") == 0) /* its name in every language */
    nearest.best = "pair";
  if (nearest.best)
    print_error("unknown command '%s'; did you mean %s?", word, nearest.best);
  else
    print_error("unknown command '%s'; the command comes first, and 'gpgcd --help' lists them", word);
  return FAILURE_USAGE;
}

/* Everything but running a command. */
static int explain(int argc, char **argv) {
  if (argc < 2) {
    print_overview(all_commands);
    print_error("no command was given");
    return FAILURE_USAGE;
  }
  if (strcmp(argv[1], "--version") == 0)
    return print_version();
  const bool general = strcmp(argv[1], "help") == 0 || asks_for_help(2, argv);
  if (general && argc == 2) {
    print_overview(all_commands);
    return EXIT_SUCCESS;
  }
  const char *name = argv[general ? 2 : 1];
  const command *topic = find_command(name);
  if (!topic)
    return refuse_unknown(name);
  print_help(topic);
  return EXIT_SUCCESS;
}

/* The loader calls what stands here before it initialises any library. */
__attribute__((section(".preinit_array"),
               used)) static void (*const before_libraries)(void) = blas_hide_cores;

int main(int argc, char **argv) {
  (void)enter_default_environment(); /* some compilers and libraries flush subnormals before main */
  blas_restore_cores();
  memory_spare_address_space();
  crash_watch();
  const command *chosen = argc > 1 ? find_command(argv[1]) : NULL;
  int status = EXIT_SUCCESS;
  if (chosen && !asks_for_help(argc - 1, argv + 1))
    status = chosen->run(argc - 1, argv + 1);
  else if (is_first_rank())
    status = explain(argc, argv);
  if (fflush(stdout) != 0 || ferror(stdout)) {
    print_error("cannot write to standard output: %s", strerror(errno));
    return status ? status : FAILURE_RUNNING;
  }
  return status;
}
