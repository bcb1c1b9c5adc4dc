/* The MEX function behind the package, for Octave and MATLAB. It converts arrays; the library decides the
 * rest.
 *
 *   r = libgpgcd(find, polynomials..., name, value, ...)   begins a call
 *   r = libgpgcd('wait')                                   waits a little more; both give [] while it runs
 *   libgpgcd('stop')
 *
 * Ctrl-C is heard between the waits. The library's threads touch only memory from malloc(), since the
 * interpreter frees its own arrays when it is interrupted. */
#include "gpgcd.h"
#include "mex.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WAIT_SECONDS 0.05
#define BAD_ARGUMENT "gpgcd:argument"

enum { TEXT_SIZE = 1024, MOST_FIELDS = 64 };

static struct {
  gpgcd_solver *solver;
  gpgcd_call *call;
  gpgcd_batch batch;
  bool is_batch, is_single, is_long;
} current;

static gpgcd_solver *idle; /* that of the last quick call, for its memory */

static void release(void) {
  gpgcd_discard(current.call);
  if (current.is_long)
    gpgcd_destroy(current.solver);
  else if (current.solver)
    idle = current.solver;
  for (size_t k = 0; k < current.batch.operand_count; k++) {
    free((void *)current.batch.operands[k].coefficients);
    free((void *)current.batch.operands[k].weights);
  }
  free((void *)current.batch.operands);
  free((void *)current.batch.degrees);
  memset(&current, 0, sizeof current);
}

static void unload(void) {
  release();
  gpgcd_destroy(idle);
  idle = NULL;
}

#ifdef __GNUC__
__attribute__((format(printf, 2, 3)))
#endif
static _Noreturn void
fail(const char *identifier, const char *format, ...) {
  char message[TEXT_SIZE];
  va_list values;
  va_start(values, format);
  (void)vsnprintf(message, sizeof message, format, values);
  va_end(values);
  release();
  mexErrMsgIdAndTxt(identifier, "%s", message);
  abort(); /* not reached */
}

static void check(gpgcd_error error) {
  if (error)
    fail(error == GPGCD_ERROR_MEMORY ? "gpgcd:memory" : BAD_ARGUMENT, "%s",
         current.solver ? gpgcd_last_error(current.solver) : gpgcd_error_message(error));
}

static void *allocate(size_t count, size_t size) {
  void *memory = calloc(count ? count : 1, size);
  if (!memory)
    fail("gpgcd:memory", "%s", gpgcd_error_message(GPGCD_ERROR_MEMORY));
  return memory;
}

static const mxArray *converted(const char *function, const mxArray *value) {
  mxArray *result, *argument = (mxArray *)value;
  mexCallMATLAB(1, &result, 1, &argument, function);
  return result;
}

/* ---- Arguments ---- */

static bool is_text(const mxArray *value) { return mxIsChar(value) || mxIsClass(value, "string"); }

/* Appends a text, or those of a cell array with commas between. */
static void append_text(const mxArray *value, char text[TEXT_SIZE]) {
  const size_t count = mxIsCell(value) ? mxGetNumberOfElements(value) : 1;
  for (size_t i = 0; i < count; i++) {
    const mxArray *part = mxIsCell(value) ? mxGetCell(value, (mwIndex)i) : value;
    if (part && mxIsClass(part, "string"))
      part = converted("char", part);
    size_t used = strlen(text);
    if (i && used < TEXT_SIZE - 1)
      text[used++] = ',';
    if (!part || !mxIsChar(part) || mxGetM(part) > 1 ||
        mxGetString(part, text + used, (mwSize)(TEXT_SIZE - used)))
      fail(BAD_ARGUMENT,
           "an option's name or value must be a short row of text, or a cell array of such rows");
  }
}

/* A vector is one row, whichever way it lies, and all the problems share it. */
typedef struct {
  const double *real, *imaginary;
  size_t rows, width;
} matrix;

static matrix read_matrix(const mxArray *value, const char *what) {
  if (!value || !(mxIsNumeric(value) || mxIsLogical(value)))
    fail(BAD_ARGUMENT, "%s must hold numbers, not %s%s", what, value ? mxGetClassName(value) : "nothing",
         value && mxIsClass(value, "ss") ? "; give lowest_terms tf(sys)" : "");
  if (mxGetNumberOfDimensions(value) > 2)
    fail(BAD_ARGUMENT, "%s must be a vector, or a matrix with a problem in each row", what);
  if (mxIsSparse(value))
    value = converted("full", value);
  if (!mxIsDouble(value))
    value = converted("double", value);
  const size_t rows = mxGetM(value), width = mxGetN(value);
  const bool is_vector = rows == 1 || width <= 1;
  return (matrix){mxGetPr(value), mxIsComplex(value) ? mxGetPi(value) : NULL, is_vector ? 1 : rows,
                  is_vector ? rows * width : width};
}

static void count_problems(size_t rows) {
  if (rows == 1)
    return;
  if (current.is_batch && rows != current.batch.problems)
    fail(BAD_ARGUMENT, "a batch has a problem in each row, but one argument has %zu and another %zu",
         current.batch.problems, rows);
  current.is_batch = true;
  current.batch.problems = rows;
}

/* Copies to rows that are `stride` numbers apart and end at `end`, so that shorter ones have leading zeros.
 */
static void copy_rows(matrix from, size_t rows, double *end, size_t stride, size_t parts) {
  for (size_t row = 0; row < rows; row++) {
    double *to = end + parts * row * stride - parts * from.width;
    for (size_t i = 0, at = from.rows == 1 ? 0 : row; i < from.width; i++, at += from.rows) {
      to[parts * i] = from.real[at];
      if (from.imaginary)
        to[parts * i + 1] = from.imaginary[at];
    }
  }
}

/* An argument is one polynomial, or a cell array of those that share a role, as numerators do. */
static size_t members_of(const mxArray *value) { return mxIsCell(value) ? mxGetNumberOfElements(value) : 1; }

static const mxArray *member(const mxArray *value, size_t k) {
  return mxIsCell(value) ? mxGetCell(value, (mwIndex)k) : value;
}

static void read_operand(const mxArray *value, gpgcd_operand *operand) {
  const size_t count = members_of(value), parts = current.batch.field == GPGCD_COMPLEX ? 2 : 1;
  matrix *members = mxCalloc(count + 1, sizeof *members);
  size_t rows = 1, width = 1;
  for (size_t k = 0; k < count; k++) {
    members[k] = read_matrix(member(value, k), "a polynomial");
    current.is_single |= mxIsSingle(member(value, k));
    count_problems(members[k].rows);
    rows = members[k].rows == 1 ? rows : members[k].rows;
    width = members[k].width > width ? members[k].width : width;
  }
  double *coefficients = allocate((rows ? rows : 1) * count, parts * width * sizeof(double));
  *operand = (gpgcd_operand){count, width, coefficients, rows == 1 ? 0 : count * width, NULL, 0};
  for (size_t k = 0; k < count; k++)
    copy_rows(members[k], rows, coefficients + parts * (k + 1) * width, count * width, parts);
}

static gpgcd_operand *read_operands(const mxArray **values, size_t count) {
  gpgcd_operand *operands = allocate(count, sizeof *operands);
  current.batch = (gpgcd_batch){GPGCD_REAL, 1, operands, count, NULL};
  for (size_t i = 0; i < count; i++)
    for (size_t k = 0; k < members_of(values[i]); k++)
      if (member(values[i], k) && mxIsComplex(member(values[i], k)))
        current.batch.field = GPGCD_COMPLEX;
  for (size_t i = 0; i < count; i++)
    read_operand(values[i], &operands[i]);
  return operands;
}

static void read_weights(const mxArray *value, gpgcd_operand *operands) {
  if (!mxIsCell(value) || members_of(value) != current.batch.operand_count || operands[0].weights)
    fail(BAD_ARGUMENT,
         "weights must be one cell array with an entry for each polynomial; [] stands for ones");
  for (size_t k = 0; k < current.batch.operand_count; k++) {
    const matrix given = read_matrix(member(value, k), "weights");
    const size_t width = operands[k].polynomials * operands[k].width;
    if (given.imaginary || (given.width && given.width != width))
      fail(BAD_ARGUMENT, "the weights of polynomial %zu must be real, and %zu to a row", k + 1, width);
    count_problems(given.rows);
    double *weights = allocate(given.rows ? given.rows : 1, (width ? width : 1) * sizeof *weights);
    operands[k].weights = weights;
    operands[k].weight_stride = given.rows == 1 ? 0 : width;
    for (size_t i = 0; !given.width && i < width; i++)
      weights[i] = 1;
    copy_rows(given, given.rows, weights + width, width, 1);
  }
}

/* The library says what is wrong with a degree that is out of range. */
static void read_degrees(const mxArray *value) {
  const matrix given = read_matrix(value, "degree");
  if (given.imaginary || given.rows != 1)
    fail(BAD_ARGUMENT, "degree must be a whole number, or a vector with one for each problem");
  count_problems(given.width);
  int *degrees = allocate(current.batch.problems, sizeof *degrees);
  current.batch.degrees = degrees;
  for (size_t row = 0; row < current.batch.problems; row++) {
    const double degree = given.real[given.width == 1 ? 0 : row];
    degrees[row] = degree < 0 ? -1 : degree <= GPGCD_MAX_DEGREE ? (int)degree : GPGCD_MAX_DEGREE + 1;
    if (!(degree < 0 || degree > GPGCD_MAX_DEGREE || degree == degrees[row]))
      fail(BAD_ARGUMENT, "degree must be a whole number, not %g", degree);
  }
}

static void read_option(const char *name, const mxArray *value) {
  if (is_text(value) || mxIsCell(value)) {
    char text[TEXT_SIZE] = "";
    append_text(value, text);
    check(gpgcd_set_text(current.solver, name, text));
    return;
  }
  const matrix given = read_matrix(value, name);
  if (given.imaginary || given.rows * given.width != 1)
    fail(BAD_ARGUMENT, "%s takes one real number, or a text", name);
  check(gpgcd_set_number(current.solver, name, *given.real));
}

static void begin(const char *find, size_t count, const mxArray **values) {
  size_t polynomials = 0;
  while (polynomials < count && !is_text(values[polynomials]))
    polynomials++;
  if (!polynomials || (count - polynomials) % 2)
    fail(BAD_ARGUMENT, "give the coefficients as numbers, and then each option as a name and a value, "
                       "as in 'componentwise', true");
  for (size_t i = strcmp(find, "roots") == 0 ? 1 : 2; i < polynomials; i++)
    if (!mxIsCell(values[i]) && mxGetNumberOfElements(values[i]) == 1)
      fail(BAD_ARGUMENT, "argument %zu is a single value; options are given by name, as in 'tolerance', 1e-3",
           i + 1);
  current.solver = idle;
  idle = NULL;
  check(current.solver ? gpgcd_reset_options(current.solver)
                       : gpgcd_create_for(&current.solver, GPGCD_LANGUAGE_OCTAVE));
  check(gpgcd_set_text(current.solver, "find", find));
  gpgcd_operand *operands = read_operands(values, polynomials);
  const mxArray *degrees = NULL;
  for (size_t i = polynomials; i < count; i += 2) {
    char name[TEXT_SIZE] = "";
    append_text(values[i], name);
    if (mxIsEmpty(values[i + 1]) && mxIsDouble(values[i + 1]))
      continue;
    if (strcmp(name, "degree") == 0)
      degrees = values[i + 1];
    else if (strcmp(name, "weights") == 0)
      read_weights(values[i + 1], operands);
    else
      read_option(name, values[i + 1]);
  }
  if (degrees)
    read_degrees(degrees);
  check(gpgcd_set_number(current.solver, "lone", !current.is_batch));
  if (current.is_single)
    check(gpgcd_set_number(current.solver, "single", 1));
  check(gpgcd_begin_call(current.solver, &current.batch, &current.call));
}

/* ---- Results ---- */

static double entry_of(const gpgcd_array *array, size_t at) {
  switch (array->type) {
  case GPGCD_TYPE_DOUBLE:
    return ((const double *)array->entries)[at];
  case GPGCD_TYPE_COMPLEX:
    return ((const double *)array->entries)[2 * at];
  case GPGCD_TYPE_INT32:
    return ((const int32_t *)array->entries)[at];
  case GPGCD_TYPE_INT8:
    return ((const int8_t *)array->entries)[at];
  default:
    return ((const uint8_t *)array->entries)[at];
  }
}

static mxArray *to_matrix(const gpgcd_array *array) {
  const size_t rows = array->problems;
  const bool is_logical = array->type == GPGCD_TYPE_BOOL, is_complex = array->type == GPGCD_TYPE_COMPLEX;
  mxArray *result =
      is_logical ? mxCreateLogicalMatrix((mwSize)rows, (mwSize)array->width)
                 : mxCreateDoubleMatrix((mwSize)rows, (mwSize)array->width, is_complex ? mxCOMPLEX : mxREAL);
  void *values = mxGetData(result);
  double *imaginary = is_complex ? mxGetPi(result) : NULL;
  for (size_t row = 0; row < rows; row++)
    for (size_t i = 0; i < array->width; i++) {
      const size_t from = row * array->stride + i, to = i * rows + row;
      if (is_logical)
        ((mxLogical *)values)[to] = entry_of(array, from) != 0;
      else
        ((double *)values)[to] = entry_of(array, from);
      if (imaginary)
        imaginary[to] = ((const double *)array->entries)[2 * from + 1];
    }
  return result;
}

static mxArray *to_struct(void) {
  const char *names[MOST_FIELDS];
  mxArray *values[MOST_FIELDS];
  int count = 0;
  const gpgcd_array *array;
  for (size_t i = 0; count < MOST_FIELDS && (array = gpgcd_array_at(current.call, i)); count++) {
    names[count] = array->attribute;
    values[count] = array->members ? mxCreateCellMatrix(1, (mwSize)array->members) : to_matrix(array);
    for (size_t k = 0; k < array->members; k++)
      mxSetCell(values[count], (mwIndex)k, to_matrix(gpgcd_array_at(current.call, i + k)));
    i += array->members ? array->members : 1;
  }
  mxArray *result = mxCreateStructMatrix(1, 1, count, names);
  for (int field = 0; field < count; field++)
    mxSetFieldByNumber(result, 0, field, values[field]);
  return result;
}

static mxArray *finish(void) {
  check(gpgcd_finish(current.call));
  gpgcd_remark_kind kind;
  const char *text;
  for (size_t i = 0; (text = gpgcd_remark_at(current.call, i, &kind)); i++)
    if (kind == GPGCD_REMARK_NO_ANSWER)
      fail("gpgcd:no_answer", "%s", text);
    else if (kind == GPGCD_REMARK_WARNING)
      mexWarnMsgIdAndTxt("gpgcd:accuracy", "%s", text);
  mxArray *result = to_struct();
  release();
  return result;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  (void)nlhs;
  mexAtExit(unload);
  char request[TEXT_SIZE] = "stop";
  if (nrhs) {
    *request = '\0';
    append_text(prhs[0], request);
  }
  if (strcmp(request, "wait") != 0) {
    release();
    if (strcmp(request, "stop") == 0)
      return;
    begin(request, (size_t)nrhs - 1, prhs + 1);
  }
  if (!current.call)
    fail(BAD_ARGUMENT, "another call has taken this one's place");
  const bool has_ended = gpgcd_wait(current.call, WAIT_SECONDS);
  current.is_long |= !has_ended;
  plhs[0] = has_ended ? finish() : mxCreateDoubleMatrix(0, 0, mxREAL);
}
