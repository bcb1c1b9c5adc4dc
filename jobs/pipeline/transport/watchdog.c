#include "pipeline/transport/watchdog.h"

#include "cli/messages.h"
#include "pipeline/stop.h"
#include "status_file.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

enum { DISARMED = -1, STACK_BYTES = 256 << 10 };

/* Starting and ending MPI takes some seconds on many ranks. */
static const double grace_seconds = 15, nap_seconds = 0.2;

static atomic_int exit_status = DISARMED;

static void *watch(void *unused) {
  (void)unused;
  for (patience stuck = {0};; sleep_seconds(nap_seconds)) {
    const int status = exit_status;
    if (status == DISARMED || !stop_requested()) {
      stuck = (patience){0};
    } else if (!patience_lasts(&stuck, grace_seconds)) {
      print_warning(
          "MPI still waits for a rank, %g s after the request to stop. The run ends without it, and the "
          "launcher may complain.",
          grace_seconds);
      (void)status_file_write(status);
      _exit(status);
    }
  }
}

void watchdog_arm(int status) {
  static bool is_watching;
  exit_status = status;
  if (is_watching)
    return;
  pthread_t thread;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  is_watching = pthread_create(&thread, &attributes, watch, NULL) == 0;
  pthread_attr_destroy(&attributes);
}

void watchdog_disarm(void) { exit_status = DISARMED; }
