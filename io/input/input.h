/* The one reader of input files. input_open() recognises and checks the layout of every batch; input_read()
 * then gives rows in one form, however they were stored. docs/files.md lists the layouts. */
#ifndef GPGCD_IO_INPUT_INPUT_H
#define GPGCD_IO_INPUT_INPUT_H

#include "failure.h"

#include <stddef.h>
#include <stdint.h>

/* The stated limits, past which a file is refused. */
enum { INPUT_MAX_DEGREE = 1000000, INPUT_MAX_DEPTH = 64, INPUT_MAX_BATCHES = 100000 };
enum { INPUT_MAX_POLYNOMIALS = 100000 }; /* in one problem of P */
#define INPUT_MAX_PAIRS UINT64_C(100000000000)

/* The newest of the files that gpgcd writes itself which this reader knows. */
enum { INPUT_FORMAT_VERSION = 3 };

enum { INPUT_MEMBER_NAME_SIZE = 32 };

typedef enum {
  INPUT_DEGREES_FROM_FILE, /* a batch without d is refused */
  INPUT_DEGREE_GIVEN,      /* --degree: the file's d is not looked at */
  INPUT_DEGREES_UNUSED     /* --tolerance: nor here */
} input_degree_source;

/* All zeros is the default. The strings must outlive the reader. */
typedef struct {
  const char *f_name, *g_name; /* --f and --g, or NULL */
  const char *group;           /* --group, or NULL */
  const char *output;          /* about to be replaced, so the input must not draw on it; or NULL */
  bool ascending, transpose;
  input_degree_source degree_source;
  int32_t degree;     /* for INPUT_DEGREE_GIVEN */
  const char *p_name; /* --p, or NULL. With it, F and G are not looked for. */
  bool weights;       /* --weights: every batch must have them */
  bool f_alone;       /* a row is one polynomial: neither G nor P is looked for */
} input_options;

typedef struct {
  const char *path;        /* "/" or "/a/b" */
  uint64_t pairs;          /* may be 0 */
  size_t f_width, g_width; /* coefficients in the longest row; at least 1, or 0 for a G that is not read */
  bool is_complex;
  bool is_single;       /* some coefficients are stored with no more than single precision */
  bool ragged;          /* rows have lengths of their own, which input_row_lengths() gives */
  bool variable_length; /* ragged, and not from cell arrays: the results are variable-length too */
  /* The range of d, leaving out values that no row of these widths allows (0 and 0 if all are such).
   * For INPUT_DEGREES_UNUSED it is 0 and INPUT_MAX_DEGREE. */
  int32_t lowest_degree, highest_degree;
  /* The members of the input's complex type, or else what its writer reads back: "r" and "i" by default. */
  char real_name[INPUT_MEMBER_NAME_SIZE], imaginary_name[INPUT_MEMBER_NAME_SIZE];
  /* 0 for F and G. For P, the polynomials in a problem: at least 2, counting rows of zeros. Then `pairs`
   * counts problems, f_width is P's, g_width is 0, and the batch is never ragged. */
  size_t polynomials;
} input_batch;

/* The caller's buffers. A row runs from the highest power down and is padded in front with zeros; a complex
 * coefficient is two doubles. The widths are the batch's or, for a ragged batch, any that hold the rows asked
 * for. Of P, `f` holds problems x polynomials x f_width, and `g` is not used. */
typedef struct {
  size_t f_width, g_width;
  double *f, *g;
  int32_t *degrees; /* one a pair, or NULL. Negative values become -1 and huge ones INT32_MAX. */
  /* Filled if the options asked for weights; either may be NULL. One double a coefficient, laid out and
   * padded like `f` and `g`, and as they are stored but for a missing value, which is NaN. */
  double *f_weights, *g_weights;
} input_rows;

typedef struct input_file input_file;

/* Returns NULL, with FAILURE_USAGE, for a file that cannot be used. There is at least one batch. */
input_file *input_open(const char *path, const input_options *options, failure *why);
void input_close(input_file *input);

/* Batches come in the order of their paths' names, a group before what it holds. */
size_t input_batch_count(const input_file *input);
const input_batch *input_batch_at(const input_file *input, size_t batch);

/* A digest of the size and time of the file, and of any others that hold its numbers. */
uint64_t input_stamp(const input_file *input);

/* Fails if any of those files has changed since it was opened. Any thread may call this and the next. */
bool input_check_unchanged(const input_file *input, failure *why);

/* Whether all that was read so far is what the files held when they were opened. Each read makes sure of that
 * itself, unless the files are many, or it has been told to spare their server. */
bool input_vouch_for_reads(const input_file *input, failure *why);
void input_check_only_on_request(input_file *input);

/* Whether they may have changed although their sizes and times have not. */
bool input_was_touched(const input_file *input);

/* For the log: "2000 pairs in 20 batches, degrees up to 100, real and complex, highest power first". */
const char *input_summary(const input_file *input);

/* The next warning that has not been taken yet, or NULL. Reading can add some, so ask again at the end.
 * Names from the file stand in it as they are. It lasts until input_close(). */
const char *input_next_warning(input_file *input);

/* Any range of rows, in any order; going forwards through one batch after another is fastest. */
bool input_read(input_file *input, size_t batch, uint64_t first, size_t count, const input_rows *rows,
                failure *why);

/* How many coefficients each row stores, leading zeros included. Reads nothing from the file. */
void input_row_lengths(const input_file *input, size_t batch, uint64_t first, size_t count,
                       uint32_t *f_lengths, uint32_t *g_lengths);

#endif
