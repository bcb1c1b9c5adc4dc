/* What all parts of the reader share while they look at one file: its name, warnings and the failure. */
#ifndef GPGCD_IO_INPUT_READING_H
#define GPGCD_IO_INPUT_READING_H

#include "watch.h"

#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>

/* More warnings than this would bury the log, so the last one says that there are more. */
enum { READING_MAX_WARNINGS = 20 };

/* Paths in messages are cut to this. */
enum { LABEL_SIZE = 400 };

typedef struct {
  const char *file;
  const char *output;  /* as in input_options */
  uint64_t stamp;      /* of the files seen so far; see input_stamp() */
  file_watch *holders; /* gathers those files, unless it is NULL */
  bool is_matlab, is_jld2, is_netcdf;
  bool parts_by_position; /* in results, the first member is the real part whatever its name */
  size_t single_types;    /* types met so far whose numbers have no more than single precision */
  double unwritten;       /* numbers so far that the file claims but does not store */
  char *warnings[READING_MAX_WARNINGS];
  size_t warning_count;
  bool warned_of_columns, warned_of_nan; /* once a file is enough */
  failure *why;
} reading;

/* Both put the file's name in front. A warning is given once, however often it arises. */
__attribute__((format(printf, 2, 3))) void reading_refuse(reading *context, const char *format, ...);
__attribute__((format(printf, 2, 3))) void reading_warn(reading *context, const char *format, ...);

/* For `return refuse(...)` and its like. Macros, so that analysers see the false. */
#define refuse(...) (reading_refuse(__VA_ARGS__), false)
#define refuse_damaged(context, label)                                                                       \
  refuse(context, "cannot read %s (%s). The file seems damaged: copy or write it again.", label, hdf5_error())
#define refuse_changed(context, label)                                                                       \
  refuse(context, "%s has changed since it was opened. Let its writer finish first.", label)
#define reading_out_of_memory(context)                                                                       \
  fail((context)->why, FAILURE_RUNNING, "out of memory reading %s", (context)->file)

void reading_free(reading *context);

uint64_t reading_digest(const void *bytes, size_t size);

/* Adds a file's size and time to a stamp. */
uint64_t stamp_with(uint64_t stamp, const struct stat *about);

/* "/" and "F" give "/F". The first is for messages; the second is whole, and is the caller's to free. */
void label_join(char label[LABEL_SIZE], const char *group, const char *name);
char *path_join(const char *group, const char *name);

bool ends_with(const char *text, const char *end);

/* Makes room for one more item in an array that only grows. Returns the array, or NULL with it unharmed. */
void *room_for_one_more(void *items, size_t count, size_t item_size);

#endif
