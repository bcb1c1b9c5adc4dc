/* All that solve and sweep are told on the command line. */
#ifndef GPGCD_PIPELINE_OPTIONS_H
#define GPGCD_PIPELINE_OPTIONS_H

#include "cli/problem_options.h"
#include "generator/grid.h"
#include "input/input.h"
#include "scalapack/backend.h"

typedef enum { BACKEND_AUTO, BACKEND_LOCAL, BACKEND_SCALAPACK } backend_choice;

enum { BY_COST = -1 };

typedef enum { IO_AUTO, IO_MASTER, IO_RANKS } io_choice;

extern const char *const backend_names[], *const io_names[];

typedef struct {
  uint64_t index, count; /* a count of 0 is the whole job */
} shard_choice;

typedef struct {
  char real[INPUT_MEMBER_NAME_SIZE], imaginary[INPUT_MEMBER_NAME_SIZE]; /* empty for the input's */
} member_names;

typedef struct {
  const char *input; /* NULL for a sweep */
  const char *output, *status_file;
  problem_options problem;
  input_options reading;
  grid_options points;
  int backend; /* a backend_choice */
  int io;      /* an io_choice */
  process_grid grid;
  int scalapack_degree;   /* or BY_COST */
  size_t memory_per_rank; /* 0 until it has been found out */
  shard_choice shard;
  double checkpoint_seconds, time_limit;
  member_names complex_names;
  bool no_factors, resume, retry, overwrite, require_progress, strict, quiet;
} job_options;

/* Their offsets are within job_options. */
extern const option output_option_table[], reading_option_table[], running_option_table[];

/* Parses, checks, and sets the options that others imply. */
bool job_options_parse(const command *self, int argc, char **argv, job_options *options, failure *why);

/* Reads I/N. */
bool parse_shard(const char *text, shard_choice *shard);

#endif
