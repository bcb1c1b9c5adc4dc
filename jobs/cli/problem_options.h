/* "What to solve": the options that solve, sweep and pair share. */
#ifndef GPGCD_CLI_PROBLEM_OPTIONS_H
#define GPGCD_CLI_PROBLEM_OPTIONS_H

#include "cli/command.h"
#include "gpgcd.h"
#include "output/question.h"

enum { NO_DEGREE = -1 };

/* Beside the bits of gpgcd_save. Copying the inputs is the program's work, not the solver's. */
enum { SAVE_INPUTS = 8 };

/* Holds no pointer, so it can be sent between ranks as bytes. */
typedef struct {
  int find; /* a question_kind */
  bool sampled;
  int degree;              /* or NO_DEGREE */
  double tolerance, sigma; /* or 0 */
  int min_degree, max_degree;
  bool exact, keep_tiny;
  bool relative, componentwise;
  bool weights; /* the input has them */
  unsigned fix; /* bits of gpgcd_fix */
  int method;   /* a gpgcd_method */
  double effort;
  int starts, max_iterations;
  double stop; /* or 0, for the method's own */
  int path;    /* the first to try: GPGCD_PATH_STRUCTURED or GPGCD_PATH_DENSE */
  unsigned save;
} problem_options;

extern const option problem_option_table[];
extern const option weights_option_table[]; /* --weights, for a command that reads a file */
extern const option find_option_table[];    /* --find and --sampled, likewise */
extern const problem_options problem_defaults;

/* After parsing: refuses options that exclude each other, and sets those that others imply. */
bool problem_check(problem_options *problem, failure *why);

/* Whether the degree is to be found, and not given. */
bool problem_is_searched(const problem_options *problem);

/* Whether the results have a weighted_distance, which is then what is minimised and bounded. */
bool problem_is_weighted(const problem_options *problem);

/* A new solver with these options. The degree is not among a solver's options: it goes with the pairs. */
bool problem_create_solver(const problem_options *problem, gpgcd_solver **solver, failure *why);

/* Every option in force, defaults too, in a fixed order and as they could be typed again. Equal problems have
 * equal texts. Checkpoints store this, so an option added later may appear only when it is not at its
 * default. */
typedef struct {
  char text[480];
} problem_text;
problem_text problem_spell(const problem_options *problem);

#endif
