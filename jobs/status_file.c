#include "status_file.h"

#include "output/files.h"

static const char *status_path;

void status_file_set(const char *path) { status_path = path; }

bool status_file_write(int status) {
  char line[16], *end = line + sizeof line, *first = end;
  *--first = '\n';
  do
    *--first = (char)('0' + status % 10);
  while ((status /= 10) > 0);
  return !status_path || write_file_tail(status_path, 0, first, (size_t)(end - first));
}
