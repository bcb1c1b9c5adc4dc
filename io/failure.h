/* Why something could not be done, in words for the user. Functions that can fail return false and fill one.
 */
#ifndef GPGCD_IO_FAILURE_H
#define GPGCD_IO_FAILURE_H

#include <stdbool.h>

/* The values are the program's exit statuses. */
typedef enum { FAILURE_RUNNING = 1, FAILURE_USAGE = 2 } failure_kind;

enum { FAILURE_MESSAGE_SIZE = 4096 };

typedef struct {
  failure_kind kind;
  char message[FAILURE_MESSAGE_SIZE]; /* names the file, the dataset, the cause and the way out */
} failure;

__attribute__((format(printf, 3, 4))) void failure_set(failure *why, failure_kind kind, const char *format,
                                                       ...);

/* For `return fail(...)`. A macro, so that analysers see the false. */
#define fail(...) (failure_set(__VA_ARGS__), false)

#endif
