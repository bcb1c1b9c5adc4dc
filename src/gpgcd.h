/* libgpgcd: the nearest polynomials that have a common divisor of a given degree.
 *
 * Coefficients run from the highest power down, and leading zeros are padding. A complex coefficient is two
 * doubles, real part first, as in `double complex`; counts are of coefficients. Nothing here prints, exits or
 * aborts. Threads may work at once, each with its own solver. See also docs/languages.md. */
#ifndef GPGCD_H_INCLUDED
#define GPGCD_H_INCLUDED

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define GPGCD_API __attribute__((visibility("default")))
#else
#define GPGCD_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Holds options, scratch memory and the results of gpgcd_solve(). */
typedef struct gpgcd_solver gpgcd_solver;

/* What became of a call. What became of a problem is its gpgcd_status. */
typedef enum {
  GPGCD_SUCCESS = 0,
  GPGCD_ERROR_ARGUMENT = 1,
  GPGCD_ERROR_MEMORY = 2,
  GPGCD_ERROR_KERNEL = 3,
  GPGCD_ERROR_INTERRUPTED = 4
} gpgcd_error;

typedef enum {
  GPGCD_STATUS_OK = 0,
  GPGCD_STATUS_NOT_CONVERGED = 1, /* the best answer so far is kept; from 2 up there is none */
  GPGCD_STATUS_NOT_FINITE = 2,
  GPGCD_STATUS_BAD_DEGREE = 3,
  GPGCD_STATUS_EMPTY = 4,
  GPGCD_STATUS_TOO_LARGE = 5,
  GPGCD_STATUS_BAD_WEIGHT = 6,      /* a weight is negative or NaN */
  GPGCD_STATUS_UNDERDETERMINED = 7, /* too few coefficients have a weight above 0 to determine H */
  GPGCD_STATUS_INFEASIBLE = 8,      /* no divisor was found that meets the held coefficients */
  GPGCD_STATUS_CONSTANT = 9,        /* the roots of a constant were asked for */
  GPGCD_STATUS_ZERO_DENOMINATOR = 10
} gpgcd_status;

/* What a user should be told about an answer. Several may be combined. gpgcd_remark() has the words. */
typedef enum {
  GPGCD_WARNING_GRADED = 1,     /* the plain distance ignores many coefficients; solve componentwise */
  GPGCD_WARNING_MEMORY = 2,     /* a remedy, the condition or the bound did not fit the memory limit */
  GPGCD_WARNING_REWEIGHTED = 4, /* exact coefficients, whose weighted distance is the componentwise one */
  GPGCD_WARNING_INEXACT = 8,    /* the weighted distance is more than rounding, tolerance or noise allow */
  GPGCD_WARNING_UNDECIDED = 16, /* the data do not decide the degree; see the column "other_degree" */
  GPGCD_WARNING_JUNK = 32,      /* end coefficients that were only rounding errors counted as zeros */
  GPGCD_WARNING_CUT_SHORT = 64, /* the search ran out of effort, and kept its best answer */
  GPGCD_WARNING_UNSTABLE = 128  /* an unstable pole was cancelled; only a fraction in lowest terms has this */
} gpgcd_warning;

typedef enum { GPGCD_REAL = 0, GPGCD_COMPLEX = 1 } gpgcd_field;
typedef enum { GPGCD_PATH_STRUCTURED = 0, GPGCD_PATH_DENSE = 1, GPGCD_PATH_SCALAPACK = 2 } gpgcd_path;

typedef enum {
  GPGCD_METHOD_GPGCD = 0,
  GPGCD_METHOD_PAPER = 1,
  GPGCD_METHOD_PROJECTION = 2,
  GPGCD_METHOD_STLN = 3
} gpgcd_method;

/* Results that gpgcd_solve() computes only on request. Combine them with |. */
typedef enum { GPGCD_SAVE_PERTURBED = 1, GPGCD_SAVE_CONDITION = 2, GPGCD_SAVE_BOUND = 4 } gpgcd_save;

/* Coefficients that must not change. F and G are a problem's first two polynomials. Combine them with |. */
typedef enum { GPGCD_FIX_LEADING = 1, GPGCD_FIX_ZEROS = 2, GPGCD_FIX_F = 4, GPGCD_FIX_G = 8 } gpgcd_fix;

typedef enum {
  GPGCD_H = 0, /* F is near H U, and G near H V */
  GPGCD_U = 1,
  GPGCD_V = 2,
  GPGCD_F_PERTURBED = 3,
  GPGCD_G_PERTURBED = 4
} gpgcd_polynomial;

/* The highest degree of a polynomial, and the most polynomials in one problem. */
enum { GPGCD_MAX_DEGREE = 1000000, GPGCD_MAX_POLYNOMIALS = 100000 };

/* ---- A solver ---- */

/* Sets *solver to a new solver with the default options, or to NULL on failure. Its kernel is the best that
 * the processor has, or the one that the environment's GPGCD_ISA names. */
GPGCD_API gpgcd_error gpgcd_create(gpgcd_solver **solver);

/* Frees the solver and the results that it holds. NULL is allowed. */
GPGCD_API void gpgcd_destroy(gpgcd_solver *solver);

/* Why the solver's last failed call failed, naming the argument at fault. Never NULL. The text is the
 * solver's, and lasts until its next call. */
GPGCD_API const char *gpgcd_last_error(const gpgcd_solver *solver);

/* Makes the solver's running solve, or else its next one, end soon with GPGCD_ERROR_INTERRUPTED. It is the
 * one function that another thread or a signal handler may call meanwhile. */
GPGCD_API void gpgcd_interrupt(gpgcd_solver *solver);

/* ---- Options ----
 * A value out of range is GPGCD_ERROR_ARGUMENT and changes nothing. Options that exclude each other are
 * refused by the call that solves. */

/* The published methods take two polynomials, without weights or held coefficients. */
GPGCD_API gpgcd_error gpgcd_set_method(gpgcd_solver *solver, gpgcd_method method);

/* Above 0, finds the highest degree whose weighted distance is at most this; without weights that is the
 * relative distance. With 0, the default, degrees are given. */
GPGCD_API gpgcd_error gpgcd_set_tolerance(gpgcd_solver *solver, double tolerance);

/* If not 0, minimises the relative distance, in which each polynomial has norm 1. */
GPGCD_API gpgcd_error gpgcd_set_relative(gpgcd_solver *solver, int relative);

/* If not 0, weighs each coefficient by the inverse of its polynomial's envelope, so that the answer depends
 * neither on the unit of x nor on the scale of a polynomial. */
GPGCD_API gpgcd_error gpgcd_set_componentwise(gpgcd_solver *solver, int componentwise);

/* Holds coefficients, with any weighting or none. `fix` is 0 or bits of gpgcd_fix. */
GPGCD_API gpgcd_error gpgcd_set_fix(gpgcd_solver *solver, unsigned fix);

/* If not 0, takes the coefficients for exact: an answer that changes one by more than 1e-6 of its envelope is
 * replaced by a componentwise one. It acts only under a tolerance, with the default method and no weights.
 * With a tolerance of 1e-10 it is the default of gpgcd_create_for(). */
GPGCD_API gpgcd_error gpgcd_set_exact(gpgcd_solver *solver, int exact);

/* Tries this many starts, from 1, the default, and keeps the nearest answer. */
GPGCD_API gpgcd_error gpgcd_set_starts(gpgcd_solver *solver, int starts);

/* The most iterations from one start: at least 1, and 200 by default. */
GPGCD_API gpgcd_error gpgcd_set_max_iterations(gpgcd_solver *solver, int iterations);

/* The method's stopping threshold, or 0, the default, for its own. */
GPGCD_API gpgcd_error gpgcd_set_stop(gpgcd_solver *solver, double threshold);

/* GPGCD_PATH_DENSE skips the structured path; GPGCD_PATH_STRUCTURED is the default. */
GPGCD_API gpgcd_error gpgcd_set_first_path(gpgcd_solver *solver, gpgcd_path path);

/* `save` is 0 or bits of gpgcd_save. gpgcd_solve_into() ignores it, and computes what it has outputs for. */
GPGCD_API gpgcd_error gpgcd_set_save(gpgcd_solver *solver, unsigned save);

/* The bytes, above 0, that the factorisations of one problem may take. By default there is no limit. */
GPGCD_API gpgcd_error gpgcd_set_memory_limit(gpgcd_solver *solver, size_t bytes);

/* ---- Pairs, with the results kept in the solver ---- */

/* Solves one pair. Counts are from 1 to GPGCD_MAX_DEGREE + 1. Under a tolerance `degree` is not read. F and G
 * may be results of the last call. */
GPGCD_API gpgcd_error gpgcd_solve(gpgcd_solver *solver, gpgcd_field field, const double *f, size_t f_count,
                                  const double *g, size_t g_count, int degree);

/* The same for `pairs` rows of equal width, with a degree for each. Under a tolerance `degrees` may be NULL.
 */
GPGCD_API gpgcd_error gpgcd_solve_batch(gpgcd_solver *solver, gpgcd_field field, size_t pairs,
                                        const double *f, size_t f_width, const double *g, size_t g_width,
                                        const int *degrees);

/* A polynomial of the last of those calls, without padding, and in *count, unless that is NULL, its number of
 * coefficients. `pair` counts from 0. The memory is the solver's, and lasts until its next solve. NULL if
 * there is no answer, or it was not saved. */
GPGCD_API const double *gpgcd_get_polynomial(const gpgcd_solver *solver, size_t pair, gpgcd_polynomial which,
                                             size_t *count);

/* The other results of that call. Each is -1 or NaN if it is not there, or `pair` is out of range. */
GPGCD_API int gpgcd_get_status(const gpgcd_solver *solver, size_t pair);   /* a gpgcd_status */
GPGCD_API int gpgcd_get_path(const gpgcd_solver *solver, size_t pair);     /* a gpgcd_path */
GPGCD_API int gpgcd_get_warnings(const gpgcd_solver *solver, size_t pair); /* bits of gpgcd_warning */
GPGCD_API int gpgcd_get_degree(const gpgcd_solver *solver, size_t pair);
GPGCD_API int gpgcd_get_iterations(const gpgcd_solver *solver, size_t pair);
GPGCD_API double gpgcd_get_distance(const gpgcd_solver *solver, size_t pair);
GPGCD_API double gpgcd_get_relative_distance(const gpgcd_solver *solver, size_t pair);
GPGCD_API double gpgcd_get_weighted_distance(const gpgcd_solver *solver, size_t pair); /* the one minimised */
GPGCD_API double gpgcd_get_condition(const gpgcd_solver *solver, size_t pair);
GPGCD_API double gpgcd_get_lower_bound(const gpgcd_solver *solver, size_t pair);

/* ---- Any number of polynomials, with weights, into the caller's arrays ---- */

/* An array that gives each problem some of its polynomials: F, G, or all of P. A polynomial that is zero is
 * divided by anything, so it may stand for none. */
typedef struct {
  size_t polynomials, width;  /* of each problem, one after another; and the coefficients of each */
  const double *coefficients; /* of the first problem */
  size_t stride;              /* coefficients from one problem to the next; 0 gives all the same */
  const double *weights;      /* NULL, or a double a coefficient: infinity holds it, and 0 frees it */
  size_t weight_stride;
} gpgcd_operand;

typedef struct {
  gpgcd_field field;
  size_t problems;
  const gpgcd_operand *operands; /* all have weights, or none has */
  size_t operand_count;
  const int *degrees; /* one a problem; not read under a tolerance */
} gpgcd_batch;

typedef enum {
  GPGCD_TYPE_COEFFICIENT, /* real or complex, as the batch is */
  GPGCD_TYPE_DOUBLE,
  GPGCD_TYPE_INT32,
  GPGCD_TYPE_INT8,
  GPGCD_TYPE_COMPLEX, /* this and the next two are only for a gpgcd_result */
  GPGCD_TYPE_UINT8,
  GPGCD_TYPE_BOOL /* a byte that is 0 or 1 */
} gpgcd_type;

/* A kind of result. */
typedef struct {
  const char *name;
  gpgcd_type type;
  int is_per_operand; /* it has a polynomial for each of an operand's, and so an array for each operand */
} gpgcd_column;

/* The kinds of result, from index 0; NULL past the last. Later releases may add some. */
GPGCD_API const gpgcd_column *gpgcd_column_at(size_t index);

/* Where one kind of result goes: a row for each problem, with no gaps. */
typedef struct {
  const char *name; /* of a gpgcd_column */
  void *rows;
  size_t width;   /* for coefficients: of each polynomial, which is padded in front with zeros */
  size_t operand; /* for a column that is per operand */
} gpgcd_output;

/* The least width of an output of coefficients for this batch and the solver's options; 0 for any other. */
GPGCD_API size_t gpgcd_output_width(const gpgcd_solver *solver, const gpgcd_batch *batch, const char *name,
                                    size_t operand);

/* Solves the batch and writes every entry of the outputs, which must not overlap it. Results without an
 * output are not computed. A problem's results depend neither on the others nor on its padding. After an
 * error the outputs hold nothing of use. */
GPGCD_API gpgcd_error gpgcd_solve_into(gpgcd_solver *solver, const gpgcd_batch *batch,
                                       const gpgcd_output *outputs, size_t output_count);

/* For a batch of one problem, whose `degrees` is not read: sets distances[d], for each d below `count`, to
 * the least distance found at degree d, as a tolerance would measure it. NaN where there is no answer. */
GPGCD_API gpgcd_error gpgcd_profile(gpgcd_solver *solver, const gpgcd_batch *batch, double *distances,
                                    size_t count);

/* ---- For a binding to another language, which then decides nothing ----
 * Create a solver, pass on the options that the user gave, list the results, allocate them, call
 * gpgcd_solve_into(), and pass on the remarks. */

/* Messages spell options as this language's user types them. */
typedef enum {
  GPGCD_LANGUAGE_C = 0,
  GPGCD_LANGUAGE_SHELL = 1,
  GPGCD_LANGUAGE_PYTHON = 2,
  GPGCD_LANGUAGE_OCTAVE = 3,
  GPGCD_LANGUAGE_JULIA = 4
} gpgcd_language;

/* As gpgcd_create(), with the defaults that users have. A batch whose `degrees` is NULL, with no tolerance
 * and no sigma, is taken to be exact but for rounding; with either of those, `degrees` must be NULL. The
 * memory limit is three quarters of what the machine, its cgroups and Slurm allow. */
GPGCD_API gpgcd_error gpgcd_create_for(gpgcd_solver **solver, gpgcd_language language);

/* Gives it the options that it was created with. It keeps its memory, which a small call takes longer to get
 * than to use. */
GPGCD_API gpgcd_error gpgcd_reset_options(gpgcd_solver *solver);

typedef enum {
  GPGCD_OPTION_SWITCH, /* the number 0 or 1 */
  GPGCD_OPTION_INTEGER,
  GPGCD_OPTION_NUMBER,
  GPGCD_OPTION_CHOICE, /* a text: one name */
  GPGCD_OPTION_CHOICES /* a text: any names, with commas or spaces between */
} gpgcd_option_kind;

typedef struct {
  const char *name;
  gpgcd_option_kind kind;
} gpgcd_option;

/* The options, from index 0; NULL past the last. Most are the user's, under Python's names. These are for the
 * binding itself to set:
 *   find     "divisor", the default, "profile", "roots" or "lowest-terms"; see docs/options.md
 *   lone     the call is for one problem, and not for a batch that may happen to hold one
 *   single   some of the coefficients were given in single precision
 *   workers  the threads of a gpgcd_call, which share the memory limit; -1 is one for each core */
GPGCD_API const gpgcd_option *gpgcd_option_at(size_t index);

/* An unknown name, a value of the other kind or one out of range is GPGCD_ERROR_ARGUMENT, and
 * gpgcd_last_error() then has words for the user. */
GPGCD_API gpgcd_error gpgcd_set_number(gpgcd_solver *solver, const char *name, double value);
GPGCD_API gpgcd_error gpgcd_set_text(gpgcd_solver *solver, const char *name, const char *value);

/* One array of results. Each problem has one entry if `width` is 0, and else `width` entries, or that many
 * for each polynomial of the operand. */
typedef struct {
  const char *name;      /* with `width` and `operand`, for a gpgcd_output */
  const char *attribute; /* what users call it; those that are per operand share one, as a list */
  size_t width, operand;
  gpgcd_type type; /* never GPGCD_TYPE_COEFFICIENT */
  int is_per_operand;
} gpgcd_result;

/* Checks the batch and the options, and sets *count to the number of results that they ask for. The first
 * `room` of them are described in `results`. */
GPGCD_API gpgcd_error gpgcd_list_results(gpgcd_solver *solver, const gpgcd_batch *batch,
                                         gpgcd_result *results, size_t room, size_t *count);

/* A batch, and outputs for all its listed results that gpgcd_solve_into() has filled. */
typedef struct {
  const gpgcd_batch *batch;
  const gpgcd_output *outputs;
  size_t output_count;
} gpgcd_solved;

/* For a lone problem with one polynomial in each operand: of outputs[i], the entries from spans[2 * i] up to
 * but without spans[2 * i + 1] are not padding. Both are 0 for a result whose width is 0. */
GPGCD_API gpgcd_error gpgcd_find_spans(gpgcd_solver *solver, const gpgcd_solved *solved, size_t *spans);

typedef enum {
  GPGCD_REMARK_NOTE = 0,     /* the shell prints it; other languages leave it to the result's `warnings` */
  GPGCD_REMARK_WARNING = 1,  /* the answer may mean less than it seems to: Python's AccuracyWarning */
  GPGCD_REMARK_NO_ANSWER = 2 /* a lone problem has none, and this is why: an error */
} gpgcd_remark_kind;

/* What to tell the user, from index 0; NULL past the last. A batch has one remark for each cause, with the
 * number of problems. The text is the solver's, and lasts until its next call. */
GPGCD_API const char *gpgcd_remark(gpgcd_solver *solver, const gpgcd_solved *solved, size_t index,
                                   gpgcd_remark_kind *kind);

/* ---- The same in fewer steps: a call that keeps its own results, and runs on the solver's `workers` threads
 * ---- Begin it, wait as often as you like, finish it, read its arrays and remarks, and discard it. Until
 * then the batch's arrays must last, and the solver is the call's. */
typedef struct gpgcd_call gpgcd_call;

/* A result of every problem. That of a lone problem has no padding. */
typedef struct {
  const char *attribute;
  const void *entries;
  size_t problems, width, stride; /* problem i has `width` entries, from entry i * stride */
  size_t members;                 /* 0, or how many arrays in a row share the attribute, as cofactors do */
  gpgcd_type type;
  int is_number; /* each problem has one number, and not a list that happens to hold one */
} gpgcd_array;

/* Sets *call, or sets it to NULL on failure. A quick call is solved at once, and any other in the background.
 */
GPGCD_API gpgcd_error gpgcd_begin_call(gpgcd_solver *solver, const gpgcd_batch *batch, gpgcd_call **call);

/* The same into your own outputs, which must last too. The call then has no arrays and no remarks, and a
 * quick one needs none: *call is NULL, and the solving has ended. */
GPGCD_API gpgcd_error gpgcd_begin_into(gpgcd_solver *solver, const gpgcd_solved *work, gpgcd_call **call);

/* Waits at most so long, and returns 1 if the solving has ended. Between waits a caller can hear Ctrl-C. */
GPGCD_API int gpgcd_wait(gpgcd_call *call, double seconds);

/* Waits for the end. After an error there are no arrays and no remarks. */
GPGCD_API gpgcd_error gpgcd_finish(gpgcd_call *call);

/* Of a finished call, from index 0; NULL past the last. The arrays last until the call is discarded. */
GPGCD_API const gpgcd_array *gpgcd_array_at(const gpgcd_call *call, size_t index);
GPGCD_API const char *gpgcd_remark_at(gpgcd_call *call, size_t index, gpgcd_remark_kind *kind);

/* Stops the call if it still runs, and frees it. NULL is allowed. */
GPGCD_API void gpgcd_discard(gpgcd_call *call);

/* ---- Names ----
 * The strings are constant. The first three give the names that result files use, and NULL past the last. */
GPGCD_API const char *gpgcd_status_name(int status);
GPGCD_API const char *gpgcd_path_name(int path);
GPGCD_API const char *gpgcd_method_name(int method);
GPGCD_API const char *gpgcd_warning_name(int bit); /* of the warning 1 << bit; NULL past the last */
GPGCD_API const char *gpgcd_proof_name(int bit);   /* the same for the column "proven" */
GPGCD_API const char *gpgcd_error_message(gpgcd_error error);        /* never NULL */
GPGCD_API const char *gpgcd_kernel_name(const gpgcd_solver *solver); /* NULL for NULL */
GPGCD_API const char *gpgcd_version(void);

/* Rises with each release that changes the bits of any result. */
GPGCD_API int gpgcd_numerics_version(void);

#ifdef __cplusplus
}
#endif

#endif
