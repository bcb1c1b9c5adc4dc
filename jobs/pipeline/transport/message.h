/* What passes between the master and a solver, whether that is a thread of its own or another rank. */
#ifndef GPGCD_PIPELINE_TRANSPORT_MESSAGE_H
#define GPGCD_PIPELINE_TRANSPORT_MESSAGE_H

#include <limits.h>
#include <mpi.h>
#include <stddef.h>

typedef enum {
  MESSAGE_CHUNK,
  MESSAGE_OUTCOME,
  MESSAGE_STEPS,   /* of a long pair that is not finished */
  MESSAGE_REQUEST, /* these three under --io ranks: see assignment.h */
  MESSAGE_ASSIGNMENT,
  MESSAGE_RECEIPT,
  MESSAGE_WARNING, /* a text, from a worker that reads the input */
  MESSAGE_FAILURE, /* of a worker that reads or writes */
  MESSAGE_SHARED,  /* the size of a chunk that is about to be broadcast */
  MESSAGE_AUDIT,   /* a section of the finished draft, and back its checksum */
  MESSAGE_STOP,    /* a rank has been asked to stop */
  MESSAGE_EXIT,    /* the status with which to exit at once, from inside MPI */
  MESSAGE_END      /* the last of a phase, in either direction */
} message_kind;

/* MPI counts the bytes of a piece in an int. */
enum { MOST_PIECES = 32 };
#define MOST_MESSAGE_BYTES (MOST_PIECES * (INT_MAX - 1.0))

typedef struct message {
  struct message *next;
  message_kind kind;
  int rank;                               /* that it came from, or goes to */
  MPI_Request transfers[1 + MOST_PIECES]; /* of its size, then of its pieces */
  int transfer_count;
  size_t size, capacity;
  _Alignas(64) char data[];
} message;

/* Any thread may call these. Memory is reused, and the process ends if there is none. */
message *message_create(message_kind kind, size_t size);
message *message_copy_of(message_kind kind, const void *data, size_t size);
void message_release(message *self);

/* First in, first out. All zeros is an empty one. */
typedef struct {
  message *first, *last;
  size_t bytes;
} message_queue;

void queue_push(message_queue *queue, message *item);
message *queue_pop(message_queue *queue); /* NULL if it is empty */

#endif
