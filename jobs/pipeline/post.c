#include "pipeline/post.h"

#include "pipeline/stop.h"

/* In each direction. Several times what the fastest network moves during one nap. */
enum { MOST_BYTES_IN_TRANSIT = 24 << 20 };

static message_queue outgoing, incoming;

static bool is_complete(message *item) {
  int complete = 0;
  MPI_Test(&item->transfer, &complete, MPI_STATUS_IGNORE);
  return complete;
}

static void release_sent(void) {
  message_queue pending = {0};
  for (message *item = NULL; (item = queue_pop(&outgoing));)
    if (is_complete(item))
      message_release(item);
    else
      queue_push(&pending, item);
  outgoing = pending;
}

void post_send(message *item, int rank) {
  MPI_Isend(item->data, (int)item->size, MPI_BYTE, rank, (int)item->kind, MPI_COMM_WORLD, &item->transfer);
  queue_push(&outgoing, item);
}

bool post_has_room(void) { return outgoing.bytes < MOST_BYTES_IN_TRANSIT; }

static bool start_receiving(void) {
  int found = 0, size = 0;
  MPI_Message matched;
  MPI_Status about;
  /* A probe that finds nothing lets Open MPI look at the network, so only the next one sees what came. */
  for (int look = 0; look < 2 && !found; look++)
    MPI_Improbe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &matched, &about);
  if (!found)
    return false;
  MPI_Get_count(&about, MPI_BYTE, &size);
  message *item = message_create((message_kind)about.MPI_TAG, (size_t)size);
  item->rank = about.MPI_SOURCE;
  MPI_Imrecv(item->data, size, MPI_BYTE, &matched, &item->transfer);
  queue_push(&incoming, item);
  return true;
}

message *post_receive(void) {
  release_sent();
  while (!incoming.first || !is_complete(incoming.first))
    if (incoming.bytes >= MOST_BYTES_IN_TRANSIT || !start_receiving())
      return NULL;
  return queue_pop(&incoming);
}

void post_flush(void) {
  for (release_sent(); outgoing.first; release_sent())
    sleep_seconds(nap_after(0));
}
