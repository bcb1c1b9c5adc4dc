#include "output/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool buffer_resize(buffer *self, size_t size) {
  if (size >= self->capacity && self->dropped) {
    self->data = memmove(self->data - self->dropped, self->data, self->size);
    self->capacity += self->dropped;
    self->dropped = 0;
  }
  if (size >= self->capacity) {
    const size_t capacity = size + size / 4 + 64;
    char *data = capacity > size ? realloc(self->data, capacity) : NULL;
    if (!data) {
      self->failed = true;
      return false;
    }
    self->data = data;
    self->capacity = capacity;
  }
  self->size = size;
  self->data[size] = '\0';
  return true;
}

void buffer_append(buffer *self, const void *data, size_t size) {
  const size_t end = self->size;
  if (size > 0 && buffer_resize(self, end + size))
    memcpy(self->data + end, data, size);
}

void buffer_drop_front(buffer *self, size_t size) {
  self->data += size;
  self->size -= size;
  self->capacity -= size;
  self->dropped += size;
}

void buffer_free(buffer *self) {
  if (self->data)
    free(self->data - self->dropped);
  *self = (buffer){0};
}

void buffer_print(buffer *self, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = NULL;
  const int length = vasprintf(&text, format, arguments);
  va_end(arguments);
  if (length < 0) {
    self->failed = true;
    return;
  }
  buffer_append(self, text, (size_t)length);
  free(text);
}

void buffer_add_shell_word(buffer *self, const char *word) {
  static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,:/";
  const char *quote = *word && !word[strspn(word, plain)] ? "" : "'";
  buffer_print(self, "%s%s", self->size ? " " : "", quote);
  for (; *word; word++)
    buffer_append(self, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
  buffer_print(self, "%s", quote);
}

const char *buffer_text(const buffer *self) { return self->data ? self->data : ""; }

void buffer_add_string(buffer *self, const char *text) { buffer_append(self, text, strlen(text) + 1); }

const char *buffer_next_string(const buffer *self, const char *previous) {
  const size_t next = previous ? (size_t)(previous - self->data) + strlen(previous) + 1 : 0;
  return next < self->size ? self->data + next : NULL;
}
