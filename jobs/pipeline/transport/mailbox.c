#include "pipeline/transport/mailbox.h"

#include "pipeline/stop.h"

/* In each direction. Several times what the fastest network moves during one nap. */
enum { MOST_BYTES_IN_TRANSIT = 24 << 20 };

/* Where Open MPI may not read another process's memory, as in most containers, it moves 32 KB of a message
 * each time that both sides are awake. Pieces move side by side, so a message takes a few naps and not a
 * hundred. */
enum { LEAST_PIECE_BYTES = 96 << 10 };

static message_queue outgoing, incoming;

static bool is_complete(message *item) {
  int complete = 0;
  MPI_Status unused[1 + MOST_PIECES]; /* gcc takes MPICH's MPI_STATUSES_IGNORE for an array of size 0 */
  MPI_Testall(item->transfer_count, item->transfers, &complete, unused);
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

static void move_pieces(message *item, bool sends) {
  const size_t even = item->size / MOST_PIECES + 1,
               piece = even > LEAST_PIECE_BYTES ? even : LEAST_PIECE_BYTES;
  for (size_t at = 0; at < item->size; at += piece) {
    const int bytes = (int)(item->size - at < piece ? item->size - at : piece);
    MPI_Request *transfer = &item->transfers[item->transfer_count++];
    if (sends)
      MPI_Isend(item->data + at, bytes, MPI_BYTE, item->rank, (int)item->kind, MPI_COMM_WORLD, transfer);
    else
      MPI_Irecv(item->data + at, bytes, MPI_BYTE, item->rank, (int)item->kind, MPI_COMM_WORLD, transfer);
  }
  queue_push(sends ? &outgoing : &incoming, item);
}

void mailbox_send(message *item, int rank) {
  item->rank = rank;
  item->transfer_count = 1;
  MPI_Isend(&item->size, sizeof item->size, MPI_BYTE, rank, (int)item->kind, MPI_COMM_WORLD, item->transfers);
  move_pieces(item, true);
}

bool mailbox_has_room(void) { return outgoing.bytes < MOST_BYTES_IN_TRANSIT; }

bool mailbox_is_moving(void) { return outgoing.first || incoming.first; }

double mailbox_nap(double idle) { return nap_after(mailbox_is_moving() ? 0 : idle); }

/* The pieces are claimed as soon as their size is known, so a probe only ever finds a size. */
static bool start_receiving(void) {
  int found = 0;
  MPI_Status about;
  /* A probe that finds nothing lets Open MPI look at the network, so only the next one sees what came. */
  for (int look = 0; look < 2 && !found; look++)
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &about);
  if (!found)
    return false;
  size_t size = 0;
  MPI_Recv(&size, sizeof size, MPI_BYTE, about.MPI_SOURCE, about.MPI_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  message *item = message_create((message_kind)about.MPI_TAG, size);
  item->rank = about.MPI_SOURCE;
  move_pieces(item, false);
  return true;
}

static bool has_message_from(const message_queue *queue, int rank) {
  const message *item = queue->first;
  while (item && item->rank != rank)
    item = item->next;
  return item;
}

/* A rank that freezes in the middle of a message holds up only its own. */
static message *take_arrived(void) {
  if (!incoming.first || is_complete(incoming.first))
    return queue_pop(&incoming);
  message_queue pending = {0};
  message *arrived = NULL;
  for (message *item = NULL; (item = queue_pop(&incoming));)
    if (!arrived && pending.first && !has_message_from(&pending, item->rank) && is_complete(item))
      arrived = item;
    else
      queue_push(&pending, item);
  incoming = pending;
  return arrived;
}

message *mailbox_receive(void) {
  release_sent();
  message *item = take_arrived();
  while (!item && incoming.bytes < MOST_BYTES_IN_TRANSIT && start_receiving())
    item = take_arrived();
  return item;
}

void mailbox_flush(void) {
  for (release_sent(); outgoing.first; release_sent())
    sleep_seconds(nap_after(0));
}
