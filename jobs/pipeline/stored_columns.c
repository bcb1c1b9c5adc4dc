#include "pipeline/stored_columns.h"

#include "api/program.h"
#include "cli/problem_options.h"

#include <assert.h>
#include <string.h>

size_t form_input_bytes(const row_form *form) {
  return form_depth(form) * (form->f_width + form->g_width) *
         (coefficient_bytes(form->is_complex) + (form->has_weights ? sizeof(double) : 0));
}

static bool is_named(const gpgcd_column *result, const char *name) { return strcmp(result->name, name) == 0; }

/* A result that is not listed is always stored. */
static bool is_stored(const row_form *form, const gpgcd_column *result) {
  const struct {
    const char *name;
    bool is_stored;
  } rules[] = {{"H", form->has_factors},
               {"cofactors", form->has_factors},
               {"perturbed", form->save & GPGCD_SAVE_PERTURBED},
               {"condition", form->save & GPGCD_SAVE_CONDITION},
               {"lower_bound", form->save & GPGCD_SAVE_BOUND},
               {"weighted_distance", form->is_weighted || form->is_exact},
               {"warnings", form->has_warnings},
               {"other_degree", form->is_exact},
               {"proven", form->has_warnings && form->save & GPGCD_SAVE_BOUND}};
  for (size_t i = 0; i < sizeof rules / sizeof *rules; i++)
    if (is_named(result, rules[i].name))
      return rules[i].is_stored;
  return true;
}

static size_t width_of(const row_form *form, column_role role) {
  const size_t last_width = form_width(form, form_operands(form) - 1);
  switch (role.extent) {
  case LIKE_DIVISOR:
    return divisor_width(form->f_width > form->g_width ? form->f_width : form->g_width, form->highest_degree);
  case LIKE_COFACTOR:
    return cofactor_width(form_width(form, role.operand), form->lowest_degree);
  case LIKE_OPERAND:
  case LIKE_NUMERATORS:
    return form_width(form, role.operand);
  case LIKE_DENOMINATOR:
    return last_width;
  case LIKE_ROOTS:
    return last_width > 1 ? last_width - 1 : 1;
  default:
    return 0;
  }
}

static size_t depth_of(const row_form *form, column_role role) {
  if (role.extent == LIKE_NUMERATORS && form->polynomials)
    return form->polynomials - 1;
  return role.extent == LIKE_COFACTOR || role.extent == LIKE_OPERAND ? form->polynomials : 0;
}

/* Its name is `prefix` and `name`, joined by an underscore if there are both. */
static output_column *add(stored_columns *all, const row_form *form, const char *prefix, const char *name,
                          cell_kind kind, column_role role) {
  assert(all->layout.count < MOST_COLUMNS && strlen(prefix) + 1 + strlen(name) < COLUMN_NAME_SIZE);
  all->roles[all->layout.count] = role;
  output_column *added = &all->layout.columns[all->layout.count++];
  *added = (output_column){.kind = kind,
                           .depth = depth_of(form, role),
                           .width = width_of(form, role),
                           .is_ragged = form->variable_length && role.extent != ONE_NUMBER};
  (void)stpcpy(stpcpy(stpcpy(added->name, prefix), *prefix && *name ? "_" : ""), name);
  return added;
}

static const char *operand_name(const row_form *form, size_t operand) {
  return form->polynomials ? "P" : operand ? "G" : "F";
}

static void add_result(stored_columns *all, const row_form *form, const gpgcd_column *result) {
  static const cell_kind kinds[] = {[GPGCD_TYPE_COEFFICIENT] = CELL_COEFFICIENT,
                                    [GPGCD_TYPE_DOUBLE] = CELL_DOUBLE,
                                    [GPGCD_TYPE_INT32] = CELL_INT32,
                                    [GPGCD_TYPE_INT8] = CELL_INT8};
  const cell_kind kind =
      is_named(result, "warnings") || is_named(result, "proven") ? CELL_BITS : kinds[result->type];
  if (!result->is_per_operand) {
    const column_role role = {FROM_SOLVER, kind == CELL_COEFFICIENT ? LIKE_DIVISOR : ONE_NUMBER, 0,
                              result->name};
    add(all, form, "", result->name, kind, role)->flag_name = is_named(result, "status")   ? gpgcd_status_name
                                                              : is_named(result, "path")   ? gpgcd_path_name
                                                              : is_named(result, "proven") ? gpgcd_proof_name
                                                              : kind == CELL_BITS ? gpgcd_warning_name
                                                                                  : NULL;
    return;
  }
  for (size_t operand = 0; operand < form_operands(form); operand++) {
    const char *cofactor = form->polynomials ? result->name : operand ? "V" : "U";
    if (is_named(result, "cofactors"))
      add(all, form, "", cofactor, kind, (column_role){FROM_SOLVER, LIKE_COFACTOR, operand, result->name});
    else
      add(all, form, operand_name(form, operand), result->name, kind,
          (column_role){FROM_SOLVER, LIKE_OPERAND, operand, result->name});
  }
}

/* The results of roots and of lowest terms; none for a divisor. */
static void add_factors(stored_columns *all, const row_form *form) {
  enum { ROOTS = 1 << QUESTION_ROOTS, FRACTION = 1 << QUESTION_LOWEST_TERMS };
  static const struct {
    const char *name;
    unsigned questions;
    cell_kind kind;
    column_extent extent;
    const char *(*flag_name)(int);
  } results[] = {{"roots", ROOTS, CELL_COMPLEX, LIKE_ROOTS, NULL},
                 {"multiplicities", ROOTS, CELL_INT32, LIKE_ROOTS, NULL},
                 {"errors", ROOTS, CELL_DOUBLE, LIKE_ROOTS, NULL},
                 {"numerator", FRACTION, CELL_COEFFICIENT, LIKE_NUMERATORS, NULL},
                 {"denominator", FRACTION, CELL_COEFFICIENT, LIKE_DENOMINATOR, NULL},
                 {"cancelled", FRACTION, CELL_COMPLEX, LIKE_ROOTS, NULL},
                 {"response_error", FRACTION, CELL_DOUBLE, ONE_NUMBER, NULL},
                 {"other_degree", FRACTION, CELL_INT32, ONE_NUMBER, NULL},
                 {"distance", ROOTS | FRACTION, CELL_DOUBLE, ONE_NUMBER, NULL},
                 {"other_distance", ROOTS | FRACTION, CELL_DOUBLE, ONE_NUMBER, NULL},
                 {"degree", ROOTS | FRACTION, CELL_INT32, ONE_NUMBER, NULL},
                 {"iterations", ROOTS | FRACTION, CELL_INT32, ONE_NUMBER, NULL},
                 {"status", ROOTS | FRACTION, CELL_INT8, ONE_NUMBER, gpgcd_status_name},
                 {"warnings", ROOTS | FRACTION, CELL_BITS, ONE_NUMBER, gpgcd_warning_name}};
  for (size_t i = 0; i < sizeof results / sizeof *results; i++)
    if (results[i].questions >> form->question & 1U)
      add(all, form, "", results[i].name, results[i].kind,
          (column_role){FROM_SOLVER, results[i].extent, 0, results[i].name})
          ->flag_name = results[i].flag_name;
}

static void add_inputs(stored_columns *all, const row_form *form) {
  for (size_t operand = 0; operand < form_operands(form); operand++) {
    const char *name = operand_name(form, operand);
    add(all, form, name, "", CELL_COEFFICIENT, (column_role){FROM_COEFFICIENTS, LIKE_OPERAND, operand, NULL});
    if (form->has_weights)
      add(all, form, name, "weights", CELL_DOUBLE, (column_role){FROM_WEIGHTS, LIKE_OPERAND, operand, NULL});
  }
  if (form->has_degrees)
    add(all, form, "", "d", CELL_INT32, (column_role){.source = FROM_DEGREES});
}

stored_columns stored_columns_of(const row_form *form) {
  stored_columns all = {.layout.is_complex = form->is_complex};
  const gpgcd_column *result = NULL;
  for (size_t i = 0; form->question == QUESTION_DIVISOR && (result = gpgcd_column_at(i)); i++)
    if (is_stored(form, result))
      add_result(&all, form, result);
  add_factors(&all, form);
  if (form->save & SAVE_INPUTS)
    add_inputs(&all, form);
  if (form->has_index)
    add(&all, form, "", "index", CELL_INT64, (column_role){.source = FROM_INDEX});
  return all;
}
