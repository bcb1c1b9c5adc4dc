#include "cli/problem_options.h"

#include "api/program.h"
#include "cli/values.h"

#include <stdio.h>
#include <string.h>

/* In the order of gpgcd_method, gpgcd_path, and the bits of gpgcd_save and gpgcd_fix. */
static const char *const methods[] = {"gpgcd", "paper", "projection", "stln", NULL};
static const char *const paths[] = {"auto", "dense", NULL};
static const char *const extras[] = {"perturbed", "condition", "bound", "inputs", NULL};
static const char *const held[] = {"leading", "zeros", "F", "G", NULL};

const problem_options problem_defaults = {.degree = NO_DEGREE, .starts = 1, .max_iterations = 200};

#define AT(member) .offset = offsetof(problem_options, member)

const option problem_option_table[] = {
    {"degree", "D", read_int, AT(degree), "The degree of the divisor H. Overrides any d in a file.",
     .most = GPGCD_MAX_DEGREE},
    {"tolerance", "T", read_positive, AT(tolerance),
     "Find the degree instead: the largest at which F and G need a relative change of at most T. Implies "
     "--relative."},
    {"relative", NULL, read_flag, AT(relative),
     "Minimise the relative distance, for F and G of very different size."},
    {"componentwise", NULL, read_flag, AT(componentwise),
     "Take small coefficients to be as accurate as large ones, so that the answer does not depend on the "
     "unit of x. Use it for coefficients in physical units. --tolerance then bounds weighted_distance."},
    {"fix", "LIST", read_choices, AT(fix),
     "Coefficients that must not change, with commas between: leading (monic stays monic), zeros (sparse "
     "stays sparse), F, G.",
     .choices = held},
    {"method", "NAME", read_choice, AT(method),
     "gpgcd (the default, and the fastest), paper (Terui's iteration as published), projection (gradient "
     "projection) or stln (structured total least norm).",
     .choices = methods},
    {"starts", "K", read_int, AT(starts),
     "Try K starts and keep the nearest answer, for pairs far from any common divisor. Default 1.",
     .least = 1, .most = MAX_STARTS},
    {"max-iterations", "N", read_int, AT(max_iterations), "The limit for each start. Default 200.",
     .least = 1, .most = MAX_ITERATIONS},
    {"stop", "EPS", read_positive, AT(stop),
     "The method's stopping threshold. A smaller one converges H further."},
    {"path", "auto|dense", read_choice, AT(path), "dense skips the fast structured path. Default auto.",
     .choices = paths},
    {"save", "LIST", read_choices, AT(save),
     "More results, with commas between: perturbed (the nearest F and G), condition (of H), bound (a lower "
     "bound on the distance), inputs.",
     .choices = extras},
    {0}};

const option weights_option_table[] = {
    {"weights", NULL, read_flag, AT(weights),
     "Weigh the change of each coefficient by the input's F_weights and G_weights, or P_weights. Infinity "
     "holds a coefficient, and 0 frees it. --tolerance then bounds weighted_distance, and does not imply "
     "--relative."},
    {0}};

bool problem_is_weighted(const problem_options *problem) {
  return problem->componentwise || problem->weights || problem->fix;
}

bool problem_check(problem_options *problem, failure *why) {
  if (problem->tolerance > 0 && problem->degree != NO_DEGREE)
    return fail(
        why, FAILURE_USAGE,
        "--degree and --tolerance exclude each other: give the degree, or a tolerance to find it with");
  if (problem->method != GPGCD_METHOD_GPGCD && problem_is_weighted(problem))
    return fail(why, FAILURE_USAGE,
                "--method %s does not take --%s: the published methods know only the plain distance; use "
                "--method gpgcd",
                methods[problem->method],
                problem->weights         ? "weights"
                : problem->componentwise ? "componentwise"
                                         : "fix");
  if (problem->weights && (problem->componentwise || problem->relative))
    return fail(why, FAILURE_USAGE,
                "--weights and --%s exclude each other: both say how much each coefficient counts",
                problem->componentwise ? "componentwise" : "relative");
  problem->relative |= problem->tolerance > 0 && !problem->weights;
  return true;
}

static bool configure(gpgcd_solver *solver, const problem_options *problem) {
  return !gpgcd_set_method(solver, (gpgcd_method)problem->method) &&
         !gpgcd_set_tolerance(solver, problem->tolerance) && !gpgcd_set_relative(solver, problem->relative) &&
         !gpgcd_set_componentwise(solver, problem->componentwise) && !gpgcd_set_fix(solver, problem->fix) &&
         !gpgcd_set_starts(solver, problem->starts) &&
         !gpgcd_set_max_iterations(solver, problem->max_iterations) &&
         !gpgcd_set_stop(solver, problem->stop) && !gpgcd_set_first_path(solver, (gpgcd_path)problem->path) &&
         !gpgcd_set_save(solver, problem->save & ~(unsigned)SAVE_INPUTS);
}

bool problem_create_solver(const problem_options *problem, gpgcd_solver **solver, failure *why) {
  const gpgcd_error error = gpgcd_create(solver);
  if (error)
    return fail(why, error == GPGCD_ERROR_MEMORY ? FAILURE_RUNNING : FAILURE_USAGE, "%s",
                gpgcd_error_message(error));
  if (configure(*solver, problem))
    return true;
  gpgcd_destroy(*solver);
  *solver = NULL;
  return fail(why, FAILURE_USAGE, "one of these is out of the solver's range: %s",
              problem_spell(problem).text);
}

static void append(problem_text *all, const char *name, const char *value) {
  const size_t used = strlen(all->text);
  (void)snprintf(all->text + used, sizeof all->text - used, "%s--%s%s%s", used ? " " : "", name,
                 value ? " " : "", value ? value : "");
}

static void append_int(problem_text *all, const char *name, int value) {
  number_text number;
  (void)snprintf(number.text, sizeof number.text, "%d", value);
  append(all, name, number.text);
}

static void append_choices(problem_text *all, const char *name, const char *const *choices, unsigned set) {
  char names[64];
  spell_choices(choices, set, ",", names, sizeof names);
  append(all, name, names);
}

problem_text problem_spell(const problem_options *problem) {
  problem_text all = {""};
  if (problem->degree != NO_DEGREE)
    append_int(&all, "degree", problem->degree);
  if (problem->tolerance > 0)
    append(&all, "tolerance", spell_double(problem->tolerance).text);
  if (problem->relative)
    append(&all, "relative", NULL);
  if (problem->componentwise)
    append(&all, "componentwise", NULL);
  if (problem->weights)
    append(&all, "weights", NULL);
  if (problem->fix)
    append_choices(&all, "fix", held, problem->fix);
  append(&all, "method", methods[problem->method]);
  append_int(&all, "starts", problem->starts);
  append_int(&all, "max-iterations", problem->max_iterations);
  if (problem->stop > 0)
    append(&all, "stop", spell_double(problem->stop).text);
  append(&all, "path", paths[problem->path]);
  if (problem->save)
    append_choices(&all, "save", extras, problem->save);
  return all;
}
