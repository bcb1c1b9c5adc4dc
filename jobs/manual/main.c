#include "commands/commands.h"
#include "manual.h"

#include <stdlib.h>

static bool write_file(const char *path, void (*write_text)(const command *const *, FILE *)) {
  FILE *file = fopen(path, "w");
  if (file) {
    write_text(all_commands, file);
    const bool written = !ferror(file);
    if (fclose(file) == 0 && written)
      return true;
  }
  perror(path);
  return false;
}

int main(int argc, char **argv) {
  if (argc != 3) {
    (void)fprintf(stderr, "usage: %s MAN_PAGE COMPLETION\n", argv[0]);
    return EXIT_FAILURE;
  }
  return write_file(argv[1], write_man_page) && write_file(argv[2], write_completion) ? EXIT_SUCCESS
                                                                                      : EXIT_FAILURE;
}
