/* What users ask about a cohort of rows. The methods are asked only for answers at given degrees. */
#ifndef GPGCD_QUESTIONS_QUESTIONS_H
#define GPGCD_QUESTIONS_QUESTIONS_H

#include "methods/methods.h"
#include "problem/output.h"

/* The most that the program which made exact coefficients is taken to have changed them by. */
#define EXACT_TOLERANCE 1e-10
#define SINGLE_TOLERANCE 1e-5

typedef enum { DEGREE_GIVEN, DEGREE_BY_TOLERANCE, DEGREE_BY_NOISE, DEGREE_OF_EXACT } degree_source;

typedef struct {
  degree_source source;
  double tolerance, sigma; /* or 0 */
  int min_degree, max_degree;
  weighting weights;
  bool exact; /* see gpgcd_set_exact() */
  bool keeps_tiny, zeroes_junk;
  bool is_single;  /* the coefficients were rounded to single precision */
  bool is_sampled; /* a fraction's variable is z, and not s */
} question;

/* Solves each answer's task, which is at its given degree or else has no roots but those at 0. */
void solve_answers(solver_core *solver, const question *asked, row_answer *answers, int count);

/* Set each answer's `condition`, and its `lower_bound`. */
void find_conditions(solver_core *solver, row_answer *answers, int count);
void find_lower_bounds(solver_core *solver, row_answer *answers, int count);

/* Rounds, measures and writes them. */
void write_answers(solver_core *solver, const question *asked, const result_sheet *sheet, row_answer *answers,
                   int count);

/* Whether the plain distance of an unweighted task would ignore many of its coefficients. */
bool hides_coefficients(const task *job, double tolerance);

/* ---- Searches ---- */

typedef struct {
  task *job;               /* with no roots yet but those at 0 */
  double tolerance, sigma; /* one of them is 0 */
  int lowest, highest;     /* of the degrees to try, which count the roots at 0 */
} degree_request;

/* Zeroes the row's junk, with a warning, if the question asks for that. */
void remove_junk(arena *memory, const question *asked, row_answer *answer);

/* Gives each task the highest degree in its range that is found within the allowed distance, if any. */
void search_degrees(solver_core *solver, const degree_request *requests, int count);

/* A tolerance implies the relative distance, unless there are weights. */
weighting weighting_for(const question *asked, const given_row *row);

/* Poses the answer's row, and begins its task for a search. False when memory has run out. */
bool begin_search(solver_core *solver, const question *asked, row_answer *answer, weighting rule);

/* From the `row` of each answer, whose polynomials are two or more and not constant, to its finished
 * componentwise `job`: by the question's tolerance, or, if that is 0, as decide_degrees() does. */
void find_componentwise_degrees(solver_core *solver, const question *asked, row_answer *answers, int count);

/* The same for tasks that have been begun, and coefficients that are exact but for rounding. May add
 * GPGCD_WARNING_UNDECIDED, with `other_degree`. A task with no degree in the range stays as it is. */
void find_exact_degrees(solver_core *solver, const question *asked, row_answer *answers, int count);

/* As find_exact_degrees(), and then, if the question zeroes junk, again without any that was too large to be
 * sure of. Where that shows the better divisor, the answer gets the cleaner `row`. */
void decide_degrees(solver_core *solver, const question *asked, row_answer *answers, int count);

/* Distances within this factor of each other are alike. */
#define ALIKE 30

/* Whether the row's coefficients have the rounding of single precision. Small integers have none. */
bool has_single_rounding(const question *asked, const given_row *row);

/* The default: for DEGREE_OF_EXACT, whatever the weighting. */
void solve_exact_answers(solver_core *solver, const question *asked, row_answer *answers, int count);

/* ---- A second, componentwise look at unweighted answers ---- */

/* Whether some polynomial ends with a 0. */
bool has_root_at_zero(const given_row *row);

/* For those that are exact to rounding: the last digits of H, from componentwise steps. */
void polish_componentwise(solver_core *solver, const question *asked, row_answer *answers, int count);

/* Sets changes[i] to the componentwise distance of answer i, or to 0 if it has no plain divisor. */
void measure_changes(solver_core *solver, row_answer *answers, int count, double *changes);

/* A plain answer that changes the coefficients by more than this, componentwise, means nothing. */
#define ALLOWED_CHANGE 1e-6

/* Below this share of the least norm, N's second singular value says that H has lost four digits or more. */
#define POOR_SEPARATION 1e-4

/* Replaces those that are far off; see gpgcd_set_exact(). */
void check_componentwise(solver_core *solver, const question *asked, row_answer *answers, int count);

#endif
