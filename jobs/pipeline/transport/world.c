#include "pipeline/transport/world.h"

#include "cli/messages.h"
#include "pipeline/stop.h"
#include "pipeline/transport/launcher.h"
#include "pipeline/transport/roll_call.h"

#include <limits.h>
#include <mpi.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WORD_SIZE = 72 };

/* Ranks that are in step meet within this, and need not sleep. */
static const double spin_seconds = 1e-3;

static int rank, size = 1;
static bool has_free_threads, is_whole = true;
static char (*hosts)[WORD_SIZE];
static MPI_Comm exit_line; /* the solver thread may be in a collective call on any other */

bool world_start(bool may_share_pairs) {
  long tasks = 0;
  if (!launcher_prepare(&tasks))
    return false;
  /* Of Open MPI's two kinds of MPI-IO this prefers ROMIO. OMPIO makes files and a named semaphore with each
   * open, which a killed rank leaves behind. */
  (void)setenv("OMPI_MCA_io_ompio_priority", "1", 0);
  int provided = MPI_THREAD_SINGLE;
  MPI_Init_thread(NULL, NULL, may_share_pairs ? MPI_THREAD_MULTIPLE : MPI_THREAD_SERIALIZED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  const bool are_joined = size > 1 || tasks <= 1;
  if (are_joined && provided >= MPI_THREAD_SERIALIZED) {
    has_free_threads = !world_any(provided < MPI_THREAD_MULTIPLE);
    MPI_Comm_dup(MPI_COMM_WORLD, &exit_line);
    return true;
  }
  if (are_joined && rank == MASTER)
    print_error("this MPI library does not support threads (MPI_THREAD_SERIALIZED). Use one that does.");
  MPI_Finalize();
  return are_joined ? false : launcher_refuse_lone_copies(tasks);
}

bool world_has_free_threads(void) { return has_free_threads; }

const char *world_host(void) {
  static char host[HOST_NAME_MAX + 1];
  (void)gethostname(host, sizeof host - 1);
  return host;
}

const char *world_host_of(int other) { return hosts[other]; }

void world_give_up(void) { is_whole = false; }

bool world_is_whole(void) { return is_whole; }

void world_abort(int status) { MPI_Abort(MPI_COMM_WORLD, status); }

int world_rank(void) { return rank; }

int world_size(void) { return size; }

/* MPI_Wait would spin, and take a core from a rank that has work. False if it gave way to a stop. */
static bool await(MPI_Request *request, bool heeds_stop) {
  const double begin = elapsed_seconds();
  patience stopping = {0};
  for (int done = 0; MPI_Test(request, &done, MPI_STATUS_IGNORE), !done;) {
    if (heeds_stop && stop_requested() && !patience_lasts(&stopping, STOP_PATIENCE_SECONDS))
      return false;
    if (elapsed_seconds() - begin > spin_seconds)
      sleep_seconds(nap_after(elapsed_seconds() - begin));
  }
  return true;
}

size_t world_least(size_t mine) {
  int64_t least = mine < INT64_MAX ? (int64_t)mine : INT64_MAX;
  MPI_Request request;
  MPI_Iallreduce(MPI_IN_PLACE, &least, 1, MPI_INT64_T, MPI_MIN, MPI_COMM_WORLD, &request);
  (void)await(&request, false);
  return (size_t)least;
}

bool world_any(bool mine) { return world_least(!mine) == 0; }

bool world_agree(bool fine, failure *why) {
  const int first = (int)world_least((size_t)(fine ? size : rank));
  if (first < size)
    MPI_Bcast(why, sizeof *why, MPI_BYTE, first, MPI_COMM_WORLD);
  return first == size;
}

int world_ranks_on_host(void) {
  MPI_Comm host;
  int ranks = 1;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank, MPI_INFO_NULL, &host);
  MPI_Comm_size(host, &ranks);
  MPI_Comm_free(&host);
  return ranks;
}

static bool broadcast(void *data, size_t bytes, bool heeds_stop) {
  enum { PIECE_BYTES = 1 << 30 }; /* MPI counts in an int */
  for (size_t at = 0; at < bytes; at += PIECE_BYTES) {
    MPI_Request request;
    MPI_Ibcast((char *)data + at, bytes - at < PIECE_BYTES ? (int)(bytes - at) : PIECE_BYTES, MPI_BYTE,
               MASTER, MPI_COMM_WORLD, &request);
    if (!await(&request, heeds_stop))
      return false;
  }
  return true;
}

void world_broadcast(void *data, size_t bytes) { (void)broadcast(data, bytes, false); }

bool world_broadcast_unless_stopped(void *data, size_t bytes) { return broadcast(data, bytes, true); }

static int compare_words(const void *a, const void *b) { return strverscmp(a, b); }

/* NULL except on the master. */
static void *gather_words(const char *mine) {
  char word[WORD_SIZE] = "";
  (void)strncpy(word, mine, sizeof word - 1);
  char(*words)[WORD_SIZE] = rank == MASTER ? calloc((size_t)size, WORD_SIZE) : NULL;
  if (rank == MASTER && !words)
    MPI_Abort(MPI_COMM_WORLD, FAILURE_RUNNING);
  MPI_Gather(word, WORD_SIZE, MPI_CHAR, words, WORD_SIZE, MPI_CHAR, MASTER, MPI_COMM_WORLD);
  return words;
}

void world_list(const char *mine, buffer *all) {
  char(*words)[WORD_SIZE] = gather_words(mine);
  if (!words)
    return;
  qsort(words, (size_t)size, WORD_SIZE, compare_words);
  for (int i = 0; i < size; i++)
    if (i == 0 || strcmp(words[i], words[i - 1]) != 0)
      buffer_print(all, "%s%s", i ? "," : "", words[i]);
  free(words);
}

void world_list_hosts(buffer *all) {
  hosts = gather_words(world_host());
  world_list(world_host(), all);
}

static void call_the_roll(void) {
  roll_call workers = roll_call_start(size);
  for (int found = 0; workers.missing > 0 && (found || roll_call_wait(&workers, STOP_PATIENCE_SECONDS));) {
    MPI_Status about;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, exit_line, &found, &about);
    if (found && MPI_Recv(NULL, 0, MPI_BYTE, about.MPI_SOURCE, 0, exit_line, &about) == MPI_SUCCESS)
      roll_call_note(&workers, about.MPI_SOURCE);
  }
  is_whole &= roll_call_end(&workers, world_host_of);
}

void world_meet_to_exit(void) {
  if (rank == MASTER)
    call_the_roll();
  else
    MPI_Send(NULL, 0, MPI_BYTE, MASTER, 0, exit_line);
  MPI_Request request;
  MPI_Ibarrier(exit_line, &request);
  /* The first to exit ends the others, so the workers outwait the master. */
  patience meeting = {0};
  for (int done = !is_whole; !done && patience_lasts(&meeting, 3 * STOP_PATIENCE_SECONDS);
       sleep_seconds(nap_after(0)))
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
}

int world_end(int status) {
  world_broadcast(&status, sizeof status);
  MPI_Comm_free(&exit_line);
  MPI_Finalize();
  return status;
}
