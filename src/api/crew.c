#define _DEFAULT_SOURCE // NOLINT: the C library's own switch, for pthread_sigmask()
#include "api/crew.h"

#include "api/columns.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Problems differ in cost, so each thread takes several slices. A slice fills the widest vector. */
enum { SLICES_PER_THREAD = 16, WIDEST_VECTOR = 8 };

enum { STACK_BYTES = 8 << 20 }; /* what Linux gives; other systems give far less */

typedef struct {
  crew *team;
  gpgcd_solver *solver;
  pthread_t thread;
} hand;

struct crew {
  const gpgcd_solved *work;
  size_t slice, memory_limit; /* the solver's own, which the threads share */
  atomic_size_t next_row;
  pthread_mutex_t lock; /* for the members below */
  pthread_cond_t ended;
  gpgcd_error error;
  size_t count, running;
  hand hands[];
};

static gpgcd_error solve_slice(gpgcd_solver *solver, const gpgcd_solved *work, size_t first, size_t count,
                               gpgcd_operand *operands, gpgcd_output *outputs) {
  const gpgcd_batch *whole = work->batch;
  for (size_t k = 0; k < whole->operand_count; k++) {
    operands[k] = whole->operands[k];
    operands[k].coefficients += field_doubles(whole->field, first * operands[k].stride);
    if (operands[k].weights)
      operands[k].weights += first * operands[k].weight_stride;
  }
  for (size_t i = 0; i < work->output_count; i++) {
    outputs[i] = work->outputs[i];
    outputs[i].rows = (char *)outputs[i].rows + first * output_row_bytes(whole, &outputs[i]);
  }
  const gpgcd_batch part = {whole->field, count, operands, whole->operand_count,
                            whole->degrees ? whole->degrees + first : NULL};
  return gpgcd_solve_into(solver, &part, outputs, work->output_count);
}

void crew_interrupt(crew *self) {
  for (size_t k = 0; k < self->count; k++)
    gpgcd_interrupt(self->hands[k].solver);
}

static void *take_slices(void *argument) {
  const hand *self = argument;
  crew *team = self->team;
  const size_t problems = team->work->batch->problems;
  gpgcd_operand *operands = calloc(team->work->batch->operand_count, sizeof *operands);
  gpgcd_output *outputs = calloc(team->work->output_count + 1, sizeof *outputs);
  gpgcd_error error = operands && outputs ? GPGCD_SUCCESS : GPGCD_ERROR_MEMORY;
  while (!error) {
    const size_t first = atomic_fetch_add(&team->next_row, team->slice);
    if (first >= problems)
      break;
    error = solve_slice(self->solver, team->work, first,
                        problems - first < team->slice ? problems - first : team->slice, operands, outputs);
  }
  free(operands);
  free(outputs);
  pthread_mutex_lock(&team->lock);
  if (error && !team->error) {
    team->error = error;
    crew_interrupt(team);
  }
  team->running--;
  pthread_cond_signal(&team->ended);
  pthread_mutex_unlock(&team->lock);
  return NULL;
}

static size_t slice_for(size_t problems, size_t threads) {
  const size_t share = (problems + threads - 1) / threads,
               vectors = problems / (threads * SLICES_PER_THREAD * WIDEST_VECTOR),
               slice = (vectors ? vectors : 1) * WIDEST_VECTOR;
  return threads == 1 || share < slice ? share : slice;
}

/* As many as can be had. They hear no signal, which is left to the caller's own threads. */
static void start_threads(crew *self, size_t wanted) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0)
    return;
  (void)pthread_attr_setstacksize(&attributes, STACK_BYTES);
  sigset_t all, callers;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &callers);
  pthread_mutex_lock(&self->lock);
  while (self->count < wanted && pthread_create(&self->hands[self->count].thread, &attributes, take_slices,
                                                &self->hands[self->count]) == 0)
    self->running = ++self->count;
  pthread_mutex_unlock(&self->lock);
  pthread_sigmask(SIG_SETMASK, &callers, NULL);
  pthread_attr_destroy(&attributes);
}

crew *crew_start(gpgcd_solver *solver, const gpgcd_solved *work) {
  const size_t problems = work->batch->problems,
               wanted = problems < solver->workers ? problems : solver->workers;
  crew *self = wanted ? malloc(sizeof *self + wanted * sizeof *self->hands) : NULL;
  if (!self)
    return NULL;
  *self = (crew){.work = work,
                 .slice = slice_for(problems, wanted),
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .ended = PTHREAD_COND_INITIALIZER};
  self->memory_limit = solver->core.dense.memory_limit;
  solver->core.dense.memory_limit /= wanted;
  size_t equipped = 0;
  for (gpgcd_solver *own = solver; own; own = equipped < wanted ? solver_with_options_of(solver) : NULL)
    self->hands[equipped++] = (hand){.team = self, .solver = own};
  start_threads(self, equipped);
  for (size_t k = self->count ? self->count : 1; k < equipped; k++)
    gpgcd_destroy(self->hands[k].solver);
  if (self->count)
    return self;
  solver->core.dense.memory_limit = self->memory_limit;
  free(self);
  return NULL;
}

bool crew_wait(crew *self, double seconds) {
  enum { NANOSECONDS = 1000000000, LONGEST_SECONDS = 1000000 };
  struct timespec until = {0};
  (void)timespec_get(&until, TIME_UTC);
  const int64_t later = until.tv_nsec + (int64_t)(fmin(fmax(seconds, 0), LONGEST_SECONDS) * NANOSECONDS);
  until.tv_sec += later / NANOSECONDS;
  until.tv_nsec = later % NANOSECONDS;
  pthread_mutex_lock(&self->lock);
  while (self->running && pthread_cond_timedwait(&self->ended, &self->lock, &until) == 0)
    continue;
  const bool has_ended = !self->running;
  pthread_mutex_unlock(&self->lock);
  return has_ended;
}

gpgcd_error crew_join(crew *self) {
  for (size_t k = 0; k < self->count; k++)
    pthread_join(self->hands[k].thread, NULL);
  for (size_t k = 1; k < self->count; k++)
    gpgcd_destroy(self->hands[k].solver);
  self->hands[0].solver->core.is_interrupted = false; /* if it had ended before it was told to */
  self->hands[0].solver->core.dense.memory_limit = self->memory_limit;
  const gpgcd_error error = self->error;
  pthread_cond_destroy(&self->ended);
  pthread_mutex_destroy(&self->lock);
  free(self);
  return error;
}
