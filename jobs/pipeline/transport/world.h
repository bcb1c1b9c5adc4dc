/* The ranks of a run: starting MPI, agreeing, and ending. Rank 0 is the master. */
#ifndef GPGCD_PIPELINE_TRANSPORT_WORLD_H
#define GPGCD_PIPELINE_TRANSPORT_WORLD_H

#include "failure.h"
#include "output/buffer.h"

enum { MASTER = 0 };

/* False, with MPI not running, if the ranks were launched in a way that leaves them unaware of each other.
 * One of them has then said so. */
bool world_start(bool may_share_pairs);

int world_rank(void);
int world_size(void);
const char *world_host(void);

/* On the master, after world_list_hosts(). */
const char *world_host_of(int other);

/* Once a rank has failed to answer, nothing may wait for all of them, and the run must end with
 * world_abort(). */
void world_give_up(void);
bool world_is_whole(void);
void world_abort(int status);

/* Whether the main thread may use MPI while the solver thread is inside it. */
bool world_has_free_threads(void);

/* The rest are collective, and sleep while they wait. */

/* Whether all are fine. If not, all get the failure of the first that is not. */
bool world_agree(bool fine, failure *why);

bool world_any(bool mine);
size_t world_least(size_t mine);
int world_ranks_on_host(void);

/* From the master. */
void world_broadcast(void *data, size_t bytes);

/* The master's side of the same. False if the run is to stop and a rank does not take part; `data` then stays
 * in use. */
bool world_broadcast_unless_stopped(void *data, size_t bytes);

/* Gives the master the different values of a short word, with commas between them. */
void world_list(const char *mine, buffer *all);
void world_list_hosts(buffer *all);

/* For ranks that are about to exit without ending MPI, and should do so at the same moment. It needs free
 * threads, and does not wait long for a rank that is dead: the master then gives the world up. */
void world_meet_to_exit(void);

/* Ends MPI and returns the master's status. */
int world_end(int status);

#endif
