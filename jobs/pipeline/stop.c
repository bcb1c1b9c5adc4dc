#include "pipeline/stop.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

/* A look costs some 10 microseconds of the solver's core. The longest nap is short beside a queue of chunks.
 */
static const double shortest_nap = 3e-4, longest_nap = 2e-3;

enum { NOT_ASKED = 0, ASKED_BY_PROGRAM = -1 };

static atomic_int asked; /* one of those, or the signal */
static double start, deadline = INFINITY;

static void on_signal(int number) { asked = number; }

void stop_watch(double time_limit) {
  start = elapsed_seconds();
  if (time_limit > 0)
    deadline = time_limit;
  const struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
  (void)sigaction(SIGUSR1, &action, NULL);
  (void)sigaction(SIGTERM, &action, NULL);
  (void)sigaction(SIGINT, &action, NULL);
  struct sigaction hangup;
  if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* as it is under nohup */
    (void)sigaction(SIGHUP, &action, NULL);
  /* A log that nobody reads any more is no reason to die. */
  (void)signal(SIGPIPE, SIG_IGN);
}

double elapsed_seconds(void) {
  struct timespec now;
  (void)clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec - start + 1e-9 * (double)now.tv_nsec;
}

void sleep_seconds(double seconds) {
  (void)nanosleep(&(struct timespec){(time_t)seconds, (long)(1e9 * fmod(seconds, 1))}, NULL);
}

double nap_after(double idle) { return fmin(fmax(idle, shortest_nap), longest_nap); }

bool patience_lasts(patience *self, double seconds) {
  const double now = elapsed_seconds(), longest_gap = 0.5;
  if (self->last_look > 0)
    self->waited += fmin(now - self->last_look, longest_gap);
  self->last_look = now;
  return self->waited < seconds;
}

void stop_request(void) { (void)atomic_compare_exchange_strong(&asked, &(int){NOT_ASKED}, ASKED_BY_PROGRAM); }

bool stop_requested(void) { return asked != NOT_ASKED || elapsed_seconds() >= deadline; }

const char *stop_cause(void) {
  switch (atomic_load(&asked)) {
  case SIGUSR1:
    return "SIGUSR1";
  case SIGTERM:
    return "SIGTERM";
  case SIGHUP:
    return "SIGHUP";
  case SIGINT:
    return "SIGINT";
  default:
    return elapsed_seconds() >= deadline ? "the time limit" : "a signal or the time limit on another rank";
  }
}
