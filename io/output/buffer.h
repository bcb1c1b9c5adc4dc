/* Bytes that grow. All zeros is an empty buffer. Running out of memory is remembered in `failed`, so that a
 * series of appends needs one check. */
#ifndef GPGCD_IO_OUTPUT_BUFFER_H
#define GPGCD_IO_OUTPUT_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  char *data; /* followed by a NUL that `size` does not count */
  size_t size, capacity;
  bool failed;
  size_t dropped; /* bytes of the allocation that lie before `data` */
} buffer;

/* New bytes are not initialised. */
bool buffer_resize(buffer *self, size_t size);
void buffer_append(buffer *self, const void *data, size_t size);
void buffer_drop_front(buffer *self, size_t size); /* moves nothing */
void buffer_free(buffer *self);

/* As text. */
__attribute__((format(printf, 2, 3))) void buffer_print(buffer *self, const char *format, ...);
void buffer_add_shell_word(buffer *self, const char *word);
const char *buffer_text(const buffer *self);

/* As a list of strings, each with its NUL. Pass NULL for the first; NULL follows the last. */
void buffer_add_string(buffer *self, const char *text);
const char *buffer_next_string(const buffer *self, const char *previous);

#endif
