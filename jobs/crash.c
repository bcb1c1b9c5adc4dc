#include "crash.h"

#include "cli/printable.h"
#include "hdf5_base.h"
#include "status_file.h"

#include <limits.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static struct sigaction earlier[NSIG];

/* The heap may be damaged, so this uses neither it nor a stream. */
static void on_crash(int number, siginfo_t *about, void *context) {
  (void)context;
  const char *path = hdf5_file_being_read();
  const bool is_fault = about->si_code > 0;
  if (!path || !(is_fault || about->si_pid == getpid())) {
    (void)sigaction(number, &earlier[number], NULL);
    if (!is_fault) /* a fault comes again by itself */
      (void)raise(number);
    return;
  }
  static char line[2 * PATH_MAX];
  make_printable(path, stpcpy(line, "gpgcd: error: "), PATH_MAX);
  const char *end =
      stpcpy(line + strlen(line), ": HDF5 crashed while reading it. The file, or one that it links "
                                  "to, seems damaged: copy or write it again.\n");
  (void)!write(STDERR_FILENO, line, (size_t)(end - line));
  (void)status_file_write(FAILURE_USAGE);
  _exit(FAILURE_USAGE);
}

void crash_watch(void) {
  static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGABRT};
  static char stack[1 << 16]; /* for a recursion without end */
  (void)sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
  const struct sigaction action = {.sa_sigaction = on_crash, .sa_flags = SA_SIGINFO | SA_ONSTACK};
  for (size_t i = 0; i < sizeof signals / sizeof *signals; i++)
    (void)sigaction(signals[i], &action, &earlier[signals[i]]);
}
