/* The datasets that a run stores: the library's results under the file's names, and the program's own. */
#ifndef GPGCD_PIPELINE_STORED_COLUMNS_H
#define GPGCD_PIPELINE_STORED_COLUMNS_H

#include "output/block.h"
#include "output/question.h"

/* All that decides the shapes of some problems of one batch, and the datasets of their results. */
typedef struct {
  question_kind question;
  size_t polynomials;      /* of P, whose width is then f_width; or 0 for F and G */
  size_t f_width, g_width; /* g_width is 0 for P, and for F alone */
  int32_t lowest_degree, highest_degree;
  unsigned save; /* as in problem_options */
  bool is_complex, is_single, variable_length;
  bool has_weights, has_degrees; /* in the input */
  bool is_exact, is_weighted, has_factors, has_index;
  bool has_warnings; /* and `proven`; unless a run is resumed that was begun by a release without them */
} row_form;

/* The operands are F and G, F alone, or P. */
static inline size_t form_operands(const row_form *form) { return form->g_width ? 2 : 1; }
static inline size_t form_depth(const row_form *form) { return form->polynomials ? form->polynomials : 1; }
static inline size_t form_width(const row_form *form, size_t operand) {
  return operand ? form->g_width : form->f_width;
}

/* Of one problem's coefficients and weights. */
size_t form_input_bytes(const row_form *form);

typedef enum { FROM_SOLVER, FROM_COEFFICIENTS, FROM_WEIGHTS, FROM_DEGREES, FROM_INDEX } column_source;
typedef enum {
  ONE_NUMBER,
  LIKE_DIVISOR,
  LIKE_COFACTOR,
  LIKE_OPERAND,
  LIKE_NUMERATORS, /* F, or all of P but its last */
  LIKE_DENOMINATOR,
  LIKE_ROOTS /* a list that is padded behind, with room for the roots of F alone or of the denominator */
} column_extent;

typedef struct {
  column_source source;
  column_extent extent;
  size_t operand;
  const char *result; /* the library's name for it */
} column_role;

typedef struct {
  row_layout layout;
  column_role roles[MOST_COLUMNS];
} stored_columns;

stored_columns stored_columns_of(const row_form *form);

#endif
