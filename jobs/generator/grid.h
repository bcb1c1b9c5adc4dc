/* GRID: the points of an experiment, each a batch of generated pairs. */
#ifndef GPGCD_GENERATOR_GRID_H
#define GPGCD_GENERATOR_GRID_H

#include "cli/command.h"
#include "gpgcd.h"

#include <stdint.h>

enum { GRID_MAX_POINTS = 100000 };
#define GRID_MAX_COUNT 1e12

/* As typed. The lists are NULL, and `fields` is 0, for their defaults. */
typedef struct {
  const char *m, *n, *d, *noise;
  unsigned fields; /* bit i for the gpgcd_field i */
  uint64_t count, seed;
  const char *polynomials;
} grid_options;

extern const char *const field_names[]; /* of each gpgcd_field, then NULL */
extern const option grid_option_table[];
extern const grid_options grid_defaults;

typedef struct {
  gpgcd_field field;
  int32_t m, n, d;
  double noise;
  int32_t polynomials; /* in P, and then n is m; or 0 for F and G */
} grid_point;

typedef struct {
  grid_point *points; /* all different, ordered by field, m, n, d, noise and polynomials */
  size_t point_count; /* at least 1 */
  size_t left_out;    /* points with d > min(m, n) */
  uint64_t count;     /* pairs at each point */
  uint64_t seed;
  char *text; /* the options, spelt one way for equal lists, as they could be typed again */
} pair_grid;

/* Neither prints. After either, whatever it returned, grid_free() may be called. */
bool grid_create(const grid_options *options, pair_grid *grid, failure *why);
bool grid_from_text(const char *text, pair_grid *grid, failure *why);
void grid_free(pair_grid *grid);

/* Prints the warning about points left out, if there are any. */
void grid_warn(const pair_grid *grid);

/* Such as complex_m10_n10_d5_noise0.1, which for P goes on with _polynomials3. */
typedef struct {
  char text[96];
} grid_point_name;
grid_point_name grid_name(const grid_point *point);

/* Whether a batch's path ends in such a name, and that of which point. */
bool grid_point_named(const char *path, grid_point *point);

#endif
