#include "generator/grid.h"

#include "api/program.h"
#include "cli/messages.h"
#include "cli/values.h"
#include "generator/number_list.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A longer list keeps the ranges that it was typed with, so that the grid's text stays short. */
enum { MOST_VALUES_SPELT = 256 };

/* Squared distances at this noise are still finite. */
#define MAX_NOISE 1e100

const char *const field_names[] = {"real", "complex", NULL};

const grid_options grid_defaults = {.count = 100};

#define AT(member) .offset = offsetof(grid_options, member)

const option grid_option_table[] = {
    {"m", "LIST", read_text, AT(m),
     "Degrees of F. A LIST is 10,20,50 or 10:100:10 (first:last:step) or 1e-8:1e-1:x10 (a factor).",
     .required = true},
    {"n", "LIST", read_text, AT(n), "Degrees of G. Default: that of F."},
    {"d", "LIST", read_text, AT(d),
     "Degrees of the planted divisor. Default: half of min(m, n), rounded down."},
    {"noise", "LIST", read_text, AT(noise), "2-norms of the noise added to each of F and G. Default 0.1."},
    {"polynomials", "LIST", read_text, AT(polynomials),
     "Numbers of polynomials, each of degree m, to make as P in place of F and G."},
    {"field", "real,complex", read_choices, AT(fields), "Either or both. Default complex.",
     .choices = field_names},
    {"count", "N", read_uint64, AT(count), "Pairs at each point of the grid. Default 100.", .least = 1,
     .most = GRID_MAX_COUNT},
    {"seed", "S", read_uint64, AT(seed), "The same seed gives the same pairs on any machine. Default 0."},
    {0}};

typedef struct {
  const char *name, *typed;
  list_rules rules;
  number_list list; /* empty where the default depends on the other axes */
} axis;

enum { AXIS_M, AXIS_N, AXIS_D, AXIS_NOISE, AXIS_POLYNOMIALS, AXES };

static bool parse_axis(axis *self, failure *why) {
  failure reason;
  return !self->typed || number_list_parse(self->typed, &self->rules, &self->list, &reason) ||
         fail(why, reason.kind, "--%s '%.200s': %s", self->name, self->typed, reason.message);
}

static size_t axis_length(const axis *self) { return self->list.count ? self->list.count : 1; }

/* Takes this axis's digit off the end of a point's number. */
static size_t take_place(const axis *self, size_t *number) {
  const size_t place = *number % axis_length(self);
  *number /= axis_length(self);
  return place;
}

static int32_t whole_at(const axis *self, size_t place, int32_t otherwise) {
  return self->list.count ? (int32_t)self->list.values[place] : otherwise;
}

static void add_point(pair_grid *grid, const axis *axes, gpgcd_field field, size_t number) {
  size_t places[AXES];
  for (int i = AXES - 1; i >= 0; i--)
    places[i] = take_place(&axes[i], &number);
  const int32_t m = whole_at(&axes[AXIS_M], places[AXIS_M], 0);
  const int32_t n = whole_at(&axes[AXIS_N], places[AXIS_N], m);
  const int32_t lower = m < n ? m : n;
  const int32_t d = whole_at(&axes[AXIS_D], places[AXIS_D], lower / 2);
  if (d > lower)
    grid->left_out++;
  else
    grid->points[grid->point_count++] =
        (grid_point){field,
                     m,
                     n,
                     d,
                     axes[AXIS_NOISE].list.values[places[AXIS_NOISE]],
                     whole_at(&axes[AXIS_POLYNOMIALS], places[AXIS_POLYNOMIALS], 0)};
}

static bool list_points(pair_grid *grid, const axis *axes, unsigned fields, failure *why) {
  double in_field = 1;
  for (int i = 0; i < AXES; i++)
    in_field *= (double)axis_length(&axes[i]);
  const double in_all = in_field * __builtin_popcount(fields);
  if (in_all > GRID_MAX_POINTS)
    return fail(why, FAILURE_USAGE,
                "the grid has %.15g points and the limit is %d; split it over several runs", in_all,
                GRID_MAX_POINTS);
  grid->points = malloc((size_t)in_all * sizeof *grid->points);
  if (!grid->points)
    return fail(why, FAILURE_RUNNING, "out of memory");
  for (int field = GPGCD_REAL; field <= GPGCD_COMPLEX; field++)
    for (size_t number = 0; fields >> field & 1U && number < (size_t)in_field; number++)
      add_point(grid, axes, (gpgcd_field)field, number);
  return grid->point_count > 0 ||
         fail(why, FAILURE_USAGE,
              "the grid is empty: every --d is above min(m, n), the most that a divisor can have");
}

static void spell_axis(const axis *self, FILE *text) {
  (void)fprintf(text, "--%s ", self->name);
  if (self->list.count > MOST_VALUES_SPELT) {
    for (const char *next = self->typed; *next; next++)
      if (*next != ' ')
        (void)fputc(*next, text);
  } else
    for (size_t i = 0; i < self->list.count; i++) {
      const double value = self->list.values[i];
      if (self->rules.whole)
        (void)fprintf(text, "%s%d", i ? "," : "", (int)value);
      else
        (void)fprintf(text, "%s%s", i ? "," : "", spell_double(value).text);
    }
  (void)fputc(' ', text);
}

static bool spell_grid(pair_grid *grid, const axis *axes, unsigned fields, failure *why) {
  size_t size;
  FILE *text = open_memstream(&grid->text, &size);
  if (!text)
    return fail(why, FAILURE_RUNNING, "out of memory");
  for (int i = 0; i < AXES; i++)
    if (axes[i].typed)
      spell_axis(&axes[i], text);
  char names[sizeof "real,complex"];
  spell_choices(field_names, fields, ",", names, sizeof names);
  (void)fprintf(text, "--field %s --count %" PRIu64 " --seed %" PRIu64, names, grid->count, grid->seed);
  const bool written = !ferror(text);
  return (fclose(text) == 0 && written) || fail(why, FAILURE_RUNNING, "out of memory");
}

bool grid_create(const grid_options *options, pair_grid *grid, failure *why) {
  *grid = (pair_grid){.count = options->count, .seed = options->seed};
  if (!options->m)
    return fail(why, FAILURE_USAGE, "--m LIST is missing");
  if (options->polynomials && options->n)
    return fail(why, FAILURE_USAGE,
                "--polynomials and --n exclude each other: each polynomial of P has degree m");
  axis axes[AXES] = {
      {"m", options->m, .rules = {true, 1, GPGCD_MAX_DEGREE, GRID_MAX_POINTS}},
      {"n", options->n, .rules = {true, 1, GPGCD_MAX_DEGREE, GRID_MAX_POINTS}},
      {"d", options->d, .rules = {true, 0, GPGCD_MAX_DEGREE, GRID_MAX_POINTS}},
      {"noise", options->noise ? options->noise : "0.1", .rules = {false, 0, MAX_NOISE, GRID_MAX_POINTS}},
      {"polynomials", options->polynomials, .rules = {true, 2, GPGCD_MAX_POLYNOMIALS, GRID_MAX_POINTS}}};
  const unsigned fields = options->fields ? options->fields : 1U << GPGCD_COMPLEX;
  bool ok = true;
  for (int i = 0; i < AXES; i++)
    ok = ok && parse_axis(&axes[i], why);
  ok = ok && list_points(grid, axes, fields, why) && spell_grid(grid, axes, fields, why);
  for (int i = 0; i < AXES; i++)
    free(axes[i].list.values);
  return ok;
}

bool grid_from_text(const char *text, pair_grid *grid, failure *why) {
  enum { MOST_WORDS = 2 * sizeof grid_option_table / sizeof *grid_option_table };
  static const option_group groups[] = {{"GRID", grid_option_table, 0}, {0}};
  static const command reader = {.name = "sweep", .usage = "GRID", .groups = groups};
  *grid = (pair_grid){0};
  char *copy = strdup(text), *rest = NULL, name[] = "sweep", *words[MOST_WORDS + 1] = {name};
  if (!copy)
    return fail(why, FAILURE_RUNNING, "out of memory");
  int count = 1;
  for (char *word = strtok_r(copy, " ", &rest); word && count < MOST_WORDS; word = strtok_r(NULL, " ", &rest))
    words[count++] = word;
  grid_options options = grid_defaults;
  operands none;
  failure reason;
  const bool ok = parse_arguments(&reader, count, words, &options, &none, &reason) &&
                  grid_create(&options, grid, &reason);
  free(copy);
  return ok || fail(why, reason.kind, "the recorded grid cannot be read: %s", reason.message);
}

void grid_free(pair_grid *grid) {
  free(grid->points);
  free(grid->text);
  *grid = (pair_grid){0};
}

void grid_warn(const pair_grid *grid) {
  if (grid->left_out)
    print_warning("%zu of the grid's %zu points %s left out, because d is above min(m, n)", grid->left_out,
                  grid->left_out + grid->point_count, grid->left_out == 1 ? "is" : "are");
}

grid_point_name grid_name(const grid_point *point) {
  grid_point_name name;
  (void)snprintf(name.text, sizeof name.text, "%s_m%d_n%d_d%d_noise%.24s", field_names[point->field],
                 point->m, point->n, point->d, spell_double(point->noise).text);
  const size_t used = strlen(name.text);
  if (point->polynomials)
    (void)snprintf(name.text + used, sizeof name.text - used, "_polynomials%d", point->polynomials);
  return name;
}

/* The number after `word`, or 0 if there is none that fits. */
static int32_t whole_after(const char *name, const char *word) {
  const char *found = strstr(name, word);
  const long number = found ? strtol(found + strlen(word), NULL, 10) : 0;
  return number > 0 && number <= INT32_MAX ? (int32_t)number : 0;
}

bool grid_point_named(const char *path, grid_point *point) {
  const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path, *noise = strstr(name, "_noise");
  *point = (grid_point){name[0] == 'c' ? GPGCD_COMPLEX : GPGCD_REAL,
                        whole_after(name, "_m"),
                        whole_after(name, "_n"),
                        whole_after(name, "_d"),
                        noise ? strtod(noise + strlen("_noise"), NULL) : 0,
                        whole_after(name, "_polynomials")};
  return strcmp(grid_name(point).text, name) == 0;
}
